package ipt.simulation;

import ipt.design.Design;
import ipt.numeric.Vectors;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The design of Hounyo, Lin and Song's section 5: pairs of nodes whose shocks are AR(1). */
final class OrderedNodeScenarios {
  static final Scenario SCENARIO =
      new Scenario(
          "ordered_nodes", Set.of("n", "k", "rho", "omega", "gamma"), OrderedNodeScenarios::draw);

  private OrderedNodeScenarios() {}

  /** Every coefficient is 1, the first is the intercept, and the last is tested. */
  private static Sample draw(Options given, double effect, Rng rng) {
    int nodes = given.count("n", 3, 100_000).orElse(50);
    int coefficients = given.count("k", 2, 1000).orElse(10);
    double rho = Scenario.number(given, "rho", 0.5, -1, 1);
    double omega = Scenario.number(given, "omega", 1, 0, 1e6);
    double gamma = Scenario.number(given, "gamma", 0.5, 0, 1e6);
    int rows = Scenario.rows((long) nodes * (nodes - 1) / 2, coefficients + 2);
    Sample sample = Sample.ofPairs(nodes);
    Supplier<double[]> variable =
        () -> {
          double[] shocks = InvariantScenarios.autoregressive(1, nodes, rho, rng);
          double[] values = rng.normals(rows);
          Vectors.addScaled(values, omega, sample.sumOfEnds(shocks, shocks));
          return values;
        };
    double[] outcome = Vectors.filled(rows, 1);
    sample.outcome("y", outcome);
    for (int column = 1; column < coefficients; column++) {
      double[] regressor = variable.get();
      Vectors.addScaled(outcome, 1, regressor);
      sample.regressor(column == coefficients - 1 ? "d" : "x" + column, regressor);
    }
    double[] tested = sample.table().doubles("d");
    double[] errors = variable.get();
    for (int row = 0; row < rows; row++) {
      outcome[row] += effect * tested[row] + (1 + gamma * Math.abs(tested[row])) * errors[row];
    }
    List<String> order = IntStream.rangeClosed(1, nodes).mapToObj(Integer::toString).toList();
    return sample
        .design(data -> Design.dyadic(data.factor("i"), data.factor("j")).withOrder(order))
        .test("d", 1);
  }
}
