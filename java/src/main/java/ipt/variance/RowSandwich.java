package ipt.variance;

import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Freedom;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.Optional;

/** The estimators for independent rows: the classical one, and HC0 to HC3. */
final class RowSandwich {
  private RowSandwich() {}

  static Covariance estimate(Scores scores, Estimator vcov, Notes notes, Work work) {
    Fit fit = scores.fit();
    double degrees = Freedom.residual(scores.model(), fit, notes, work);
    if (vcov == Estimator.IID) {
      double[][] classical =
          Covariance.scaled(
              CrossProducts.of(scores.loadings(), work),
              fit.residualNorm() * fit.residualNorm() / degrees);
      return Covariance.of(classical, classical, degrees);
    }
    boolean[] undefined = new boolean[scores.size()];
    double[] errors =
        vcov == Estimator.HC2 || vcov == Estimator.HC3
            ? inflated(scores, vcov, undefined, work)
            : scores.residuals();
    double[][] matrix =
        Covariance.scaled(
            CrossProducts.of(scores.influence(errors, work), work),
            vcov == Estimator.HC1 ? fit.rows() / degrees : 1);
    return Covariance.of(matrix, matrix, degrees).withUndefined(undefined);
  }

  /** A row of leverage one has no residual, and leaves undefined the coefficients that need it. */
  private static double[] inflated(Scores scores, Estimator vcov, boolean[] undefined, Work work) {
    double[][] basis = scores.fit().basis();
    double[] leverage = leverage(scores.fit(), work);
    double[] errors = new double[leverage.length];
    for (int row = 0; row < errors.length; row++) {
      double left = 1 - leverage[row];
      if (left > Deletion.SINGULAR) {
        errors[row] = scores.residuals()[row] / (vcov == Estimator.HC2 ? Math.sqrt(left) : left);
      } else {
        work.check();
        int at = row;
        scores.markDependent(
            Arrays.stream(basis).mapToDouble(column -> column[at]).toArray(), undefined);
      }
    }
    return errors;
  }

  private static double[] leverage(Fit fit, Work work) {
    double[] leverage = Scores.leverage(fit, work);
    Optional<Factor> absorbed = Absorption.finest(fit.absorber().effects());
    if (absorbed.isPresent()) {
      double[] roots =
          fit.rootWeights() == null ? Vectors.filled(fit.rows(), 1) : fit.rootWeights();
      int[] codes = absorbed.get().codes();
      double[] totals = CrossProducts.sums(roots, roots, codes, absorbed.get().levels());
      Arrays.setAll(leverage, row -> leverage[row] + roots[row] * roots[row] / totals[codes[row]]);
    }
    return leverage;
  }
}
