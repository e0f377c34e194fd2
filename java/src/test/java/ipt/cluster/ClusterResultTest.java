package ipt.cluster;

import static ipt.cluster.Samples.WORK;
import static ipt.cluster.Samples.around;
import static ipt.cluster.Samples.column;
import static ipt.cluster.Samples.factor;
import static ipt.cluster.Samples.panel;
import static ipt.robust.Examples.assertWarns;
import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.Level;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.ColumnRoles;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.regression.SideColumns;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ClusterResultTest {
  private static final ClusterTest TEST = ClusterTest.withDefaults().withDraws(199).withSeed(1);
  private static final Question D = Question.about("d");

  private final Rng rng = new Rng(2);

  private static TermResult row(ClusterTest test, Model model, Question question) {
    return test.test(model, question, WORK).rows().get(0);
  }

  private static void assertSame(TermResult expected, TermResult actual) {
    assertEquals(expected.pValue(), actual.pValue());
    assertEquals(expected.interval().low(), actual.interval().low(), 1e-6);
    assertEquals(expected.interval().high(), actual.interval().high(), 1e-6);
  }

  @Property(seed = "1", tries = 40, shrinking = ShrinkingMode.OFF)
  void withInstrumentsThePValueIsThatOfTheShiftedOutcome(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 2) int instruments,
      @ForAll @IntRange(min = 1, max = 3) int method) {
    Rng stream = new Rng(seed);
    Model model =
        Samples.instrumented(Samples.random(Samples.Array.PANEL, 20, stream), instruments, stream);
    ClusterTest test = TEST.with(List.of(Method.values()).get(method)).withSeed(seed);
    ColumnRoles roles = ColumnRoles.andersonRubin(model, new Notes(), WORK);
    Question ofInstruments = instruments == 1 ? D : Question.about("d", "x");
    TermResult row = row(test, model, Question.about());
    for (double b : new double[] {0, 0.6, -40}) {
      assertEquals(
          row(test.withJoint(instruments > 1), roles.at(b), ofInstruments).pValue(),
          row.curve().pValue(b));
    }
  }

  @Property(seed = "2", tries = 15, shrinking = ShrinkingMode.OFF)
  void rowOrderThreadsOtherTermsAndOriginsChangeNothing(@ForAll long seed) {
    Rng stream = new Rng(seed);
    Model model = Samples.random(Samples.Array.PANEL, 25, stream);
    ClusterTest both = TEST.with(Method.BOTH);
    TermResult expected = row(both, model, D);
    assertEquals(
        expected.interval(),
        both.test(model, Question.about(), new Work(1)).rows().get(0).interval());
    assertSame(expected, row(both, model.select(stream.permutation(model.rows())), D));
    assertSame(
        expected,
        row(both, model.withOutcome(column(model.rows(), i -> model.outcome()[i] + 1e7)), D));
  }

  @Test
  void effectsGiveWhatTheirDummiesWould() {
    Model model = panel(16, 5, 8, rng);
    List<Regressor> columns = new ArrayList<>(model.regressors());
    model.fixedEffects().stream()
        .flatMap(effect -> Arrays.stream(effect.dummies()))
        .forEach(dummy -> columns.add(Regressor.of("dummy" + columns.size(), dummy)));
    Model spelt = model.withFixedEffects(List.of()).withRegressors(columns);
    for (Method method : List.of(Method.SIGN, Method.PERMUTE)) {
      assertSame(row(TEST.with(method), model, D), row(TEST.with(method), spelt, D));
    }
  }

  @Test
  void manyUnitsAreDealtIntoBundles() {
    Model model = around(rng.normals(5000), Design.none(), rng);
    Design bundles = Design.clustered(factor("bundle", 5000, row -> row % UnitProducts.MOST_UNITS));
    ClusterTest signs = TEST.with(Method.SIGN);
    assertSame(row(signs, model.withDesign(bundles), D), row(signs, model, D));
  }

  @Test
  void tooManyCrossingEffectsMakeTheGuaranteeAsymptotic() {
    assertTrue(TEST.test(panel(24, 300, 12, rng), D, WORK).guarantee().startsWith("Finite-sample"));
    String guarantee = TEST.test(panel(24, 301, 12, rng), D, WORK).guarantee();
    assertTrue(guarantee.startsWith("Asymptotic, since the effects of `year`"), guarantee);
  }

  @Test
  void aNestedColumnLeavesTheCoarserOne() {
    Model model = panel(30, 4, 15, rng);
    Factor state = model.design().ids().get(0);
    Factor county = factor("county", 120, row -> row / 2);
    TestResult result = TEST.test(model.withDesign(Design.clustered(county, state)), D, WORK);
    assertSame(row(TEST, model, D), result.rows().get(0));
    assertTrue(result.notes().all().toString().contains("`county` is nested in `state`"));
  }

  @Test
  void countiesMoveWholeAndTheirYearsStayInPlace() {
    Factor county = factor("county", 120, row -> row / 4);
    Factor year = factor("year", 120, row -> row % 4);
    Model model =
        around(rng.normals(120), Design.clustered(factor("state", 120, row -> row / 12)), rng)
            .withEffectColumns(List.of(county, year));
    RowMatching matching =
        new RowMatching(model, Grouping.of(model, null, new Notes()), 1, new Notes());
    int[] images = rng.permutation(10);
    int[] sources = new int[120];
    assertTrue(matching.match(new int[][] {images}, sources));
    assertEquals(120, Arrays.stream(sources).distinct().count());
    assertTrue(county.isNestedIn(Vectors.gather(county.codes(), sources)));
    IntStream.range(0, 120)
        .forEach(
            row ->
                assertEquals(
                    List.of(images[row / 12], row % 4),
                    List.of(sources[row] / 12, sources[row] % 4)));
  }

  @Test
  void rowsOfUnequalClustersAreMatchedByNumber() {
    int[] cluster = {0, 1, 1, 2, 1, 2, 0, 1, 2};
    Model model = around(rng.normals(9), Design.clustered(Factor.of("g", cluster)), rng);
    RowMatching matching =
        new RowMatching(model, Grouping.of(model, null, new Notes()), 1, new Notes());
    int[] sources = new int[9];
    assertFalse(matching.match(new int[][] {{1, 0, 2}}, sources));
    assertEquals(2, Arrays.stream(sources).filter(source -> source < 0).count());
    IntStream.range(0, 9)
        .filter(row -> sources[row] >= 0)
        .forEach(row -> assertEquals(row, sources[sources[row]]));
  }

  private static Model withStrata(Model model, Factor strata) {
    return model.withSide(new SideColumns(Map.of(strata.name(), strata), Map.of()));
  }

  @Test
  void permutationsStayWithinStrata() {
    Model model = panel(6, 4, 2, rng);
    ClusterTest permute = TEST.with(Method.PERMUTE);
    Factor block = factor("block", 24, row -> row / 4 % 2);
    assertEquals(36, permute.withStrata("block").test(withStrata(model, block), D, WORK).draws());
    assertEquals(
        36, permute.test(model.withFixedEffects(List.of(FixedEffect.of(block))), D, WORK).draws());
  }

  @Test
  void badInputNamesItsCause() {
    Model model = panel(6, 4, 2, rng);
    Factor year = model.design().time().get(0);
    assertRefused(
        "`year` varies within `state`",
        () -> TEST.withStrata("year").test(withStrata(model, year), D, WORK));
    assertRefused(
        "only one cluster",
        () -> TEST.test(model.withDesign(Design.clustered(factor("g", 24, row -> 0))), D, WORK));
    assertRefused(
        "needs independent clusters",
        () ->
            TEST.with(Method.SIGN)
                .test(
                    model.withDesign(Design.clustered(model.design().ids().get(0), year)),
                    D,
                    WORK));
    assertRefused(
        "no side",
        () -> TEST.withJoint(true).test(model, Question.about().with(Alternative.LESS), WORK));
    assertWarns(TEST.with(Method.SIGN).test(panel(20, 4, 1, rng), D, WORK), "no draw can see");
    assertWarns(
        TEST.withDraws(9).test(panel(30, 4, 15, rng), D, WORK), "Raise `draws` to at least 19");
  }

  @Test
  void aLevelNearThePValueAsksForMoreDraws() {
    Model model = panel(30, 4, 15, rng);
    TermResult row = row(TEST, model, D);
    double p = row.pValue();
    assertEquals(Math.sqrt(p * (1 - p) / 199), (Double) row.extras().get("p.error"));
    assertWarns(TEST.test(model, D.with(new Level(1 - 0.99 * p)), WORK), "`draws` would settle it");
  }

  @Test
  void aPreparedTestEqualsAFreshOne() {
    Model model = panel(100, 4, 16, rng);
    double[] outcome = rng.normals(model.rows());
    assertSame(
        row(TEST.withSeed(7), model.withOutcome(outcome), D),
        TEST.prepare(model, D, WORK).run(outcome, 7, WORK).rows().get(0));
  }
}
