package ipt.residual;

import ipt.numeric.Buckets;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.Arrays;

/**
 * Detects when a sign test is exact. The restricted residuals differ from the errors by a vector in
 * the model's span that is orthogonal to w. If every cluster's part of w is orthogonal to all such
 * vectors, each draw is the same as the errors would give. Toulis's Theorem 2, in which each
 * cluster's X'X is proportional to the whole, is the case where that holds for every contrast.
 */
final class Exactness {
  private static final double TOLERANCE = 1e-10;

  private Exactness() {}

  static boolean holds(LeastSquares fitted, Transformations group, Work work) {
    if (group.permutes()) {
      return false;
    }

    double[][] basis = fitted.fit().basis();
    return fitted.statistics().stream()
        .allMatch(
            statistic ->
                projectsOntoItself(statistic, basis, group.clusterSums(), work)
                    && fitted.fit().absorber().effects().stream()
                        .allMatch(effect -> sumsToZero(statistic, effect, group)));
  }

  /** Tells whether each cluster's part of w, projected on the regressors, is a multiple of w. */
  private static boolean projectsOntoItself(
      LinearEstimate statistic, double[][] basis, ClusterSums clusters, Work work) {
    double[] vector = statistic.vector();
    double limit = TOLERANCE * Math.sqrt(statistic.squaredLength());
    double[] squares = clusters.of(vector, vector);
    for (double[] column : basis) {
      work.check();
      double[] gaps = clusters.of(vector, column);
      Vectors.addScaled(gaps, -Vectors.dot(column, vector) / statistic.squaredLength(), squares);
      if (Arrays.stream(gaps).anyMatch(gap -> Math.abs(gap) > limit)) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether w is orthogonal to every dummy of a fixed effect within every cluster. */
  private static boolean sumsToZero(
      LinearEstimate statistic, FixedEffect effect, Transformations group) {
    Buckets clusters = Buckets.of(group.clusterOfRow(), group.clusters());
    double[] sums = new double[effect.levels()];
    int[] levels = effect.ends().get(0).codes();
    for (int cluster = 0; cluster < clusters.count(); cluster++) {
      int[] rows = clusters.get(cluster);
      double squares = 0;
      for (int row : rows) {
        sums[levels[row]] += statistic.vector()[row] * effect.value(row);
        squares += effect.value(row) * effect.value(row);
      }
      for (int row : rows) {
        if (Math.abs(sums[levels[row]])
            > TOLERANCE * Math.sqrt(squares * statistic.squaredLength())) {
          return false;
        }
        sums[levels[row]] = 0;
      }
    }
    return true;
  }
}
