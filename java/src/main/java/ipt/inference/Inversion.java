package ipt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Inverts a p-value curve that has no closed form, by a grid that is even in arctan((b - centre) /
 * scale) and bisection. It can miss a piece or a gap that lies between two neighbouring points.
 */
public final class Inversion {
  private static final int GRID = 2048;

  /** A null this many scales from the centre stands for infinity. */
  private static final double FAR = 1e9;

  private static final double PRECISION = 1e-13;

  private static final double[] STEPS =
      IntStream.rangeClosed(-GRID / 2, GRID / 2)
          .mapToDouble(step -> Math.max(-FAR, Math.min(FAR, StrictMath.tan(Math.PI * step / GRID))))
          .toArray();

  private Inversion() {}

  /** Returns the nulls that are not rejected, looking at the probes as well as at the grid. */
  public static ConfidenceSet set(
      DoubleUnaryOperator pValue, double centre, double scale, Level level, double... probes) {

    if (!Double.isFinite(Math.abs(centre) + Math.abs(scale) * FAR)) {
      return ConfidenceSet.MISSING;
    }

    DoublePredicate accepts = value -> !level.rejects(pValue.applyAsDouble(value));
    double[] points =
        DoubleStream.concat(
                Arrays.stream(STEPS).map(step -> centre + scale * step), Arrays.stream(probes))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    List<Interval> pieces = new ArrayList<>();
    double low = Double.NEGATIVE_INFINITY;
    boolean inside = accepts.test(points[0]);
    for (int i = 1; i < points.length; i++) {
      if (accepts.test(points[i]) == inside) {
        continue;
      }
      if (inside) {
        pieces.add(new Interval(low, bisect(accepts, points[i - 1], points[i], scale)));
      } else {
        low = bisect(accepts, points[i], points[i - 1], scale);
      }
      inside = !inside;
    }
    if (inside) {
      pieces.add(new Interval(low, Double.POSITIVE_INFINITY));
    }
    return new ConfidenceSet(pieces);
  }

  /** Returns the hull of {@link #set}, without looking between its ends. */
  public static Interval search(
      DoubleUnaryOperator pValue, double centre, double scale, Level level) {
    DoublePredicate accepts = value -> !level.rejects(pValue.applyAsDouble(value));
    return new Interval(end(accepts, centre, -scale), end(accepts, centre, scale));
  }

  private static double end(DoublePredicate accepts, double centre, double scale) {
    for (int i = GRID; i >= 0; i--) {
      double point = centre + scale * STEPS[i];
      if (accepts.test(point)) {
        return i == GRID
            ? scale * Double.POSITIVE_INFINITY
            : bisect(accepts, point, centre + scale * STEPS[i + 1], scale);
      }
    }
    return Double.NaN;
  }

  /** Returns the last accepted null on the way to a rejected one, to 13 digits of the scale. */
  private static double bisect(
      DoublePredicate accepts, double accepted, double rejected, double scale) {
    double inside = accepted;
    double outside = rejected;
    while (Math.abs(outside - inside)
        > Math.max(PRECISION * Math.abs(scale), 2 * Math.ulp(inside))) {
      double middle = (inside + outside) / 2;
      if (accepts.test(middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }
}
