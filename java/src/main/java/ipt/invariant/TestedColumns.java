package ipt.invariant;

import ipt.numeric.Matrices;
import ipt.numeric.Orthonormal;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import java.util.Arrays;

/**
 * A hypothesis in the coordinates of Z: a fit's orthonormal basis Q, and then residuals. Off the
 * controls, y - Db is {@code length} times the last argument plus x times the others, where x =
 * spread (centre - b).
 *
 * @param directions E, an orthonormal basis in Q of what the controls leave of the tested columns
 * @param arguments unit vectors, each given by its coordinates in E and then in the residuals
 * @param centre the coefficients of the shifted columns in least squares
 * @param spread the shifted columns in the arguments, over the length
 * @param metric the tested columns in E, over the length
 * @param length the length of that regression's residuals
 */
record TestedColumns(
    double[][] directions,
    double[][] arguments,
    double[] centre,
    double[][] spread,
    double[][] metric,
    double length) {
  /** Tests the coefficients of these regressors. The arguments are E and the unit residual. */
  static TestedColumns of(Fit fit, int... columns) {
    int count = columns.length;
    double[][] basis = fit.loadings(columns);
    double[][] upper = Orthonormal.factor(basis);
    double[][] spread = Matrices.transpose(Matrices.invertUpper(upper, count));
    Arrays.stream(spread).forEach(row -> Vectors.scale(row, 1 / fit.residualNorm()));
    double[] estimates = Arrays.stream(columns).mapToDouble(fit::coefficient).toArray();
    return new TestedColumns(
        basis, Matrices.identity(count + 1), estimates, spread, spread, fit.residualNorm());
  }

  boolean instrumented() {
    return arguments[0].length > size() + 1;
  }

  int size() {
    return directions.length;
  }

  /** Returns one of E in the coordinates of the arguments. */
  double[] direction(int l) {
    double[] unit = new double[arguments[0].length];
    unit[l] = 1;
    return unit;
  }
}
