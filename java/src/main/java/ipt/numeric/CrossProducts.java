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
    double[][] product = Matrices.zeros(left.length, right.length);
    for (int start = 0; start < left[0].length; start += BLOCK_ROWS) {
      int end = Math.min(left[0].length, start + BLOCK_ROWS);
      for (int i = 0; i < left.length; i += 2) {
        work.check();
        for (int j = 0; j < right.length; j += 4) {
          addTwoByFour(product, left, i, right, j, start, end);
        }
      }
    }
    return product;
  }

  /** Returns X'X, on this thread. Only its lower triangle may be read. */
  public static double[][] lower(double[][] columns) {
    double[][] product = Matrices.zeros(columns.length, columns.length);
    for (int i = 0; i < columns.length && columns[0].length > 0; i += 2) {
      for (int j = 0; j <= i; j += 4) {
        addTwoByFour(product, columns, i, columns, j, 0, columns[0].length);
      }
    }
    return product;
  }

  /** Eight sums in registers need fewer loads than eight dot products. The last column repeats. */
  private static void addTwoByFour(
      double[][] product, double[][] left, int i, double[][] right, int j, int from, int to) {
    double[] a = left[i];
    double[] b = left[Math.min(i + 1, left.length - 1)];
    double[] c0 = right[j];
    double[] c1 = right[Math.min(j + 1, right.length - 1)];
    double[] c2 = right[Math.min(j + 2, right.length - 1)];
    double[] c3 = right[Math.min(j + 3, right.length - 1)];
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int row = from; row < to; row++) {
      a0 += a[row] * c0[row];
      a1 += a[row] * c1[row];
      a2 += a[row] * c2[row];
      a3 += a[row] * c3[row];
      b0 += b[row] * c0[row];
      b1 += b[row] * c1[row];
      b2 += b[row] * c2[row];
      b3 += b[row] * c3[row];
    }
    addFour(product[i], j, a0, a1, a2, a3);
    if (i + 1 < left.length) {
      addFour(product[i + 1], j, b0, b1, b2, b3);
    }
  }

  private static void addFour(double[] row, int j, double v0, double v1, double v2, double v3) {
    int last = row.length - 1;
    row[j] += v0;
    row[Math.min(j + 1, last)] += j + 1 <= last ? v1 : 0;
    row[Math.min(j + 2, last)] += j + 2 <= last ? v2 : 0;
    row[Math.min(j + 3, last)] += j + 3 <= last ? v3 : 0;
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
