package ipt.regression;

import ipt.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Weighted least squares on the smaller effects, once the largest is projected out of them. Its
 * columns are in sorted order, and not multiplied by the roots of the weights.
 */
final class ReducedSystem {
  final SortedEffects sorted;
  final double[] weights;
  final List<Dummies> largest;
  final List<Dummies> others;
  final double[][] inverseSizesOfLargest;
  final double[] inverseSizes;

  ReducedSystem(SortedEffects sorted, double[] weights) {
    this.sorted = sorted;
    this.weights = weights;
    largest = orthogonal(sorted.largest());
    others = orthogonal(sorted.others());
    inverseSizesOfLargest =
        largest.stream().map(effect -> effect.inverseSizes(weights)).toArray(double[][]::new);
    inverseSizes = new double[sorted.unknowns()];
    for (Dummies effect : others) {
      System.arraycopy(
          effect.inverseSizes(weights), 0, inverseSizes, effect.offset(), effect.levels());
    }
  }

  /** Makes each slope orthogonal to the effects before it that have the same levels. */
  private List<Dummies> orthogonal(List<Dummies> effects) {
    List<Dummies> done = new ArrayList<>();
    for (Dummies effect : effects) {
      List<Dummies> alike =
          effect.slope() == null ? List.of() : done.stream().filter(effect::sharesLevels).toList();
      done.add(alike.isEmpty() ? effect : effect.orthogonalTo(alike, weights));
    }
    return done;
  }

  /** Sets the column to the fit of these coefficients, and returns its weighted sum of squares. */
  double fit(double[] coefficients, double[] column) {
    int[] starts = sorted.rows().starts();
    int[] blocks = sorted.blocks();
    double squares = 0;
    for (int block = 1; block < blocks.length; block++) {
      int from = starts[blocks[block - 1]];
      int to = starts[blocks[block]];
      fitLevels(coefficients, column, blocks[block - 1], blocks[block]);
      squares += squares(column, from, to);
    }
    return squares;
  }

  /** Returns the gradient that the fit of these coefficients has. It overwrites the column. */
  double[] gradientOfFit(double[] coefficients, double[] column) {
    int[] starts = sorted.rows().starts();
    int[] blocks = sorted.blocks();
    double[] gradient = new double[coefficients.length];
    for (int block = 1; block < blocks.length; block++) {
      int from = starts[blocks[block - 1]];
      int to = starts[blocks[block]];
      fitLevels(coefficients, column, blocks[block - 1], blocks[block]);
      weigh(column, column, from, to);
      for (Dummies effect : others) {
        effect.collect(column, gradient, from, to);
      }
    }
    return gradient;
  }

  private void fitLevels(double[] coefficients, double[] column, int firstLevel, int endLevel) {
    int from = sorted.rows().starts()[firstLevel];
    int to = sorted.rows().starts()[endLevel];
    Arrays.fill(column, from, to, 0);
    for (Dummies effect : others) {
      effect.spread(coefficients, column, from, to);
    }
    removeLargest(column, firstLevel, endLevel);
  }

  /**
   * Takes a multiple of a fit, which is overwritten, from the column. Sets the gradient, and
   * returns the column's weighted sum of squares. The largest effect is removed afresh: what
   * rounding leaves of it would be a part of the gradient that no step can remove.
   */
  double subtract(double[] column, double multiple, double[] fit, double[] gradient) {
    int[] starts = sorted.rows().starts();
    int[] blocks = sorted.blocks();
    double squares = 0;
    Arrays.fill(gradient, 0);
    for (int block = 1; block < blocks.length; block++) {
      int from = starts[blocks[block - 1]];
      int to = starts[blocks[block]];
      if (multiple != 0) {
        Vectors.addScaled(column, -multiple, fit, from, to);
      }
      removeLargest(column, blocks[block - 1], blocks[block]);
      weigh(column, fit, from, to);
      squares += Vectors.dot(fit, column, from, to);
      for (Dummies effect : others) {
        effect.collect(fit, gradient, from, to);
      }
    }
    return squares;
  }

  /** Projects the largest effect out of the rows of a range of its levels. */
  void removeLargest(double[] column, int firstLevel, int endLevel) {
    int[] starts = sorted.rows().starts();
    for (int e = 0; e < inverseSizesOfLargest.length; e++) {
      double[] slope = largest.get(e).slope();
      double[] inverse = inverseSizesOfLargest[e];
      for (int level = firstLevel; level < endLevel; level++) {
        int from = starts[level];
        int to = starts[level + 1];
        if (slope == null) {
          double mean = Vectors.dot(weights, column, from, to) * inverse[level];
          for (int row = from; row < to; row++) {
            column[row] -= mean;
          }
        } else {
          double sum = 0;
          for (int row = from; row < to; row++) {
            sum += weights[row] * slope[row] * column[row];
          }
          Vectors.addScaled(column, -sum * inverse[level], slope, from, to);
        }
      }
    }
  }

  private void weigh(double[] column, double[] weighted, int from, int to) {
    for (int row = from; row < to; row++) {
      weighted[row] = weights[row] * column[row];
    }
  }

  double squares(double[] column, int from, int to) {
    double even = 0;
    double odd = 0;
    int row = from;
    for (; row < to - 1; row += 2) {
      even += weights[row] * column[row] * column[row];
      odd += weights[row + 1] * column[row + 1] * column[row + 1];
    }
    return even + odd + (row < to ? weights[row] * column[row] * column[row] : 0);
  }

  /** Divides a gradient by the sizes of the levels. */
  double[] scaled(double[] gradient) {
    double[] scaled = gradient.clone();
    Vectors.multiply(scaled, inverseSizes);
    return scaled;
  }
}
