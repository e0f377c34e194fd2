package ipt.cluster;

import ipt.cluster.DrawFit.Partial;
import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Line;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import java.util.Arrays;

/**
 * One design's statistic in one permutation, at every null: scores over the norm of their cluster
 * sums.
 *
 * @param scores each score's coefficients on (1, x); none if the design cannot estimate the term
 * @param variance the squared norm of the cluster sums: one number or, with instruments, a form in
 *     (1, x); null if the test is not studentized
 * @param information the variance that a score would have if the errors' were one
 */
record Ratio(double[][] scores, double[][] variance, double information) {
  /** Cluster sums below this share of a residual's length are rounding. */
  private static final double ROUNDING = 1e-9;

  /**
   * Reads the statistic of the residuals that start at the given one.
   *
   * @param sums null if the test is not studentized
   */
  static Ratio of(Claim claim, Partial partial, int first, ScoreSums sums) {
    int last = first + claim.columns();
    double information = partial.trace(first, last);
    if (information < DrawFit.NO_INFORMATION) {
      return new Ratio(new double[0][], new double[][] {{1}}, 1);
    }
    double[][] scores = claim.scores(partial, first);
    double[][] residuals = Arrays.copyOfRange(partial.coefficients(), first, last);
    if (claim.isQuadratic()) {
      double[][] block = new double[claim.columns()][];
      Arrays.setAll(block, i -> Arrays.copyOfRange(partial.information()[first + i], first, last));
      PivotedCholesky factor = new PivotedCholesky(block, DrawFit.NO_INFORMATION / block.length);
      scores = DrawFit.whiten(factor, scores);
      residuals = DrawFit.whiten(factor, residuals);
      information = 1;
    }
    return new Ratio(
        scores,
        sums == null ? new double[][] {{1}} : variance(residuals, sums, information),
        information);
  }

  /** The null takes x times the second response from the first. */
  private static double[][] variance(double[][] residuals, ScoreSums sums, double information) {
    double[][] byCluster = sums.of(residuals);
    for (int v = 0; v < byCluster.length; v++) {
      boolean vanishes = Vectors.norm(byCluster[v]) <= ROUNDING * Math.sqrt(information);
      Vectors.scale(byCluster[v], vanishes ? 0 : v == 0 ? 1 : -1);
    }
    double[][] form = new double[byCluster.length][];
    Arrays.setAll(form, v -> Matrices.times(byCluster, byCluster[v]));
    return form;
  }

  private boolean hasVariance() {
    return variance[0][0] > 0 || variance[variance.length - 1][variance.length - 1] > 0;
  }

  private Ratio withoutClusters() {
    return new Ratio(scores, new double[][] {{information}}, information);
  }

  private double trace() {
    return variance[0][0] + variance[1][1];
  }

  private Ratio withTrace() {
    return new Ratio(scores, new double[][] {{trace()}}, information);
  }

  /**
   * Tells whether two variances are multiples of one quadratic, which then cancels. They are where
   * y - bD is fitted exactly at some b, and there the comparison would be of zero with zero.
   */
  private boolean variesLike(Ratio other) {
    return Math.hypot(
            variance[0][0] / trace() - other.variance[0][0] / other.trace(),
            variance[0][1] / trace() - other.variance[0][1] / other.trace())
        < ROUNDING;
  }

  /** Records where this statistic, of the moved design, is as extreme as the own design's. */
  void compare(Ratio own, Claim claim, Alternative side, Verdicts verdicts, int draw) {
    if (!hasVariance() || !own.hasVariance()) {
      // A saturated draw has nothing to studentize by. Both designs then do without.
      withoutClusters().compare(own.withoutClusters(), claim, side, verdicts, draw);
    } else if (variance.length > 1 && own.variance.length > 1 && variesLike(own)) {
      withTrace().compare(own.withTrace(), claim, side, verdicts, draw);
    } else if (variance.length > 1 || own.variance.length > 1) {
      verdicts.put(draw, asExtremeAs(own, side));
    } else if (claim.isQuadratic()) {
      int size = claim.centre().length + 1;
      verdicts.put(draw, studentizedForm(size), own.studentizedForm(size));
    } else {
      verdicts.put(draw, studentized().asExtremeAs(own.studentized(), side, claim.tolerance()));
    }
  }

  private Line line(double factor) {
    return scores.length == 0 ? Line.ZERO : new Line(factor * scores[0][0], factor * scores[0][1]);
  }

  private Line studentized() {
    return line(1 / Math.sqrt(variance[0][0]));
  }

  private double[][] studentizedForm(int size) {
    double[][] form = Matrices.gram(scores, size);
    Arrays.stream(form).forEach(row -> Vectors.scale(row, 1 / variance[0][0]));
    return form;
  }

  /** With instruments the variances move with the null, so the squares compare as quartics. */
  private ConfidenceSet asExtremeAs(Ratio own, Alternative side) {
    Polynomial moved = Polynomial.of(Matrices.gram(scores, 2)).times(Polynomial.of(own.variance));
    Polynomial observed =
        Polynomial.of(Matrices.gram(own.scores, 2)).times(Polynomial.of(variance));
    if (side == Alternative.TWO_SIDED) {
      return moved.atLeast(observed);
    }
    ConfidenceSet movedIsOut = line(1).asExtremeAs(Line.ZERO, side, 0);
    ConfidenceSet ownIsIn = Line.ZERO.asExtremeAs(own.line(1), side, 0);
    return movedIsOut
        .intersection(ownIsIn.union(moved.atLeast(observed)))
        .union(ownIsIn.intersection(observed.atLeast(moved)));
  }
}
