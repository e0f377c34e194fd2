package ipt.input;

import ipt.inference.TermNames;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Our fit of a model that the user has fitted, compared with its {@code names} and {@code
 * coefficients} and, where it has them, its {@code residuals} and its own {@code tolerance}.
 */
final class Refit {
  /** The share of a value's size and noise by which two least-squares solvers may differ. */
  private static final double DIRECT = 1e-5;

  /** Other packages stop absorbing effects, or reweighting, at a looser tolerance than ours. */
  private static final double ITERATIVE = 1e-3;

  /** An iteration that stops at steps of some size may be this many of them from its limit. */
  private static final double STEPS = 1e3;

  private static final double LOOSEST = 0.05;
  private static final double ROUNDING = 1e-10;

  private final FittedModel fitted;
  private final Bundle given;
  private final Model model;
  private final Work work;
  private final Fit fit;
  private final double tolerance;
  private final double noise;

  private Refit(FittedModel fitted, Model model, Work work) {
    this.fitted = fitted;
    this.model = model;
    this.work = work;
    given = fitted.given();
    fit = Fit.of(model, work);
    double own = given.has("tolerance") ? Math.min(LOOSEST, STEPS * given.number("tolerance")) : 0;
    tolerance = isIterative() ? Math.max(ITERATIVE, own) : DIRECT;
    noise =
        (tolerance * fit.residualNorm() + ROUNDING * Vectors.norm(weighted(model.outcome())))
            / Math.sqrt(fit.rows());
  }

  /** Refuses a model whose coefficients or residuals are not ours. */
  static void requireSame(FittedModel fitted, Model linear, Work work) {
    Refit refit = new Refit(fitted, linear, work);
    Optional<String> difference = refit.differentCoefficient().or(refit::differentResiduals);
    if (difference.isPresent()) {
      throw new IptException("Refitting the model gives " + difference.get() + ". " + refit.why());
    }
  }

  private boolean isIterative() {
    return !model.fixedEffects().isEmpty() || model.isFromPoisson();
  }

  private String why() {
    if (model.fixedEffects().stream().anyMatch(effect -> effect.ends().size() > 1)) {
      return "In an undirected design ipt fits one effect for each node, where the model has one for each end of a pair. Set `directed` in dyadic(), or give the formula in the model's place.";
    }
    if (model.hasInstruments() && fitted.hasOffset()) {
      return "Some packages take an offset from the first stage too, which is not two-stage least squares. Subtract the offset from the outcome, or give the formula in the model's place.";
    }
    return "The data has changed since the fit, or the model "
        + (isIterative() ? "stopped before it had converged." : "was not fitted by least squares.")
        + FittedModel.WAY_OUT;
  }

  private Optional<String> differentCoefficient() {
    Map<String, Double> theirs = new HashMap<>();
    String[] names = given.texts("names");
    for (int j = 0; j < names.length; j++) {
      theirs.put(names[j], given.doubles("coefficients")[j]);
      theirs.putIfAbsent(TermNames.plain(names[j]), given.doubles("coefficients")[j]);
    }
    int[] identified = identified();
    for (int i = identified.length - 1; i >= 0; i--) {
      int column = identified[i];
      String name = model.name(column);
      double ours = fit.coefficient(column);
      double value = theirs.getOrDefault(name, theirs.getOrDefault(TermNames.plain(name), ours));
      double allowed = tolerance * Math.abs(ours) + noise * Vectors.norm(fit.loading(column));
      if (Math.abs(value - ours) > allowed) {
        return Optional.of(
            Text.number(ours, 7)
                + " for "
                + Text.name(name)
                + ", where the fitted model has "
                + Text.number(value, 7));
      }
    }
    return Optional.empty();
  }

  /** Lists the coefficients that do not depend on how a package resolves collinearity. */
  private int[] identified() {
    int count = model.regressors().size();
    BitSet mixed = new BitSet();
    for (int column = 0; column < count; column++) {
      if (fit.position(column) < 0) {
        mixed.set(column);
        Arrays.stream(fit.spanning(column)).forEach(mixed::set);
        if (model.hasIntercept()) {
          mixed.set(0);
        }
      }
    }
    return IntStream.range(0, count).filter(column -> !mixed.get(column)).toArray();
  }

  /** Finds rows that were moved or edited in ways that leave the coefficients nearly alone. */
  private Optional<String> differentResiduals() {
    if (!given.has("residuals") || model.isFromPoisson()) {
      return Optional.empty();
    }
    double[] theirs = fitted.take("residuals", given.doubles("residuals"), model.source().rows());
    double[] gap = weighted(theirs);
    Vectors.addScaled(gap, -1, fit.residuals());
    if (countLarge(gap) > 0 && isIterative()) {
      // Effects that had not converged leave a gap that the effects themselves explain.
      if (model.isWeighted()) {
        Arrays.setAll(gap, row -> gap[row] / fit.rootWeights()[row]);
      }
      return describe(Fit.of(model.withoutInstruments().withOutcome(gap), work).residuals());
    }
    return describe(gap);
  }

  private Optional<String> describe(double[] gap) {
    return Optional.of(countLarge(gap))
        .filter(count -> count > 0)
        .map(count -> "other residuals than the fitted model's in " + Text.count(count, "row"));
  }

  private long countLarge(double[] gap) {
    return Arrays.stream(gap).filter(value -> Math.abs(value) > noise).count();
  }

  private double[] weighted(double[] values) {
    double[] copy = values.clone();
    if (model.isWeighted()) {
      Vectors.multiply(copy, fit.rootWeights());
    }
    return copy;
  }
}
