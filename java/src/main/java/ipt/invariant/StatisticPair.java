package ipt.invariant;

/**
 * The numbers that give one element's two statistics at every null. For a plain statistic they are
 * the product of each M_k E with each argument; a studentized one adds its variance's quadratic.
 *
 * @param observed the numbers of a_k
 * @param permuted the numbers of b_k
 */
record StatisticPair(double[] observed, double[] permuted) {
  /** Tells whether the two statistics move alike with the null. */
  boolean hasEqualSlopes(TestedColumns tested) {
    int arguments = tested.arguments().length;
    for (int l = 0; l < tested.size(); l++) {
      int slope = l * arguments + l % (arguments - 1);
      if (Math.abs(observed[slope] - permuted[slope]) > ElementStatistic.TIE) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether the projection removes the tested columns altogether. */
  boolean isEmpty() {
    for (double number : observed) {
      if (number != 0) {
        return false;
      }
    }
    return true;
  }
}
