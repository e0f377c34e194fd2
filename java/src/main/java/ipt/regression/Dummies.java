package ipt.regression;

import ipt.numeric.Vectors;
import java.util.Arrays;

/**
 * One effect's dummies as a sparse matrix, whose columns have their place among other effects'.
 *
 * @param ends for each end of a row, its level
 * @param slope what multiplies a row's dummies, or null for one
 * @param levels the number of columns
 * @param offset the place of the first column
 */
record Dummies(int[][] ends, double[] slope, int levels, int offset) {
  /** A slope of which less than this share of a level's squares is left there is rounding. */
  private static final double SPANNED = 1e-22;

  double value(int row) {
    return slope == null ? 1 : slope[row];
  }

  boolean sharesLevels(Dummies other) {
    return ends.length == 1 && other.ends.length == 1 && Arrays.equals(ends[0], other.ends[0]);
  }

  /** Adds the dummies, times their coefficients, to a range of the column. */
  void spread(double[] coefficients, double[] column, int from, int to) {
    for (int[] codes : ends) {
      if (slope == null) {
        for (int row = from; row < to; row++) {
          column[row] += coefficients[offset + codes[row]];
        }
      } else {
        for (int row = from; row < to; row++) {
          column[row] += coefficients[offset + codes[row]] * slope[row];
        }
      }
    }
  }

  /** Adds each dummy's product with a range of the column to its sum. */
  void collect(double[] column, double[] sums, int from, int to) {
    for (int[] codes : ends) {
      if (slope == null) {
        for (int row = from; row < to; row++) {
          sums[offset + codes[row]] += column[row];
        }
      } else {
        for (int row = from; row < to; row++) {
          sums[offset + codes[row]] += column[row] * slope[row];
        }
      }
    }
  }

  /** Returns one over each level's weighted sum of squares, or zero where that is zero. */
  double[] inverseSizes(double[] weights) {
    double[] sizes = products(slope, weights);
    Arrays.setAll(sizes, level -> sizes[level] == 0 ? 0 : 1 / sizes[level]);
    return sizes;
  }

  /** Returns this slope less its fit, level by level, on orthogonal dummies of the same levels. */
  Dummies orthogonalTo(Iterable<Dummies> earlier, double[] weights) {
    int[] codes = ends[0];
    Dummies rest = new Dummies(ends, slope.clone(), levels, offset);
    for (int pass = 0; pass < 2; pass++) {
      for (Dummies other : earlier) {
        double[] fit = other.products(rest.slope, weights);
        Vectors.multiply(fit, other.inverseSizes(weights));
        for (int row = 0; row < codes.length; row++) {
          rest.slope[row] -= fit[codes[row]] * other.value(row);
        }
      }
    }
    double[] before = products(slope, weights);
    double[] after = rest.products(rest.slope, weights);
    for (int row = 0; row < codes.length; row++) {
      if (after[codes[row]] <= SPANNED * before[codes[row]]) {
        rest.slope[row] = 0;
      }
    }
    return rest;
  }

  private double[] products(double[] column, double[] weights) {
    double[] weighted = column == null ? weights : weights.clone();
    if (column != null) {
      Vectors.multiply(weighted, column);
    }
    double[] sums = new double[levels];
    new Dummies(ends, slope, levels, 0).collect(weighted, sums, 0, weights.length);
    return sums;
  }
}
