package ipt.variance;

import ipt.design.Clustering.Crossing;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What an estimator gives.
 *
 * @param matrix the covariance of the coefficients, which a subtraction may leave indefinite
 * @param unsubtracted the form with nothing subtracted
 * @param undefined the coefficients for which the estimator does not exist
 * @param degrees the degrees of freedom of a test of each group of coefficients
 */
record Covariance(
    double[][] matrix,
    double[][] unsubtracted,
    boolean[] undefined,
    ToDoubleFunction<int[]> degrees) {
  /** Builds an estimate that exists for all coefficients, with the same degrees of freedom. */
  static Covariance of(double[][] matrix, double[][] unsubtracted, double degrees) {
    return new Covariance(matrix, unsubtracted, new boolean[matrix.length], group -> degrees);
  }

  /**
   * Sums a matrix over crossings of cluster columns, by inclusion and exclusion, for tests with one
   * degree of freedom less than the fewest clusters.
   */
  static Covariance overCrossings(
      List<Crossing> crossings, int size, Function<Crossing, double[][]> part) {
    double[][] all = new double[size][size];
    double[][] oneWay = new double[size][size];
    int fewest = Integer.MAX_VALUE;
    for (Crossing crossing : crossings) {
      double[][] matrix = part.apply(crossing);
      CrossProducts.add(all, crossing.sign(), matrix);
      if (crossing.columns() == 1) {
        CrossProducts.add(oneWay, 1, matrix);
        fewest = Math.min(fewest, crossing.clusters().levels());
      }
    }
    return of(all, oneWay, fewest - 1);
  }

  Covariance withUndefined(boolean[] marks) {
    return new Covariance(matrix, unsubtracted, marks, degrees);
  }

  /** Multiplies a matrix in place, and returns it. */
  static double[][] scaled(double[][] matrix, double factor) {
    for (double[] row : matrix) {
      Vectors.scale(row, factor);
    }
    return matrix;
  }
}
