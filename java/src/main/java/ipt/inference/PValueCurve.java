package ipt.inference;

import ipt.runtime.Bundle;

/**
 * The p-value of one row of a result at every null. It is saved inside the result, where it serves
 * {@code confint} and {@code p_values} in any later process.
 */
public interface PValueCurve {
  /** Returns the p-value at a null: one number, or one for each term of a joint test. */
  double pValue(double... nullValue);

  /** Returns the hull of the nulls whose p-value is above α; none for a joint test. */
  Interval interval(Level level);

  /** Returns the nulls whose p-value is above α, or their hull if the curve finds only that. */
  default ConfidenceSet set(Level level) {
    return ConfidenceSet.of(interval(level));
  }

  /** Returns what {@link Procedure#restore} needs. Released results fix its layout. */
  Bundle save();

  /** A curve that finds every piece of its confidence set. */
  interface OfPieces extends PValueCurve {
    @Override
    ConfidenceSet set(Level level);

    @Override
    default Interval interval(Level level) {
      return set(level).hull();
    }
  }
}
