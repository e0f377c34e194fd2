package ipt.residual;

import ipt.group.Draws.Choices;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;

/**
 * Warns when a model has so many coefficients that its residuals understate the errors. Under
 * independent errors of one variance, a draw's variance falls short of the statistic's by the share
 * of G'w that lies along the other coefficients, which a few draws measure. Fixed effects that the
 * group maps onto themselves cost nothing.
 */
final class Overfit {
  private static final int PROBES = 16;
  private static final double FEW_COEFFICIENTS_A_ROW = 0.1;

  /** A normal test at 5% that understates the variance by this share rejects 8% of the time. */
  private static final double TOLERATED = 0.2;

  private Overfit() {}

  static void check(LeastSquares fitted, Transformations group, Notes notes, Work work) {
    Fit fit = fitted.fit();
    long coefficients =
        fit.rank() + fit.absorber().effects().stream().mapToLong(FixedEffect::levels).sum();
    if (coefficients <= FEW_COEFFICIENTS_A_ROW * fit.rows()) {
      return;
    }
    Transformations.Element element = group.new Element(fit.rows());
    double[] moved = new double[fit.rows()];
    double lost = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      LinearEstimate statistic = fitted.statistics().get(probe % fitted.statistics().size());
      // A stream of its own keeps the warning the same for every seed.
      element.draw(Choices.random(new Rng(probe)));
      element.apply(statistic.vector(), moved);
      double along = Vectors.dot(moved, statistic.vector()) / statistic.squaredLength();
      fit.absorber().absorb(moved, work);
      double[] coordinates = Matrices.times(fit.basis(), moved);
      double left = Vectors.dot(moved, moved) - Vectors.dot(coordinates, coordinates);
      lost += (1 - along * along - left / statistic.squaredLength()) / PROBES;
    }
    if (lost > TOLERATED) {
      notes.warn(
          "The model has so many coefficients and fixed effects for its rows that the transformed residuals understate the estimate's variance by about "
              + Text.number(100 * lost, 2)
              + "%, so the test rejects too often. Use invariant_test or, where the fixed effects are groups of rows, a design clustered by them.");
    }
  }
}
