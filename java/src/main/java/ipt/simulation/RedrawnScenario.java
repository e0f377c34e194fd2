package ipt.simulation;

import ipt.compare.Contender;
import ipt.inference.Question;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.List;

/**
 * The data sets of {@code simulate_study}: a whole scenario, regressors included, drawn afresh.
 *
 * @param scenario the design
 * @param parameters its parameters
 * @param asked the level and the alternative; the scenario supplies the term and its null
 * @param tests the study's tests
 */
public record RedrawnScenario(
    Scenario scenario, Options parameters, Question asked, List<Contender> tests)
    implements Study.Source {
  @Override
  public Study.DataSet draw(double effect, Rng rng) {
    Sample sample = scenario.draw(parameters, effect, rng);
    Model model = sample.model();
    Question question =
        sample.question().with(asked.level()).with(asked.alternative()).withoutIntervals();
    return (test, seed, work) ->
        withColumns(tests.get(test), sample).run(model, question, seed, work);
  }

  /** Gives a test the columns that the scenario names for it. Only reflection takes an order. */
  private static Contender withColumns(Contender test, Sample sample) {
    Bundle columns = new Bundle().putAll(sample.arguments());
    boolean reflects = new Options(test.arguments()).is("invariance", "reflect");
    return test.withDefaults(reflects ? columns : columns.remove("order_by"));
  }
}
