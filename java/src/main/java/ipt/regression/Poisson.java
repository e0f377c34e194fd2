package ipt.regression;

import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Poisson pseudo-maximum likelihood, by Newton's method: each step is the weighted fit of (y -
 * μ)/μ. The effects are absorbed only roughly until the end, which changes the path and not the
 * estimate.
 */
final class Poisson {
  private static final int MOST_STEPS = 200;

  /** The change in a log mean below which a step is the last. */
  private static final double SETTLED = 1e-8;

  private static final double ROUGH = 1e-2;

  /** A Newton step that changes no log mean by more than this always raises the likelihood. */
  private static final double SAFE_STEP = 0.5;

  /**
   * A row's weight is at least this share of its outcome, or its working outcome would swamp all.
   */
  private static final double LEAST_SHARE_OF_OUTCOME = 1e-8;

  private static final double LEAST_SHARE_OF_MEAN = 1e-100;
  private static final int WORKING_COLUMNS = 12;
  private static final int CHUNK_ROWS = 1 << 15;

  private final Model model;
  private final Work work;
  private final double[] outcome;
  private final double[] priors;
  private final double[] offset;
  private final double leastMean;
  private final NewtonFit projection;
  private final int[] positions;

  /** The columns of R in the first fit. The last follows the log means as they move. */
  private final double[][] coordinates;

  private final double[] logMeans;
  private final double[] means;

  /** Starts from least squares on the logarithm, which also finds the collinear columns. */
  private Poisson(Model model, Work work) {
    this.model = model;
    this.work = work;
    outcome = model.outcome();
    int rows = outcome.length;
    Limits.requireMemory(
        (double) Double.BYTES * rows * (4 * model.regressors().size() + WORKING_COLUMNS),
        "A Poisson regression of " + Text.count(rows, "row"));
    priors = model.isWeighted() ? model.weights() : Vectors.filled(rows, 1);
    offset = model.offset() == null ? new double[rows] : model.offset();
    double average = Vectors.sum(outcome) / rows;
    leastMean = LEAST_SHARE_OF_MEAN * average;
    logMeans = Arrays.stream(outcome).map(y -> Math.log(y + average / 10)).toArray();
    double[] start = logMeans.clone();
    Vectors.addScaled(start, -1, offset);
    Fit fit = Fit.of(leastSquares(model, start, null), work);
    Vectors.addScaled(logMeans, -1, fit.residuals());
    positions = IntStream.range(0, model.regressors().size()).map(fit::position).toArray();
    coordinates = new double[fit.rank() + 1][fit.rank()];
    for (int j = 0; j < coordinates.length; j++) {
      int position = j;
      Arrays.setAll(coordinates[j], i -> fit.r(i, position));
    }
    projection = new NewtonFit(fit, work);
    means = new double[rows];
  }

  /** Returns the weighted regression that the model is at its estimate, without separated rows. */
  static Model workingModel(Model all, Notes notes, Work work) {
    requireUsable(all);
    Model model = only(all, Separation.keptByEffects(all.outcome(), all.fixedEffects()));
    int inEmptyLevels = all.rows() - model.rows();
    Poisson poisson;
    do {
      poisson = new Poisson(model, work);
      model = only(model, Separation.kept(model.outcome(), poisson.projection));
    } while (model.rows() < poisson.outcome.length);
    int separated = all.rows() - model.rows();
    if (inEmptyLevels > 0) {
      notes.add(
          "Dropped "
              + Text.count(inEmptyLevels, "separated row")
              + ", in levels of the fixed effects where the outcome is always zero.");
    }
    if (separated > inEmptyLevels) {
      notes.warn(
          "Dropped "
              + Text.count(separated - inEmptyLevels, "separated row")
              + ": a combination of regressors or effects predicts exactly that the outcome is zero"
              + " there, and has no finite estimate.");
    }
    poisson.maximize();
    return poisson.working(separated, separated == 0 ? List.of() : poisson.lostSince(all));
  }

  private static void requireUsable(Model model) {
    if (model.hasInstruments()) {
      throw new IptException(
          "A Poisson model cannot have instruments. Leave them out, or use `family` \"gaussian\".");
    }
    double[] negative = Arrays.stream(model.outcome()).filter(y -> y < 0).toArray();
    String name = Text.name(model.formula().split("~", 2)[0].strip());
    if (negative.length > 0) {
      throw new IptException(
          "The outcome "
              + name
              + " is negative in "
              + Text.count(negative.length, "row")
              + ", such as "
              + Text.number(negative[0])
              + ". A Poisson model takes the outcome in levels, not in logs, and it must be zero or"
              + " more. Correct those rows, or use `family` \"gaussian\".");
    }
    if (Vectors.sum(model.outcome()) == 0) {
      throw new IptException(
          "The outcome "
              + name
              + " is zero in every row, so all are separated and a Poisson model has no estimate."
              + " Check the outcome.");
    }
  }

  private static Model only(Model model, int[] rows) {
    return rows.length == model.rows() ? model : model.select(rows);
  }

  private static Model leastSquares(Model model, double[] outcome, double[] weights) {
    return model
        .withFamily(OutcomeFamily.GAUSSIAN)
        .withOffset(null)
        .withOutcome(outcome)
        .withWeights(weights);
  }

  /** Names the regressors that are collinear only because rows were dropped. */
  private List<String> lostSince(Model all) {
    int[] lost = IntStream.range(0, positions.length).filter(j -> positions[j] < 0).toArray();
    if (lost.length == 0) {
      return List.of();
    }
    Fit before = Fit.of(leastSquares(all, all.outcome(), null), work);
    return Arrays.stream(lost).filter(j -> before.position(j) >= 0).mapToObj(all::name).toList();
  }

