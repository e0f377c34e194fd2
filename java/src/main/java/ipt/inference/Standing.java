package ipt.inference;

/**
 * Where the observed statistic stands among the values that a randomization test ranks.
 *
 * @param above how many are above it
 * @param below how many are below it
 * @param total how many there are, with the observed one and those that tie with it
 */
public record Standing(int above, int below, int total) {
  /** Counts ties against rejection. A two-sided p-value doubles the smaller tail. */
  public double pValue(Alternative side) {
    return side.pValue((double) (total - below) / total, (double) (total - above) / total);
  }

  /**
   * Returns the chance that the randomized test rejects, which shares among the ties what is left
   * of α (Toulis's Appendix D.1, Hagemann's equation 2.6).
   */
  public double rejectProbability(Level level, Alternative side) {
    double exact = side.perTail(level).alpha() * total;
    // The allowance is whole where α says so, although 1 - 0.95 is not 0.05 in floating point.
    double allowance =
        Math.abs(exact - Math.rint(exact)) < 1e-12 * total ? Math.rint(exact) : exact;
    return (side == Alternative.LESS ? 0 : shareOfTies(allowance - above))
        + (side == Alternative.GREATER ? 0 : shareOfTies(allowance - below));
  }

  private double shareOfTies(double left) {
    return Math.max(0, Math.min(1, left / (total - above - below)));
  }
}
