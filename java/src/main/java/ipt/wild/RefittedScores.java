package ipt.wild;

import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Work;
import ipt.variance.ClusterVariance;

/**
 * The scores from a pass over the rows, for fixed effects that cut across the bootstrap's clusters.
 */
record RefittedScores(
    Fit fit,
    ClusterVariance variance,
    Factor drawnBy,
    double[] regressor,
    double[] residual,
    Work work)
    implements ScoreMap {
  /** Estimates the multiplications of one pass; several effects need some twenty steps. */
  static double cost(int rows, int regressors, int effects) {
    return rows * (2.0 * regressors + (effects > 1 ? 100 * effects : 15));
  }

  @Override
  public double cost() {
    return cost(fit.rows(), fit.rank(), fit.absorber().effects().size());
  }

  @Override
  public double[] scores(double[] weights) {
    return variance
        .sums()
        .of(regressor, residualize(Vectors.gather(weights, drawnBy.codes()), residual));
  }

  @Override
  public double[] transposed(double[] byCluster) {
    return CrossProducts.sums(
        residual,
        residualize(variance.sums().spread(byCluster), regressor),
        drawnBy.codes(),
        drawnBy.levels());
  }

  private double[] residualize(double[] column, double[] factors) {
    Vectors.multiply(column, factors);
    fit.absorber().absorb(column, work);
    Vectors.addScaled(column, -1, fit.expand(Matrices.times(fit.basis(), column)));
    return column;
  }
}
