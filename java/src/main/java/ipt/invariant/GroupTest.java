package ipt.invariant;

import ipt.design.Design;
import ipt.group.RowGroup;
import ipt.inference.Target;
import ipt.invariant.ElementStatistic.Form;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The statistic that is computed for each group.
 *
 * @param method how permuted and observed values are compared
 * @param studentized whether each is divided by the norm of its scores' cluster sums
 * @param joint whether several columns, be they terms or instruments, are tested together
 */
record GroupTest(Method method, boolean studentized, boolean joint) {
  /**
   * What one group says of one hypothesis.
   *
   * @param profile its p-values
   * @param estimate the estimate of its first term
   * @param leastSquares the same, but for the exact test
   * @param obstacle what keeps the test from ever telling two nulls apart
   */
  record Finding(Profile profile, double estimate, double leastSquares, Obstacle obstacle) {}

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
  Map<List<Target>, Finding> compute(
      GroupFit fit, RowGroup group, Design design, List<List<Target>> tested, Work work) {
    Map<List<Target>, Finding> findings = new LinkedHashMap<>();
    if (tested.isEmpty()) {
      return findings;
    }
    List<TestedColumns> hypotheses = tested.stream().map(fit::hypothesis).toList();
    StatisticPairs comparisons = new StatisticPairs(fit, group, hypotheses, work);
    List<List<StatisticPair>> found =
        method == Method.EXACT
            ? comparisons.exact()
            : studentized
                ? comparisons.studentized(Symmetry.of(design, group).clusters(design, group))
                : comparisons.plain();
    double[] roots = fit.tested().rootWeights();
    double meanWeight = roots == null ? 1 : Vectors.dot(roots, roots) / roots.length;
    for (int h = 0; h < found.size(); h++) {
      double estimate = fit.estimates().coefficient(tested.get(h).get(0).column());
      findings.put(
          tested.get(h), finding(hypotheses.get(h), found.get(h), group, estimate, meanWeight));
    }
    return findings;
  }

  private Finding finding(
      TestedColumns hypothesis,
      List<StatisticPair> found,
      RowGroup group,
      double leastSquares,
      double meanWeight) {
    double squares = hypothesis.length() * hypothesis.length() / meanWeight;
    Form form = joint ? Form.JOINT : studentized ? Form.STUDENTIZED : Form.LINE;
    List<ElementStatistic> observed = new ArrayList<>();
    List<ElementStatistic> permuted = new ArrayList<>();
    for (int k = 0; k < found.size(); k++) {
      int partner = method == Method.PAIRED ? group.inverse(k + 1) - 1 : k;
      observed.add(form.read(found.get(partner).observed(), hypothesis.metric()));
      permuted.add(form.read(found.get(k).permuted(), hypothesis.metric()));
    }
    Profile profile =
        new Profile(
            form,
            method != Method.MINORIZED,
            hypothesis.instrumented(),
            hypothesis.centre(),
            hypothesis.spread(),
            hypothesis.metric(),
            joint ? squares : studentized ? 1 : squares * hypothesis.metric()[0][0],
            observed,
            permuted);
    boolean powerless =
        method == Method.MINORIZED
            ? found.stream().anyMatch(StatisticPair::isEmpty)
            : found.stream().allMatch(StatisticPair::isEmpty);
    double estimate =
        method == Method.EXACT && !joint && !powerless
            ? profile.nullAt(observed.get(0).root())
            : leastSquares;
    boolean unmoved = found.stream().allMatch(comparison -> comparison.hasEqualSlopes(hypothesis));
    return new Finding(
        profile,
        estimate,
        leastSquares,
        powerless ? Obstacle.PROJECTED_OUT : unmoved ? Obstacle.UNMOVED : Obstacle.NONE);
  }
}
