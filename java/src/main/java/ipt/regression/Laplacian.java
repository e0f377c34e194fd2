package ipt.regression;

import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * A sparse approximate Cholesky factor of a graph's Laplacian, after Kyng and Sachdeva,
 * "Approximate Gaussian Elimination for Laplacians".
 *
 * <p>Eliminating a vertex joins all its neighbours to each other. Here a random tree with the same
 * expectation takes that clique's place, so the graph never grows. Vertices of low degree go first,
 * which makes the factor exact on chains and trees. It only steers a solver, so its fixed random
 * stream has no bearing on a result beyond rounding.
 */
final class Laplacian {
  /** A link weaker than this share of the weight behind it would only carry rounding errors. */
  private static final double WEAKEST = 1e-14;

  private final int[] order;
  private final double[] inversePivots;
  private final int[] starts;
  private int[] neighbours;
  private double[] shares;

  /** Edge e joins {@code ends[2e]} and {@code ends[2e + 1]}. Both arrays are overwritten. */
  Laplacian(int vertices, int edges, int[] ends, double[] weights, Work work) {
    order = Vectors.sequence(vertices);
    inversePivots = new double[vertices];
    starts = new int[vertices + 1];
    neighbours = new int[edges];
    shares = new double[edges];
    Graph graph = new Graph(edges, ends, weights);
    int[] waiting = order.clone();
    int done = 0;
    for (long mostDegree = 1; done < vertices; ) {
      int before = vertices - done;
      int kept = 0;
      for (int i = 0; i < before; i++) {
        work.check();
        if (graph.degrees[waiting[i]] <= mostDegree) {
          graph.eliminate(waiting[i], done++);
        } else {
          waiting[kept++] = waiting[i];
        }
      }
      if (kept > 0.95 * before) {
        mostDegree += 1 + mostDegree / 4;
      }
    }
  }

  /** Overwrites a right side, which sums to zero on each connected part, with a solution. */
  void solve(double[] values) {
    for (int step = 0; step < order.length; step++) {
      double value = values[order[step]];
      for (int i = starts[step]; i < starts[step + 1]; i++) {
        values[neighbours[i]] += shares[i] * value;
      }
    }
    for (int step = order.length - 1; step >= 0; step--) {
      double value = values[order[step]] * inversePivots[step];
      for (int i = starts[step]; i < starts[step + 1]; i++) {
        value += shares[i] * values[neighbours[i]];
      }
      values[order[step]] = value;
    }
  }

  /** Each vertex has a list of half-edges. Half h leads to ends[h], and h ^ 1 leads back. */
  private final class Graph {
    private final int[] ends;
    private final double[] weights;
    private final int[] next;
    private final int[] heads = new int[order.length];
    private final int[] degrees = new int[order.length];
    private final int[] halfTo = new int[order.length];
    private final double[] masses = new double[order.length];
    private final Rng rng = new Rng(0);
    private long[] star = new long[16];
    private double[] tails = new double[17];

    Graph(int edges, int[] ends, double[] weights) {
      this.ends = ends;
      this.weights = weights;
      next = new int[2 * edges];
      Arrays.fill(heads, -1);
      Arrays.fill(halfTo, -1);
      for (int half = 0; half < next.length; half++) {
        if (weights[half / 2] > 0) {
          link(half, ends[half ^ 1]);
          masses[ends[half]] += weights[half / 2];
        }
      }
    }

    private void link(int half, int vertex) {
      next[half] = heads[vertex];
      heads[vertex] = half;
      degrees[vertex]++;
    }

    private void remove(int half) {
      weights[half / 2] = 0;
      degrees[ends[half]]--;
    }

    void eliminate(int vertex, int step) {
      int count = gatherStar(vertex);
      int start = starts[step];
      if (start + count > shares.length) {
        shares = Arrays.copyOf(shares, start + count + start / 2);
        neighbours = Arrays.copyOf(neighbours, shares.length);
      }
      tails[count] = 0;
      for (int i = count - 1; i >= 0; i--) {
        tails[i] = tails[i + 1] + weights[(int) star[i] / 2];
      }
      order[step] = vertex;
      starts[step + 1] = start + count;
      inversePivots[step] = count == 0 ? 0 : 1 / Math.max(tails[0], WEAKEST * masses[vertex]);
      for (int i = 0; i < count; i++) {
        int half = (int) star[i];
        double share = weights[half / 2] / tails[0];
        neighbours[start + i] = ends[half];
        shares[start + i] = share;
        masses[ends[half]] += share * masses[vertex];
        if (i == count - 1) {
          remove(half);
        } else {
          int partner = ends[(int) star[drawAfter(i, count)]];
          weights[half / 2] = share * tails[i + 1];
          ends[half ^ 1] = partner;
          link(half, partner);
        }
      }
    }

    /** Lists one half-edge to each neighbour, lightest first, in the low bits of the star. */
    private int gatherStar(int vertex) {
      if (degrees[vertex] > star.length) {
        star = new long[2 * degrees[vertex]];
        tails = new double[star.length + 1];
      }
      int count = 0;
      for (int half = heads[vertex]; half >= 0; half = next[half]) {
        if (weights[half / 2] > 0) {
          int parallel = halfTo[ends[half]];
          if (parallel < 0) {
            halfTo[ends[half]] = half;
            star[count++] = half;
          } else {
            weights[parallel / 2] += weights[half / 2];
            remove(half);
          }
        }
      }
      for (int i = 0; i < count; i++) {
        int half = (int) star[i];
        halfTo[ends[half]] = -1;
        star[i] |= Double.doubleToRawLongBits(weights[half / 2]) & -1L << Integer.SIZE;
      }
      Arrays.sort(star, 0, count);
      return count;
    }

    /** Draws a later neighbour, with chances that follow the weights. */
    private int drawAfter(int place, int count) {
      double target = rng.nextDouble() * tails[place + 1];
      int low = place + 1;
      int high = count - 1;
      while (low < high) {
        int middle = (low + high + 1) >>> 1;
        if (tails[middle] > target) {
          low = middle;
        } else {
          high = middle - 1;
        }
      }
      return low;
    }
  }
}
