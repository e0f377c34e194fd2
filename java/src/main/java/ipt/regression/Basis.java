package ipt.regression;

import ipt.numeric.Matrices;
import ipt.numeric.Orthonormal;
import ipt.numeric.TallQr;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An orthonormal basis of some columns, in their order, leaving out each column that the earlier
 * ones span. The last column is the outcome, whose residual becomes the last vector.
 *
 * @param kept the indexes of the columns that are in the basis, without the outcome
 * @param vectors the basis, then the outcome's residual scaled to length one (zero in a perfect
 *     fit)
 * @param upper R, with [kept columns, outcome] = vectors times R
 * @param coordinates every column in the basis of the kept ones
 * @param floors the length at which each column's residual counts as nothing
 */
record Basis(
    int[] kept, double[][] vectors, double[][] upper, double[][] coordinates, double[] floors) {
  private static final int BLOCK_ROWS = 1024;
  private static final int CHUNK_ROWS = 8 * BLOCK_ROWS;

  /** Dividing by R loses as many digits as this has, and then a second pass restores them. */
  private static final double WORST_CONDITION = 1e3;

  /** Overwrites the columns. One whose residual is no longer than its floor is left out. */
  static Basis of(double[][] columns, double[] floors, Work work) {
    int outcome = columns.length - 1;
    double[][] reduced = Matrices.transpose(TallQr.factor(columns, work));
    Orthonormal directions = new Orthonormal();
    List<Integer> chosen = new ArrayList<>();
    double[][] coordinates = new double[columns.length][];
    for (int j = 0; j <= outcome; j++) {
      work.check();
      coordinates[j] = directions.add(reduced[j], floors[j], columns.length);
      if (directions.vectors().size() > chosen.size()) {
        chosen.add(j);
      }
    }
    int independent = chosen.size();
    if (!chosen.contains(outcome)) {
      chosen.add(outcome);
      Arrays.fill(columns[outcome], 0);
    }
    int size = chosen.size();
    double[][] vectors = chosen.stream().map(j -> columns[j]).toArray(double[][]::new);
    double[][] upper =
        Matrices.transpose(
            chosen.stream().map(j -> Arrays.copyOf(coordinates[j], size)).toArray(double[][]::new));
    double[][] active = Arrays.copyOf(vectors, independent);
    divide(active, upper, work);
    if (condition(upper, independent) > WORST_CONDITION) {
      double[][] correction = TallQr.factor(vectors, work);
      divide(active, correction, work);
      upper = Matrices.times(correction, upper);
    }
    return new Basis(
        chosen.stream().limit(size - 1).mapToInt(j -> j).toArray(),
        vectors,
        upper,
        coordinates,
        floors);
  }

  private static void divide(double[][] columns, double[][] upper, Work work) {
    if (columns.length == 0) {
      return;
    }
    work.forRanges(
        columns[0].length,
        CHUNK_ROWS,
        (from, to) -> {
          for (int start = from; start < to; start += BLOCK_ROWS) {
            int end = Math.min(to, start + BLOCK_ROWS);
            for (int j = 0; j < columns.length; j++) {
              work.check();
              for (int i = 0; i < j; i++) {
                Vectors.addScaled(columns[j], -upper[i][j], columns[i], start, end);
              }
              Vectors.scale(columns[j], 1 / upper[j][j], start, end);
            }
          }
        });
  }

  /** Returns the condition number, within a small factor, once each column has length one. */
  private static double condition(double[][] upper, int size) {
    double[][] inverse = Matrices.invertUpper(upper, size);
    double[][] columns = Matrices.transpose(upper);
    double worst = 0;
    for (int i = 0; i < size; i++) {
      worst = Math.max(worst, Vectors.norm(columns[i]) * Vectors.norm(inverse[i]));
    }
    return worst;
  }
}
