package ipt.residual;

import ipt.inference.Alternative;
import ipt.inference.Crossings;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.runtime.Bundle;

/**
 * The p-value at every null, where the statistic less each draw is a falling line in the null. A
 * draw counts in the upper tail at the nulls above its crossing point, and in the lower tail below.
 *
 * @param crossings the null at which each draw equals the statistic
 * @param alternative the side
 */
record CrossingCurve(Crossings crossings, Alternative alternative) implements PValueCurve {
  static final String KIND = "crossings";

  static CrossingCurve restore(Bundle saved) {
    double[] nulls = saved.doubles("crossings").clone();
    return new CrossingCurve(
        new Crossings(nulls, nulls.length + saved.integer("ties"), saved.number("tolerance")),
        Alternative.valueOf(saved.text("alternative")));
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("kind", KIND)
        .put("crossings", crossings.nulls())
        .putInts("ties", crossings.ties())
        .put("tolerance", crossings.tolerance())
        .put("alternative", alternative.name());
  }

  /** Tells whether every draw ties with the statistic, so that p is 1 at every null. */
  boolean isFlat() {
    return crossings.nulls().length == 0;
  }

  @Override
  public double pValue(double... nullValue) {
    return crossings.standing(nullValue[0]).pValue(alternative);
  }

  double rejectProbability(double nullValue, Level level) {
    return crossings.standing(nullValue).rejectProbability(level, alternative);
  }

  @Override
  public Interval interval(Level level) {
    Interval bounds = crossings.bounds(level, alternative);
    return new Interval(
        bounds.low() - crossings.tolerance(), bounds.high() + crossings.tolerance());
  }
}
