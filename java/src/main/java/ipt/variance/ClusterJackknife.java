package ipt.variance;

import ipt.design.Clustering;
import ipt.design.Clustering.Crossing;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.function.Function;

/** CR3: (G - 1) / G times the sum over clusters of (β without it - β)(β without it - β)'. */
final class ClusterJackknife {
  private ClusterJackknife() {}

  static Covariance estimate(Scores scores, Work work) {
    Clustering clustering = new Clustering(scores.model().design().ids());
    double[][] basis = scores.fit().basis();
    boolean[] undefined = new boolean[scores.size()];
    ClusterLoop.Step shift =
        (cluster, rows) -> {
          Deletion deletion =
              Deletion.ofRows(
                  ClusterLoop.gather(basis, rows), Vectors.gather(scores.residuals(), rows), work);
          deletion.lost().forEach(direction -> scores.markDependent(direction, undefined));
          return Matrices.times(scores.loadings(), deletion.shift());
        };
    Function<Crossing, double[][]> part =
        crossing ->
            Covariance.scaled(
                ClusterLoop.sumOfSquares(scores, crossing.clusters(), shift, work),
                1 / crossing.inflation());
    return Covariance.overCrossings(clustering.crossings(), scores.size(), part)
        .withUndefined(undefined);
  }
}
