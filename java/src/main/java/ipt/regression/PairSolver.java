package ipt.regression;

import ipt.numeric.Buckets;
import ipt.runtime.Limits;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Solves a large reduced system roughly, as the sum of its solutions for each pair of effects.
 *
 * <p>With one effect's sign changed, a pair's cross-products are the Laplacian of the graph whose
 * vertices are levels and whose edges are rows. Slopes, and effects with too few levels to be
 * weakly connected, are only divided by their sizes.
 */
final class PairSolver implements UnaryOperator<double[]> {
  private static final int LEAST_LEVELS = 64;
  private static final int BYTES_PER_EDGE = 64;

  private record Pair(Dummies left, boolean isLeftRemoved, Dummies right, Laplacian graph) {}

  private final List<Pair> pairs = new ArrayList<>();
  private final double[] inverseSizes;

  PairSolver(ReducedSystem system, Work work) {
    inverseSizes = system.inverseSizes.clone();
    List<Dummies> effects =
        Stream.concat(system.largest.stream(), system.others.stream())
            .filter(effect -> effect.slope() == null && effect.levels() >= LEAST_LEVELS)
            .toList();
    for (int i = 0; i < effects.size(); i++) {
      Dummies left = effects.get(i);
      // A node effect joins its own levels to each other.
      for (Dummies right : effects.subList(left.ends().length > 1 ? i : i + 1, effects.size())) {
        boolean isRemoved = system.largest.contains(left);
        pairs.add(new Pair(left, isRemoved, right, graph(left, right, system.weights, work)));
        for (Dummies solved : isRemoved ? List.of(right) : List.of(left, right)) {
          Arrays.fill(inverseSizes, solved.offset(), solved.offset() + solved.levels(), 0);
        }
      }
    }
  }

  /** Merges the rows that join the same two levels into one edge. */
  private static Laplacian graph(Dummies left, Dummies right, double[] weights, Work work) {
    int most = weights.length * (left.equals(right) ? 2 : left.ends().length * right.ends().length);
    Limits.requireMemory((double) BYTES_PER_EDGE * most, "Absorbing the fixed effects");
    int[] ends = new int[2 * most];
    double[] edgeWeights = new double[most];
    int edges = 0;
    int[] edgeAfter = new int[right.levels()];
    for (int[] leftCodes : left.ends()) {
      Buckets rows = Buckets.of(leftCodes, left.levels());
      for (int[] rightCodes : right.ends()) {
        for (int level = 0; leftCodes != rightCodes && level < rows.count(); level++) {
          int firstEdge = edges;
          for (int i = 0; i < rows.size(level); i++) {
            int row = rows.member(level, i);
            int other = rightCodes[row];
            if (edgeAfter[other] <= firstEdge) {
              ends[2 * edges] = level;
              ends[2 * edges + 1] = left.levels() + other;
              edgeAfter[other] = ++edges;
            }
            edgeWeights[edgeAfter[other] - 1] += weights[row];
          }
        }
      }
    }
    return new Laplacian(left.levels() + right.levels(), edges, ends, edgeWeights, work);
  }

  @Override
  public double[] apply(double[] gradient) {
    double[] solution = new double[gradient.length];
    Arrays.setAll(solution, i -> gradient[i] * inverseSizes[i]);
    for (Pair pair : pairs) {
      int leftLevels = pair.left.levels();
      double[] values = new double[leftLevels + pair.right.levels()];
      if (!pair.isLeftRemoved) {
        System.arraycopy(gradient, pair.left.offset(), values, 0, leftLevels);
      }
      for (int level = 0; level < pair.right.levels(); level++) {
        values[leftLevels + level] = -gradient[pair.right.offset() + level];
      }
      pair.graph.solve(values);
      for (int level = 0; !pair.isLeftRemoved && level < leftLevels; level++) {
        solution[pair.left.offset() + level] += values[level];
      }
      for (int level = 0; level < pair.right.levels(); level++) {
        solution[pair.right.offset() + level] -= values[leftLevels + level];
      }
    }
    return solution;
  }
}
