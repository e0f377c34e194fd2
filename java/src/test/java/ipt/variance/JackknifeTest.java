package ipt.variance;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Examples.assertRefuses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.robust.Examples;
import ipt.robust.RobustTest;
import ipt.robust.Vcov;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class JackknifeTest {
  private static final int ROWS = 80;
  private static final Vcov[] BY_KIND = {Vcov.HC3, Vcov.CR3, Vcov.CR3, Vcov.DYADIC_JACKKNIFE};

  /** Draws independent rows, one or two cluster columns, or pairs. */
  private static Model model(int kind, Rng rng) {
    Model model = Examples.network(9, ROWS, rng.nextInt(2) == 0, rng);
    Factor first = model.design().ids().get(0);
    Factor second = Examples.factor("h", ROWS, 6, rng);
    return (rng.nextInt(2) == 0 ? model : Examples.absorbing(model, second))
        .withDesign(
            List.of(
                    Design.none(),
                    Design.clustered(first),
                    Design.clustered(first, second),
                    model.design())
                .get(kind));
  }

  private static TermResult row(Model model, Question question, boolean joint) {
    return Jackknife.test(model, question, joint, new Notes(), WORK).get(0);
  }

  @Property(seed = "1", tries = 20)
  void rowsAreThoseOfTheDesignsJackknife(
      @ForAll long seed, @ForAll @IntRange(max = 3) int kind, @ForAll boolean joint) {
    Model model = model(kind, new Rng(seed));
    RobustTest test = RobustTest.withDefaults().with(BY_KIND[kind]).withJoint(joint);
    TermResult row = row(model, Question.about(), joint);
    assertEquals(test.test(model, Question.about(), WORK).rows().get(0).pValue(), row.pValue());
    assertEquals(row.pValue(), Jackknife.restore(row.curve().save()).pValue(row.nullValue()));
  }

  @Property(seed = "1", tries = 80)
  void andersonRubinIsTheTestOfTheInstrumentsOnTheShiftedOutcome(
      @ForAll long seed,
      @ForAll @IntRange(max = 3) int kind,
      @ForAll @IntRange(min = 1, max = 3) int instruments,
      @ForAll boolean weak) {
    Rng rng = new Rng(seed);
    Model model = Examples.instrumented(model(kind, rng), instruments, weak ? 0.05 : 1, rng);
    String[] names = Regressor.names(model.instruments().excluded()).toArray(String[]::new);
    TermResult row = row(model, Question.about(), false);
    PValueCurve saved = Jackknife.restore(row.curve().save());
    for (double b : new double[] {0, -0.7, 2, 300}) {
      TermResult reduced = row(Examples.reducedForm(model, b), Question.about(names), true);
      assertEquals(reduced.pValue(), saved.pValue(b), 1e-8);
    }
    assertEquals(row.set(), saved.set(Level.DEFAULT));
    Examples.assertSetInverts(row, Level.DEFAULT);
  }

  @Test
  void setsTakeEveryShape() {
    Set<String> shapes = new HashSet<>();
    for (int seed = 0; seed < 60; seed++) {
      Rng rng = new Rng(seed);
      Model model =
          Examples.instrumented(model(0, rng), 1 + seed % 2, seed % 3 == 0 ? 1 : 0.1, rng);
      ConfidenceSet set = row(model, Question.about().with(new Level(0.7)), false).set();
      shapes.add(set.pieces().size() + (set.hull().isUnbounded(Alternative.TWO_SIDED) ? "u" : ""));
    }
    assertTrue(shapes.containsAll(List.of("0", "1", "1u", "2u")), shapes.toString());
  }

  @Test
  void aSideIsThatOfTheCoefficientWhateverTheInstrumentsSign() {
    for (double strength : new double[] {-2, 2}) {
      Rng rng = new Rng(1);
      Model model = Examples.instrumented(model(1, rng), 1, strength, rng);
      TermResult row = row(model, Question.about().withNulls(-5).with(Alternative.GREATER), false);
      assertTrue(row.pValue() < 0.01 && row.statistic() > 0);
      assertEquals(Double.POSITIVE_INFINITY, row.interval().high());
    }
  }

  @Test
  void anExactFirstStageGivesTheOrdinaryInterval() {
    Model model = model(1, new Rng(1));
    double[] x = model.regressors().get(model.hasIntercept() ? 1 : 0).values();
    Regressor copy = Regressor.of("w", Arrays.stream(x).map(value -> 1 - 3 * value).toArray());
    TermResult row =
        row(model.withInstruments(List.of("x"), List.of(copy)), Question.about(), false);
    TermResult ordinary = row(model, Question.about("x"), false);
    assertEquals(ordinary.statistic(), row.statistic(), 1e-9);
    assertEquals(ordinary.interval().low(), row.interval().low(), 1e-9);
    assertEquals(ordinary.interval().high(), row.interval().high(), 1e-9);
  }

  @Test
  void unsuitableInstrumentsAndQuestionsNameTheirCause() {
    Rng rng = new Rng(1);
    Model model = Examples.instrumented(model(1, rng), 2, 1, rng);
    assertRefuses(() -> row(model, Question.about("z"), false), "only the coefficient", "`x`");
    assertRefuses(() -> row(model, Question.about().with(Alternative.LESS), false), "no side");
    int[] codes = model.design().ids().get(0).codes();
    double[] lone = IntStream.range(0, ROWS).mapToDouble(r -> codes[r] == 0 ? r : 0).toArray();
    Notes notes = new Notes();
    TermResult row =
        Jackknife.test(
                model.withInstruments(List.of("x"), List.of(Regressor.of("w", lone))),
                Question.about(),
                false,
                notes,
                WORK)
            .get(0);
    assertEquals(Double.NaN, row.pValue());
    assertEquals(ConfidenceSet.MISSING, row.set());
    assertTrue(notes.warnings().toString().contains("covariance of `w` is singular"));
  }
}
