package ipt.placebo;

import ipt.inference.Arguments;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.StudentCurve;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Settings;
import ipt.runtime.Work;
import java.util.List;

/** {@code placebo_test}. */
public final class PlaceboProcedure implements Procedure {
  private static final Option<String> TREATMENT = Option.text("treatment");
  private static final Option<String> POST = Option.text("post");
  private static final Option<String> PAIR = Option.text("pair");

  @Override
  public String name() {
    return "placebo";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Arguments.ALTERNATIVE,
        TREATMENT,
        POST,
        PAIR,
        PlaceboTest.METHOD,
        PlaceboTest.FAMILY,
        PlaceboTest.ADJUST,
        PlaceboTest.DRAWS,
        Arguments.SEED);
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    if (!options.has(TREATMENT.name())) {
      throw new IptException(
          "placebo_test needs `treatment`, the name of the column that marks the treated clusters.");
    }
    Settings settings = Settings.read(options, options());
    Treatment treatment =
        new Treatment(
            settings.get(TREATMENT),
            settings.find(POST).orElse(null),
            settings.find(PAIR).orElse(null));
    return new PlaceboTest(settings).test(model, treatment, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return RandomizationCurve.isSavedIn(saved)
        ? RandomizationCurve.restore(saved)
        : StudentCurve.restore(saved);
  }
}
