package ipt.input;

import ipt.inference.TermNames;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A regression that the user has already fitted, standing in place of a formula. The front end
 * sends its {@code rows} (places in the data), the rows it had {@code seen} before it dropped any,
 * its {@code weights} and {@code residuals} on those rows, and its {@code names} and {@code
 * coefficients}. The engine refits, and goes on only if it finds the same regression.
 */
public final class FittedModel {
  /** The share of a value's size and noise by which two least-squares solvers may differ. */
  private static final double TOLERANCE = 1e-5;

  /** Other packages stop absorbing fixed effects at a looser tolerance than ours. */
  private static final double ABSORBED_TOLERANCE = 1e-3;

  private static final double ROUNDING = 1e-10;
  private static final String WAY_OUT = " Fit it again, or give its formula in its place.";

  private final Bundle given;
  private final int dataRows;
  private final int[] rows;
  private final BitSet used = new BitSet();
  private final BitSet seen = new BitSet();

  private FittedModel(Call call, int dataRows) {
    given = call.root().child("fitted");
    this.dataRows = dataRows;
    if (call.options().has("weights")) {
      throw new IptException(
          "`weights` cannot be given beside a fitted model, whose own weights are used. Fit the model with those weights, or give its formula in its place.");
    }
    Language language = call.language();
    rows = Arrays.stream(given.ints("rows")).map(language::indexIn).toArray();
    Arrays.stream(rows).filter(row -> row >= 0 && row < dataRows).forEach(used::set);
    if (used.cardinality() < rows.length) {
      throw new IptException(
          "The fitted model used "
              + Text.count(rows.length - used.cardinality(), "row")
              + " that cannot be found in `data`. The data has changed since the fit, or is not the model's."
              + WAY_OUT);
    }
    Arrays.stream(given.ints("seen"))
        .map(language::indexIn)
        .filter(row -> row >= 0 && row < dataRows)
        .forEach(seen::set);
    seen.or(used);
  }

  public static Optional<FittedModel> of(Call call, int dataRows) {
    return call.root().has("fitted")
        ? Optional.of(new FittedModel(call, dataRows))
        : Optional.empty();
  }

  /** Builds the error for something that is neither a formula nor a model that we can refit. */
  public static IptException unsupported(String kind, Language language) {
    return new IptException(
        "`formula` is "
            + kind
            + ", which ipt cannot test. It takes a formula such as y ~ x, or a least-squares model without instruments from "
            + (language == Language.R
                ? "lm or fixest::feols."
                : "pyfixest.feols or statsmodels' ols or wls, fitted from a formula."));
  }

  public BitSet used() {
    return used;
  }

  BitSet seen() {
    return seen;
  }

  /** Returns a weight for each row of the data, NaN outside the model. */
  Optional<double[]> weights() {
    return byDataRow("weights");
  }

  private Optional<double[]> byDataRow(String name) {
    if (!given.has(name)) {
      return Optional.empty();
    }
    double[] values = given.doubles(name);
    double[] spread = Vectors.filled(dataRows, Double.NaN);
    for (int i = 0; i < rows.length; i++) {
      spread[rows[i]] = values[i];
    }
    return Optional.of(spread);
  }

  /** Refuses to test other rows than the model's. */
  void requireComplete(BitSet incomplete, Collection<String> columns) {
    long lost = incomplete.stream().filter(used::get).count();
    if (lost > 0) {
      throw new IptException(
          "The fitted model used "
              + Text.count(lost, "row")
              + " with a missing value in "
              + Text.names(columns)
              + ", which the test cannot use. Fit it again without them, or give its formula in its place.");
    }
  }

  /** Refits, and refuses a model whose coefficients or residuals are not ours. */
  void requireSameFit(Model model, Work work) {
    Fit fit = Fit.of(model, work);
    double tolerance = model.fixedEffects().isEmpty() ? TOLERANCE : ABSORBED_TOLERANCE;
    double[] outcome = model.outcome().clone();
    if (model.isWeighted()) {
      Vectors.multiply(outcome, fit.rootWeights());
    }
    double noise =
        (tolerance * fit.residualNorm() + ROUNDING * Vectors.norm(outcome)) / Math.sqrt(fit.rows());
    Optional<String> difference =
        differentCoefficient(model, fit, tolerance, noise)
            .or(() -> differentResiduals(model, fit, noise));
    if (difference.isPresent()) {
      boolean nodeEffects = model.fixedEffects().stream().anyMatch(e -> e.ends().size() > 1);
      throw new IptException(
          "Refitting the model on `data` gives "
              + difference.get()
              + (nodeEffects
                  ? ". In an undirected design ipt fits one effect for each node, where the model has one for each end of a pair. Give its formula in its place."
                  : ". The data has changed since the fit, or a term depends on rows that the model left out."
                      + WAY_OUT));
    }
  }

  /** Pairs coefficients by name, and by size those that the two packages name differently. */
  private Optional<String> differentCoefficient(
      Model model, Fit fit, double tolerance, double noise) {
    Map<String, Double> theirs = new HashMap<>();
    String[] names = given.texts("names");
    for (int j = 0; j < names.length; j++) {
      if (Double.isFinite(given.doubles("coefficients")[j])) {
        theirs.put(TermNames.plain(names[j]), given.doubles("coefficients")[j]);
      }
    }
    int[] identified = identified(model, fit);
    Map<Integer, Double> paired = new HashMap<>();
    List<Integer> unnamed = new ArrayList<>();
    for (int column : identified) {
      Double value = theirs.remove(TermNames.plain(model.name(column)));
      if (value == null) {
        unnamed.add(column);
      } else {
        paired.put(column, value);
      }
    }
    if (unnamed.size() == theirs.size()) {
      unnamed.sort(Comparator.comparingDouble(fit::coefficient));
      List<Double> sorted = theirs.values().stream().sorted().toList();
      IntStream.range(0, sorted.size()).forEach(i -> paired.put(unnamed.get(i), sorted.get(i)));
    }
    for (int i = identified.length - 1; i >= 0; i--) {
      int column = identified[i];
      double ours = fit.coefficient(column);
      double allowed =
          tolerance * Math.abs(ours) + noise * Vectors.norm(fit.rInverse()[fit.position(column)]);
      if (Math.abs(paired.getOrDefault(column, ours) - ours) > allowed) {
        return Optional.of(
            Text.number(ours, 7)
                + " for "
                + Text.name(model.name(column))
                + ", where the fitted model has "
                + Text.number(paired.get(column), 7));
      }
    }
    return Optional.empty();
  }

  /** Lists the coefficients that do not depend on how a package resolves collinearity. */
  private static int[] identified(Model model, Fit fit) {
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

  private Optional<String> differentResiduals(Model model, Fit fit, double noise) {
    double[] ours = fit.residuals();
    int[] places = model.source().rows();
    return byDataRow("residuals")
        .map(
            theirs ->
                IntStream.range(0, ours.length)
                    .filter(
                        row -> {
                          double root = model.isWeighted() ? fit.rootWeights()[row] : 1;
                          return Math.abs(root * theirs[places[row]] - ours[row]) > noise;
                        })
                    .count())
        .filter(count -> count > 0)
        .map(count -> "other residuals than the fitted model's in " + Text.count(count, "row"));
  }
}
