package ipt.variance;

import ipt.design.Factor;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Freedom;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Fits a model, absorbing the fixed effects whose leverage the estimator can do without. */
final class Absorption {
  private Absorption() {}

  static Fit fit(Model model, Estimator vcov, Notes notes, Work work) {
    Predicate<FixedEffect> absorbs =
        switch (vcov) {
          case HC2, HC3 -> {
            Optional<Factor> finest = finest(model.fixedEffects());
            // An effect in which the finest is nested adds nothing to its span.
            yield effect ->
                effect.isOrdinary()
                    && finest.orElseThrow().isNestedIn(effect.ends().get(0).codes());
          }
          case CR2, CR3 ->
              effect -> model.design().ids().stream().allMatch(id -> Freedom.isNested(effect, id));
          default -> effect -> true;
        };
    List<FixedEffect> dummies = model.fixedEffects().stream().filter(absorbs.negate()).toList();
    long count = dummies.stream().mapToLong(FixedEffect::levels).sum();
    if (count <= Limits.DUMMIES) {
      return Fit.of(model, absorbs, work);
    }
    String cause =
        vcov.argument()
            + " needs the leverage of the fixed effects "
            + Text.names(dummies.stream().map(FixedEffect::name).toList())
            + ", whose "
            + Text.count(count)
            + " dummies are more than the limit of "
            + Text.count(Limits.DUMMIES);
    if (vcov == Estimator.HC2 || vcov == Estimator.CR2) {
      throw new IptException(
          cause
              + ". Choose "
              + (vcov == Estimator.HC2 ? "\"hc1\" or \"hc3\"" : "\"cluster\" or \"cr3\"")
              + ", which absorb any number.");
    }
    notes.add(
        cause
            + ". They were removed once, on all rows, so the standard errors may be somewhat too small.");
    return Fit.of(model, work);
  }

  /** Returns the ordinary effect with the most levels. */
  static Optional<Factor> finest(List<FixedEffect> effects) {
    return effects.stream()
        .filter(FixedEffect::isOrdinary)
        .map(effect -> effect.ends().get(0))
        .max(Comparator.comparingInt(Factor::levels));
  }
}
