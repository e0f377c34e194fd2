package ipt.inference;

/** How a statistic ranks among its draws at every null, in a test that doubles the smaller tail. */
public interface Ranking {
  Standing standing(double nullValue);

  /** Returns the outermost nulls that are not rejected, with no allowance for rounding. */
  Interval bounds(Level level, Alternative side);
}
