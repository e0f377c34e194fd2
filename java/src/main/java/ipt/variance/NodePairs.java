package ipt.variance;

import ipt.design.Design;
import ipt.numeric.CrossProducts;
import ipt.numeric.KeyIndex;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.stream.IntStream;

/**
 * The unordered pairs that have rows, with nodes numbered by rank. Pairs are sorted by their lower
 * node and then by their upper one.
 *
 * @param nodes the number of nodes
 * @param pairOfRow each row's pair
 * @param lower each pair's lower node
 * @param upper its upper node, which is the same for a row from a node to itself
 */
record NodePairs(int nodes, int[] pairOfRow, int[] lower, int[] upper) {
  static NodePairs of(Design design, int[] ranks) {
    int nodes = ranks.length;
    if (nodes < 3) {
      throw new IptException(
          Text.names(design.idNames())
              + " have only "
              + Text.count(nodes, "node")
              + " in the rows used, and a dyadic variance needs at least three. Use more of the network.");
    }
    int[] from = Vectors.gather(ranks, design.ids().get(0).codes());
    int[] to = Vectors.gather(ranks, design.ids().get(1).codes());
    KeyIndex index =
        new KeyIndex(
            from.length,
            row -> (long) Math.min(from[row], to[row]) * nodes + Math.max(from[row], to[row]),
            (long) nodes * nodes);
    int[] pairOfRow = index.ranks();
    int[] lower = new int[index.size()];
    int[] upper = new int[index.size()];
    for (int row = 0; row < from.length; row++) {
      lower[pairOfRow[row]] = Math.min(from[row], to[row]);
      upper[pairOfRow[row]] = Math.max(from[row], to[row]);
    }
    return new NodePairs(nodes, pairOfRow, lower, upper);
  }

  int pairs() {
    return lower.length;
  }

  double[] sumByPair(double[] byRow) {
    return CrossProducts.sums(byRow, pairOfRow, pairs());
  }

  /** Sums over the pairs that touch each node. */
  double[] sumByNode(double[] byPair) {
    double[] sums = new double[nodes];
    for (int pair = 0; pair < byPair.length; pair++) {
      sums[lower[pair]] += byPair[pair];
      if (upper[pair] != lower[pair]) {
        sums[upper[pair]] += byPair[pair];
      }
    }
    return sums;
  }

  /** Returns the pairs of a node with itself. */
  int[] loops() {
    return IntStream.range(0, pairs()).filter(pair -> lower[pair] == upper[pair]).toArray();
  }
}
