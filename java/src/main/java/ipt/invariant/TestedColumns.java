package ipt.invariant;

import ipt.inference.Target;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import java.util.Arrays;
import java.util.List;

/**
 * One or more tested columns, in the coordinates of Z: a fit's orthonormal basis and then its unit
 * residual e. Off the controls, y - Db is a multiple of e + E x, with x = spread (estimate - b).
 *
 * @param directions E, a basis of what the controls leave of the tested columns
 * @param outside E and then e: all of Z that is not a control
 * @param estimate the least-squares coefficients
 * @param spread the tested columns in the basis E, over the length of the residuals
 */
record TestedColumns(
    Directions directions, Directions outside, double[] estimate, double[][] spread) {
  static TestedColumns of(Fit fit, List<Target> targets) {
    int count = targets.size();
    double[][] basis = new double[count + 1][];
    double[][] upper = new double[count][count];
    for (int i = 0; i < count; i++) {
      double[] dual = fit.rInverse()[fit.position(targets.get(i).column())];
      basis[i] = Arrays.copyOf(dual, fit.rank() + 1);
      // Twice, so that rounding leaves nothing along the earlier directions.
      for (int pass = 0; pass < 2; pass++) {
        for (int l = 0; l < i; l++) {
          double share = Vectors.dot(basis[l], basis[i]);
          upper[l][i] += share;
          Vectors.addScaled(basis[i], -share, basis[l]);
        }
      }
      upper[i][i] = Vectors.norm(basis[i]);
      Vectors.scale(basis[i], 1 / upper[i][i]);
    }
    basis[count] = new double[fit.rank() + 1];
    basis[count][fit.rank()] = 1;
    double[][] spread = Matrices.transpose(Matrices.invertUpper(upper, count));
    Arrays.stream(spread).forEach(row -> Vectors.scale(row, 1 / fit.residualNorm()));
    return new TestedColumns(
        new Directions(Arrays.copyOf(basis, count)),
        new Directions(basis),
        targets.stream().mapToDouble(target -> fit.coefficient(target.column())).toArray(),
        spread);
  }

  int size() {
    return directions.count();
  }
}
