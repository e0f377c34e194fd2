package ipt.wild;

import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.variance.ReducedForm;
import ipt.variance.WaldPaths;
import java.util.Arrays;

/**
 * The bootstrap of an Anderson-Rubin test. With u and d the residuals of y - (estimate) D and of D
 * on the controls, the residual under the null is u + δ d, so one set of draws serves every null.
 */
final class InstrumentDraws {
  private InstrumentDraws() {}

  /** Takes the fits of those two columns on the controls and the instruments. */
  static WaldPaths run(ReducedForm form, Bootstrap bootstrap, Fit outcome, Fit endogenous) {
    int[] tested = form.roles().tested();
    int size = tested.length;
    double[] level = onControls(outcome, tested);
    double[] slope = onControls(endogenous, tested);
    Vectors.scale(slope, 1 / Vectors.norm(level));
    Vectors.scale(level, 1 / Vectors.norm(level));
    // The instruments come last in the fit, so these columns of Q are net of the controls.
    double[][] directions = new double[size][];
    double[][] lines = new double[size][];
    boolean missing = size >= bootstrap.variance().sums().size();
    for (int j = 0; j < size; j++) {
      directions[j] = outcome.basis()[outcome.position(tested[j])].clone();
      Vectors.scale(directions[j], Vectors.dot(directions[j], slope) < 0 ? -1 : 1);
      lines[j] = bootstrap.lines(directions[j], level, slope);
      missing |= Observed.of(outcome, tested[j], bootstrap.variance()).isZero();
    }
    if (missing) {
      Arrays.fill(lines[0], Double.NaN);
    }
    return new WaldPaths(
        form.estimate(),
        lines,
        covariances(bootstrap, directions, level, slope, false),
        bootstrap.variance().subtracts()
            ? covariances(bootstrap, directions, level, slope, true)
            : new double[0][]);
  }

  /** Returns the residuals with what the instruments explain put back. */
  private static double[] onControls(Fit fit, int[] instruments) {
    double[] residuals = fit.residuals();
    for (int column : instruments) {
      int at = fit.position(column);
      Vectors.addScaled(residuals, fit.r(at, fit.rank()), fit.basis()[at]);
    }
    return residuals;
  }

  /** A covariance is half of what the variance of a sum has beyond the two variances. */
  private static double[][] covariances(
      Bootstrap bootstrap,
      double[][] directions,
      double[] level,
      double[] slope,
      boolean unsubtracted) {
    double[][] byPair = new double[WaldPaths.pair(directions.length, 0)][];
    for (int j = 0; j < directions.length; j++) {
      byPair[WaldPaths.pair(j, j)] = bootstrap.variances(directions[j], level, slope, unsubtracted);
      for (int k = 0; k < j; k++) {
        double[] sum = directions[j].clone();
        Vectors.addScaled(sum, 1, directions[k]);
        double[] covariances = bootstrap.variances(sum, level, slope, unsubtracted);
        Vectors.addScaled(covariances, -1, byPair[WaldPaths.pair(j, j)]);
        Vectors.addScaled(covariances, -1, byPair[WaldPaths.pair(k, k)]);
        Vectors.scale(covariances, 0.5);
        byPair[WaldPaths.pair(j, k)] = covariances;
      }
    }
    return byPair;
  }
}
