package ipt.variance;

import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.List;

/**
 * What deleting some rows does to a fit, in the coordinates of Q: with A their rows of Q and e
 * their residuals, the coefficients move by -(I - A'A)^-1 A'e.
 *
 * @param shift that move, or one of them if the rows left do not identify it
 * @param lost a basis of the directions that the rows left do not identify
 */
record Deletion(double[] shift, List<double[]> lost) {
  /** The eigenvalues of I - A'A lie between 0 and 1, and below this count as 0. */
  static final double SINGULAR = 1e-10;

  /** Deletes rows of Q, given as columns, working in the smaller of A'A and AA'. */
  static Deletion ofRows(double[][] columns, double[] residuals, Work work) {
    if (residuals.length >= columns.length) {
      return of(gram(columns, work), Matrices.times(columns, residuals));
    }
    double[][] rows = Matrices.transpose(columns);
    Deletion dual = of(gram(rows, work), residuals);
    return new Deletion(
        Matrices.transposeTimes(rows, dual.shift),
        dual.lost.stream().map(direction -> Matrices.transposeTimes(rows, direction)).toList());
  }

  /**
   * Deletes the rows whose A'A is the leading block of {@code gram}, and whose A'e is the score.
   */
  static Deletion of(double[][] gram, double[] score) {
    double[][] left = Matrices.identity(score.length);
    CrossProducts.add(left, -1, gram);
    PivotedCholesky cholesky = new PivotedCholesky(left, SINGULAR);
    double[] shift = cholesky.solve(score);
    Vectors.scale(shift, -1);
    return new Deletion(shift, List.of(cholesky.nullSpace()));
  }

  private static double[][] gram(double[][] vectors, Work work) {
    return CrossProducts.ofRange(vectors, vectors, 0, vectors[0].length, work);
  }
}
