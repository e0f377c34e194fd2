package ipt.variance;

import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Tails;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;

/** The F test of several coefficients at every null. Missing degrees of freedom give no result. */
final class WaldCurve implements PValueCurve {
  private static final String COVARIANCE = "covariance";

  private final double[] estimates;
  private final double[][] covariance;
  private final double degrees;
  private final PivotedCholesky cholesky;

  WaldCurve(double[] estimates, double[][] covariance, double degrees) {
    this.estimates = estimates;
    this.covariance = covariance;
    this.degrees = degrees;
    cholesky = new PivotedCholesky(covariance, 0);
  }

  static boolean isSavedIn(Bundle saved) {
    return saved.has(COVARIANCE);
  }

  static WaldCurve restore(Bundle saved) {
    double[] estimates = saved.doubles("estimates");
    return new WaldCurve(
        estimates,
        Matrices.unflatten(saved.doubles(COVARIANCE), estimates.length),
        saved.number("df"));
  }

  /** Returns Wald's statistic over the number of coefficients. */
  double statistic(double[] nullValue) {
    double[] gap = estimates.clone();
    Vectors.addScaled(gap, -1, nullValue);
    return Double.isNaN(degrees)
        ? Double.NaN
        : Math.max(0, Vectors.dot(gap, cholesky.solve(gap))) / gap.length;
  }

  @Override
  public double pValue(double... nullValue) {
    return Tails.aboveF(statistic(nullValue), estimates.length, degrees);
  }

  @Override
  public Interval interval(Level level) {
    return Interval.NONE;
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("estimates", estimates)
        .put(COVARIANCE, Matrices.flatten(covariance))
        .put("df", degrees);
  }
}
