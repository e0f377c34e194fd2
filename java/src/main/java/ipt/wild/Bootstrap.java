package ipt.wild;

import ipt.design.Clustering.Crossing;
import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Freedom;
import ipt.regression.Model;
import ipt.runtime.Limits;
import ipt.runtime.Work;
import ipt.variance.ClusterVariance;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Runs the draws for the terms of one fit.
 *
 * <p>Let a be the tested regressor net of the others, of length one, and measure the outcome in
 * units of the standard error of a'y. The residual under the null is then e + t a, where t is the
 * observed statistic, so one set of draws serves every null.
 */
final class Bootstrap {
  /** Below this share of its usual size, a coefficient of a draw is rounding. */
  private static final double ROUNDING = 1e-12;

  private final Fit fit;
  private final ClusterVariance variance;
  private final Factor drawnBy;
  private final Multipliers multipliers;
  private final Work work;

  /** Null if an absorbed effect cuts across the bootstrap's clusters. */
  private final SummedScores.Overlaps overlaps;

  Bootstrap(Fit fit, ClusterVariance variance, Factor drawnBy, Multipliers multipliers, Work work) {
    this.fit = fit;
    this.variance = variance;
    this.drawnBy = drawnBy;
    this.multipliers = multipliers;
    this.work = work;
    overlaps =
        fit.absorber().effects().stream().allMatch(effect -> Freedom.isNested(effect, drawnBy))
            ? SummedScores.Overlaps.of(variance, drawnBy)
            : null;
  }

  /**
   * Fits the model. Effects that cut across the bootstrap's clusters enter as dummies if that is
   * cheaper than absorbing them again for each cluster or draw.
   */
  static Fit fit(Model model, Factor drawnBy, List<Crossing> crossings, int draws, Work work) {
    double varianceClusters =
        crossings.stream().mapToDouble(crossing -> crossing.clusters().levels()).sum();
    Predicate<FixedEffect> nested = effect -> Freedom.isNested(effect, drawnBy);
    double dummies =
        model.fixedEffects().stream()
            .filter(nested.negate())
            .mapToDouble(FixedEffect::levels)
            .sum();
    double passes = Math.min(5.0 * drawnBy.levels(), 2.0 * draws);
    double withDummies =
        dummies * (2 * dummies * model.rows() + passes * (drawnBy.levels() + varianceClusters));
    double absorbing =
        passes
            * RefittedScores.cost(
                model.rows(), model.regressors().size(), model.fixedEffects().size());
    boolean dummiesFit =
        dummies <= Limits.DUMMIES
            && Double.BYTES * dummies * (model.rows() + varianceClusters)
                < Runtime.getRuntime().maxMemory() / 4.0;
    return dummiesFit && withDummies < absorbing
        ? Fit.of(model, nested, work)
        : Fit.of(model, work);
  }

  /** Draws for a regressor net of the others and the residual, both scaled as above. */
  DrawnRatios run(double[] regressor, double[] residual) {
    DrawVariance maps = drawVariance(regressor, residual, regressor);
    UnaryOperator<double[]> quadratic = maps.cheapest(false, multipliers.count(), work);
    double[] levels = byCluster(regressor, residual);
    double[] slopes = byCluster(regressor, regressor);
    double flat = flat(regressor, regressor);
    double[] numerators = new double[2 * multipliers.count()];
    double[] variances = new double[3 * multipliers.count()];
    multipliers.forEach(
        (draw, weights) -> {
          if (isConstant(weights)) {
            // This draw gives back the sample, and must tie with it exactly at every null.
            numerators[2 * draw + 1] = Math.signum(weights[0]);
            variances[3 * draw] = 1;
            return;
          }
          double level = Vectors.dot(levels, weights);
          numerators[2 * draw] = Math.abs(level) < ROUNDING ? 0 : level;
          numerators[2 * draw + 1] = Vectors.dot(slopes, weights);
          store(quadratic.apply(weights), flat, variances, draw);
        },
        work);
    return new DrawnRatios(
        numerators,
        variances,
        variance.subtracts() ? replacements(maps, variances, flat) : new double[0]);
  }

