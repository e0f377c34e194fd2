package ipt.invariant;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.invariant.Example.Kind;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TwinTest {
  private static final Work WORK = new Work(2);
  private static final Level LEVEL = new Level(0.8);

  private static void assertMatches(Model model, InvariantTest test, String... terms) {
    TestResult result = test.test(model, Question.about(terms).with(LEVEL), WORK);
    List<Integer> columns =
        Question.about(terms).targets(model).stream().map(Target::column).toList();
    GroupTest statistic =
        new GroupTest(test.method(), test.studentize().orElse(model.isWeighted()), test.joint());
    Twin twin = new Twin(model, Example.generators(result), columns, statistic);
    TermResult row = result.rows().get(0);
    assertEquals(twin.order() - 1, result.draws());
    PValueCurve curve = InvariantCurve.restore(row.curve().save());
    double scale = test.joint() ? 1 : 1 / ((InvariantCurve) curve).profiles().get(0).spread()[0][0];
    Profile profile = ((InvariantCurve) curve).profiles().get(0);
    assertEquals(
        twin.statistic(row.nullValue()),
        row.statistic(),
        1e-8 * row.statistic() + 1e-13 * profile.unit());
    Rng rng = new Rng(5);
    for (int i = 0; i < 6; i++) {
      double[] nulls = rng.normals(terms.length);
      Vectors.scale(nulls, 0.3 * scale);
      assertEquals(twin.pValue(nulls), curve.pValue(nulls), 1e-12);
    }
    if (!test.joint()) {
      assertEnd(twin, row.interval().low(), -scale);
      assertEnd(twin, row.interval().high(), scale);
    }
  }

  private static void assertEnd(Twin twin, double end, double outward) {
    if (Double.isInfinite(end)) {
      assertFalse(LEVEL.rejects(twin.pValue(1e4 * outward)));
      return;
    }
    assertFalse(LEVEL.rejects(twin.pValue(end - 1e-8 * outward)), "just inside");
    for (double step : new double[] {1e-8, 1e-3, 0.03, 1, 100}) {
      assertTrue(LEVEL.rejects(twin.pValue(end + step * outward)), "outside by " + step);
    }
  }

  private static Model weighted(Model model, long seed) {
    return model.withWeights(
        Arrays.stream(new Rng(seed).normals(model.rows())).map(Math::exp).toArray());
  }

  @Property(tries = 90, seed = "1")
  void everyMethodMatchesOnEveryDesign(
      @ForAll Kind kind, @ForAll Method method, @ForAll long seed) {
    Example example = Example.of(kind, seed);
    assertMatches(example.model(), example.test().with(method), "d");
  }

  @Property(tries = 60, seed = "2")
  void weightedAndStudentizedFormsMatch(
      @ForAll Kind kind,
      @ForAll boolean paired,
      @ForAll boolean weights,
      @ForAll boolean studentize,
      @ForAll long seed) {
    Example example = Example.of(kind, seed);
    assertMatches(
        weights ? weighted(example.model(), seed + 1) : example.model(),
        example
            .test()
            .with(paired ? Method.PAIRED : Method.MINORIZED)
            .withStudentize(studentize || !weights),
        "d");
  }

  @Property(tries = 30, seed = "3")
  void jointTestsMatch(
      @ForAll Kind kind, @ForAll Method method, @ForAll boolean weights, @ForAll long seed) {
    Example example = Example.of(kind, seed);
    assertMatches(
        weights && method != Method.EXACT ? weighted(example.model(), seed + 1) : example.model(),
        example.test().with(method).withJoint(true).withStudentize(false),
        "x",
        "d");
  }

  @Property(tries = 30, seed = "4")
  void sharedAndBadlyScaledColumnsMatch(
      @ForAll Method method, @ForAll @IntRange(min = -12, max = 12) int power, @ForAll long seed) {
    Example example = Example.of(Kind.PANEL, seed);
    Model model = example.model();
    List<Regressor> columns = new ArrayList<>(model.regressors());
    Vectors.scale(columns.get(1).values(), Math.pow(10, -power));
    Vectors.scale(columns.get(2).values(), Math.pow(10, power));
    columns.add(
        Regressor.of(
            "trend",
            Arrays.stream(model.design().time().get(0).codes())
                .mapToDouble(t -> 2000 + t)
                .toArray()));
    assertMatches(model.withRegressors(columns), example.test().with(method), "d");
  }

  @Property(tries = 40, seed = "5")
  void fixedEffectsMatchTheirDummies(
      @ForAll Kind kind, @ForAll Method method, @ForAll boolean weights, @ForAll long seed) {
    Example example = Example.of(kind, seed);
    Model model = example.model();
    Design design = model.design();
    List<FixedEffect> effects = new ArrayList<>();
    if (design.isUndirected()) {
      effects.add(FixedEffect.ofNodes(design.ids().get(0), design.ids().get(1)));
    } else {
      Stream.concat(design.ids().stream(), design.time().stream())
          .map(FixedEffect::of)
          .forEach(effects::add);
    }
    if (method != Method.EXACT) {
      Rng rng = new Rng(seed);
      effects.add(
          FixedEffect.of(
              Factor.of(
                  "unrelated",
                  IntStream.range(0, model.rows()).map(row -> rng.nextInt(3)).toArray())));
    }
    model = model.withFixedEffects(effects);
    assertMatches(
        weights && method != Method.EXACT ? weighted(model, seed + 1) : model,
        example.test().with(method),
        "d");
  }

  @Property(tries = 60, seed = "8")
  void fewTreatedClustersAndAWholeNumberOutcomeMatch(
      @ForAll Method method,
      @ForAll boolean studentize,
      @ForAll @IntRange(min = 1, max = 4) int treated,
      @ForAll long seed) {
    Example example = Example.of(Kind.PANEL, seed);
    Design design = example.model().design();
    Factor state = design.ids().get(0);
    Factor year = design.time().get(0);
    double[] d =
        IntStream.range(0, state.rows())
            .mapToDouble(row -> state.codes()[row] < treated && year.codes()[row] > 2 ? 1 : 0)
            .toArray();
    Model model =
        Model.of(
                Arrays.stream(example.model().outcome()).map(Math::rint).toArray(),
                List.of(Regressor.of("d", d)))
            .withDesign(design)
            .withFixedEffects(List.of(FixedEffect.of(state), FixedEffect.of(year)));
    assertMatches(
        model,
        example.test().with(method).withStudentize(studentize && method != Method.EXACT),
        "d");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 16, 17, 34, 37, 67, 211})
  void cyclesOfEveryKindOfLengthMatch(int order) {
    Model model = Example.noise(Design.clustered(Example.ids(cell -> 2, 2 * order + 9)));
    for (Method method : order < 200 ? Method.values() : new Method[] {Method.PAIRED}) {
      assertMatches(
          model, InvariantTest.withDefaults().with(method).withPermutations(order - 1), "d");
    }
  }

  @Test
  void theInterceptAndAModelWithoutOneMatch() {
    Example example = Example.of(Kind.TWO_WAY, 1);
    Model model = example.model();
    assertMatches(model, example.test(), "(Intercept)");
    assertMatches(model.withRegressors(model.regressors().subList(2, 3)), example.test(), "d");
  }

  @Property(tries = 20, seed = "6")
  void groupsOfTheUsersOwnMatch(@ForAll long seed, @ForAll boolean paired) {
    Model model = Example.noise(Design.clustered(Example.ids(cell -> 1, 5, 8)));
    Rng rng = new Rng(seed);
    List<int[]> generators = new ArrayList<>();
    for (int[] ofClusters : List.of(rng.permutation(5), new int[] {1, 2, 0, 3, 4})) {
      generators.add(
          IntStream.range(0, 40).map(row -> row - row % 5 + ofClusters[row % 5]).toArray());
    }
    assertMatches(
        model,
        InvariantTest.withDefaults()
            .with(paired ? Method.PAIRED : Method.MINORIZED)
            .withGenerators(generators),
        "d");
  }

  @Property(tries = 40, seed = "7")
  void theMedianOfRepeatsIsInvertedExactly(
      @ForAll Kind kind,
      @ForAll Method method,
      @ForAll @IntRange(min = 2, max = 5) int repeats,
      @ForAll long seed) {
    Example example = Example.of(kind, seed);
    TermResult row =
        example
            .test()
            .with(method)
            .withRepeats(repeats)
            .test(example.model(), Question.about("d").with(LEVEL), WORK)
            .rows()
            .get(0);
    List<Profile> profiles = ((InvariantCurve) row.curve()).profiles();
    assertEquals(repeats, profiles.size());
    assertEquals(
        Vectors.median(profiles.stream().mapToDouble(p -> p.pValue(0.0)).toArray()), row.pValue());
    for (double b = -5; b < 5; b += 0.002) {
      assertTrue(
          LEVEL.rejects(row.curve().pValue(b))
              || (row.interval().low() <= b && b <= row.interval().high()));
    }
    for (double end : new double[] {row.interval().low(), row.interval().high()}) {
      assertFalse(
          LEVEL.rejects(row.curve().pValue(Double.isFinite(end) ? end : Math.copySign(1e6, end))));
    }
  }
}
