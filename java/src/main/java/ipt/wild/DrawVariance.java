package ipt.wild;

import ipt.numeric.Vectors;
import ipt.runtime.Work;
import ipt.variance.ClusterVariance;
import java.util.function.UnaryOperator;

/**
 * A draw's variance as a quadratic in the observed statistic t. Its scores are those of the
 * residual plus t times those of the regressor. Each function here takes a draw's weights to the
 * coefficients of 1, t and t².
 */
record DrawVariance(ScoreMap residual, ScoreMap regressor, ClusterVariance variance, int clusters) {
  /** Picks the cheaper of applying the maps to each draw, and tabulating them once. */
  UnaryOperator<double[]> cheapest(boolean unsubtracted, int draws, Work work) {
    double squares = (double) clusters * clusters;
    boolean tablesFit = 4.0 * Double.BYTES * squares < Runtime.getRuntime().maxMemory() / 4.0;
    if (tablesFit
        && 4 * clusters * residual.cost() + 1.5 * squares * draws < 2 * residual.cost() * draws) {
      return tabulated(unsubtracted, work);
    }
    return direct(unsubtracted);
  }

  UnaryOperator<double[]> direct(boolean unsubtracted) {
    return weights -> {
      double[] level = residual.scores(weights);
      double[] slope = regressor.scores(weights);
      return new double[] {
        variance.covariance(level, level, unsubtracted),
        2 * variance.covariance(level, slope, unsubtracted),
        variance.covariance(slope, slope, unsubtracted)
      };
    };
  }

  /** Each coefficient is a quadratic form in the weights, held as a lower triangle. */
  UnaryOperator<double[]> tabulated(boolean unsubtracted, Work work) {
    double[][][] forms = new double[3][clusters][];
    work.forEach(
        clusters,
        cluster -> {
          double[] unit = new double[clusters];
          unit[cluster] = 1;
          double[] level = variance.weigh(residual.scores(unit), unsubtracted);
          double[] slope = variance.weigh(regressor.scores(unit), unsubtracted);
          forms[0][cluster] = residual.transposed(level);
          forms[1][cluster] = regressor.transposed(level);
          Vectors.scale(forms[1][cluster], 2);
          forms[2][cluster] = regressor.transposed(slope);
        });
    for (double[][] form : forms) {
      for (int i = 0; i < clusters; i++) {
        for (int j = 0; j < i; j++) {
          form[i][j] += form[j][i];
        }
      }
    }
    return weights -> {
      double[] coefficients = new double[forms.length];
      for (int power = 0; power < forms.length; power++) {
        for (int i = 0; i < clusters; i++) {
          coefficients[power] += weights[i] * Vectors.dot(forms[power][i], weights, 0, i + 1);
        }
      }
      return coefficients;
    };
  }
}
