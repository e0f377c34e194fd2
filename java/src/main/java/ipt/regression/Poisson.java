package ipt.regression;

import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Poisson pseudo-maximum likelihood, by iteratively reweighted least squares. */
final class Poisson {
  private Poisson() {}

  static Model workingModel(Model all, Notes notes, Work work) {
    double[] given = all.outcome();
    if (Arrays.stream(given).anyMatch(y -> y < 0) || Vectors.sum(given) == 0) {
      throw new IptException("A Poisson outcome must not be negative, or zero in every row.");
    }
    IntStream kept = IntStream.range(0, all.rows());
    for (FixedEffect effect : all.fixedEffects()) {
      if (effect.isOrdinary()) {
        int[] codes = effect.ends().get(0).codes();
        double[] sums = ipt.numeric.CrossProducts.sums(given, codes, effect.levels());
        kept = kept.filter(row -> sums[codes[row]] > 0);
      }
    }
    Model model = all.select(kept.toArray());
    int separated = all.rows() - model.rows();
    if (separated > 0) {
      notes.add("Dropped " + Text.count(separated, "separated row") + ".");
    }
    int rows = model.rows();
    double[] y = model.outcome();
    double[] offset = model.offset() == null ? new double[rows] : model.offset();
    double mean = Vectors.sum(y) / rows;
    double[] means = Arrays.stream(y).map(value -> (value + mean) / 2).toArray();
    for (int step = 0; step < 200; step++) {
      double[] z = new double[rows];
      Arrays.setAll(z, row -> Math.log(means[row]) - offset[row] + y[row] / means[row] - 1);
      double[] weights = means.clone();
      if (model.isWeighted()) {
        Vectors.multiply(weights, model.weights());
      }
      Model working =
          model
              .withFamily(OutcomeFamily.GAUSSIAN)
              .withOffset(null)
              .withOutcome(z)
              .withWeights(weights);
      double[] residuals = Fit.of(working, work).residuals();
      double[] changes = new double[rows];
      Arrays.setAll(
          changes, row -> y[row] / means[row] - 1 - residuals[row] / Math.sqrt(weights[row]));
      if (Arrays.stream(changes).allMatch(change -> Math.abs(change) < 1e-7)) {
        return working.withPoisson(new PoissonFit(model.weights(), means, separated, List.of()));
      }
      Arrays.setAll(means, row -> means[row] * Math.exp(changes[row]));
    }
    throw new IptException("The Poisson regression did not converge.");
  }
}
