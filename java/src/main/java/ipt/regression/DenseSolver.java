package ipt.regression;

import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Solves a reduced system of few unknowns by factoring its matrix, the Schur complement. */
final class DenseSolver implements UnaryOperator<double[]> {
  /** Directions with less than this share of their size left are those that effects share. */
  private static final double SHARED = 1e-11;

  private final double[] scales;
  private final PivotedCholesky factor;

  DenseSolver(ReducedSystem system, Work work) {
    int size = system.inverseSizes.length;
    double[][] half = new double[size][size];
    addProducts(system, half);
    for (int e = 0; e < system.largest.size(); e++) {
      subtractLargest(system, e, half, work);
    }
    scales = Arrays.stream(system.inverseSizes).map(Math::sqrt).toArray();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        half[i][j] = (half[i][j] + half[j][i]) * scales[i] * scales[j];
        half[j][i] = half[i][j];
      }
    }
    factor = new PivotedCholesky(half, SHARED);
  }

  /** Adds the smaller effects' cross-products, as a matrix that its transpose completes. */
  private static void addProducts(ReducedSystem system, double[][] half) {
    for (Dummies left : system.others) {
      for (Dummies right : system.others.subList(0, system.others.indexOf(left) + 1)) {
        double share = left.equals(right) ? 0.5 : 1;
        for (int[] rowCodes : left.ends()) {
          for (int[] columnCodes : right.ends()) {
            for (int row = 0; row < rowCodes.length; row++) {
              half[left.offset() + rowCodes[row]][right.offset() + columnCodes[row]] +=
                  share * system.weights[row] * left.value(row) * right.value(row);
            }
          }
        }
      }
    }
  }

  private static void subtractLargest(ReducedSystem system, int e, double[][] half, Work work) {
    Dummies largest = system.largest.get(e);
    int[] starts = system.sorted.rows().starts();
    double[] weighted = system.weights.clone();
    if (largest.slope() != null) {
      Vectors.multiply(weighted, largest.slope());
    }
    double[] sums = new double[half.length];
    int[] met = new int[half.length];
    double[] values = new double[half.length];
    for (int level = 0; level < largest.levels(); level++) {
      work.check();
      for (Dummies effect : system.others) {
        effect.collect(weighted, sums, starts[level], starts[level + 1]);
      }
      int count = 0;
      for (Dummies effect : system.others) {
        for (int[] codes : effect.ends()) {
          for (int row = starts[level]; row < starts[level + 1]; row++) {
            int unknown = effect.offset() + codes[row];
            if (sums[unknown] != 0) {
              met[count] = unknown;
              values[count++] = sums[unknown];
              sums[unknown] = 0;
            }
          }
        }
      }
      for (int i = 0; i < count; i++) {
        double[] target = half[met[i]];
        double factor = values[i] * system.inverseSizesOfLargest[e][level];
        for (int j = 0; j < i; j++) {
          target[met[j]] -= factor * values[j];
        }
        target[met[i]] -= factor * values[i] / 2;
      }
    }
  }

  @Override
  public double[] apply(double[] gradient) {
    double[] scaled = gradient.clone();
    Vectors.multiply(scaled, scales);
    double[] solution = factor.solve(scaled);
    Vectors.multiply(solution, scales);
    return solution;
  }
}
