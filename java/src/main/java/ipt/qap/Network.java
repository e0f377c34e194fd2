package ipt.qap;

import ipt.group.Draws;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.variance.ClusterSums;

/**
 * The pairs that are present among some nodes, ordered by their first node and then their second.
 * Every node has a pair, none is paired with itself, and an undirected pair is listed once.
 *
 * @param nodes the number of nodes
 * @param directed whether (i, j) differs from (j, i)
 * @param from each pair's first node
 * @param to each pair's second node
 */
record Network(int nodes, boolean directed, int[] from, int[] to) {
  static final int LEAST_NODES = 3;

  int pairs() {
    return from.length;
  }

  long absentPairs() {
    return (long) nodes * (nodes - 1) / (directed ? 1 : 2) - pairs();
  }

  boolean isComplete() {
    return absentPairs() == 0;
  }

  /** Returns the orders of the nodes to try. In each, (i, j) takes the pair of entries i and j. */
  Draws orders(int most, long seed) {
    return Draws.of(Draws.factorial(nodes), most, seed);
  }

  /** Counts the rows of {@link #matrix}. */
  int matrixRows() {
    return directed ? 2 * nodes : nodes;
  }

  /**
   * Lays the pairs' values out as a matrix, with zero where there is no pair. A directed one has
   * its transpose below it, so that column i always holds each pair of node i once.
   */
  double[][] matrix(double[] values) {
    double[][] rows = new double[matrixRows()][nodes];
    int transposed = matrixRows() - nodes;
    for (int pair = 0; pair < values.length; pair++) {
      rows[from[pair]][to[pair]] = values[pair];
      rows[transposed + to[pair]][from[pair]] = values[pair];
    }
    return rows;
  }

  /** Sums the product of two columns over the pairs of each node. */
  double[] sumByNode(double[] left, double[] right) {
    return ClusterSums.ofNodes(from, to, nodes).of(left, right);
  }

  /** Refuses a job that cannot hold this many matrices, and arrays of a number for each node. */
  void requireMemory(double matrices, double nodeArrays) {
    Limits.requireMemory(
        (double) Double.BYTES * nodes * (matrices * matrixRows() + nodeArrays),
        "Permuting a network of " + Text.count(nodes, "node"));
  }

  /** Tells the user what absent pairs do to the test. */
  void noteAbsentPairs(Notes notes) {
    if (!isComplete()) {
      notes.warn(
          Text.count(absentPairs())
              + " of the "
              + Text.count(absentPairs() + pairs(), "possible pair")
              + (absentPairs() == 1 ? " is" : " are")
              + " absent or missing. Each draw uses the pairs that are complete after permuting, so the test is heuristic. If an absent pair means no tie, give it the value 0.");
    }
  }
}
