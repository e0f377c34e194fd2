package ipt.invariant;

import ipt.design.Design;
import ipt.group.RowGroup;
import ipt.inference.Target;
import ipt.invariant.ElementStatistic.Form;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The statistic that is computed for each group.
 *
 * @param method how permuted and observed values are compared
 * @param studentized whether each is divided by the norm of its scores' cluster sums
 * @param joint whether the terms are tested together
 */
record GroupTest(Method method, boolean studentized, boolean joint) {
  /**
   * What one group says of one hypothesis.
   *
   * @param profile its p-values
   * @param estimate the estimate of its first term
   * @param obstacle what keeps the test from ever telling two nulls apart
   */
  record Finding(Profile profile, double estimate, Obstacle obstacle) {}

  /** Why a test has no power. */
  enum Obstacle {
    NONE,
    /** A projection removes the tested columns. */
    PROJECTED_OUT,
    /** Every permutation leaves the tested columns as they were. */
    UNMOVED
  }

  /** Sorts the terms into hypotheses. */
  List<List<Target>> hypotheses(List<Target> targets) {
    return joint ? List.of(targets) : targets.stream().map(List::of).toList();
  }

  /** Tests each set of terms on a fit whose rows are in the group's order. */
  List<Finding> compute(
      Fit fit, RowGroup group, Design design, List<List<Target>> tested, Work work) {
    List<TestedColumns> hypotheses =
        tested.stream().map(targets -> TestedColumns.of(fit, targets)).toList();
    StatisticPairs comparisons = new StatisticPairs(fit, group, hypotheses, work);
    List<List<StatisticPair>> found =
        method == Method.EXACT
            ? comparisons.exact()
            : studentized
                ? comparisons.studentized(Symmetry.of(design, group).clusters(design, group))
                : comparisons.plain();
    double[] roots = fit.rootWeights();
    double meanWeight = roots == null ? 1 : Vectors.dot(roots, roots) / roots.length;
    double squares = fit.residualNorm() * fit.residualNorm() / meanWeight;
    return IntStream.range(0, found.size())
        .mapToObj(h -> finding(hypotheses.get(h), found.get(h), group, squares))
        .toList();
  }

  private Finding finding(
      TestedColumns hypothesis, List<StatisticPair> found, RowGroup group, double squares) {
    Form form = joint ? Form.JOINT : studentized ? Form.STUDENTIZED : Form.LINE;
    List<ElementStatistic> observed = new ArrayList<>();
    List<ElementStatistic> permuted = new ArrayList<>();
    for (int k = 0; k < found.size(); k++) {
      int partner = method == Method.PAIRED ? group.inverse(k + 1) - 1 : k;
      observed.add(form.read(found.get(partner).observed(), hypothesis.spread()));
      permuted.add(form.read(found.get(k).permuted(), hypothesis.spread()));
    }
    Profile profile =
        new Profile(
            form,
            method != Method.MINORIZED,
            hypothesis.estimate(),
            hypothesis.spread(),
            joint ? squares : studentized ? 1 : squares * hypothesis.spread()[0][0],
            observed,
            permuted);
    boolean powerless =
        method == Method.MINORIZED
            ? found.stream().anyMatch(StatisticPair::isEmpty)
            : found.stream().allMatch(StatisticPair::isEmpty);
    double estimate =
        method == Method.EXACT && !joint && !powerless
            ? profile.nullAt(((ElementStatistic.Line) observed.get(0)).root())
            : hypothesis.estimate()[0];
    boolean unmoved =
        found.stream().allMatch(comparison -> comparison.hasEqualSlopes(hypothesis.size()));
    return new Finding(
        profile,
        estimate,
        powerless ? Obstacle.PROJECTED_OUT : unmoved ? Obstacle.UNMOVED : Obstacle.NONE);
  }
}
