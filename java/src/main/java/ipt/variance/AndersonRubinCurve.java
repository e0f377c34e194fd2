package ipt.variance;

import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Tails;
import ipt.runtime.Bundle;

/** The t or F test of the instruments in the regression of y - bD, at every null b. */
record AndersonRubinCurve(WaldPaths paths, double degrees, Alternative alternative)
    implements PValueCurve.OfPieces {
  static AndersonRubinCurve restore(Bundle saved) {
    return new AndersonRubinCurve(
        WaldPaths.restore(saved),
        saved.number("df"),
        Alternative.valueOf(saved.text("alternative")));
  }

  @Override
  public Bundle save() {
    return paths.save().put("df", degrees).put("alternative", alternative.name());
  }

  @Override
  public double pValue(double... nullValue) {
    int instruments = paths.lines().length;
    double statistic = paths.observed(nullValue[0]);
    return instruments == 1
        ? Tails.pValue(statistic, degrees, alternative)
        : Tails.aboveF(statistic, instruments, degrees);
  }

  @Override
  public ConfidenceSet set(Level level) {
    return paths.set(this::pValue, level);
  }
}
