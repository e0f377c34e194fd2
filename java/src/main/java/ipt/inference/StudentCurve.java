package ipt.inference;

import ipt.runtime.Bundle;

/**
 * The t test of one estimate at every null.
 *
 * @param estimate the estimate
 * @param stdError its standard error; a missing one gives missing results
 * @param degrees the degrees of freedom, or {@link Tails#LIMIT} for the normal
 * @param alternative the side
 */
public record StudentCurve(
    double estimate, double stdError, double degrees, Alternative alternative)
    implements PValueCurve {
  public static StudentCurve restore(Bundle saved) {
    return new StudentCurve(
        saved.number("estimate"),
        saved.number("std_error"),
        saved.number("df"),
        Alternative.valueOf(saved.text("alternative")));
  }

  public double statistic(double nullValue) {
    return (estimate - nullValue) / stdError;
  }

  @Override
  public double pValue(double... nullValue) {
    return Tails.pValue(statistic(nullValue[0]), degrees, alternative);
  }

  @Override
  public Interval interval(Level level) {
    if (Double.isNaN(stdError)) {
      return Interval.NONE;
    }
    double tail = alternative == Alternative.TWO_SIDED ? level.alpha() / 2 : level.alpha();
    double margin = stdError * Tails.criticalT(tail, degrees);
    return alternative.interval(() -> estimate - margin, () -> estimate + margin);
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("estimate", estimate)
        .put("std_error", stdError)
        .put("df", degrees)
        .put("alternative", alternative.name());
  }
}
