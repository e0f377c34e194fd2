package ipt.variance;

import ipt.numeric.Buckets;
import ipt.numeric.Vectors;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;

/**
 * Gives each pair the sum of all pairs' scores weighted by (1 - Δ / L)+, where Δ is the least
 * distance between their ends.
 *
 * <p>The weight is the average over h &lt; L of 1{Δ &le; h}. The pairs within h of (a, b) are those
 * that touch the nodes within h of a or of b, and their sum follows from the node scores and from
 * rectangles of the matrix of pair scores. A table of prefix sums gives each rectangle in constant
 * time. One instance holds that table for a strip of lower nodes, with a column only for the upper
 * nodes that occur, so sparse networks never need a table of all pairs.
 */
final class NearestEnds {
  private static final int LEAST_STRIP = 32;

  private final NodePairs network;
  private final int[] firstPair;
  private final int bandwidth;
  private final int top;
  private final int bottom;

  /** At node + L, the number of the table's columns that belong to lower nodes. */
  private final int[] columnsBefore;

  private final double[][] table;

  private NearestEnds(
      NodePairs network, int[] firstPair, int bandwidth, int from, int to, int threads) {
    this.network = network;
    this.firstPair = firstPair;
    this.bandwidth = bandwidth;
    top = Math.max(0, from - bandwidth);
    // A pair whose two neighbourhoods meet reaches 3L past its lower node.
    bottom = (int) Math.min(network.nodes(), to + 3L * bandwidth);
    columnsBefore = new int[network.nodes() + 2 * bandwidth + 1];
    for (int pair = firstPair[top]; pair < firstPair[bottom]; pair++) {
      columnsBefore[network.upper()[pair] + bandwidth + 1] = 1;
    }
    for (int i = 1; i < columnsBefore.length; i++) {
      columnsBefore[i] += columnsBefore[i - 1];
    }
    int width = columnsBefore[columnsBefore.length - 1] + 1;
    Limits.requireMemory(
        (double) Double.BYTES * (bottom - top + 1) * width * threads,
        Estimator.DN.argument() + " with a `bandwidth` of " + Text.count(bandwidth));
    table = new double[bottom - top + 1][width];
  }

  static double[][] smooth(
      NodePairs network, int bandwidth, double[][] byPair, double[][] byNode, Work work) {
    int nodes = network.nodes();
    int[] firstPair = Buckets.of(network.lower(), nodes).starts();
    double[][] cumulative = Scores.map(byNode, NearestEnds::cumulate, work);
    double[][] nearby = new double[byPair.length][network.pairs()];
    double[][] aroundNode = new double[byPair.length][nodes];
    int strip = Math.max(LEAST_STRIP, 4 * bandwidth);
    int threads = Math.min(work.threads(), Work.chunks(nodes, strip));
    work.begin("Pairs", (long) nodes * byPair.length);
    work.forRanges(
        nodes,
        strip,
        (from, to) -> {
          NearestEnds sums = new NearestEnds(network, firstPair, bandwidth, from, to, threads);
          for (int j = 0; j < byPair.length; j++) {
            sums.fill(byPair[j]);
            for (int node = from; node < to; node++) {
              work.check();
              aroundNode[j][node] = sums.near(node, node, cumulative[j]);
              sums.sumPairsOf(node, cumulative[j], nearby[j]);
            }
            work.advance(to - from);
          }
        });
    for (int j = 0; j < nearby.length; j++) {
      for (int pair = 0; pair < network.pairs(); pair++) {
        int lower = network.lower()[pair];
        int upper = network.upper()[pair];
        if (upper - lower >= 2 * bandwidth) {
          nearby[j][pair] += aroundNode[j][lower] + aroundNode[j][upper];
        }
      }
      Vectors.scale(nearby[j], 1.0 / bandwidth);
    }
    return nearby;
  }

  private static double[] cumulate(double[] values) {
    double[] sums = new double[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      sums[i + 1] = sums[i] + values[i];
    }
    return sums;
  }

  private void fill(double[] scores) {
    int[] upper = network.upper();
    for (int node = top; node < bottom; node++) {
      double[] above = table[node - top];
      double[] row = table[node - top + 1];
      double sum = 0;
      int column = 0;
      for (int pair = firstPair[node]; pair <= firstPair[node + 1]; pair++) {
        boolean isPast = pair == firstPair[node + 1];
        int end = isPast ? row.length : columnsBefore[upper[pair] + bandwidth + 1];
        for (; column < end; column++) {
          row[column] = above[column] + sum;
        }
        if (!isPast && upper[pair] != node) {
          sum += scores[pair];
        }
      }
    }
  }

  /**
   * Sums over h for the pairs of one lower node. A pair whose two neighbourhoods never meet gets
   * only minus the pairs that touch both; the sums around its ends are added when all are known.
   */
  private void sumPairsOf(int node, double[] cumulative, double[] nearby) {
    int[] upper = network.upper();
    int end = firstPair[node + 1];
    int firstFar = firstPair[node];
    for (; firstFar < end && upper[firstFar] - node < 2 * bandwidth; firstFar++) {
      nearby[firstFar] = near(node, upper[firstFar], cumulative);
    }
    for (int h = 0; h < bandwidth; h++) {
      double[] above = rowBefore(node - h);
      double[] below = rowBefore(node + h + 1);
      for (int pair = firstFar; pair < end; pair++) {
        int left = columnsBefore[upper[pair] + bandwidth - h];
        int right = columnsBefore[upper[pair] + bandwidth + h + 1];
        nearby[pair] -= (below[right] - above[right]) - (below[left] - above[left]);
      }
    }
  }

  private double near(int lower, int upper, double[] cumulative) {
    double sum = 0;
    for (int h = 0; h < bandwidth; h++) {
      sum +=
          upper - h <= lower + h + 1
              ? touching(lower - h, upper + h, cumulative)
              : touching(lower - h, lower + h, cumulative)
                  + touching(upper - h, upper + h, cumulative)
                  - rectangle(lower - h, lower + h, upper - h, upper + h);
    }
    return sum;
  }

  /** Sums the pairs that touch a range of nodes: the node scores count those inside it twice. */
  private double touching(int first, int last, double[] cumulative) {
    return cumulative[Math.min(network.nodes(), last + 1)]
        - cumulative[Math.max(0, first)]
        - rectangle(first, last, first, last);
  }

  private double rectangle(int firstLower, int lastLower, int firstUpper, int lastUpper) {
    double[] above = rowBefore(firstLower);
    double[] below = rowBefore(lastLower + 1);
    int left = columnsBefore[firstUpper + bandwidth];
    int right = columnsBefore[lastUpper + bandwidth + 1];
    return (below[right] - above[right]) - (below[left] - above[left]);
  }

  private double[] rowBefore(int node) {
    return table[Math.max(top, Math.min(bottom, node)) - top];
  }
}
