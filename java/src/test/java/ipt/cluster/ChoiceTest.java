package ipt.cluster;

import static ipt.cluster.Samples.WORK;
import static ipt.cluster.Samples.around;
import static ipt.cluster.Samples.column;
import static ipt.cluster.Samples.factor;
import static ipt.cluster.Samples.panel;
import static ipt.robust.Examples.assertWarns;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.Draws;
import ipt.inference.Interval;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.OutcomeFamily;
import ipt.regression.Regressor;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each line of the table by which the method is chosen. */
class ChoiceTest {
  private final Rng rng = new Rng(1);

  private static TestResult assertChooses(String method, String reason, Model model) {
    String term = model.regressors().size() == 1 ? model.name(0) : "d";
    TestResult result =
        ClusterTest.withDefaults().withDraws(199).test(model, Question.about(term), WORK);
    assertEquals(method, result.rows().get(0).method().orElseThrow());
    assertTrue(
        String.join(" ", result.notes().all()).contains(reason), result.notes().all().toString());
    return result;
  }

  private static double effective(TestResult result) {
    return (Double) result.rows().get(0).extras().get("effective.clusters");
  }

  private Model pairs(int nodes, double observed) {
    int[] cells =
        IntStream.range(0, nodes * nodes)
            .filter(cell -> cell / nodes != cell % nodes && rng.nextDouble() < observed)
            .toArray();
    return around(
        rng.normals(cells.length),
        Design.dyadic(
            factor("from", cells.length, row -> cells[row] / nodes),
            factor("to", cells.length, row -> cells[row] % nodes)),
        rng);
  }

  private Model national(boolean yearIsCluster) {
    Factor state = factor("state", 300, row -> row / 15);
    Factor year = factor("year", 300, row -> row % 15);
    double[] series = rng.normals(15);
    return around(
        column(300, row -> series[row % 15]),
        yearIsCluster
            ? Design.clustered(state, year)
            : Design.clustered(state).withTime(List.of(year)),
        rng);
  }

  @Test
  void crossedClustersAndPairsArePermuted() {
    assertChooses("permute", "more than one way", pairs(15, 0.9));
    Design crossed =
        Design.clustered(factor("a", 120, row -> row / 10), factor("b", 120, row -> row % 10));
    assertChooses("permute", "more than one way", around(rng.normals(120), crossed, rng));
  }

  @Test
  void periodsNamedAsClustersStayInPlace() {
    Model model = panel(30, 8, 15, rng);
    Design named = Design.clustered(model.design().ids().get(0), model.design().time().get(0));
    TestResult result = assertChooses("permute", "looks like periods", model.withDesign(named));
    assertTrue(result.guarantee().contains("with `year` in place"), result.guarantee());
  }

  @Test
  void aSparseArrayGetsTheJackknife() {
    TestResult result = assertChooses("jackknife", "cells are missing", pairs(30, 0.2));
    assertTrue(result.guarantee().startsWith("Asymptotic"), result.guarantee());
  }

  @Test
  void aNationalSeriesUnderTwoWayClusteringGetsTheJackknife() {
    assertChooses("jackknife", "leaves the regressor as it was", national(true));
  }

  @Test
  void aNationalSeriesUnderOneWayClusteringIsWarnedOf() {
    assertWarns(assertChooses("sign", "many clusters", national(false)), "second cluster column");
  }

  @Test
  void poissonOnPairsGetsTheJackknife() {
    Model model = pairs(12, 1);
    assertChooses(
        "jackknife",
        "large flows",
        model
            .withOutcome(Arrays.stream(model.outcome()).map(Math::exp).toArray())
            .withFamily(OutcomeFamily.POISSON));
  }

  @Test
  void fewTreatedClustersArePermuted() {
    assertWarns(
        assertChooses("permute", "so few", panel(40, 6, 5, rng)), "Fewer than six clusters");
    assertEquals(
        List.of(),
        assertChooses("permute", "so few", panel(40, 6, 8, rng)).notes().warnings().stream()
            .filter(warning -> warning.contains("Fewer"))
            .toList());
  }

  @Test
  void aTermThatHalfTheClustersCarryGetsSigns() {
    TestResult result = assertChooses("sign", "many clusters", panel(40, 6, 20, rng));
    assertEquals(40, effective(result), 1);
    assertTrue(
        result.guarantee().startsWith("Finite-sample at twice the level"), result.guarantee());
  }

  @Test
  void fiveHundredEffectiveUnitsGetSigns() {
    TestResult result =
        assertChooses("sign", "many rows", around(rng.normals(3000), Design.none(), rng));
    assertTrue(effective(result) > 500 && effective(result) < 1500);
  }

  @Test
  void aTermThatAMinorityCarriesGetsBoth() {
    assertChooses("both", "unevenly", panel(100, 4, 16, rng));
  }

