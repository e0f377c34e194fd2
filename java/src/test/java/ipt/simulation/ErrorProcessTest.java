package ipt.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the errors' covariances to their formulas. */
class ErrorProcessTest {
  private static final int DRAWS = 40_000;
  private static final int[] I = {0, 0, 0, 1, 1, 2};
  private static final int[] J = {1, 1, 2, 2, 2, 3};
  private static final int[] T = {0, 2, 0, 0, 1, 1};
  private static final double[] X = {-1, 1, 0, 0, 2, -2};

  private static ErrorProcess process(Design design, Bundle options) {
    Model model = Model.of(X, List.of(Regressor.of("x", X))).withDesign(design);
    return new ErrorProcess(model, X, new Options(options));
  }

  private static void assertCovariance(
      ErrorProcess process, ToDoubleBiFunction<Integer, Integer> expected) {
    double[][] sums = new double[X.length][X.length];
    Rng rng = new Rng(1);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] errors = process.draw(rng);
      for (int a = 0; a < X.length; a++) {
        Vectors.addScaled(sums[a], errors[a] / DRAWS, errors);
      }
    }
    for (int a = 0; a < X.length; a++) {
      for (int b = 0; b < X.length; b++) {
        assertEquals(expected.applyAsDouble(a, b), sums[a][b], 0.04, a + ", " + b);
      }
    }
  }

  private static int same(int a, int b) {
    return a == b ? 1 : 0;
  }

  @Test
  void crossedClustersShareTheirShocksAndReplicatesDoNotShareTheirOwn() {
    assertCovariance(
        process(
            Design.clustered(Factor.of("i", I), Factor.of("j", J)),
            new Bundle().put("cluster_share", 0.6)),
        (a, b) -> 0.3 * (same(I[a], I[b]) + same(J[a], J[b])) + 0.4 * same(a, b));
  }

  @Test
  void pairsShareANodeAtEitherEndAndFadeOverGapsInTime() {
    Design design =
        Design.dyadic(Factor.of("i", I), Factor.of("j", J)).withTime(List.of(Factor.of("t", T)));
    assertCovariance(
        process(design, new Bundle().put("serial_correlation", 0.6)),
        (a, b) -> {
          int nodes = same(I[a], I[b]) + same(J[a], J[b]) + same(I[a], J[b]) + same(J[a], I[b]);
          return Math.pow(0.6, Math.abs(T[a] - T[b])) * (0.25 * nodes + 0.5 * same(nodes, 2));
        });
  }

  @Test
  void aClusterColumnOfYearsIsTimeAndALaterTimeColumnSplitsTheSeries() {
    assertCovariance(
        process(Design.clustered(Factor.of("j", J), Factor.of("year", T)), new Bundle()),
        (a, b) -> {
          // Rows 2 and 3 are replicates, so no row's own shock carries over.
          return 0.5 * same(J[a], J[b]) * Math.pow(0.8, Math.abs(T[a] - T[b])) + 0.5 * same(a, b);
        });
    Design products =
        Design.clustered(Factor.of("i", I))
            .withTime(List.of(Factor.of("t", T), Factor.of("product", J)));
    assertCovariance(
        process(products, new Bundle()),
        (a, b) -> same(I[a], I[b]) * same(J[a], J[b]) * Math.pow(0.8, Math.abs(T[a] - T[b])));
  }

  @Test
  void periodsFollowTheirOwnOrderAndNotTheAlphabet() {
    Factor months = Factor.inOwnOrder("month", T, new String[] {"Jan", "Feb", "Mar"});
    Design design = Design.clustered(Factor.of("i", I), Factor.of("j", J));
    assertArrayEquals(
        process(design.withTime(List.of(Factor.of("t", T))), new Bundle()).draw(new Rng(1)),
        process(design.withTime(List.of(months)), new Bundle()).draw(new Rng(1)));
  }

  @Test
  void theSpreadFollowsTheTermAndKeepsAMeanSquareOfOne() {
    double[] variances =
        Arrays.stream(X).map(x -> Math.pow(1 + 2 * Math.abs(x) / Math.sqrt(10 / 6.0), 2)).toArray();
    assertCovariance(
        process(Design.none(), new Bundle().put("heteroskedasticity", 2)),
        (a, b) -> same(a, b) * variances[a] * 6 / Vectors.sum(variances));
  }

  @Test
  void heavyTailsHaveTheirQuartiles() {
    Rng rng = new Rng(1);
    double[] medians =
        Arrays.stream(ErrorProcess.Law.values())
            .mapToDouble(
                law ->
                    Vectors.median(
                        IntStream.range(0, DRAWS)
                            .mapToDouble(draw -> Math.abs(law.next(rng)))
                            .toArray()))
            .toArray();
    assertArrayEquals(new double[] {0.6745, 0.7649 / Math.sqrt(3), 1}, medians, 0.025);
  }

  @Test
  void outcomesHaveTheEffectAndResidualsOfTheUsersSizeInAnyRowOrder() {
    Options none = new Options(new Bundle());
    Model model = Scenario.named("weighted_panel").draw(none, 3, new Rng(1)).model();
    Options options = new Options(new Bundle().put("term", "d").put("null", 1));
    Work work = new Work(1);
    RedrawnErrors errors = new RedrawnErrors(model, options, new Notes(), work);
    double estimate = 0;
    double size = 0;
    for (int draw = 0; draw < 500; draw++) {
      Fit fit = Fit.of(model.withOutcome(errors.outcome(0.5, Rng.stream(1, draw))), work);
      estimate += fit.coefficient(0) / 500;
      size += fit.residualNorm() / 500;
    }
    assertEquals(1.5, estimate, 0.05);
    assertEquals(1, size / Fit.of(model, work).residualNorm(), 0.05);

    int[] order = new Rng(2).permutation(model.rows());
    assertArrayEquals(
        Vectors.gather(errors.outcome(0, new Rng(3)), order),
        new RedrawnErrors(model.select(order), options, new Notes(), work).outcome(0, new Rng(3)),
        1e-8);
  }
}
