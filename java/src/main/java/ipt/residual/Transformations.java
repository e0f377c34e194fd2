package ipt.residual;

import ipt.group.Draws.Choices;
import ipt.numeric.Vectors;
import ipt.variance.ClusterSums;

/**
 * The group of transformations G that a test applies to the residuals.
 *
 * @param permutations how rows move, or null if they stay
 * @param clusterOfRow the cluster whose sign each row takes, or null if no sign flips
 * @param clusters the number of signs
 */
record Transformations(Permutations permutations, int[] clusterOfRow, int clusters) {
  static Transformations of(
      Invariance invariance, Permutations permutations, int[] clusterOfRow, int clusters) {
    return invariance == Invariance.PERMUTE
        ? new Transformations(permutations, null, 0)
        : new Transformations(
            invariance == Invariance.BOTH ? permutations : null, clusterOfRow, clusters);
  }

  boolean permutes() {
    return permutations != null;
  }

  boolean flips() {
    return clusterOfRow != null;
  }

  double order() {
    return Math.scalb(permutes() ? permutations.order() : 1, clusters);
  }

  ClusterSums clusterSums() {
    return new ClusterSums(new int[][] {clusterOfRow}, clusters);
  }

  /** One element at a time of the group, in buffers that one thread reuses. */
  final class Element {
    private final int[] source;
    private final double[] signs = new double[clusters];
    private final double[] flipped;

    Element(int rows) {
      source = Vectors.sequence(rows);
      flipped = new double[flips() ? rows : 0];
    }

    void draw(Choices choices) {
      if (permutes()) {
        permutations.draw(choices, source);
      }
      choices.flip(signs);
    }

    /** Sets {@code moved} to G times the values. */
    void apply(double[] values, double[] moved) {
      for (int row = 0; row < moved.length; row++) {
        moved[row] = values[source[row]];
      }
      if (flips()) {
        flip(moved, moved);
      }
    }

    /** Sets the pair to w'Ge and w'Gw. */
    void multiply(double[] vector, double[] residuals, double[] pair) {
      if (flips()) {
        flip(vector, flipped);
      }
      gatheredDots(flips() ? flipped : vector, source, residuals, vector, pair);
    }

    private void flip(double[] values, double[] target) {
      for (int row = 0; row < target.length; row++) {
        target[row] = signs[clusterOfRow[row]] * values[row];
      }
    }
  }

  /** Multiplies one column by two that are reordered, in one pass with two running sums of each. */
  private static void gatheredDots(
      double[] still, int[] source, double[] first, double[] second, double[] pair) {
    double evenFirst = 0;
    double oddFirst = 0;
    double evenSecond = 0;
    double oddSecond = 0;
    int row = 0;
    for (; row < source.length - 1; row += 2) {
      evenFirst += still[row] * first[source[row]];
      evenSecond += still[row] * second[source[row]];
      oddFirst += still[row + 1] * first[source[row + 1]];
      oddSecond += still[row + 1] * second[source[row + 1]];
    }
    if (row < source.length) {
      evenFirst += still[row] * first[source[row]];
      evenSecond += still[row] * second[source[row]];
    }
    pair[0] = evenFirst + oddFirst;
    pair[1] = evenSecond + oddSecond;
  }
}
