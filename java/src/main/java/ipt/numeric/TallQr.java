package ipt.numeric;

import ipt.runtime.Work;
import java.util.List;

/**
 * The triangular factor of a tall matrix, by Householder reflections over blocks of rows that fit
 * the cache. Unlike a general QR it needs no copy of the matrix and runs on all threads.
 */
public final class TallQr {
  private static final int BLOCK_ROWS = 512;
  private static final int LEAST_CHUNK_ROWS = 8192;
  private static final int MOST_CHUNKS = 16;

  private TallQr() {}

  /** Returns R, as rows, with R'R = X'X and no negative diagonal. The columns are unchanged. */
  public static double[][] factor(double[][] columns, Work work) {
    return factor(columns, null, work);
  }

  /** Factors the columns with each row multiplied by its scale. Null stands for ones. */
  public static double[][] factor(double[][] columns, double[] scales, Work work) {
    int rows = columns[0].length;
    int chunks =
        Math.max(1, Math.min(MOST_CHUNKS, rows / Math.max(LEAST_CHUNK_ROWS, 16 * columns.length)));
    List<double[][]> parts =
        work.map(
            chunks,
            chunk ->
                factorRange(
                    columns,
                    scales,
                    (int) ((long) rows * chunk / chunks),
                    (int) (rows * (chunk + 1L) / chunks),
                    work));
    double[][] upper = parts.get(0);
    for (double[][] part : parts.subList(1, chunks)) {
      absorb(upper, Matrices.transpose(part), columns.length, work);
    }
    for (int j = 0; j < upper.length; j++) {
      if (upper[j][j] < 0) {
        Vectors.scale(upper[j], -1);
      }
    }
    return upper;
  }

  private static double[][] factorRange(
      double[][] columns, double[] scales, int from, int to, Work work) {
    double[][] upper = new double[columns.length][columns.length];
    double[][] block = new double[columns.length][Math.min(BLOCK_ROWS, to - from)];
    for (int start = from; start < to; start += BLOCK_ROWS) {
      int height = Math.min(BLOCK_ROWS, to - start);
      for (int j = 0; j < columns.length; j++) {
        System.arraycopy(columns[j], start, block[j], 0, height);
        for (int i = 0; scales != null && i < height; i++) {
          block[j][i] *= scales[start + i];
        }
      }
      absorb(upper, block, height, work);
    }
    return upper;
  }

  /** Replaces R by the factor of R stacked on the block, which is overwritten. */
  private static void absorb(double[][] upper, double[][] block, int height, Work work) {
    for (int j = 0; j < block.length; j++) {
      work.check();
      double[] tail = block[j];
      double tailSquares = Vectors.dot(tail, tail, 0, height);
      // Rounding noise shrinks with every reflection, and its inverse would overflow.
      if (tailSquares < 1e-280) {
        continue;
      }
      double[] row = upper[j];
      double diagonal = -Math.copySign(Math.sqrt(row[j] * row[j] + tailSquares), row[j]);
      double head = row[j] - diagonal;
      double factor = 1 / (diagonal * head);
      row[j] = diagonal;
      for (int l = j + 1; l < block.length; l++) {
        double step = factor * (head * row[l] + Vectors.dot(tail, block[l], 0, height));
        row[l] += step * head;
        Vectors.addScaled(block[l], step, tail, 0, height);
      }
    }
  }
}
