package ipt.invariant;

import ipt.inference.ConfidenceSet;
import ipt.inference.Interval;
import ipt.inference.Inversion;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The median p-value of one or more groups.
 *
 * @param profiles one for each repeat
 */
record InvariantCurve(List<Profile> profiles) implements PValueCurve.OfPieces {
  private static final int MOST_PROBES = 1024;

  @Override
  public double pValue(double... nullValue) {
    return median(profile -> profile.pValue(nullValue));
  }

  private double median(ToDoubleFunction<Profile> value) {
    double[] values = new double[profiles.size()];
    Arrays.setAll(values, i -> value.applyAsDouble(profiles.get(i)));
    return Vectors.median(values);
  }

  /**
   * With instruments, the grid is even in the direction of y - bD. A piece too narrow for it lies
   * around a null at which an observed statistic is least, so those are tried too.
   */
  @Override
  public ConfidenceSet set(Level level) {
    if (!profiles.get(0).instrumented()) {
      return ConfidenceSet.of(outerEnds(level));
    }
    double[] roots =
        profiles.stream()
            .flatMapToDouble(p -> p.observed().stream().mapToDouble(a -> p.nullAt(a.root())))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int count = Math.min(MOST_PROBES, roots.length);
    double[] probes =
        IntStream.range(0, count)
            .mapToDouble(i -> roots[(int) (i * (roots.length - 1L) / Math.max(1, count - 1))])
            .toArray();
    return Inversion.set(
        this::pValue, median(p -> p.centre()[0]), median(Profile::step), level, probes);
  }

  private Interval outerEnds(Level level) {
    return switch (profiles.get(0).form()) {
      case JOINT -> Interval.NONE;
      case STUDENTIZED ->
          Inversion.search(
              this::pValue, median(profile -> profile.centre()[0]), median(Profile::width), level);
      case LINE -> {
        double high = end(1, level);
        yield high == Double.NEGATIVE_INFINITY
            ? Interval.NONE
            : new Interval(-end(-1, level), high);
      }
    };
  }

  /** Returns the greatest side * b that is not rejected. Ties count, so it is a crossing itself. */
  private double end(int side, Level level) {
    double limit = profiles.size() == 1 ? Double.POSITIVE_INFINITY : upperMedianOfEnds(side, level);
    List<LineCrossings> queues =
        profiles.stream().map(profile -> new LineCrossings(profile, side, limit)).toList();
    LineCrossings next = outermost(queues);
    if (limit == Double.POSITIVE_INFINITY
        && !level.rejects(pValue(side * beyond(next.peek(), side)))) {
      return limit;
    }
    while (next.peek() > Double.NEGATIVE_INFINITY && level.rejects(pValue(side * next.peek()))) {
      next.advance();
      next = outermost(queues);
    }
    return next.peek();
  }

  /** Past this place, too few of the repeats are left for their median to exceed α. */
  private double upperMedianOfEnds(int side, Level level) {
    return profiles.stream()
        .mapToDouble(profile -> new InvariantCurve(List.of(profile)).end(side, level))
        .sorted()
        .toArray()[profiles.size() / 2];
  }

  private static LineCrossings outermost(List<LineCrossings> queues) {
    return Collections.max(queues, Comparator.comparingDouble(LineCrossings::peek));
  }

  /**
   * Returns a place well clear of the outermost crossing, where the p-value is that at infinity.
   */
  private double beyond(double outermost, int side) {
    Profile first = profiles.get(0);
    double centre = side * first.centre()[0];
    return centre + 2 * Math.max(0, outermost - centre) + first.step();
  }

  @Override
  public Bundle save() {
    Bundle saved = new Bundle();
    for (int i = 0; i < profiles.size(); i++) {
      saved.put(Integer.toString(i), profiles.get(i).save());
    }
    return saved;
  }

  static InvariantCurve restore(Bundle saved) {
    return new InvariantCurve(
        saved.names().stream().map(saved::child).map(Profile::restore).toList());
  }
}
