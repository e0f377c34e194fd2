package ipt.inference;

import ipt.runtime.Options;
import java.util.function.DoubleSupplier;

/** The side on which a test looks for evidence. */
public enum Alternative {
  TWO_SIDED,
  GREATER,
  LESS;

  public static Alternative from(Options options) {
    return options.is("alternative", "two.sided")
        ? TWO_SIDED
        : options.choice("alternative", Alternative.class).orElse(TWO_SIDED);
  }

  /** Picks the p-value from the two tails; a two-sided one doubles the smaller. */
  public double pValue(double greater, double less) {
    return switch (this) {
      case TWO_SIDED -> Math.min(1, 2 * Math.min(greater, less));
      case GREATER -> greater;
      case LESS -> less;
    };
  }

  /** Turns a statistic so that larger values are more extreme. */
  public double extremity(double statistic) {
    return this == TWO_SIDED ? Math.abs(statistic) : this == GREATER ? statistic : -statistic;
  }

  /** Returns the p-value of a statistic that is the most extreme of so many. */
  public double smallestPValue(int total) {
    return pValue(1.0 / total, 1.0 / total);
  }

  /** Returns the level of each tail that the test looks at: half the α if there are two. */
  public Level perTail(Level level) {
    return this == TWO_SIDED ? level.oneTail() : level;
  }

  /** Builds an interval, computing only the ends that this side bounds. */
  public Interval interval(DoubleSupplier low, DoubleSupplier high) {
    return new Interval(
        this == LESS ? Double.NEGATIVE_INFINITY : low.getAsDouble(),
        this == GREATER ? Double.POSITIVE_INFINITY : high.getAsDouble());
  }

  @Override
  public String toString() {
    return name().replace('_', '-');
  }
}
