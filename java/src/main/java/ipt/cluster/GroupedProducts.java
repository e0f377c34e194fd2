package ipt.cluster;

import ipt.numeric.Vectors;
import java.util.stream.IntStream;

/**
 * Sums the products of several columns with one, over the rows of each group. It takes four columns
 * in a pass, which share the work of finding a row's group.
 *
 * @param groupOfRow each row's group
 * @param runs where each run of neighbours in one group starts, and the last one ends; null if runs
 *     are short
 */
record GroupedProducts(int[] groupOfRow, int[] runs) {
  private static final int LEAST_RUN = 4;

  static GroupedProducts of(int[] groups) {
    int[] runs =
        IntStream.rangeClosed(0, groups.length)
            .filter(row -> row == 0 || row == groups.length || groups[row] != groups[row - 1])
            .toArray();
    return new GroupedProducts(groups, runs.length > groups.length / LEAST_RUN ? null : runs);
  }

  /** Adds to the sums of as many of the first columns as there are sums. */
  void add(double[][] sums, double[][] columns, double[] factor) {
    int j = 0;
    for (; j + 4 <= sums.length; j += 4) {
      if (runs == null) {
        scatterFour(sums, columns, j, factor);
      } else {
        addFourByRun(sums, columns, j, factor);
      }
    }
    for (; j < sums.length; j++) {
      addOne(sums[j], columns[j], factor);
    }
  }

  private void addOne(double[] sums, double[] column, double[] factor) {
    for (int row = 0; runs == null && row < factor.length; row++) {
      sums[groupOfRow[row]] += column[row] * factor[row];
    }
    for (int run = 1; runs != null && run < runs.length; run++) {
      sums[groupOfRow[runs[run - 1]]] += Vectors.dot(column, factor, runs[run - 1], runs[run]);
    }
  }

  private void scatterFour(double[][] sums, double[][] columns, int j, double[] factor) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    double[] d = columns[j + 3];
    double[] ofA = sums[j];
    double[] ofB = sums[j + 1];
    double[] ofC = sums[j + 2];
    double[] ofD = sums[j + 3];
    for (int row = 0; row < factor.length; row++) {
      int group = groupOfRow[row];
      double value = factor[row];
      ofA[group] += a[row] * value;
      ofB[group] += b[row] * value;
      ofC[group] += c[row] * value;
      ofD[group] += d[row] * value;
    }
  }

  /** Adding a run's rows in memory would wait on each store. */
  private void addFourByRun(double[][] sums, double[][] columns, int j, double[] factor) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    double[] d = columns[j + 3];
    for (int run = 1; run < runs.length; run++) {
      double ofA = 0;
      double ofB = 0;
      double ofC = 0;
      double ofD = 0;
      for (int row = runs[run - 1], end = runs[run]; row < end; row++) {
        ofA += a[row] * factor[row];
        ofB += b[row] * factor[row];
        ofC += c[row] * factor[row];
        ofD += d[row] * factor[row];
      }
      int group = groupOfRow[runs[run - 1]];
      sums[j][group] += ofA;
      sums[j + 1][group] += ofB;
      sums[j + 2][group] += ofC;
      sums[j + 3][group] += ofD;
    }
  }
}
