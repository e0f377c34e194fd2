package ipt.wild;

import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;

/**
 * The bootstrap's p-value at every null. A missing standard error gives missing results.
 *
 * @param estimate the coefficient
 * @param stdError its standard error
 * @param draws the bootstrap's statistics
 * @param enumerated whether those are all that there are, the sample's own among them
 * @param alternative the side
 */
record WildCurve(
    double estimate,
    double stdError,
    DrawnRatios draws,
    boolean enumerated,
    Alternative alternative)
    implements PValueCurve {
  /** An observed statistic below this is a rounded zero. */
  private static final double ZERO = 1e-11;

  /** A statistic beyond this stands for infinity. */
  private static final double FAR = 1e12;

  private static final double PRECISION = 1e-13;

  static WildCurve restore(Bundle saved) {
    return new WildCurve(
        saved.number("estimate"),
        saved.number("std_error"),
        new DrawnRatios(
            saved.doubles("numerators"), saved.doubles("variances"), saved.doubles("replacements")),
        saved.flag("enumerated"),
        Alternative.valueOf(saved.text("alternative")));
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("estimate", estimate)
        .put("std_error", stdError)
        .put("numerators", draws.numerators())
        .put("variances", draws.variances())
        .put("replacements", draws.replacements())
        .putFlags("enumerated", enumerated)
        .put("alternative", alternative.name());
  }

  double statistic(double nullValue) {
    return (estimate - nullValue) / stdError;
  }

  @Override
  public double pValue(double... nullValue) {
    double t = statistic(nullValue[0]);
    if (Double.isNaN(t)) {
      return Double.NaN;
    }
    int side = alternative == Alternative.LESS ? -1 : 1;
    double s = Math.abs(t) < ZERO ? 0 : side * t;
    int count = sampleItself();
    for (int draw = 0; draw < draws.count(); draw++) {
      count += compare(draw, side, s, s) == DrawnRatios.Verdict.NEVER ? 0 : 1;
    }
    return (double) count / (draws.count() + sampleItself());
  }

  @Override
  public Interval interval(Level level) {
    if (Double.isNaN(stdError)) {
      return Interval.NONE;
    }
    long needed = level.mostRejected(draws.count() + sampleItself()) + 1 - sampleItself();
    return alternative.interval(
        () -> estimate - stdError * reach(1, needed),
        () -> estimate + stdError * reach(-1, needed));
  }

  private int sampleItself() {
    return enumerated ? 0 : 1;
  }

  private DrawnRatios.Verdict compare(int draw, int side, double from, double to) {
    return draws.compare(draw, side, alternative == Alternative.TWO_SIDED, from, to);
  }

  /** Returns the largest side · t at which enough draws are as extreme as the sample. */
  private double reach(int side, long needed) {
    int[] all = Vectors.sequence(draws.count());
    double found = search(side, 0, Double.POSITIVE_INFINITY, all, all.length, needed);
    if (!Double.isNaN(found)) {
      return found;
    }
    return alternative == Alternative.TWO_SIDED
        ? 0
        : search(side, Double.NEGATIVE_INFINITY, 0, all, all.length, needed);
  }

  /**
   * Searches a range by halving, the far half first, or gives NaN. Draws that are decided for the
   * whole range drop out, and a range with too few draws left is passed over, so no island is
   * missed.
   */
  private double search(int side, double from, double to, int[] open, int openCount, long needed) {
    int[] undecided = new int[openCount];
    int count = 0;
    long missing = needed;
    for (int i = 0; i < openCount; i++) {
      DrawnRatios.Verdict verdict = compare(open[i], side, from, to);
      if (verdict == DrawnRatios.Verdict.ALWAYS) {
        missing--;
      } else if (verdict == DrawnRatios.Verdict.UNKNOWN) {
        undecided[count++] = open[i];
      }
    }
    if (missing > count) {
      return Double.NaN;
    }
    if (missing <= 0 || from > FAR || to < -FAR) {
      return to;
    }
    if (to - from < PRECISION * Math.max(1, Math.min(Math.abs(from), Math.abs(to)))) {
      return from;
    }
    double middle =
        Double.isInfinite(to)
            ? 2 * from + 2
            : Double.isInfinite(from) ? 2 * to - 2 : (from + to) / 2;
    double found = search(side, middle, to, undecided, count, missing);
    return Double.isNaN(found) ? search(side, from, middle, undecided, count, missing) : found;
  }
}
