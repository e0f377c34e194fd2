package ipt.remote;

import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import ipt.runtime.Limits;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the database returned for each group of rows. It holds the weighted sums and products of z,
 * where the measures are an origin plus {@code mixing} times z.
 */
final class Moments {
  /** A spread that is a smaller share of its sum of squares has lost too many digits. */
  private static final double DOUBTFUL = 1e-5;

  /** A spread that is a smaller share may be a constant's, after a long sum. */
  private static final double MAYBE_CONSTANT = 1e-8;

  /** Below this share, it is rounding error. */
  static final double ROUNDING = 1e-12;

  /** A few rows may lie close together by chance, and then count for little. */
  private static final int MANY_ROWS = 20;

  private final Bundle columns;
  private final int size;
  private final double[] counts;
  private final double[] weights;
  private final double[][] origins;
  private final double[][] mixing;

  /** Null for a measure whose bounds were not asked for. */
  private final double[][] lowest;

  private final double[][] highest;
  private final double[][] sums;
  private final double[][][] products;

  /**
   * @param origin the origin of every group, or null where each has its own
   * @param mixing a lower triangle with ones on its diagonal
   */
  Moments(Bundle columns, double[] origin, double[][] mixing) {
    this.columns = columns;
    this.mixing = mixing;
    size = mixing.length;
    counts = columns.doubles("n");
    weights = columns.has("weight") ? columns.doubles("weight") : counts;
    origins = origin == null ? numbered("a", size) : new double[size][];
    lowest = new double[size][];
    highest = new double[size][];
    sums = numbered("s", size);
    products = new double[size][][];
    for (int j = 0; j < size; j++) {
      if (columns.has("lo" + j)) {
        lowest[j] = columns.doubles("lo" + j);
        highest[j] = columns.doubles("hi" + j);
      }
      products[j] = numbered("p" + j + "_", j + 1);
      origins[j] = origin == null ? origins[j] : Vectors.filled(counts.length, origin[j]);
    }
  }

  private double[][] numbered(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(j -> columns.doubles(prefix + j))
        .toArray(double[][]::new);
  }

  int size() {
    return size;
  }

  double[] counts() {
    return counts;
  }

  double weight(int group) {
    return weights[group];
  }

  boolean isConstant(int j, int group) {
    return lowest[j] != null && lowest[j][group] == highest[j][group];
  }

  /** Returns a measure's largest size, or something at least as large if it has no bounds. */
  double largest(int j, int group) {
    if (lowest[j] == null) {
      double lightest = columns.has("lightest") ? columns.doubles("lightest")[group] : 1;
      return Math.abs(origins[j][group]) + Math.sqrt(squares(j, group) / lightest);
    }
    return Math.max(-lowest[j][group], highest[j][group]);
  }

  /** Tells whether plain sums need the bounds that some measure lacks. */
  boolean needsBounds(int[] groups) {
    return IntStream.range(0, size)
        .filter(j -> lowest[j] == null)
        .anyMatch(j -> !Arrays.stream(groups).allMatch(group -> isOrdinary(j, group)));
  }

  /** Tells whether a measure is surely not constant, zero or of an extreme size in a group. */
  private boolean isOrdinary(int j, int group) {
    boolean isResolved =
        counts[group] == 1
            ? Math.abs(mean(j, group)[0]) > DOUBTFUL * Math.abs(origins[j][group])
            : scatter(j, j, group) > MAYBE_CONSTANT * squares(j, group);
    double largest = largest(j, group);
    double extreme = Math.sqrt(Limits.MAGNITUDE);
    return isResolved && largest < extreme && largest > 1 / extreme;
  }

  /** Returns a measure's mean as two parts, since their sum may not be a double. */
  double[] mean(int j, int group) {
    if (isConstant(j, group)) {
      return new double[] {lowest[j][group], 0};
    }
    double beyond = 0;
    for (int k = 0; k <= j; k++) {
      beyond += mixing[j][k] * sums[k][group] / weights[group];
    }
    double rounded = origins[j][group] + beyond;
    return new double[] {rounded, origins[j][group] - rounded + beyond};
  }

  /** Turns a step in z into a step in the measures. */
  double[] mixed(double[] step, int group) {
    double[] mixed = new double[size];
    Arrays.setAll(mixed, j -> isConstant(j, group) ? 0 : Vectors.dot(mixing[j], step));
    return mixed;
  }

  double squares(int j, int group) {
    return products[j][j][group];
  }

  /** Returns a weighted sum of products of z about the group's means. */
  double scatter(int j, int k, int group) {
    double product = products[Math.max(j, k)][Math.min(j, k)][group];
    return product - sums[j][group] * (sums[k][group] / weights[group]);
  }

  /**
   * Tells from plain sums whether careful ones are needed: where a measure varies little within the
   * cells beside its distance from the origin, or beside what the earlier measures explain. Returns
   * the mixing that makes the measures uncorrelated then, and otherwise null.
   */
  double[][] betterMixing(int[] groups) {
    double[][] pooled = new double[size][size];
    double[] squares = new double[size];
    boolean isDoubtful = false;
    for (int group : groups) {
      for (int j = 0; j < size; j++) {
        if (!isConstant(j, group)) {
          squares[j] += squares(j, group);
          isDoubtful |=
              counts[group] >= MANY_ROWS && scatter(j, j, group) < DOUBTFUL * squares(j, group);
          for (int k = 0; k <= j; k++) {
            pooled[j][k] += isConstant(k, group) ? 0 : scatter(j, k, group);
          }
        }
      }
    }
    double[][] better = Matrices.identity(size);
    for (int k = 0; k < size; k++) {
      isDoubtful |= pooled[k][k] < DOUBTFUL * squares[k];
      for (int j = k + 1; j < size && pooled[k][k] > ROUNDING * squares[k]; j++) {
        better[j][k] = pooled[j][k] / pooled[k][k];
        for (int i = k + 1; i <= j; i++) {
          pooled[j][i] -= better[j][k] * pooled[i][k];
        }
      }
    }
    boolean isFinite = Arrays.stream(squares).allMatch(Double::isFinite);
    return isDoubtful && isFinite ? better : null;
  }

  /** Inverts a mixing, which gives z from the measures. */
  static double[][] inverse(double[][] mixing) {
    double[][] inverse = Matrices.identity(mixing.length);
    for (int j = 0; j < mixing.length; j++) {
      for (int k = 0; k < j; k++) {
        Vectors.addScaled(inverse[j], -mixing[j][k], inverse[k]);
      }
    }
    return inverse;
  }
}