  ClusterVariance variance() {
    return variance;
  }

  /** Returns a direction's product with level + δ slope, for the sample and then each draw. */
  double[] lines(double[] direction, double[] level, double[] slope) {
    double[] levels = byCluster(direction, level);
    double[] slopes = byCluster(direction, slope);
    double[] lines = new double[2 * (1 + multipliers.count())];
    withSample(
        (path, weights) -> {
          lines[2 * path] = Vectors.dot(levels, weights);
          lines[2 * path + 1] = Vectors.dot(slopes, weights);
        },
        work.quiet());
    return lines;
  }

  /** Returns the variance of each of those products, as a quadratic in δ. */
  double[] variances(double[] direction, double[] level, double[] slope, boolean unsubtracted) {
    UnaryOperator<double[]> quadratic =
        drawVariance(direction, level, slope).cheapest(unsubtracted, multipliers.count(), work);
    double flat = flat(direction, slope);
    double[] variances = new double[3 * (1 + multipliers.count())];
    withSample(
        (path, weights) -> store(quadratic.apply(weights), flat, variances, path),
        unsubtracted ? work.quiet() : work);
    return variances;
  }

  private void withSample(Multipliers.Visitor visitor, Work on) {
    visitor.accept(0, Vectors.filled(drawnBy.levels(), 1));
    multipliers.forEach((draw, weights) -> visitor.accept(1 + draw, weights), on);
  }

  private double flat(double[] direction, double[] slope) {
    double[] products = variance.sums().of(direction, slope);
    return ROUNDING * variance.covariance(products, products, true);
  }

  /** Computes the variance with nothing subtracted, for the draws that need it at some null. */
  private double[] replacements(DrawVariance maps, double[] variances, double flat) {
    IntPredicate needs = draw -> !DrawnRatios.isAlwaysPositive(variances, draw);
    int needing = (int) IntStream.range(0, multipliers.count()).filter(needs).count();
    if (needing == 0) {
      return new double[0];
    }
    UnaryOperator<double[]> unsubtracted = maps.cheapest(true, needing, work);
    double[] replacements = new double[variances.length];
    multipliers.forEach(
        (draw, weights) -> {
          if (needs.test(draw)) {
            store(unsubtracted.apply(weights), flat, replacements, draw);
          }
        },
        work.quiet());
    return replacements;
  }

  /**
   * Rounding must not bend a variance that does not depend on the null: it would end the interval.
   */
  private static void store(double[] quadratic, double flat, double[] all, int draw) {
    boolean isFlat = Math.abs(quadratic[2]) < flat && quadratic[1] * quadratic[1] < flat;
    System.arraycopy(quadratic, 0, all, 3 * draw, isFlat ? 1 : 3);
  }

  /** Maps the draws' weights to the scores of a direction, for the residual level + δ slope. */
  DrawVariance drawVariance(double[] direction, double[] level, double[] slope) {
    Function<double[], ScoreMap> map;
    if (overlaps == null) {
      map = residual -> new RefittedScores(fit, variance, drawnBy, direction, residual, work);
    } else {
      double[][] directionInBasis = inBasis(column -> variance.sums().of(column, direction));
      map =
          residual ->
              new SummedScores(
                  overlaps,
                  overlaps.sums(direction, residual),
                  directionInBasis,
                  inBasis(column -> byCluster(column, residual)));
    }
    return new DrawVariance(map.apply(level), map.apply(slope), variance, drawnBy.levels());
  }

  private double[][] inBasis(UnaryOperator<double[]> sums) {
    double[][] basis = fit.basis();
    return work.serial().map(basis.length, j -> sums.apply(basis[j])).toArray(double[][]::new);
  }

  private double[] byCluster(double[] left, double[] right) {
    return CrossProducts.sums(left, right, drawnBy.codes(), drawnBy.levels());
  }

  private static boolean isConstant(double[] weights) {
    for (double weight : weights) {
      if (weight != weights[0]) {
        return false;
      }
    }
    return true;
  }
}
