package ipt.inference;

/**
 * A statistic that is linear in the null b, and the sets of b on which comparisons of such hold.
 *
 * @param atZero its value at b = 0
 * @param slope its change for each unit of b
 */
public record Line(double atZero, double slope) {
  public static final Line ZERO = new Line(0, 0);

  /** A difference below this share of the numbers that it was taken from is rounding. */
  private static final double ROUNDING = 1e-10;

  public Line negated() {
    return new Line(-atZero, -slope);
  }

  /**
   * Returns where this line is at least the other. Parallel lines tie everywhere if they are apart
   * by no more than rounding, or than a shift of b by the tolerance.
   */
  public ConfidenceSet atLeast(Line other, double tolerance) {
    double gap = atZero - other.atZero;
    double rise = slope - other.slope;
    double steepness = Math.abs(slope) + Math.abs(other.slope);
    if (Math.abs(rise) > ROUNDING * steepness) {
      return ConfidenceSet.between(-gap / rise, rise * Double.POSITIVE_INFINITY);
    }
    double noise = ROUNDING * (Math.abs(atZero) + Math.abs(other.atZero)) + tolerance * steepness;
    return gap < -noise ? ConfidenceSet.EMPTY : ConfidenceSet.WHOLE_LINE;
  }

  /** Returns where this line is as extreme as the other: in size, if the test is two-sided. */
  public ConfidenceSet asExtremeAs(Line other, Alternative side, double tolerance) {
    return switch (side) {
      case GREATER -> atLeast(other, tolerance);
      case LESS -> other.atLeast(this, tolerance);
      case TWO_SIDED ->
          aboveSizeOf(other, tolerance).union(negated().aboveSizeOf(other, tolerance));
    };
  }

  /**
   * Lines that share a root tie there, though rounding may put their two crossings out of order.
   */
  private ConfidenceSet aboveSizeOf(Line other, double tolerance) {
    ConfidenceSet one = atLeast(other, tolerance);
    ConfidenceSet two = atLeast(other.negated(), tolerance);
    double low = Math.max(one.hull().low(), two.hull().low());
    double high = Math.min(one.hull().high(), two.hull().high());
    return low <= high + tolerance ? ConfidenceSet.between(low, high) : ConfidenceSet.EMPTY;
  }

  /** Returns where the product of the two lines is not positive. */
  public ConfidenceSet opposes(Line other) {
    return atLeast(ZERO, 0)
        .intersection(ZERO.atLeast(other, 0))
        .union(ZERO.atLeast(this, 0).intersection(other.atLeast(ZERO, 0)));
  }
}
