package ipt.inference;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuestionTest {
  private static final double[] X = {1, 4, 2, 8, 5, 7};
  private static final Model MODEL =
      Model.of(
          new double[] {3, 1, 4, 1, 5, 9},
          List.of(
              Regressor.intercept("Intercept", 6),
              Regressor.of("I(x ** 2)", X),
              new Regressor("gb", "g", new double[] {1, 1, 0, 0, 0, 0}, false),
              new Regressor("gc", "g", new double[] {0, 0, 1, 1, 0, 0}, false),
              Regressor.of("copy", X)));

  private static List<Integer> columns(List<Target> targets) {
    return targets.stream().map(Target::column).toList();
  }

  @Test
  void termsAreFoundByNameSourceOrAnotherSpelling() {
    assertEquals(List.of(1, 2, 3, 4), columns(Question.about().targets(MODEL)));
    assertEquals(
        List.of(2, 3, 1, 0), columns(Question.about("g", "I(x^2)", "(Intercept)").targets(MODEL)));
    assertEquals(
        List.of(0),
        columns(Question.about().targets(MODEL.withRegressors(MODEL.regressors().subList(0, 1)))));
    Model instrumented = MODEL.withInstruments(List.of("copy"), List.of(Regressor.of("z", X)));
    assertEquals(List.of(4), columns(Question.about("fit_copy").targets(instrumented)));
    assertRefused(
        "names `fit_gb`, which is not", () -> Question.about("fit_gb").targets(instrumented));
    assertRefused("names `gb` twice", () -> Question.about("g", "gb").targets(MODEL));
    assertRefused("`terms` names `x`, which is not", () -> Question.about("x").targets(MODEL));
  }

  @Test
  void nullsGoToTheirTerms() {
    Bundle given = new Bundle().put("terms", "gc", "gb").put("null", new Bundle().put("gb", 2.0));
    assertEquals(
        List.of(new Target(3, "gc", 0), new Target(2, "gb", 2)),
        Question.from(new Options(given)).targets(MODEL));
    assertRefused(
        "not among `terms`",
        () -> Question.from(new Options(given.put("terms", "gc"))).targets(MODEL));
    assertRefused("2 values for 4 terms", () -> Question.about().withNulls(1, 2).targets(MODEL));
  }

  @Test
  void aCollinearTermIsAWarningUnlessItWasNamed() {
    Fit fit = Fit.of(MODEL, new Work(1));
    Notes notes = new Notes();
    assertEquals(List.of(1, 2, 3), columns(Question.about().targets(MODEL, fit, notes)));
    assertTrue(notes.warnings().get(0).startsWith("`copy` is collinear with `I(x ** 2)`"));
    assertRefused("cannot be tested", () -> Question.about("copy").targets(MODEL, fit, notes));
  }

  @Test
  void aLevelInPercentIsRefused() {
    assertRefused(
        "between 0 and 1, such as 0.95, but is 95",
        () -> Question.from(new Options(new Bundle().put("conf_level", 95.0))));
  }
}
