package ipt.inference;

import ipt.numeric.Ranks;
import java.util.Arrays;

/**
 * Draws that each cross the observed statistic once, being above it at larger nulls and below it at
 * smaller ones. The interval's ends are order statistics of the crossing points.
 *
 * @param nulls where the draws cross; the array is kept, and sorted
 * @param total how many values are ranked; those that do not cross tie at every null
 * @param tolerance the distance from a crossing within which a null ties with it
 */
public record Crossings(double[] nulls, int total, double tolerance) implements Ranking {
  public Crossings {
    Arrays.sort(nulls);
  }

  /** Counts the values that equal the statistic at every null, itself included. */
  public int ties() {
    return total - nulls.length;
  }

  @Override
  public Standing standing(double nullValue) {
    return new Standing(
        Ranks.countBelow(nulls, nulls.length, nullValue - tolerance),
        nulls.length - Ranks.countBelow(nulls, nulls.length, Math.nextUp(nullValue + tolerance)),
        total);
  }

  @Override
  public Interval bounds(Level level, Alternative side) {
    long rejected = side.perTail(level).mostRejected(total);
    int needed = (int) Math.min(nulls.length, rejected + 1 - ties());
    return needed <= 0
        ? Interval.WHOLE_LINE
        : side.interval(() -> nulls[needed - 1], () -> nulls[nulls.length - needed]);
  }
}
