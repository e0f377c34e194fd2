package ipt.wild;

import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.runtime.Bundle;
import ipt.variance.WaldPaths;
import java.util.function.IntToDoubleFunction;

/**
 * The bootstrap's Anderson-Rubin p-value at every null.
 *
 * @param paths the sample's statistic, then the draws'
 * @param enumerated whether the draws are all that there are, the sample's own among them
 * @param alternative the side
 */
record InstrumentCurve(WaldPaths paths, boolean enumerated, Alternative alternative)
    implements PValueCurve.OfPieces {
  private static final double TIE = 1e-10;

  static InstrumentCurve restore(Bundle saved) {
    return new InstrumentCurve(
        WaldPaths.restore(saved),
        saved.flag("enumerated"),
        Alternative.valueOf(saved.text("alternative")));
  }

  @Override
  public Bundle save() {
    return paths.save().putFlags("enumerated", enumerated).put("alternative", alternative.name());
  }

  @Override
  public double pValue(double... nullValue) {
    return shareUpTo(paths.count(), nullValue[0]);
  }

  @Override
  public ConfidenceSet set(Level level) {
    long enough = level.mostRejected(total()) + 1;
    return paths.set(value -> shareUpTo(enough, value), level);
  }

  private int total() {
    return paths.count() - (enumerated ? 1 : 0);
  }

  /** Stops counting once there are enough. A draw that has no statistic counts. */
  private double shareUpTo(long enough, double nullValue) {
    IntToDoubleFunction statistics = paths.at(nullValue);
    double observed = alternative.extremity(statistics.applyAsDouble(0));
    if (Double.isNaN(observed)) {
      return Double.NaN;
    }
    double bar = observed - TIE * Math.max(1, Math.abs(observed));
    int count = enumerated ? 0 : 1;
    for (int path = 1; path < paths.count() && count < enough; path++) {
      count += alternative.extremity(statistics.applyAsDouble(path)) < bar ? 0 : 1;
    }
    return (double) count / total();
  }
}
