package ipt.report;

import ipt.event.EventEstimator;
import ipt.event.EventProcedure;
import ipt.inference.Procedure;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import java.util.List;
import java.util.stream.Stream;

/** What a result stores about its model, for the foot of a table. */
final class ModelDescription {
  static final String ORDINARY = "OLS";

  private ModelDescription() {}

  /** Adds the fixed effects, with an event study's unit and time, and the kind of regression. */
  static Bundle addTo(Bundle answer, Model model, Options options, List<Procedure> tests) {
    Stream<String> added =
        Stream.of("unit", "time").flatMap(argument -> options.text(argument).stream());
    String[] effects =
        Stream.concat(added, model.fixedEffects().stream().map(FixedEffect::name))
            .distinct()
            .toArray(String[]::new);
    if (effects.length > 0) {
      answer.put("fixed_effects", effects);
    }
    String weighted = model.hasUserWeights() ? ", weighted" : "";
    if (tests.get(0) instanceof EventProcedure) {
      boolean isTwoWay =
          options.choice("estimator", EventEstimator.class).orElse(null) == EventEstimator.TWFE;
      return answer.put("regression", (isTwoWay ? "TWFE" : "Sun and Abraham") + weighted);
    }
    // The other tests may penalise the fit, or fit each cluster alone.
    if (tests.stream().noneMatch(Procedure::takesInstruments)) {
      return answer;
    }
    String kind = model.isFromPoisson() ? "Poisson" : model.hasInstruments() ? "2SLS" : ORDINARY;
    return answer.put("regression", kind + weighted);
  }
}
