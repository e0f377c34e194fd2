package ipt.qap;

import ipt.group.Draws;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.List;

/**
 * The Mantel statistic under each permutation of the second of two centred columns of length one.
 */
final class MantelDraws {
  /** A sum of squares below this, of columns of length one, is rounding. */
  private static final double NO_SPREAD = 1e-12;

  /** So is a variance of the correlation below this. */
  static final double NO_VARIANCE = 1e-24;

  private MantelDraws() {}

  /** Returns each draw's correlation, or that over its standard error. */
  static double[] of(
      Network network, double[] a, double[] b, boolean studentize, Draws draws, Work work) {
    double[] statistics = new double[draws.count()];
    if (!studentize && network.isComplete()) {
      network.requireMemory(3, 0);
      List<double[][]> matrices = work.map(2, which -> network.matrix(which == 0 ? a : b));
      draws.forRanges(
          NodeProducts.CHUNK,
          work,
          (from, to) -> {
            double[] sums = correlate(matrices.get(0), matrices.get(1), draws, from, to, work);
            System.arraycopy(sums, 0, statistics, from, sums.length);
          });
      return statistics;
    }
    double[][] columns = {Vectors.filled(a.length, 1), a, b};
    NodeProducts products =
        new MatrixProducts(network, columns, new boolean[] {false, false, true}, work);
    products.forEach(
        draws,
        network.nodes(),
        work,
        (byNode, draw) -> statistics[draw] = statistic(byNode, network.directed(), studentize));
    return statistics;
  }

  /** Returns the square of (m - 1) / m for m ordered pairs, which the paper's divisors leave. */
  static double divisorRatio(double pairs, boolean directed) {
    double ratio = 1 - 1 / (directed ? pairs : 2 * pairs);
    return ratio * ratio;
  }

  /**
   * Sums over the lower triangle alone. All the draws of a range take their turn with one row of
   * the moving matrix, so its scattered reads stay in the nearest cache.
   */
  private static double[] correlate(
      double[][] still, double[][] moving, Draws draws, int from, int to, Work work) {
    int nodes = still[0].length;
    int[][] orders = new int[to - from][];
    int[][] inverses = new int[to - from][];
    for (int draw = 0; draw < orders.length; draw++) {
      orders[draw] = draws.choices(from + draw).permutation(nodes);
      inverses[draw] = Vectors.inverse(orders[draw]);
    }
    double[] sums = new double[orders.length];
    for (int source = 0; source < moving.length; source++) {
      work.check();
      int node = source % nodes;
      for (int draw = 0; draw < orders.length; draw++) {
        int target = inverses[draw][node];
        sums[draw] +=
            gatheredDot(still[source - node + target], moving[source], orders[draw], target);
      }
    }
    return sums;
  }

  private static double gatheredDot(double[] still, double[] moving, int[] order, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < length - 3; j += 4) {
      s0 += still[j] * moving[order[j]];
      s1 += still[j + 1] * moving[order[j + 1]];
      s2 += still[j + 2] * moving[order[j + 2]];
      s3 += still[j + 3] * moving[order[j + 3]];
    }
    for (; j < length; j++) {
      s0 += still[j] * moving[order[j]];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Centres again on the pairs that the draw kept. NaN if a column is constant on them. */
  private static double statistic(double[][][] byNode, boolean directed, boolean studentize) {
    double[][] totals = NodeProducts.totals(byNode);
    double pairs = totals[0][0];
    double meanA = totals[0][1] / pairs;
    double meanB = totals[0][2] / pairs;
    double squaresA = totals[1][1] - pairs * meanA * meanA;
    double squaresB = totals[2][2] - pairs * meanB * meanB;
    if (!(squaresA > NO_SPREAD && squaresB > NO_SPREAD)) {
      return Double.NaN;
    }
    double product = totals[1][2] - pairs * meanA * meanB;
    if (!studentize) {
      return product / Math.sqrt(squaresA * squaresB);
    }
    double[] scores = new double[byNode[0][0].length];
    Vectors.combine(
        scores,
        new double[] {1, -meanB, -meanA, meanA * meanB},
        new double[][] {byNode[1][2], byNode[0][1], byNode[0][2], byNode[0][0]},
        0,
        scores.length);
    double variance = Vectors.dot(scores, scores) * divisorRatio(pairs, directed);
    return variance > NO_VARIANCE ? product / Math.sqrt(variance) : Double.NaN;
  }
}
