package ipt.variance;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Sums scores by cluster, with the clusters of every dimension stacked in one vector. The squared
 * length of that vector is the variance with nothing subtracted. The arrays must not be changed.
 *
 * @param codes for each dimension, each row's place in the stack; a row counts once in each
 * @param size the height of the stack
 */
public record ClusterSums(int[][] codes, int size) {
  /** Stacks the design's dimensions. A node takes both ends, and with no design a row is alone. */
  public static ClusterSums of(Design design, int rows) {
    List<Factor> ids = design.ids();
    if (design.isDyadic()) {
      return ofNodes(ids.get(0).codes(), ids.get(1).codes(), ids.get(0).levels());
    }
    return ids.isEmpty() ? ofRows(rows) : stacked(ids);
  }

  public static ClusterSums ofRows(int rows) {
    return new ClusterSums(new int[][] {Vectors.sequence(rows)}, rows);
  }

  public static ClusterSums ofNodes(int[] from, int[] to, int nodes) {
    return new ClusterSums(new int[][] {from, to}, nodes);
  }

  /** Lays the clusters of one or more columns end to end. */
  public static ClusterSums stacked(List<Factor> dimensions) {
    int[][] codes = new int[dimensions.size()][];
    int size = 0;
    for (int d = 0; d < codes.length; d++) {
      int[] own = dimensions.get(d).codes();
      codes[d] = d == 0 ? own : new int[own.length];
      for (int row = 0; d > 0 && row < own.length; row++) {
        codes[d][row] = size + own[row];
      }
      size = Math.addExact(size, dimensions.get(d).levels());
    }
    return new ClusterSums(codes, size);
  }

  /** Keeps the given rows, in that order, and the whole stack. */
  public ClusterSums select(int[] rows) {
    return new ClusterSums(
        Arrays.stream(codes).map(all -> Vectors.gather(all, rows)).toArray(int[][]::new), size);
  }

  public double[] of(double[] scores) {
    double[] sums = new double[size];
    for (int[] places : codes) {
      for (int row = 0; row < places.length; row++) {
        sums[places[row]] += scores[row];
      }
    }
    return sums;
  }

  /** Sums the scores that are the product of two columns. */
  public double[] of(double[] left, double[] right) {
    double[] sums = new double[size];
    add(sums, left, right, 0, codes[0].length);
    return sums;
  }

  /** Adds the products of a block of rows, whose columns hold row {@code start} at index 0. */
  public void add(double[] sums, double[] left, double[] right, int start, int height) {
    for (int[] places : codes) {
      for (int i = 0; i < height; i++) {
        sums[places[start + i]] += left[i] * right[i];
      }
    }
  }

  /** Gives each row the sum of its clusters' values, which is the transpose of summing. */
  public double[] spread(double[] byCluster) {
    double[] byRow = new double[codes[0].length];
    for (int[] places : codes) {
      for (int row = 0; row < byRow.length; row++) {
        byRow[row] += byCluster[places[row]];
      }
    }
    return byRow;
  }
}