  @Test
  void permutationsThatAbsorbHundredsOfEffectsAreNoGuardForFiftyClustersOrMore() {
    Design design = Design.clustered(factor("cluster", 10_400, row -> row / 26));
    Model model = around(column(10_400, row -> row / 26 < 70 ? 1 : 0), design, rng);
    FixedEffect crossing = FixedEffect.of(factor("other", 10_400, row -> rng.nextInt(320)));
    assertChooses("sign", "make permutations slow", model.withFixedEffects(List.of(crossing)));
  }

  @Test
  void aTermThatPermutationsLeaveInPlaceGetsSigns() {
    // The intercept's information follows the clusters' sizes, which are very unequal.
    int[] cluster = IntStream.range(0, 400).map(row -> row < 360 ? row / 90 : row / 2).toArray();
    Model model = Model.of(rng.normals(400), List.of(Regressor.intercept("1", 400)));
    assertChooses(
        "sign",
        "leaves the regressor",
        model.withDesign(Design.clustered(Factor.of("g", cluster))));
  }

  @Test
  void anInterceptAloneGetsSignsEvenInEightClusters() {
    Model model = Model.of(rng.normals(40), List.of(Regressor.intercept("1", 40)));
    TestResult result =
        assertChooses(
            "sign",
            "many clusters",
            model.withDesign(Design.clustered(factor("g", 40, row -> row / 5))));
    assertTrue(Double.isFinite(result.rows().get(0).interval().low()));
  }

  @Test
  void aLoneTreatedClusterAmongUnequalOnesMeetsEnoughOthers() {
    int[] cluster =
        IntStream.range(0, 60).flatMap(g -> IntStream.range(0, 5 + g / 2).map(row -> g)).toArray();
    Model model =
        around(
            column(cluster.length, row -> cluster[row] == 30 ? 1 : 0),
            Design.clustered(Factor.of("g", cluster)),
            rng);
    TestResult result = assertChooses("permute", "so few", model);
    assertTrue(
        result.minPValue() < 0.05, "In runs of eight it would be 1/8: " + result.minPValue());
    assertWarns(result, "Fewer than six");
  }

  private Model matchedPairs(int pairs, int treatedPairs) {
    int rows = 10 * pairs;
    return around(
            column(rows, row -> row / 5 % 2 == 0 && row / 10 < treatedPairs ? 1 : 0),
            Design.clustered(factor("school", rows, row -> row / 5)),
            rng)
        .withFixedEffects(List.of(FixedEffect.of(factor("pair", rows, row -> row / 10))));
  }

  @Test
  void matchedPairsAreTheUnitsOfTheSigns() {
    TermResult row =
        assertChooses("sign", "16 levels of `pair`", matchedPairs(16, 16)).rows().get(0);
    assertTrue(Double.isFinite(row.interval().low()) && Double.isFinite(row.interval().high()));
  }

  @Test
  void threeTreatedSchoolsInPairsCannotReject() {
    TestResult result = assertChooses("permute", "so few", matchedPairs(16, 3));
    assertEquals(Interval.WHOLE_LINE, result.rows().get(0).interval());
    assertWarns(result, "cannot reject at the 5% level");
  }

  @Test
  void theShareOfBlindSplitsIsThatOfSplitsWithoutATreatedCluster() {
    for (int treated : new int[] {6, 11, 20}) {
      Factor cluster = factor("cluster", 120, row -> row / 3);
      Model model =
          around(column(120, row -> row / 3 < treated ? 1 : 0), Design.clustered(cluster), rng);
      Frame frame = Frame.of(model, Question.about("d"), false, new Notes(), WORK);
      Signs signs = new Randomizations(frame, Grouping.of(model, null, new Notes()), WORK).signs();
      Draws probes = Draws.ofSigns(40, 4096, 7).withIdentity();
      boolean[] blind = new boolean[probes.count()];
      probes.forEach(
          256,
          WORK.quiet(),
          () ->
              (draw, choices) -> {
                double[] flips = new double[40];
                choices.flip(flips);
                blind[draw] =
                    Math.abs(Arrays.stream(flips, 0, treated).sum()) == treated
                        || Math.abs(Arrays.stream(flips, treated, 40).sum()) == 40 - treated;
              });
      assertEquals(
          (double) IntStream.range(0, blind.length).filter(i -> blind[i]).count() / blind.length,
          signs.blindShares(frame.claims(), 7, WORK)[0]);
    }
  }

  @Test
  void theChoiceIgnoresTheOutcomeAndTheSeed() {
    Model model = panel(60, 4, 11, rng);
    assertEquals(
        1,
        IntStream.range(0, 8)
            .mapToObj(
                seed ->
                    ClusterTest.withDefaults()
                        .withDraws(19)
                        .withSeed(seed)
                        .test(
                            model.withOutcome(rng.normals(model.rows())),
                            Question.about("d"),
                            WORK))
            .map(result -> result.rows().get(0).method())
            .distinct()
            .count());
  }
}
