package ipt.wild;

import ipt.inference.Variances;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.variance.ClusterVariance;

/**
 * One coefficient in the sample, scaled as {@link Bootstrap} needs it.
 *
 * @param regressor the regressor net of the others, of length one
 * @param residual the residuals, in units of the standard error of that regressor's product with y
 * @param stdError the coefficient's standard error; missing if its variance is zero
 * @param isReplaced whether it comes from the form with nothing subtracted
 */
record Observed(double[] regressor, double[] residual, double stdError, boolean isReplaced) {
  static Observed of(Fit fit, int column, ClusterVariance variance) {
    double[] loading = fit.loading(column);
    double[] regressor = fit.expand(loading);
    double[] residual = fit.residuals();
    double[] scores = variance.sums().of(regressor, residual);
    double signed = variance.covariance(scores, scores, false);
    double unsubtracted = variance.covariance(scores, scores, true);
    boolean isReplaced = !Variances.isPositive(signed, unsubtracted);
    double stdError =
        Variances.isZero(unsubtracted, fit, column)
            ? Double.NaN
            : Math.sqrt(isReplaced ? unsubtracted : signed);
    Vectors.scale(regressor, 1 / Vectors.norm(loading));
    Vectors.scale(residual, Vectors.norm(loading) / stdError);
    return new Observed(regressor, residual, stdError, isReplaced);
  }

  boolean isZero() {
    return Double.isNaN(stdError);
  }
}
