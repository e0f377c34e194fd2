package ipt.wild;

/**
 * Each draw's statistic as a function of the observed one, t: a line over the root of a quadratic.
 *
 * @param numerators for each draw, the coefficients of 1 and t
 * @param variances for each draw, the coefficients of 1, t and t²
 * @param replacements the same for the variance that stands in where that one is not positive;
 *     empty if none is ever needed
 */
record DrawnRatios(double[] numerators, double[] variances, double[] replacements) {
  /** A statistic within this share of the observed one ties with it. */
  private static final double TIE = 1e-10;

  /** How often a draw is at least as extreme as the sample, over a range of nulls. */
  enum Verdict {
    ALWAYS,
    NEVER,
    UNKNOWN
  }

  static DrawnRatios none() {
    return new DrawnRatios(new double[0], new double[0], new double[0]);
  }

  static boolean isAlwaysPositive(double[] quadratics, int draw) {
    double constant = quadratics[3 * draw];
    double linear = quadratics[3 * draw + 1];
    double square = quadratics[3 * draw + 2];
    return constant > 0 && (linear == 0 ? square >= 0 : linear * linear < 3.99 * constant * square);
  }

  int count() {
    return numerators.length / 2;
  }

  /**
   * Tells whether side · t* ≥ s, or |t*| ≥ |s| if two-sided, for all s = side · t in a range on one
   * side of zero. Dividing by |s| makes the numerator monotone, so its ends bound it. A range of
   * one point is always decided.
   */
  Verdict compare(int draw, int side, boolean twoSided, double from, double to) {
    double level = side * numerators[2 * draw];
    if (from == 0 && to == 0) {
      return twoSided || level >= 0 ? Verdict.ALWAYS : Verdict.NEVER;
    }
    int sign = to > 0 ? 1 : -1;
    double slope = sign * numerators[2 * draw + 1];
    double atFrom = level == 0 ? slope : level / Math.abs(from) + slope;
    double atTo = level == 0 ? slope : level / Math.abs(to) + slope;
    double least = Math.min(atFrom, atTo);
    double most = Math.max(atFrom, atTo);

    double low = bound(variances, draw, side, from, to, -1);
    double high = bound(variances, draw, side, from, to, 1);
    if (low <= 0 && replacements.length > 0) {
      low = high <= 0 ? bound(replacements, draw, side, from, to, -1) : 0;
      high = Math.max(high, bound(replacements, draw, side, from, to, 1));
    }
    double narrow = Math.sqrt(Math.max(0, low));
    double wide = Math.sqrt(Math.max(0, high));
    if (twoSided) {
      return verdict(
          Math.max(0, Math.max(least, -most)),
          Math.max(most, -least),
          (1 - TIE) * narrow,
          (1 - TIE) * wide);
    }
    return sign > 0
        ? verdict(least, most, (1 - TIE) * narrow, (1 - TIE) * wide)
        : verdict(least, most, -(1 + TIE) * wide, -(1 + TIE) * narrow);
  }

  private static Verdict verdict(double least, double most, double lowestBar, double highestBar) {
    if (least >= highestBar) {
      return Verdict.ALWAYS;
    }
    return most < lowestBar ? Verdict.NEVER : Verdict.UNKNOWN;
  }

  /** Returns a quadratic's largest value over the range if the sense is 1, and its least if -1. */
  private static double bound(
      double[] quadratics, int draw, int side, double from, double to, int sense) {
    double linear = sense * side * quadratics[3 * draw + 1];
    double square = sense * quadratics[3 * draw + 2];
    double largest =
        square < 0
            ? rise(linear, square, Math.max(from, Math.min(to, -linear / (2 * square))))
            : Math.max(rise(linear, square, from), rise(linear, square, to));
    return quadratics[3 * draw] + sense * largest;
  }

  /** Evaluates the terms in s and s², at an infinite s too. */
  private static double rise(double linear, double square, double s) {
    if (square == 0) {
      return linear == 0 ? 0 : linear * s;
    }
    return s * (linear + square * s);
  }
}
