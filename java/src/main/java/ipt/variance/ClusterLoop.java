package ipt.variance;

import ipt.design.Factor;
import ipt.numeric.Buckets;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;

/** Sums the outer products of one vector for each cluster, computed on all threads. */
final class ClusterLoop {
  private static final int LEAST_CHUNK_WORK = 100_000;

  private ClusterLoop() {}

  /** Computes a cluster's vector, with an entry for each coefficient. */
  interface Step {
    double[] apply(int cluster, int[] rows);
  }

  static double[][] sumOfSquares(Scores scores, Factor clusters, Step step, Work work) {
    Buckets rows = clusters.rowsByLevel();
    double[][] vectors = new double[scores.size()][clusters.levels()];
    double rank = scores.fit().rank();
    double workPerCluster = 100 + rank * rank * clusters.rows() / clusters.levels();
    work.begin("Clusters", clusters.levels());
    work.forRanges(
        clusters.levels(),
        (int) Math.ceil(LEAST_CHUNK_WORK / workPerCluster),
        (from, to) -> {
          for (int cluster = from; cluster < to; cluster++) {
            double[] vector = step.apply(cluster, rows.get(cluster));
            for (int j = 0; j < vector.length; j++) {
              vectors[j][cluster] = vector[j];
            }
          }
          work.advance(to - from);
        });
    return CrossProducts.of(vectors, work);
  }

  static double[][] gather(double[][] columns, int[] rows) {
    double[][] block = new double[columns.length][];
    Arrays.setAll(block, j -> Vectors.gather(columns[j], rows));
    return block;
  }
}
