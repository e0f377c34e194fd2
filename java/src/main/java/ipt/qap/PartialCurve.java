package ipt.qap;

import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.runtime.Bundle;

/**
 * The p-value of the partial Mantel test at every null.
 *
 * @param slope the QAP test of a coefficient that is scaled to be the partial correlation
 */
record PartialCurve(QapCurve slope) implements PValueCurve {
  @Override
  public double pValue(double... nullValue) {
    MantelCurve.requireCorrelation(nullValue[0]);
    return slope.pValue(nullValue);
  }

  @Override
  public Interval interval(Level level) {
    return MantelCurve.cut(slope.interval(level));
  }

  @Override
  public Bundle save() {
    return slope.save();
  }
}
