package ipt.invariant;

import static ipt.invariant.ElementStatistic.TIE;

import ipt.invariant.ElementStatistic.Absolute;
import java.util.Arrays;
import java.util.Comparator;

/**
 * The nulls at which a profile of lines can change its p-value, from one end of the axis inward. A
 * place on the axis is side * b, so both ends are met in decreasing order.
 *
 * <p>Between two roots of the observed lines their least is concave, so each permuted line is below
 * it on one interval. Such stretches are worked out only as they are reached.
 */
final class LineCrossings {
  private final Profile profile;
  private final int side;
  private final double limit;

  /** The lines in t = -side * x, which grows with side * b. */
  private final Absolute[] observed;

  private final Absolute[] permuted;
  private final double[] roots;
  private final double[] pending;
  private int rootsLeft;
  private int pendingLeft;

  /** Starts at the first crossing that is not beyond the limit. */
  LineCrossings(Profile profile, int side, double limit) {
    this.profile = profile;
    this.side = side;
    this.limit = limit;
    int count = profile.observed().size();
    observed = new Absolute[count];
    permuted = new Absolute[count];
    roots = new double[count];
    pending = new double[2 * count + 1];
    boolean finite = true;
    for (int k = 0; k < count; k++) {
      observed[k] = inT(profile.observed().get(k));
      permuted[k] = inT(profile.permuted().get(k));
      roots[k] = observed[k].root();
      finite &= Double.isFinite(roots[k]);
    }
    Arrays.sort(roots);
    if (profile.pairwise()) {
      queuePairs();
    } else if (finite) {
      rootsLeft = count;
    }
  }

  private Absolute inT(ElementStatistic statistic) {
    Absolute line = (Absolute) statistic;
    return new Absolute(-side * line.slope(), line.intercept());
  }

  /** Returns the next place, or minus infinity after the last. */
  double peek() {
    while (pendingLeft == 0 && rootsLeft > 0) {
      double high = rootsLeft == roots.length ? Double.POSITIVE_INFINITY : roots[rootsLeft];
      double low = roots[--rootsLeft];
      if (low < high && place(low) <= limit) {
        queueStretch(low, high);
      }
    }
    return pendingLeft == 0 ? Double.NEGATIVE_INFINITY : pending[pendingLeft - 1];
  }

  void advance() {
    pendingLeft--;
  }

  private double place(double t) {
    return side * profile.nullAt(-side * t);
  }

  private void queue(double t) {
    if (place(t) <= limit) {
      pending[pendingLeft++] = place(t);
    }
  }

  private void queuePairs() {
    for (int k = 0; k < observed.length; k++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        Absolute gap = observed[k].plus(sign, permuted[k]);
        if (Math.abs(gap.slope()) > TIE) {
          queue(gap.root());
        }
      }
    }
    Arrays.sort(pending, 0, pendingLeft);
  }

  private void queueStretch(double low, double high) {
    Absolute[] lowest = lowestLines(low);
    queue(low);
    for (Absolute other : permuted) {
      double from = low;
      double to = high;
      for (Absolute line : lowest) {
        for (int sign = -1; sign <= 1; sign += 2) {
          Absolute gap = line.plus(sign, other);
          if (gap.slope() > TIE) {
            from = Math.max(from, gap.root());
          } else if (gap.slope() < -TIE) {
            to = Math.min(to, gap.root());
          } else if (gap.intercept() <= TIE) {
            to = low;
          }
        }
      }
      if (from < to) {
        queue(from);
        if (to < high) {
          queue(to);
        }
      }
    }
    Arrays.sort(pending, 0, pendingLeft);
  }

  /** Returns the observed lines, positive just above {@code low}, that can be the least there. */
  private Absolute[] lowestLines(double low) {
    Absolute[] lines = new Absolute[observed.length];
    for (int k = 0; k < lines.length; k++) {
      double sign = Math.signum(observed[k].slope()) * (observed[k].root() <= low ? 1 : -1);
      lines[k] = new Absolute(sign * observed[k].slope(), sign * observed[k].intercept());
    }
    Arrays.sort(lines, Comparator.comparingDouble(Absolute::slope));
    int kept = 0;
    double least = Double.POSITIVE_INFINITY;
    for (Absolute line : lines) {
      if (line.slope() * low + line.intercept() < least) {
        least = line.slope() * low + line.intercept();
        lines[kept++] = line;
      }
    }
    return Arrays.copyOf(lines, kept);
  }
}
