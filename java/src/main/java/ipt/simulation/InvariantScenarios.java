package ipt.simulation;

import ipt.design.Design;
import ipt.numeric.Vectors;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.simulation.ResidualScenarios.Covariate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The designs of Guo, Toulis and Wang's section 7, and ours for panels and unequal variances. */
final class InvariantScenarios {
  private InvariantScenarios() {}

  /** The distribution of the draws that make up a scenario's errors. */
  enum Errors {
    NORMAL,
    CAUCHY
  }

  static List<Scenario> all() {
    return List.of(
        GravityScenario.SCENARIO,
        new Scenario(
            "two_way", Set.of("clusters", "covariate", "phi1", "phi2"), InvariantScenarios::twoWay),
        new Scenario(
            "panel",
            Set.of("states", "years", "rho", "controls", "fixed_effects"),
            InvariantScenarios::panel),
        new Scenario(
            "unequal_variances",
            Set.of("nodes", "gamma", "errors", "dyadic"),
            InvariantScenarios::unequalVariances),
        new Scenario(
            "weighted_panel",
            Set.of("states", "years", "treated", "inverse_variance"),
            InvariantScenarios::weightedPanel));
  }

  private static Sample twoWay(Options given, double effect, Rng rng) {
    int n = given.count("clusters", 2, 10_000).orElse(25);
    Scenario.rows((long) n * n, 8);
    double phi1 = Scenario.number(given, "phi1", 0.05, 0, 0.99);
    double phi2 = Scenario.number(given, "phi2", 0.15, 0, 0.999 - phi1);
    double[] z = IntStream.range(0, n).mapToDouble(i -> 2 * rng.nextDouble()).toArray();
    double[] d = randomFeatures(n, 0.4, 0.4, rng);
    if (Covariate.from(given) == Covariate.LOGNORMAL) {
      Arrays.setAll(d, row -> StrictMath.exp(0.5 * d[row]));
    }
    double[] errors = randomFeatures(n, phi1, phi2, rng);
    Sample sample = Sample.ofCells("i", "j", n, n).clusteredBy("i", "j");
    double[] y = sample.each(row -> 0.5 + z[row / n] + z[row % n] + effect * d[row] + errors[row]);
    return sample
        .outcome("y", y)
        .regressor("d", d)
        .regressor("z_i", sample.each(row -> z[row / n]))
        .regressor("z_j", sample.each(row -> z[row % n]))
        .test("d", 0);
  }

  /** The paper's equation 13: a variable with correlation φ1 along rows and φ2 along columns. */
  private static double[] randomFeatures(int n, double phi1, double phi2, Rng rng) {
    double rowScale = Math.sqrt(phi1 / (1 - phi1 - phi2));
    double columnScale = Math.sqrt(phi2 / (1 - phi1 - phi2));
    double[] byRow = rng.normals(n);
    double[] byColumn = rng.normals(n);
    return each(
        n * n,
        cell -> rowScale * byRow[cell / n] + columnScale * byColumn[cell % n] + rng.nextNormal());
  }

  private static Sample panel(Options given, double effect, Rng rng) {
    int states = given.count("states", 2, 1_000_000).orElse(40);
    int years = given.count("years", 2, 1_000).orElse(12);
    int controls = given.count("controls", 0, 100).orElse(2);
    Scenario.rows((long) states * years, controls + 4);
    double rho = Scenario.number(given, "rho", 0.8, -0.999, 0.999);
    double[] d = autoregressive(states, years, rho, rng);
    double[] y = autoregressive(states, years, rho, rng);
    Vectors.addScaled(y, effect, d);
    Sample sample = statesByYears(states, years).outcome("y", y).regressor("d", d);
    for (int c = 1; c <= controls; c++) {
      double[] control = autoregressive(states, years, rho, rng);
      Vectors.addScaled(y, 1, control);
      sample.regressor("x" + c, control);
    }
    return given.flag("fixed_effects").orElse(true) ? sample.absorb("state", "year") : sample;
  }

  private static Sample weightedPanel(Options given, double effect, Rng rng) {
    int states = given.count("states", 2, 1_000_000).orElse(40);
    int years = given.count("years", 10, 1_000).orElse(12);
    int treated = given.count("treated", 1, states).orElse(states / 2);
    int rows = Scenario.rows((long) states * years, 7);
    boolean inverseVariance = given.flag("inverse_variance").orElse(false);
    double[] weight = Arrays.stream(rng.normals(states)).map(StrictMath::exp).toArray();
    int[] start =
        IntStream.range(0, states)
            .map(state -> state < treated ? 4 + rng.nextInt(7) : years + 1)
            .toArray();
    double[] d = each(rows, row -> row % years + 1 >= start[row / years] ? 1 : 0);
    double[] x = autoregressive(states, years, 0.8, rng);
    double[] errors = autoregressive(states, years, 0.8, rng);
    double[] w = each(rows, row -> weight[row / years]);
    double[] y =
        each(
            rows,
            row ->
                effect * d[row] + x[row] + errors[row] / (inverseVariance ? Math.sqrt(w[row]) : 1));
    return statesByYears(states, years)
        .outcome("y", y)
        .regressor("d", d)
        .regressor("x", x)
        .weights("w", w)
        .absorb("state", "year");
  }

  private static Sample statesByYears(int states, int years) {
    return Sample.ofCells("state", "year", states, years)
        .design(
            data -> Design.clustered(data.factor("state")).withTime(List.of(data.factor("year"))))
        .test("d", 0);
  }

  /** Draws stationary AR(1) series of variance one, end to end. */
  static double[] autoregressive(int series, int length, double rho, Rng rng) {
    double[] values = rng.normals(series * length);
    for (int row = 0; row < values.length; row++) {
      if (row % length > 0) {
        values[row] = rho * values[row - 1] + Math.sqrt(1 - rho * rho) * values[row];
      }
    }
    return values;
  }

  private static Sample unequalVariances(Options given, double effect, Rng rng) {
    int n = given.count("nodes", 3, 10_000).orElse(40);
    boolean dyadic = given.flag("dyadic").orElse(true);
    double gamma = Scenario.number(given, "gamma", 0.5, 0, 100);
    Scenario.rows((long) n * n, 8);
    Sample sample =
        dyadic ? Sample.ofPairs(n) : Sample.ofCells("i", "j", n, n).clusteredBy("i", "j");
    Function<Errors, double[]> variable =
        kind -> {
          IntToDoubleFunction draw =
              unused ->
                  kind == Errors.NORMAL
                      ? rng.nextNormal()
                      : StrictMath.tan(Math.PI * (rng.nextDouble() - 0.5));
          double[] first = each(n, draw);
          double[] shared = sample.sumOfEnds(first, dyadic ? first : each(n, draw));
          return sample.each(row -> shared[row] + draw.applyAsDouble(row));
        };
    double[] d = variable.apply(Errors.NORMAL);
    double[] x = variable.apply(Errors.NORMAL);
    double[] errors = variable.apply(given.choice("errors", Errors.class).orElse(Errors.NORMAL));
    double[] y =
        sample.each(row -> effect * d[row] + x[row] + (1 + gamma * Math.abs(d[row])) * errors[row]);
    return sample.outcome("y", y).regressor("d", d).regressor("x", x).test("d", 0);
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
