package ipt.variance;

import ipt.design.Clustering;
import ipt.numeric.CrossProducts;
import ipt.regression.Freedom;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.List;

/** The clustered estimator: each crossing's meat times G / (G - 1) and (N - 1) / (N - K). */
final class ClusterSandwich {
  private ClusterSandwich() {}

  static Covariance estimate(Scores scores, Estimator vcov, Notes notes, Work work) {
    Clustering clustering = new Clustering(scores.model().design().ids());
    double factor = Freedom.clusterFactor(scores.model(), scores.fit(), clustering, notes, work);
    double[][] influence = scores.influence(work);
    return Covariance.overCrossings(
        vcov == Estimator.CLUSTER ? clustering.crossings() : clustering.oneWay(),
        scores.size(),
        crossing -> {
          ClusterSums clusters = ClusterSums.stacked(List.of(crossing.clusters()));
          double[][] sums =
              clusters.size() == scores.fit().rows()
                  ? influence
                  : Scores.map(influence, clusters::of, work);
          return Covariance.scaled(CrossProducts.of(sums, work), factor * crossing.inflation());
        });
  }
}
