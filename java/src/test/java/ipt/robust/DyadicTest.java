package ipt.robust;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Literal.assertCovariance;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Absorber;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class DyadicTest {
  /** Returns the distinct ranks of each row's nodes, the lower first. */
  private static int[][] ends(Model model) {
    Design design = model.design();
    return IntStream.range(0, model.rows())
        .mapToObj(
            row ->
                design.ids().stream()
                    .mapToInt(id -> design.order().indexOf(id.labelOfRow(row)))
                    .distinct()
                    .sorted()
                    .toArray())
        .toArray(int[][]::new);
  }

  private static DoubleStream kernels(int[] ends, int[] others, int bandwidth) {
    return Arrays.stream(ends)
        .boxed()
        .flatMapToDouble(
            r ->
                Arrays.stream(others)
                    .mapToDouble(s -> Math.max(0, 1 - Math.abs(r - s) / (double) bandwidth)));
  }

  private static RealMatrix doubleCount(Literal literal, int[][] ends) {
    return literal.sandwich(
        (i, j) -> ends[i].length == 2 && Arrays.equals(ends[i], ends[j]) ? 1 : 0);
  }

  private static RealMatrix jackknife(Literal literal, int[][] ends, int nodes, int bandwidth) {
    return IntStream.rangeClosed(0, nodes - bandwidth)
        .mapToObj(
            first ->
                literal.shiftSquared(
                    row ->
                        Arrays.stream(ends[row])
                            .anyMatch(r -> r >= first && r < first + bandwidth)))
        .reduce(RealMatrix::add)
        .orElseThrow()
        .scalarMultiply(1.0 / bandwidth);
  }

  private static TestResult run(Model model, Vcov vcov, int bandwidth, boolean correct) {
    return RobustTest.withDefaults()
        .with(vcov)
        .withBandwidth(bandwidth)
        .withCorrection(correct)
        .test(model, Question.about(), WORK);
  }

  @Property(seed = "1", tries = 40)
  void eachFormEqualsItsDefinition(
      @ForAll long seed, @ForAll boolean weighted, @ForAll boolean sparse) {
    Rng rng = new Rng(seed);
    int nodes = sparse ? 40 + rng.nextInt(100) : 8 + rng.nextInt(6);
    int bandwidth = 1 + rng.nextInt(sparse ? 14 : 4);
    Model model = Examples.network(nodes, 150, weighted, rng);
    Literal literal = Literal.of(model);
    int[][] ends = ends(model);
    RealMatrix twice = doubleCount(literal, ends);
    RealMatrix hac = literal.sandwich((i, j) -> kernels(ends[i], ends[j], bandwidth).sum());
    RealMatrix sharing =
        literal.sandwich((i, j) -> kernels(ends[i], ends[j], 1).max().orElseThrow());
    RealMatrix nearest =
        literal.sandwich((i, j) -> kernels(ends[i], ends[j], bandwidth).max().orElseThrow());
    RealMatrix jackknife = jackknife(literal, ends, nodes, bandwidth);
    assertCovariance(sharing, sharing.add(twice), run(model, Vcov.DYADIC, 1, true));
    assertCovariance(nearest, hac, run(model, Vcov.DN, bandwidth, true));
    assertCovariance(hac.subtract(twice), hac, run(model, Vcov.DN_HAC, bandwidth, true));
    assertCovariance(hac, run(model, Vcov.DN_HAC, bandwidth, false));
    assertCovariance(
        jackknife.subtract(twice), jackknife, run(model, Vcov.DN_JACKKNIFE, bandwidth, true));
    assertCovariance(jackknife, run(model, Vcov.DN_JACKKNIFE, bandwidth, false));
    TestResult byNode = run(model, Vcov.DYADIC_JACKKNIFE, 1, true);
    assertCovariance(jackknife(literal, ends, nodes, 1).scalarMultiply(1 - 1.0 / nodes), byNode);
    assertEquals(nodes - 1.0, byNode.rows().get(0).extras().get("df"));
  }

  @Test
  void theJackknifeRemovesNodeEffectsOnceOnAllRows() {
    Model plain = Examples.network(6, 2000, false, new Rng(1));
    FixedEffect nodes =
        FixedEffect.ofNodes(plain.design().ids().get(0), plain.design().ids().get(1));
    Model model = plain.withFixedEffects(List.of(nodes));
    Absorber absorber = new Absorber(List.of(nodes), null);
    UnaryOperator<double[]> demean =
        values -> {
          double[] column = values.clone();
          absorber.absorb(column, WORK);
          return column;
        };
    Literal literal =
        Literal.of(
            Model.of(
                demean.apply(model.outcome()),
                model.regressors().stream()
                    .map(x -> Regressor.of(x.name(), demean.apply(x.values())))
                    .toList()));
    assertCovariance(
        jackknife(literal, ends(model), 6, 2), run(model, Vcov.DN_JACKKNIFE, 2, false));
  }

  @Test
  void aBlockThatHoldsAllOfARegressorTakesTheMoorePenroseEstimate() {
    Model plain = Examples.network(12, 150, false, new Rng(1));
    int[][] ends = ends(plain);
    Model model = Examples.adding(plain, "rest", row -> ends[row][0] == 0 ? 0 : 2);
    TestResult result = run(model, Vcov.DN_JACKKNIFE, 2, false);
    assertCovariance(jackknife(Literal.of(model), ends, 12, 2), result);
    Examples.assertWarns(result, "cannot identify `(Intercept)` and `rest`");
  }

  @Test
  void theBandwidthFollowsThePapersRule() {
    int nodes = 400;
    Set<Integer> chosen = new HashSet<>();
    for (int seed = 0; seed < 12; seed++) {
      Rng rng = new Rng(seed);
      Model drawn = Examples.network(nodes, 1500, false, rng);
      int[][] ends = ends(drawn);
      double[] shocks = rng.normals(nodes);
      for (int r = 1; r < nodes; r++) {
        shocks[r] += seed / 12.0 * shocks[r - 1];
      }
      double[] y = drawn.outcome().clone();
      Arrays.setAll(
          y, row -> y[row] + 2 * Arrays.stream(ends[row]).mapToDouble(r -> shocks[r]).sum());
      Model model = drawn.withOutcome(y);
      int expected = ruleOfAppendixC(model, ends, nodes);
      chosen.add(expected);
      assertEquals(
          expected,
          RobustTest.withDefaults()
              .test(model, Question.about(), WORK)
              .glanceExtras()
              .number("bandwidth"));
    }
    assertTrue(chosen.size() > 3 && chosen.contains(10), chosen.toString());
  }

  private static int ruleOfAppendixC(Model model, int[][] ends, int nodes) {
    double[] residuals = Fit.of(model, WORK).residuals();
    int most = (int) Math.pow(nodes, 0.4);
    double[] largest = new double[most + 1];
    for (Regressor regressor : model.regressors()) {
      RealVector g = new ArrayRealVector(nodes);
      for (int row = 0; row < ends.length; row++) {
        for (int r : ends[row]) {
          g.addToEntry(r, regressor.values()[row] * residuals[row]);
        }
      }
      g.mapSubtractToSelf(Vectors.sum(g.toArray()) / nodes);
      for (int h = 1; h <= most; h++) {
        largest[h] =
            Math.max(
                largest[h],
                Math.abs(g.getSubVector(0, nodes - h).cosine(g.getSubVector(h, nodes - h))));
      }
    }
    return IntStream.rangeClosed(1, most - 4)
        .filter(
            h ->
                Arrays.stream(largest, h, h + 5)
                    .allMatch(rho -> rho < Math.sqrt(Math.log(nodes) / nodes)))
        .findFirst()
        .orElse(most);
  }

  @Test
  void theOrderMustListEachNodeOnce() {
    Model model = Examples.network(4, 40, false, new Rng(1));
    Examples.assertRefuses(() -> ordered(model, "0", "1", "3"), "`order` misses 1 node", "\"2\"");
    Examples.assertRefuses(
        () -> ordered(model, "0", "1", "2", "1", "3"), "`order` repeats", "\"1\"");
    TestResult extra = ordered(model, "2", "9", "0", "1", "3");
    assertEquals(
        ordered(model, "2", "0", "1", "3").rows().get(0).stdError(),
        extra.rows().get(0).stdError());
    assertTrue(extra.notes().all().get(0).contains("\"9\""));
    Examples.assertRefuses(() -> run(model, Vcov.DN, 3, true), "`bandwidth` must be at most 2");
  }

  private static TestResult ordered(Model model, String... labels) {
    return RobustTest.withDefaults()
        .test(model.withDesign(model.design().withOrder(List.of(labels))), Question.about(), WORK);
  }
}
