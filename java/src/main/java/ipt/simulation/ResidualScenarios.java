package ipt.simulation;

import ipt.numeric.Vectors;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.util.ArithmeticUtils;

/** The simulated designs of Toulis's paper on residual randomization. */
final class ResidualScenarios {
  private static final int MOST = 10_000_000;

  private ResidualScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "one_way",
            Set.of("clusters", "cluster_size", "cluster_sd", "covariate", "heteroskedastic"),
            ResidualScenarios::oneWay),
        new Scenario(
            "behrens_fisher",
            Set.of("treated", "controls", "control_sd", "errors"),
            ResidualScenarios::behrensFisher),
        new Scenario(
            "dyadic_distance",
            Set.of("nodes", "covariate", "errors"),
            ResidualScenarios::dyadicDistance),
        new Scenario(
            "high_dimensional",
            Set.of("rows", "columns", "active", "signal", "coefficients", "rho", "errors"),
            ResidualScenarios::highDimensional),
        new Scenario(
            "autocorrelated",
            Set.of("periods", "rho", "covariate", "covariate_rho", "errors"),
            ResidualScenarios::autocorrelated));
  }

  /** The distribution of a scenario's covariate. */
  enum Covariate {
    NORMAL,
    LOGNORMAL;

    static Covariate from(Options given) {
      return given.choice("covariate", Covariate.class).orElse(NORMAL);
    }

    double[] draw(int count, Rng rng) {
      double[] normals = rng.normals(count);
      return this == NORMAL ? normals : Arrays.stream(normals).map(StrictMath::exp).toArray();
    }
  }

  private enum Errors {
    NORMAL,
    T3,
    CAUCHY,
    MIXTURE;

    static double[] draw(Options given, int count, Rng rng) {
      Errors law = given.choice("errors", Errors.class).orElse(NORMAL);
      double[] values = new double[count];
      Arrays.setAll(values, unused -> law.next(rng));
      return values;
    }

    private double next(Rng rng) {
      double normal = rng.nextNormal();
      return switch (this) {
        case NORMAL -> normal;
        case T3 -> normal * Math.sqrt(3) / Vectors.norm(rng.normals(3));
        case CAUCHY -> normal / rng.nextNormal();
        case MIXTURE -> 2 * rng.nextInt(2) - 1 + 0.25 * normal;
      };
    }
  }

  private enum Coefficients {
    FIXED,
    POSITIVE,
    SYMMETRIC
  }

  /** Section 5.2.1: cluster effects in the covariate and the errors. */
  private static Sample oneWay(Options given, double effect, Rng rng) {
    int clusters = given.count("clusters", 2, MOST).orElse(10);
    int size = given.count("cluster_size", 1, MOST).orElse(30);
    int rows = Scenario.rows((long) clusters * size, 3);
    double clusterSd = Scenario.number(given, "cluster_sd", 1, 0, 1000);
    boolean heteroskedastic = given.flag("heteroskedastic").orElse(false);
    Covariate law = Covariate.from(given);
    double[] centres = law.draw(clusters, rng);
    double[] shocks = rng.normals(clusters);
    double[] x = rng.normals(rows);
    double[] y = rng.normals(rows);
    for (int row = 0; row < rows; row++) {
      x[row] += (law == Covariate.LOGNORMAL ? 0.5 : 1) * centres[row / size];
      double error = y[row] + clusterSd * shocks[row / size];
      y[row] = effect * x[row] + (heteroskedastic ? 1 + 3 * Math.abs(x[row]) * error : error);
    }
    return new Sample(rows)
        .id("cluster", row -> 1 + row / size)
        .outcome("y", y)
        .regressor("x", x)
        .clusteredBy("cluster")
        .test("x", 0);
  }

  /** Section 5.2.2: two groups with unequal variances, in clusters with the same mix of both. */
  private static Sample behrensFisher(Options given, double effect, Rng rng) {
    int treated = given.count("treated", 1, MOST).orElse(3);
    int controls = given.count("controls", 1, MOST).orElse(27);
    int rows = Scenario.rows((long) treated + controls, 3);
    double controlSd = Scenario.number(given, "control_sd", 1, 0, 1000);
    int clusters = ArithmeticUtils.gcd(treated, controls);
    double[] y = Errors.draw(given, rows, rng);
    Arrays.setAll(y, row -> row < treated ? effect + y[row] : controlSd * y[row]);
    Sample sample =
        new Sample(rows).id("cluster", row -> 1 + row % clusters).clusteredBy("cluster");
    return sample
        .outcome("y", y)
        .regressor("d", sample.each(row -> row < treated ? 1 : 0))
        .test("d", 0);
  }

  /** Section 5.3: undirected pairs, regressed on the distance between their nodes. */
  private static Sample dyadicDistance(Options given, double effect, Rng rng) {
    int nodes = given.count("nodes", 3, MOST).orElse(25);
    int rows = Scenario.rows(nodes * (nodes - 1L) / 2, 4);
    double[] places = Covariate.from(given).draw(nodes, rng);
    double[] shocks = Errors.draw(given, nodes, rng);
    int[] from = new int[rows];
    int[] to = new int[rows];
    double[] x = new double[rows];
    double[] y = rng.normals(rows);
    int row = 0;
    for (int i = 1; i < nodes; i++) {
      for (int j = 0; j < i; j++, row++) {
        from[row] = i + 1;
        to[row] = j + 1;
        x[row] = Math.abs(places[i] - places[j]);
        y[row] += 1 + (1 + effect) * x[row] + shocks[i] + shocks[j];
      }
    }
    Sample sample = new Sample(rows).id("i", from).id("j", to).dyadic("i", "j");
    return sample.outcome("y", y).regressor("x", x).test("x", 1);
  }

  /** Section 6.1: Toeplitz columns, of which the first few are active and the last is tested. */
  private static Sample highDimensional(Options given, double effect, Rng rng) {
    int columns = given.count("columns", 2, 100_000).orElse(500);
    int rows = Scenario.rows(given.count("rows", 3, MOST).orElse(100), columns + 1);
    int active = given.count("active", 0, columns - 1).orElse(Math.min(3, columns - 1));
    double signal = Scenario.number(given, "signal", 1, 0, 1000);
    double rho = Scenario.number(given, "rho", 0.9, -1, 1);
    Coefficients law = given.choice("coefficients", Coefficients.class).orElse(Coefficients.FIXED);
    double[] y = Errors.draw(given, rows, rng);
    Sample sample = new Sample(rows).outcome("y", y);
    double[] previous = rng.normals(rows);
    for (int j = 0; j < columns; j++) {
      double[] x = rng.normals(rows);
      Vectors.scale(x, Math.sqrt(1 - rho * rho));
      Vectors.addScaled(x, rho, previous);
      if (j < active) {
        double share =
            switch (law) {
              case FIXED -> 1;
              case POSITIVE -> rng.nextDouble();
              case SYMMETRIC -> 2 * rng.nextDouble() - 1;
            };
        Vectors.addScaled(y, signal * share, x);
      }
      sample.regressor("x" + (j + 1), x);
      previous = x;
    }
    Vectors.addScaled(y, effect, previous);
    return sample.test("x" + columns, 0);
  }

  /** Section 6.2: one series whose errors are a first-order autoregression from zero. */
  private static Sample autocorrelated(Options given, double effect, Rng rng) {
    int rows = Scenario.rows(given.count("periods", 3, MOST).orElse(100), 3);
    double[] x =
        accumulate(
            Covariate.from(given).draw(rows, rng),
            Scenario.number(given, "covariate_rho", 0, -1, 1));
    double[] y =
        accumulate(Errors.draw(given, rows, rng), Scenario.number(given, "rho", 0.3, -1, 1));
    Vectors.addScaled(y, effect, x);
    return new Sample(rows)
        .id("t", row -> row + 1)
        .outcome("y", y)
        .regressor("x", x)
        .argument("order_by", "t")
        .test("x", 0);
  }

  private static double[] accumulate(double[] shocks, double rho) {
    for (int t = 1; t < shocks.length; t++) {
      shocks[t] += rho * shocks[t - 1];
    }
    return shocks;
  }
}
