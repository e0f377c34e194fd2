package ipt.qap;

import ipt.inference.Target;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import java.util.List;

/**
 * The coefficients of one test, as observed.
 *
 * @param values the least-squares coefficients
 * @param covariance V / n
 * @param units for each, the length of the residuals over that of its covariate's own residual,
 *     against which rounding is judged
 */
record Estimates(double[] values, double[][] covariance, double[] units) {
  /** A standard error below this many units is rounding. */
  private static final double NEGLIGIBLE = 1e-10;

  /** Estimates the covariance from each node's sum of residual times influence. */
  static Estimates of(Fit fit, Network network, List<Target> targets) {
    int size = targets.size();
    double[] residuals = fit.residuals();
    double[] values = new double[size];
    double[] units = new double[size];
    double[][] scores = new double[size][];
    for (int term = 0; term < size; term++) {
      int column = targets.get(term).column();
      double[] influence = fit.loading(column);
      values[term] = fit.coefficient(column);
      units[term] = fit.residualNorm() * Vectors.norm(influence);
      scores[term] = network.sumByNode(fit.expand(influence), residuals);
    }
    return new Estimates(values, Matrices.times(scores, Matrices.transpose(scores)), units);
  }

  /** Returns how far each coefficient is above a null. */
  double[] minus(double[] nulls) {
    double[] gaps = values.clone();
    Vectors.addScaled(gaps, -1, nulls);
    return gaps;
  }

  /** Tells whether the covariance matrix cannot be inverted. */
  boolean isSingular() {
    return !Double.isFinite(studentize(units, covariance, units));
  }

  /** Returns the t statistic at a null, or the root of W for several terms; NaN if singular. */
  double studentized(double[] nulls) {
    return isSingular() ? Double.NaN : studentize(minus(nulls), covariance, units);
  }

  double stdError() {
    return isSingular() ? Double.NaN : Math.sqrt(covariance[0][0]);
  }

  /** Returns t, or the root of W. Without variance it is infinite, or NaN if it has no sign. */
  static double studentize(double[] gaps, double[][] covariance, double[] units) {
    if (gaps.length == 1) {
      double floor = NEGLIGIBLE * units[0];
      if (covariance[0][0] > floor * floor) {
        return gaps[0] / Math.sqrt(covariance[0][0]);
      }
      return Math.abs(gaps[0]) > floor ? gaps[0] * Double.POSITIVE_INFINITY : Double.NaN;
    }
    double[] scaledGaps = new double[gaps.length];
    double[][] scaled = new double[gaps.length][gaps.length];
    double largest = 0;
    for (int i = 0; i < gaps.length; i++) {
      scaledGaps[i] = gaps[i] / units[i];
      for (int j = 0; j < gaps.length; j++) {
        scaled[i][j] = covariance[i][j] / units[i] / units[j];
      }
      largest = Math.max(largest, scaled[i][i]);
    }
    PivotedCholesky solver =
        new PivotedCholesky(scaled, Math.max(NEGLIGIBLE * NEGLIGIBLE, 1e-14 * largest));
    return solver.rank() < gaps.length
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(Vectors.dot(scaledGaps, solver.solve(scaledGaps)));
  }
}
