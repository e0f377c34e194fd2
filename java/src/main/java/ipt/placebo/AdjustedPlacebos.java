package ipt.placebo;

import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.Ranking;
import ipt.inference.Standing;
import ipt.numeric.Vectors;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;

/**
 * The placebo statistics with the variance adjustment. With u the estimate less the null, over S,
 * the observed t statistic is u and a choice's is (a + bu) / √(c + du + eu²), which may cross it
 * several times.
 */
final class AdjustedPlacebos implements Ranking {
  /** The search stops at this width, in the arc tangent of the gap. */
  private static final double PRECISION = 1e-14;

  private final double estimate;
  private final double unit;
  private final double tolerance;
  private final Work work;

  /** a, c and d of each choice, side by side. */
  private final double[] terms;

  /** How many treated clusters each choice keeps, which sets b and e. */
  private final int[] kept;

  private final double[] slopes;
  private final double[] curvatures;
  private final int treated;
  private final int controls;
  private int count;

  AdjustedPlacebos(TwoSamples samples, Subsets choices, Work work) {
    this.work = work;
    treated = samples.treated().length;
    controls = samples.controls().length;
    estimate = samples.difference();
    int draws = choices.draws().count();
    unit = samples.stdError();
    tolerance = samples.tolerance() / unit;
    Limits.requireMemory(48.0 * draws, "Keeping " + Text.count(draws, "draw"));
    terms = new double[3 * draws];
    kept = new int[draws];
    slopes = new double[treated];
    curvatures = new double[treated];
    for (int inside = 0; inside < treated; inside++) {
      double outside = treated - inside;
      slopes[inside] = (double) inside / treated - outside / controls;
      curvatures[inside] =
          variance(inside * outside / treated, outside * (controls - outside) / controls);
    }
    double[] deviations = samples.deviations();
    Vectors.scale(deviations, 1 / unit);
    double allSquares = Vectors.dot(deviations, deviations);
    choices.forEach((members, length) -> add(members, deviations, allSquares), work);
  }

  private double variance(double squaresInside, double squaresOutside) {
    return squaresInside / (treated * (treated - 1.0))
        + squaresOutside / (controls * (controls - 1.0));
  }

  /** Each group's deviations sum to zero, so sums outside a choice are minus those inside. */
  private void add(int[] members, double[] deviations, double allSquares) {
    double sum = 0;
    double squares = 0;
    double treatedSum = 0;
    int inside = 0;
    for (int place = 0; place < treated; place++) {
      double deviation = deviations[members[place]];
      sum += deviation;
      squares += deviation * deviation;
      if (members[place] < treated) {
        treatedSum += deviation;
        inside++;
      }
    }
    if (inside < treated) {
      terms[3 * count] = sum / treated + sum / controls;
      terms[3 * count + 1] =
          variance(squares - sum * sum / treated, allSquares - squares - sum * sum / controls);
      terms[3 * count + 2] =
          2
              * variance(
                  treatedSum - sum * inside / treated,
                  sum * (treated - inside) / controls - treatedSum);
      kept[count++] = inside;
    }
  }

  private double statistic(int choice, double u) {
    double variance =
        terms[3 * choice + 1] + u * (terms[3 * choice + 2] + u * curvatures[kept[choice]]);
    return (terms[3 * choice] + slopes[kept[choice]] * u) / Math.sqrt(variance > 0 ? variance : 0);
  }

  /** Returns the one u at which a choice's statistic turns round. */
  private double turningPoint(int choice) {
    double a = terms[3 * choice];
    double b = slopes[kept[choice]];
    double halfD = terms[3 * choice + 2] / 2;
    return (a * halfD - b * terms[3 * choice + 1]) / (b * halfD - a * curvatures[kept[choice]]);
  }

  private double slack(double u) {
    return tolerance * (1 + Math.abs(u));
  }

  @Override
  public Standing standing(double nullValue) {
    // No choice's statistic is anywhere near this, and its square is still finite.
    double u = Math.max(-1e100, Math.min(1e100, (estimate - nullValue) / unit));
    double slack = slack(u);
    int above = 0;
    int below = 0;
    for (int choice = 0; choice < count; choice++) {
      double statistic = statistic(choice, u);
      above += statistic > u + slack ? 1 : 0;
      below += statistic < u - slack ? 1 : 0;
    }
    return new Standing(above, below, kept.length + 1);
  }

  @Override
  public Interval bounds(Level level, Alternative side) {
    long most = side.perTail(level).mostRejected(kept.length + 1L);
    return side.interval(
        () -> estimate - farthestGap(1, most), () -> estimate - farthestGap(-1, most));
  }

  /**
   * Returns the largest estimate less null at which more than {@code most} statistics, the observed
   * one included, are at least the observed one. With a direction of -1: smallest, and "at most".
   */
  private double farthestGap(int direction, long most) {
    long alwaysTied = 1L + kept.length - count;
    if (alwaysTied > most) {
      return direction * Double.POSITIVE_INFINITY;
    }
    double limit = Math.PI / 2 - PRECISION;
    return direction
        * unit
        * search(direction, -limit, limit, Vectors.sequence(count), count, most - alwaysTied + 1);
  }

  /**
   * Finds the largest v = direction · u, with its arc tangent in a range, at which enough of the
   * open choices are as extreme as the observed one; NaN if there is none. A choice that is so on
   * the whole range, or nowhere in it, is settled, so the halves have ever fewer to look at and no
   * island of accepted nulls is missed. The open choices are only reordered.
   */
  private double search(
      int direction, double from, double to, int[] open, int openCount, long needed) {
    work.check();
    double low = StrictMath.tan(from);
    double high = StrictMath.tan(to);
    double lowBar = low - slack(low);
    double highBar = high - slack(high);
    int undecided = 0;
    long missing = needed;
    for (int place = 0; place < openCount; place++) {
      int choice = open[place];
      double atLow = direction * statistic(choice, direction * low);
      double atHigh = direction * statistic(choice, direction * high);
      double turn = direction * turningPoint(choice);
      double between =
          turn > low && turn < high ? direction * statistic(choice, direction * turn) : atLow;
      if (atLow >= highBar && atHigh >= highBar && between >= highBar) {
        missing--;
      } else if (atLow >= lowBar || atHigh >= lowBar || between >= lowBar) {
        open[place] = open[undecided];
        open[undecided++] = choice;
      }
    }
    if (missing > undecided) {
      return Double.NaN;
    }
    if (missing <= 0) {
      return high;
    }
    if (to - from < PRECISION) {
      return low;
    }
    double middle = (from + to) / 2;
    double found = search(direction, middle, to, open, undecided, missing);
    return Double.isNaN(found) ? search(direction, from, middle, open, undecided, missing) : found;
  }
}
