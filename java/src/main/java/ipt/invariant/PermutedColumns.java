package ipt.invariant;

import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * Z_k, written out. Weights stay with their rows, so a weighted Z_k is neither orthonormal nor
 * clear of the fixed effects until they are removed again.
 *
 * @param fit the fit that holds Z
 * @param columns Z_k
 */
record PermutedColumns(GroupFit fit, double[][] columns) {
  /** Makes room for Z_k, to be filled for one element after another. */
  static PermutedColumns room(GroupFit fit) {
    return new PermutedColumns(fit, new double[fit.columns().length][fit.tested().rows()]);
  }

  void fill(int[] permutation, Work work) {
    double[] roots = fit.tested().rootWeights();
    double[] ratios = roots == null ? null : new double[roots.length];
    if (roots != null) {
      Arrays.setAll(ratios, row -> roots[row] / roots[permutation[row]]);
    }
    for (int j = 0; j < columns.length; j++) {
      work.check();
      double[] source = fit.columns()[j];
      double[] column = columns[j];
      for (int row = 0; row < column.length; row++) {
        column[row] = source[permutation[row]];
      }
      if (ratios != null) {
        Vectors.multiply(column, ratios);
        fit.tested().absorber().absorb(column, work);
      }
    }
  }

  /** Takes Z'Z. */
  Projection projection(double[][] own, Work work) {
    double[][] cross = new double[columns.length][];
    for (int i = 0; i < cross.length; i++) {
      work.check();
      cross[i] = Matrices.times(columns, fit.columns()[i]);
    }
    double[][] permuted = CrossProducts.ofRange(columns, columns, 0, fit.tested().rows(), work);
    return new Projection(own, cross, permuted, fit.tested().rank());
  }
}
