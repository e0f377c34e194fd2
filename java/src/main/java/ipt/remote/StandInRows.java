package ipt.remote;

import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * A few weighted rows for each cell, with the total weight, means and cross-products of its real
 * rows. They are the corners of a regular simplex, stretched by a root of the cell's covariance.
 *
 * @param cells each row's place among the groups that were given
 * @param values each measure's column
 * @param weights each row's weight
 * @param counts how many real rows each is for
 */
record StandInRows(int[] cells, double[][] values, double[] weights, double[] counts) {
  /** Past this many standard deviations from zero, rounding a corner would change the moments. */
  private static final double FAR = 1e4;

  /** Far from zero, the corners go further out with this share of the weight. */
  private static final double CORNERS_SHARE = 0x1p-20;

  /** And a row with this share makes up for the rounding of the mean. */
  private static final double REMAINDER_SHARE = 0x1p-12;

  static int mostRowsPerCell(int measures) {
    return measures + 3;
  }

  static StandInRows of(Moments moments, int[] groups, Work work) {
    int size = moments.size();
    double[][][] byCell = new double[groups.length][][];
    for (int cell = 0; cell < groups.length; cell++) {
      work.check();
      byCell[cell] = rowsOf(moments, groups[cell]);
    }
    int rows = Arrays.stream(byCell).mapToInt(cell -> cell.length).sum();
    StandInRows all =
        new StandInRows(new int[rows], new double[size][rows], new double[rows], new double[rows]);
    int at = 0;
    for (int cell = 0; cell < groups.length; cell++) {
      for (double[] row : byCell[cell]) {
        all.cells[at] = cell;
        all.weights[at] = row[size] * moments.weight(groups[cell]);
        all.counts[at] = row[size] * moments.counts()[groups[cell]];
        for (int j = 0; j < size; j++) {
          all.values[j][at] = row[j];
        }
        at++;
      }
    }
    return all;
  }

  /** Returns one cell's rows, each with its share of the weight last. */
  private static double[][] rowsOf(Moments moments, int group) {
    int size = moments.size();
    double[][] axes = axes(moments, group);
    double[] centre = new double[size + 1];
    double[] remainder = new double[size + 1];
    boolean isFar = false;
    for (int j = 0; j < size; j++) {
      double[] mean = moments.mean(j, group);
      centre[j] = mean[0];
      remainder[j] = mean[0] + mean[1] / REMAINDER_SHARE;
      double variance = 0;
      for (double[] axis : axes) {
        variance += axis[j] * axis[j];
      }
      isFar |= variance > 0 && Math.abs(centre[j]) > FAR * Math.sqrt(variance);
    }
    int corners = axes.length + 1;
    double share = isFar ? CORNERS_SHARE : 1;
    double[][] rows = new double[corners + (isFar ? 2 : 0)][size + 1];
    for (int i = 0; i < corners; i++) {
      // Helmert's contrasts are the coordinates.
      for (int m = Math.max(i, 1); m < corners; m++) {
        double step = Math.sqrt(corners / (share * m * (m + 1)));
        Vectors.addScaled(rows[i], i == m ? -m * step : step, axes[m - 1], 0, size);
      }
      Vectors.addScaled(rows[i], 1, centre, 0, size);
      rows[i][size] = share / corners;
    }
    if (isFar) {
      centre[size] = 1 - CORNERS_SHARE - REMAINDER_SHARE;
      remainder[size] = REMAINDER_SHARE;
      rows[corners] = centre;
      rows[corners + 1] = remainder;
    }
    return rows;
  }

  /** Returns vectors whose outer products add up to the cell's covariance. */
  private static double[][] axes(Moments moments, int group) {
    int size = moments.size();
    double[] scales = new double[size];
    Arrays.setAll(scales, j -> Math.sqrt(moments.squares(j, group)));
    double[][] scaled = new double[size][size];
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        double scale = scales[j] * scales[k];
        scaled[j][k] = scale > 0 ? moments.scatter(j, k, group) / scale : 0;
      }
    }
    PivotedCholesky root = new PivotedCholesky(scaled, Moments.ROUNDING);
    double[][] axes = new double[(int) Math.min(root.rank(), moments.counts()[group] - 1)][];
    for (int m = 0; m < axes.length; m++) {
      double[] step = new double[size];
      for (int j = 0; j < size; j++) {
        step[j] = root.factor(j, m) * scales[j] / Math.sqrt(moments.weight(group));
      }
      axes[m] = moments.mixed(step, group);
    }
    return axes;
  }
}