  private void maximize() {
    double[] roots = new double[means.length];
    double[] step = new double[means.length];
    double change = Double.POSITIVE_INFINITY;
    for (int count = 0; count < MOST_STEPS; count++) {
      updateMeans();
      if (change > SAFE_STEP) {
        matchTotals();
      }
      forEachRow(
          row -> {
            double curvature = curvature(row);
            roots[row] = Math.sqrt(priors[row] * curvature);
            step[row] = (outcome[row] - means[row]) / curvature;
          });
      if (!Double.isFinite(Vectors.norm(roots))) {
        break;
      }
      // A rough step may be short only because it missed a weak link, so it cannot be the last.
      boolean isExact = change < SETTLED / ROUGH / ROUGH;
      projection.step(step, roots, isExact ? 0 : ROUGH);
      change = 0;
      for (int row = 0; row < means.length; row++) {
        // Far from the data a mean is nothing either way, and its logarithm keeps fewer digits.
        double digits = means[row] < leastMean && step[row] < 1 ? Math.abs(logMeans[row]) : 1;
        change = Math.max(change, Math.abs(step[row]) / digits);
      }
      double length = change < SAFE_STEP ? 1 : stride(t -> gain(step, t));
      Vectors.addScaled(logMeans, length, step);
      Vectors.addScaled(coordinates[coordinates.length - 1], length, projection.lastCoordinates());
      if (isExact && change < SETTLED) {
        updateMeans();
        return;
      }
    }
    throw new IptException(
        "The Poisson regression did not converge. "
            + (model.offset() == null
                ? ""
                : "The offset is added to the log of the mean, so an exposure must enter as its"
                    + " logarithm. ")
            + "Check for extreme values in the regressors and the outcome, or use a smaller"
            + " model.");
  }

  private void updateMeans() {
    forEachRow(row -> means[row] = Math.exp(logMeans[row]));
  }

  private void forEachRow(IntConsumer action) {
    work.forRanges(
        means.length, CHUNK_ROWS, (from, to) -> IntStream.range(from, to).forEach(action));
  }

  /** Solves for each effect alone, where Newton's method would move a small level by one a step. */
  private void matchTotals() {
    if (model.hasIntercept()) {
      matchTotals(new int[means.length], 1);
    }
    for (FixedEffect effect : model.fixedEffects()) {
      if (effect.isOrdinary()) {
        Factor levels = effect.ends().get(0);
        matchTotals(levels.codes(), levels.levels());
      }
    }
  }

  private void matchTotals(int[] codes, int levels) {
    double[] ratios = CrossProducts.sums(outcome, priors, codes, levels);
    double[] fitted = CrossProducts.sums(means, priors, codes, levels);
    Arrays.setAll(ratios, l -> Double.isFinite(ratios[l] / fitted[l]) ? ratios[l] / fitted[l] : 1);
    double[] logs = Arrays.stream(ratios).map(Math::log).toArray();
    forEachRow(
        row -> {
          means[row] *= ratios[codes[row]];
          logMeans[row] += logs[codes[row]];
        });
  }

  private double curvature(int row) {
    return Math.max(means[row], Math.max(leastMean, LEAST_SHARE_OF_OUTCOME * outcome[row]));
  }

  /** Returns how much the log likelihood rises along a step. */
  private double gain(double[] step, double length) {
    double gain = 0;
    for (int row = 0; row < means.length; row++) {
      double change = length * step[row];
      double rise =
          Math.abs(change) < 1e-4
              ? means[row] * change * (1 + change / 2 * (1 + change / 3))
              : Math.exp(logMeans[row] + change) - means[row];
      gain += priors[row] * (outcome[row] * change - rise);
    }
    return gain;
  }

  /** Returns the longest of 1, 1/2, 1/4 and so on whose gain is positive, or zero. */
  static double stride(DoubleUnaryOperator gain) {
    for (double length = 1; length > 0x1p-60; length /= 2) {
      if (gain.applyAsDouble(length) > 0) {
        return length;
      }
    }
    return 0;
  }

  private Model working(int separatedRows, List<String> separatingTerms) {
    double[] z = new double[means.length];
    double[] weights = new double[means.length];
    for (int row = 0; row < means.length; row++) {
      z[row] = logMeans[row] - offset[row] + (outcome[row] - means[row]) / curvature(row);
      weights[row] = priors[row] * curvature(row);
    }
    return leastSquares(model, z, weights)
        .withPoisson(
            new PoissonFit(model.weights(), means, separatedRows, separatingTerms, starts(z)));
  }

  /** Saves the tests' own fit from absorbing the effects all over again. */
  private HeadStarts starts(double[] z) {
    if (!FixedEffect.spanConstant(model.fixedEffects())) {
      return HeadStarts.NONE;
    }
    HeadStarts starts = new HeadStarts(projection.absorber());
    for (int j = 0; j < positions.length; j++) {
      if (positions[j] >= 0) {
        starts.put(
            model.regressors().get(j).values(), projection.combine(coordinates[positions[j]]));
      }
    }
    double[] reduced = projection.combine(coordinates[coordinates.length - 1]);
    for (int row = 0; row < means.length; row++) {
      reduced[row] += (outcome[row] - means[row]) / curvature(row);
    }
    starts.put(z, reduced);
    return starts;
  }
}
