package ipt.invariant;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.inference.ConfidenceSet;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.invariant.Example.Kind;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The Anderson-Rubin test against its definition: a test of the instruments on y - bD. */
class InstrumentsTest {
  private static final Work WORK = new Work(1);
  private static final Level LEVEL = new Level(0.8);
  private static final InvariantTest USUAL = InvariantTest.withDefaults();

  /** Makes "d" endogenous, and adds instruments with these effects on it and directly on y. */
  private static Model instrumented(Model model, long seed, double[] onD, double... onY) {
    Rng rng = new Rng(seed);
    double[] d = model.regressors().get(model.regressors().size() - 1).values();
    Vectors.addScaled(d, 0.5, model.outcome());
    List<Regressor> instruments = new ArrayList<>();
    for (int j = 0; j < onD.length; j++) {
      double[] z = rng.normals(model.rows());
      Vectors.addScaled(d, onD[j], z);
      Vectors.addScaled(model.outcome(), j < onY.length ? onY[j] : 0, z);
      instruments.add(Regressor.of("z" + j, z));
    }
    Vectors.addScaled(model.outcome(), 2, d);
    return model.withInstruments(List.of("d"), instruments);
  }

  private static TermResult byDefinition(Model model, InvariantTest test, double b) {
    List<Regressor> columns = new ArrayList<>(model.regressors());
    double[] outcome = model.outcome().clone();
    Vectors.addScaled(outcome, -b, columns.remove(columns.size() - 1).values());
    List<Regressor> instruments = model.instruments().excluded();
    columns.addAll(instruments);
    Question question =
        Question.about().withTerms(Regressor.names(instruments)).with(LEVEL).withoutIntervals();
    return test.withJoint(instruments.size() > 1)
        .test(
            model.withoutInstruments().withRegressors(columns).withOutcome(outcome), question, WORK)
        .rows()
        .get(0);
  }

  @Property(tries = 50, seed = "1")
  void thePValueIsThatOfTheInstrumentsOnTheShiftedOutcome(
      @ForAll Kind kind,
      @ForAll Method method,
      @ForAll @IntRange(min = 1, max = 3) int count,
      @ForAll long seed) {
    Example example = Example.of(kind, seed);
    Rng rng = new Rng(seed + 1);
    Model model = instrumented(example.model(), seed + 2, Vectors.filled(count, rng.nextInt(3)));
    if (method != Method.EXACT && rng.nextInt(2) == 0) {
      model = model.withWeights(Arrays.stream(rng.normals(model.rows())).map(Math::exp).toArray());
    }
    if (rng.nextInt(2) == 0) {
      model =
          model.withFixedEffects(
              model.design().ids().stream().limit(1).map(FixedEffect::of).toList());
    }
    InvariantTest test =
        example
            .test()
            .with(method)
            .withRepeats(1 + rng.nextInt(4) / 3)
            .withStudentize(method != Method.EXACT && count == 1 && rng.nextInt(2) == 0);
    TermResult row =
        test.test(model, Question.about().withNulls(1.7).with(LEVEL), WORK).rows().get(0);
    TermResult wanted = byDefinition(model, test, 1.7);
    assertEquals("d", row.term());
    assertEquals(wanted.pValue(), row.pValue());
    assertEquals(wanted.statistic(), row.statistic(), 1e-8 * (1 + wanted.statistic()));
    PValueCurve saved = InvariantCurve.restore(row.curve().save());
    assertEquals(row.set(), saved.set(LEVEL));
    for (double b : new double[] {2 + rng.nextNormal(), -300}) {
      assertEquals(byDefinition(model, test, b).pValue(), saved.pValue(b));
    }
    for (int i = 0; i < 200; i++) {
      double b = 2 + Math.tan(Math.PI * rng.nextDouble());
      assertEquals(!LEVEL.rejects(saved.pValue(b)), row.set().contains(b), "at " + b);
    }
  }

  private static TestResult onGrid(double[] onD, double... onY) {
    Model grid = Example.noise(Example.clustered(Example.ids(cell -> 1, 20, 20)));
    return USUAL.test(instrumented(grid, 2, onD, onY), Question.about(), WORK);
  }

  private static void assertWarns(TestResult result, String words) {
    assertTrue(result.notes().warnings().stream().anyMatch(note -> note.contains(words)), words);
  }

  @Test
  void theSetCanBeAnIntervalRaysEverythingOrEmpty() {
    TestResult strong = onGrid(new double[] {1e4});
    assertEquals(1, strong.rows().get(0).set().pieces().size());
    assertEquals(2, strong.rows().get(0).interval().low(), 1e-4);
    assertEquals(2, strong.rows().get(0).interval().high(), 1e-4);
    assertTrue(strong.glanceExtras().number("first.stage.f") > 1000);

    TermResult rays = onGrid(new double[] {0}, 1).rows().get(0);
    assertEquals(Interval.WHOLE_LINE, rays.interval());
    assertFalse(rays.set().contains(2));
    assertEquals(rays.set().text(), rays.extras().get("conf.set"));

    assertEquals(ConfidenceSet.WHOLE_LINE, onGrid(new double[] {0}).rows().get(0).set());
    assertWarns(onGrid(new double[] {0}), "the whole line");
    assertEquals(ConfidenceSet.EMPTY, onGrid(new double[] {1, 1}, 1, -1).rows().get(0).set());
    assertWarns(onGrid(new double[] {1, 1}, 1, -1), "is empty");
  }

  @Test
  void anInstrumentThatIsTheRegressorGivesTheOrdinaryTest() {
    Model model = Example.of(Kind.TWO_WAY, 1).model();
    Model same =
        model.withInstruments(
            List.of("d"), List.of(Regressor.of("z", model.regressors().get(2).values())));
    TermResult wanted = USUAL.test(model, Question.about("d"), WORK).rows().get(0);
    TermResult row = USUAL.test(same, Question.about(), WORK).rows().get(0);
    assertEquals(wanted.pValue(), row.pValue());
    assertEquals(wanted.interval().low(), row.interval().low(), 1e-8);
    assertEquals(wanted.interval().high(), row.interval().high(), 1e-8);
  }

  @Test
  void theEstimatesAreTwoStageOnTheRowsKeptAndOnAll() {
    Model model =
        instrumented(Example.of(Kind.UNEQUAL_CLUSTERS, 1).model(), 2, new double[] {1, 1});
    TestResult result = USUAL.test(model, Question.about(), WORK);
    int[] generator = Example.generators(result).get(0);
    int[] kept = IntStream.range(0, model.rows()).filter(row -> generator[row] >= 0).toArray();
    assertTrue(kept.length < model.rows());
    TermResult row = result.rows().get(0);
    assertEquals(Fit.of(model.select(kept), WORK).coefficient(2), row.estimate(), 1e-10);
    assertEquals(Fit.of(model, WORK).coefficient(2), row.extras().get("estimate.all"));
  }

  @Test
  void whatCannotBeTestedIsRefused() {
    Model model = instrumented(Example.of(Kind.TWO_WAY, 1).model(), 2, new double[] {1, 1});
    assertRefuses("only the coefficient of the endogenous", USUAL, model, "x");
    assertRefuses("several instruments", USUAL.withStudentize(true), model);
    assertRefuses(
        "one endogenous",
        USUAL,
        model.withInstruments(List.of("x", "d"), model.instruments().excluded()));
  }

  private static void assertRefuses(
      String words, InvariantTest test, Model model, String... terms) {
    String message =
        assertThrows(IptException.class, () -> test.test(model, Question.about(terms), WORK))
            .getMessage();
    assertTrue(message.contains(words), message);
  }
}
