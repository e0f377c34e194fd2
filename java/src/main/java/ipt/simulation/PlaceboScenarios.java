package ipt.simulation;

import ipt.numeric.Vectors;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;

/** The designs of Hagemann's Examples 5.1 and 5.2: few clusters, treated as a whole. */
final class PlaceboScenarios {
  private static final int COVARIATES = 5;
  private static final int MOST_CLUSTERS = 10_000;
  private static final Set<String> PARAMETERS = Set.of("treated", "controls", "dependence");

  private PlaceboScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "placebo_linear", PARAMETERS, (given, effect, rng) -> draw(given, effect, false, rng)),
        new Scenario(
            "placebo_probit", PARAMETERS, (given, effect, rng) -> draw(given, effect, true, rng)));
  }

  private static Sample draw(Options given, double effect, boolean binary, Rng rng) {
    int treated = given.count("treated", 1, MOST_CLUSTERS).orElse(3);
    int[] sizes = new int[treated + given.count("controls", 1, MOST_CLUSTERS).orElse(3)];
    int dependence = given.count("dependence", 0, 14).orElse(10);
    Arrays.setAll(sizes, cluster -> binary ? 350 + rng.nextInt(151) : 15 + rng.nextInt(11));
    int rows = Scenario.rows(Arrays.stream(sizes).asLongStream().sum(), COVARIATES + 3);
    int[] ids = new int[rows];
    int[] treatment = new int[rows];
    double[] y = new double[rows];
    double[][] x = new double[COVARIATES][rows];
    int start = 0;
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      boolean isTreated = cluster < treated;
      int end = start + sizes[cluster];
      Arrays.fill(ids, start, end, cluster + 1);
      Arrays.fill(treatment, start, end, isTreated ? 1 : 0);
      double spread = isTreated || binary ? 1 : Math.sqrt(2);
      fill(y, start, end, dependence, () -> spread * rng.nextNormal());
      for (double[] covariate : x) {
        // A chi-squared with two degrees of freedom is twice an exponential.
        fill(
            covariate,
            start,
            end,
            dependence,
            () -> isTreated ? rng.nextNormal() : -2 * StrictMath.log1p(-rng.nextDouble()) - 2);
        Vectors.addScaled(y, 1, covariate, start, end);
      }
      start = end;
    }
    for (int row = 0; row < rows; row++) {
      double latent = y[row] + effect * treatment[row];
      y[row] = binary ? (latent > 0 ? 1 : 0) : latent;
    }
    Sample sample = new Sample(rows).id("cluster", ids).id("treated", treatment).outcome("y", y);
    for (int column = 0; column < COVARIATES; column++) {
      sample.regressor("x" + (column + 1), x[column]);
    }
    return sample.clusteredBy("cluster").argument("treatment", "treated").test("treated", 0);
  }

  /**
   * Fills a cluster's rows with means of {@code dependence + 1} neighbours on a circle of draws.
   */
  private static void fill(
      double[] column, int start, int end, int dependence, DoubleSupplier source) {
    double[] draws = new double[end - start];
    Arrays.setAll(draws, unused -> source.getAsDouble());
    for (int row = 0; row < draws.length; row++) {
      for (int ahead = 0; ahead <= dependence; ahead++) {
        column[start + row] += draws[(row + ahead) % draws.length] / (dependence + 1);
      }
    }
  }
}
