package ipt.numeric;

import ipt.runtime.Work;

/** Sums of products of columns, and sums of columns by group: the parts of a sandwich. */
public final class CrossProducts {
  private static final int BLOCK_ROWS = 1024;
  private static final int LEAST_CHUNK_ROWS = 16 * BLOCK_ROWS;
  private static final int MOST_CHUNKS = 8;

  private CrossProducts() {}

  /** Returns X'X. */
  public static double[][] of(double[][] columns, Work work) {
    return of(columns, columns, work);
  }

  /** Returns X'Y, which the caller knows to be symmetric. */
  public static double[][] of(double[][] left, double[][] right, Work work) {
    long rows = left[0].length;
    int chunks = (int) Math.max(1, Math.min(MOST_CHUNKS, rows / LEAST_CHUNK_ROWS));
    double[][] total = new double[left.length][left.length];
    for (double[][] part :
        work.map(
            chunks,
            chunk ->
                ofRange(
                    left,
                    right,
                    (int) (rows * chunk / chunks),
                    (int) (rows * (chunk + 1) / chunks),
                    work))) {
      add(total, 1, part);
    }
    return total;
  }

  /** Returns a symmetric X'Y over a range of the rows, on this thread. */
  public static double[][] ofRange(double[][] left, double[][] right, int from, int to, Work work) {
    double[][] product = new double[left.length][left.length];
    for (int start = from; start < to; start += BLOCK_ROWS) {
      int end = Math.min(to, start + BLOCK_ROWS);
      for (int i = 0; i < left.length; i++) {
        work.check();
        for (int j = 0; j <= i; j++) {
          product[i][j] += Vectors.dot(left[i], right[j], start, end);
          product[j][i] = product[i][j];
        }
      }
    }
    return product;
  }

  /** Returns X'Y, on this thread. */
  public static double[][] between(double[][] left, double[][] right, Work work) {
    double[][] product = new double[left.length][right.length];
    for (int start = 0; start < left[0].length; start += BLOCK_ROWS) {
      int end = Math.min(left[0].length, start + BLOCK_ROWS);
      for (int i = 0; i < left.length; i++) {
        work.check();
        for (int j = 0; j < right.length; j++) {
          product[i][j] += Vectors.dot(left[i], right[j], start, end);
        }
      }
    }
    return product;
  }

  /** Adds {@code factor * source} to the target. */
  public static void add(double[][] target, double factor, double[][] source) {
    for (int i = 0; i < target.length; i++) {
      Vectors.addScaled(target[i], factor, source[i]);
    }
  }

  /** Sums a column over the rows of each group. */
  public static double[] sums(double[] column, int[] groupOfRow, int groups) {
    double[] sums = new double[groups];
    for (int row = 0; row < column.length; row++) {
      sums[groupOfRow[row]] += column[row];
    }
    return sums;
  }

  /** Sums the product of two columns over the rows of each group. */
  public static double[] sums(double[] left, double[] right, int[] groupOfRow, int groups) {
    double[] sums = new double[groups];
    for (int row = 0; row < left.length; row++) {
      sums[groupOfRow[row]] += left[row] * right[row];
    }
    return sums;
  }
}
