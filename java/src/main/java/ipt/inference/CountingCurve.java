package ipt.inference;

import ipt.numeric.Ranks;
import ipt.runtime.Bundle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/**
 * The p-value (1 + draws that count) / (1 + draws), where each draw counts on a known set of nulls.
 * A sweep over the ends of those sets inverts it exactly.
 *
 * @param starts where a draw starts to count, in increasing order
 * @param stops where one counts for the last time, in increasing order
 * @param base how many values count below every start, the observed one included
 * @param total how many values there are
 */
public record CountingCurve(double[] starts, double[] stops, int base, int total)
    implements PValueCurve.OfPieces {
  /**
   * Gathers the draws' sets.
   *
   * @param countingSet for each draw, the values of null - centre at which it counts
   * @param tolerance the distance from a set within which a null ties, and so counts too
   */
  public static CountingCurve of(
      int draws, IntFunction<ConfidenceSet> countingSet, double centre, double tolerance) {
    DoubleStream.Builder starts = DoubleStream.builder();
    DoubleStream.Builder stops = DoubleStream.builder();
    int base = 1;
    for (int draw = 0; draw < draws; draw++) {
      List<Interval> widened = new ArrayList<>();
      for (Interval piece : countingSet.apply(draw).pieces()) {
        widened.add(
            new Interval(centre + piece.low() - tolerance, centre + piece.high() + tolerance));
      }
      // A missing set is a comparison that could not be made, which counts against rejection.
      for (Interval piece : new ConfidenceSet(widened).pieces()) {
        if (piece.low() > Double.NEGATIVE_INFINITY) {
          starts.add(piece.low());
        } else {
          base++;
        }
        if (piece.high() < Double.POSITIVE_INFINITY) {
          stops.add(piece.high());
        }
      }
    }
    return new CountingCurve(sorted(starts), sorted(stops), base, draws + 1);
  }

  private static double[] sorted(DoubleStream.Builder ends) {
    double[] values = ends.build().toArray();
    Arrays.sort(values);
    return values;
  }

  public static CountingCurve restore(Bundle saved) {
    return new CountingCurve(
        saved.doubles("starts"),
        saved.doubles("stops"),
        saved.integer("base"),
        saved.integer("total"));
  }

  public static boolean isSavedIn(Bundle saved) {
    return saved.has("stops");
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("starts", starts)
        .put("stops", stops)
        .putInts("base", base)
        .putInts("total", total);
  }

  /** Counts the values that count at a null, the observed one included. */
  public int count(double nullValue) {
    return base
        + Ranks.countBelow(starts, starts.length, Math.nextUp(nullValue))
        - Ranks.countBelow(stops, stops.length, nullValue);
  }

  @Override
  public double pValue(double... nullValue) {
    return (double) count(nullValue[0]) / total;
  }

  @Override
  public ConfidenceSet set(Level level) {
    long needed = level.mostRejected(total) + 1;
    List<Interval> pieces = new ArrayList<>();
    double low = Double.NEGATIVE_INFINITY;
    int count = base;
    int start = 0;
    int stop = 0;
    while (start < starts.length || stop < stops.length) {
      if (stop == stops.length || (start < starts.length && starts[start] <= stops[stop])) {
        low = ++count == needed ? starts[start] : low;
        start++;
      } else {
        if (count-- == needed) {
          pieces.add(new Interval(low, stops[stop]));
        }
        stop++;
      }
    }
    if (count >= needed) {
      pieces.add(new Interval(low, Double.POSITIVE_INFINITY));
    }
    return new ConfidenceSet(pieces);
  }
}
