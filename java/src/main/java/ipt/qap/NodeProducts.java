package ipt.qap;

import ipt.group.Draws;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.function.ObjIntConsumer;

/**
 * The cross-products of some columns over each node's pairs, after the columns that move are
 * permuted. They are all that a draw needs. Column 0 is the constant.
 */
interface NodeProducts {
  int CHUNK = 16;

  /** Returns the sums as [column][column][node]. The arrays may be shared and must not change. */
  double[][][] after(int[] relabelling, Work work);

  /** Hands the sums of each draw, and its number, to a task on all threads. */
  default void forEach(Draws draws, int nodes, Work work, ObjIntConsumer<double[][][]> task) {
    draws.forRanges(
        CHUNK,
        work,
        (from, to) -> {
          for (int draw = from; draw < to; draw++) {
            task.accept(after(draws.choices(draw).permutation(nodes), work), draw);
          }
        });
  }

  /** Adds the nodes' sums up. Each pair has two nodes, so half of that counts it once. */
  static double[][] totals(double[][][] byNode) {
    double[][] totals = new double[byNode.length][byNode.length];
    for (int u = 0; u < totals.length; u++) {
      for (int v = 0; v <= u; v++) {
        totals[u][v] = Vectors.sum(byNode[u][v]) / 2;
        totals[v][u] = totals[u][v];
      }
    }
    return totals;
  }
}
