package ipt.variance;

import ipt.design.Clustering.Crossing;
import ipt.numeric.Vectors;
import java.util.List;

/**
 * The clustered variance as a quadratic form in the sums of all crossings, stacked with the single
 * columns first. Each crossing's squares count with its signed factor.
 */
public final class ClusterVariance {
  private final List<Crossing> crossings;
  private final ClusterSums sums;
  private final int[] starts;
  private final double[] factors;
  private final int oneWay;

  /** Takes the factor that all crossings share, beside each one's G / (G - 1). */
  public ClusterVariance(List<Crossing> crossings, double sharedFactor) {
    this.crossings = crossings;
    sums = ClusterSums.stacked(crossings.stream().map(Crossing::clusters).toList());
    starts = new int[crossings.size() + 1];
    factors = new double[crossings.size()];
    for (int i = 0; i < factors.length; i++) {
      Crossing crossing = crossings.get(i);
      starts[i + 1] = starts[i] + crossing.clusters().levels();
      factors[i] = sharedFactor * crossing.sign() * crossing.inflation();
    }
    oneWay = (int) crossings.stream().filter(crossing -> crossing.columns() == 1).count();
  }

  public List<Crossing> crossings() {
    return crossings;
  }

  public ClusterSums sums() {
    return sums;
  }

  public boolean subtracts() {
    return oneWay < crossings.size();
  }

  /** Returns the covariance of two vectors of sums, with or without the subtracted crossings. */
  public double covariance(double[] left, double[] right, boolean unsubtracted) {
    double sum = 0;
    for (int i = 0; i < (unsubtracted ? oneWay : crossings.size()); i++) {
      sum += factors[i] * Vectors.dot(left, right, starts[i], starts[i + 1]);
    }
    return sum;
  }

  /** Returns the sums times the factors that {@link #covariance} gives them. */
  public double[] weigh(double[] byCluster, boolean unsubtracted) {
    double[] weighed = new double[byCluster.length];
    for (int i = 0; i < (unsubtracted ? oneWay : crossings.size()); i++) {
      Vectors.addScaled(weighed, factors[i], byCluster, starts[i], starts[i + 1]);
    }
    return weighed;
  }
}
