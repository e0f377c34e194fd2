package ipt.residual;

import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.Crossings;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.runtime.Bundle;
import java.util.Arrays;

/**
 * The p-value at every null, where the statistic less each draw is a falling line in the null. A
 * draw counts in the upper tail at the nulls above its crossing point, and in the lower tail below.
 *
 * @param crossings the null at which each draw equals the statistic
 * @param alternative the side
 */
record CrossingCurve(Crossings crossings, Alternative alternative) implements PValueCurve {
  static final String KIND = "crossings";

  /** Differences below this share of the statistic's scale are rounding. */
  private static final double ROUNDING = 1e-10;

  private static final int ULPS_OF_ESTIMATE = 16;

  /**
   * Builds the curve of least squares, whose residuals at the null b are e + (estimate - b) w /
   * w'w.
   *
   * @param onResiduals w'Ge for each draw
   * @param onItself w'Gw for each draw
   */
  static CrossingCurve ofLeastSquares(
      LinearEstimate statistic,
      double[] onResiduals,
      double[] onItself,
      Draws draws,
      Alternative side) {
    double[] crossings = new double[onResiduals.length];
    int count = 0;
    for (int draw = 0; draw < crossings.length; draw++) {
      double slope = 1 - onItself[draw] / statistic.squaredLength();
      if (slope > ROUNDING) {
        crossings[count++] = statistic.estimate() - onResiduals[draw] / slope;
      }
    }
    return of(statistic, Arrays.copyOf(crossings, count), onResiduals, draws.total(), side);
  }

  /** Builds the curve of draws that do not move with the null, none of which is the statistic. */
  static CrossingCurve ofFixedDraws(
      LinearEstimate statistic, double[] onResiduals, Alternative side) {
    double[] crossings = new double[onResiduals.length];
    Arrays.setAll(crossings, draw -> statistic.estimate() - onResiduals[draw]);
    return of(statistic, crossings, onResiduals, crossings.length + 1, side);
  }

  /** Draws that are all zero say nothing of the errors' spread, so they all count as ties. */
  private static CrossingCurve of(
      LinearEstimate statistic,
      double[] crossings,
      double[] onResiduals,
      int total,
      Alternative side) {
    double noise = ROUNDING * statistic.scale();
    double[] kept =
        Arrays.stream(onResiduals).allMatch(value -> Math.abs(value) <= noise)
            ? new double[0]
            : crossings;
    return new CrossingCurve(
        new Crossings(kept, total, noise + ULPS_OF_ESTIMATE * Math.ulp(statistic.estimate())),
        side);
  }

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
