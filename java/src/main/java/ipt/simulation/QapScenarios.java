package ipt.simulation;

import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The designs of section 6 of Shi and Ding: complete undirected networks of pairwise averages. */
final class QapScenarios {
  private static final int MOST_NODES = 20_000;

  private QapScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario("qap_correlation", Set.of("nodes", "setting"), QapScenarios::correlation),
        new Scenario("qap_regression", Set.of("nodes"), QapScenarios::regression));
  }

  /** Section 6.1: two features of a node that are uncorrelated but not independent. */
  private static Sample correlation(Options given, double effect, Rng rng) {
    boolean circle = given.count("setting", 1, 2).orElse(1) == 1;
    double spread = Math.sqrt(StrictMath.sinh(12 * Math.PI) / (24 * Math.PI) - 0.5);
    double[] y = new double[nodes(given)];
    double[] x = new double[y.length];
    for (int node = 0; node < y.length; node++) {
      double angle = 2 * Math.PI * (circle ? rng.nextDouble() : 2 * rng.nextDouble() - 1);
      x[node] = Math.sqrt(2) * StrictMath.cos(angle);
      y[node] =
          effect * x[node]
              + (circle
                  ? Math.sqrt(2) * StrictMath.sin(angle)
                  : StrictMath.sinh(3 * angle) / spread);
    }
    return network(y, x);
  }

  /** Section 6.2: the error's spread follows the control, which is correlated with x. */
  private static Sample regression(Options given, double effect, Rng rng) {
    double[] z = rng.normals(nodes(given));
    double[] x = new double[z.length];
    double[] y = new double[z.length];
    for (int node = 0; node < z.length; node++) {
      x[node] = 0.5 * z[node] + Math.sqrt(0.75) * rng.nextNormal();
      y[node] = effect * x[node] + z[node] + z[node] * rng.nextNormal();
    }
    return network(y, x, z);
  }

  private static int nodes(Options given) {
    return given.count("nodes", 3, MOST_NODES).orElse(50);
  }

  /** Takes the nodes' features y, x and perhaps z, and regresses y's pairs on the others'. */
  private static Sample network(double[]... features) {
    int nodes = features[0].length;
    Scenario.rows((long) nodes * (nodes - 1) / 2, features.length + 1);
    Sample sample = Sample.ofPairs(nodes).test("x", 0);
    sample.outcome("y", ofPairs(features[0], sample)).regressor("x", ofPairs(features[1], sample));
    return features.length > 2 ? sample.regressor("z", ofPairs(features[2], sample)) : sample;
  }

  /** Gives each pair the sum of its nodes' features over √2. */
  private static double[] ofPairs(double[] feature, Sample sample) {
    return Arrays.stream(sample.sumOfEnds(feature, feature))
        .map(sum -> sum / Math.sqrt(2))
        .toArray();
  }
}
