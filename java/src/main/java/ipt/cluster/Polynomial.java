package ipt.cluster;

import ipt.inference.ConfidenceSet;
import ipt.inference.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A polynomial of low degree in the null, and the exact set on which one is at least another.
 *
 * @param coefficients from the constant up
 */
record Polynomial(double... coefficients) {
  /** Values this close, relative to their size, tie. */
  static final double TIES = 1e-10;

  private static final double TILT = 1e-14;

  /** Roots lie within this distance, for any null that a double can tell from infinity. */
  private static final double FAR = 1e30;

  /** Returns (1, x)' form (1, x), for a symmetric form of one or two rows. */
  static Polynomial of(double[][] form) {
    return form.length == 1
        ? new Polynomial(form[0][0], 0, 0)
        : new Polynomial(form[0][0], 2 * form[0][1], form[1][1]);
  }

  Polynomial times(Polynomial other) {
    double[] product = new double[coefficients.length + other.coefficients.length - 1];
    for (int i = 0; i < coefficients.length; i++) {
      for (int j = 0; j < other.coefficients.length; j++) {
        product[i + j] += coefficients[i] * other.coefficients[j];
      }
    }
    return new Polynomial(product);
  }

  /** Returns where this is at least another of its degree, or ties. Neither is ever negative. */
  ConfidenceSet atLeast(Polynomial other) {
    double[] gap = new double[coefficients.length];
    double[] size = new double[gap.length];
    Arrays.setAll(size, i -> Math.abs(coefficients[i]) + Math.abs(other.coefficients[i]));
    for (int i = 0; i < gap.length; i++) {
      double scale = i % 2 == 0 ? size[i] : Math.sqrt(size[i - 1] * size[i + 1]);
      double difference = coefficients[i] - other.coefficients[i];
      // The tilt keeps a root at which the two only touch.
      gap[i] =
          (Math.abs(difference) <= TIES * scale ? 0 : difference) + (i % 2 == 0 ? TILT * scale : 0);
    }
    return new Polynomial(gap).notNegative();
  }

  private ConfidenceSet notNegative() {
    List<Interval> pieces = new ArrayList<>();
    boolean inside = at(-FAR) >= 0;
    double low = Double.NEGATIVE_INFINITY;
    for (double root : signChanges()) {
      if (inside) {
        pieces.add(new Interval(low, root));
      }
      low = root;
      inside = !inside;
    }
    if (inside) {
      pieces.add(new Interval(low, Double.POSITIVE_INFINITY));
    }
    return new ConfidenceSet(pieces);
  }

  private double at(double x) {
    double value = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      value = value * x + coefficients[i];
    }
    return value;
  }

  /** The sign changes at most once between two turning points, which the derivative gives. */
  private double[] signChanges() {
    if (coefficients.length == 1) {
      return new double[0];
    }
    double[] derivative = new double[coefficients.length - 1];
    Arrays.setAll(derivative, i -> (i + 1) * coefficients[i + 1]);
    double[] turns = new Polynomial(derivative).signChanges();
    double[] roots = new double[turns.length + 1];
    int found = 0;
    for (int i = 0; i <= turns.length; i++) {
      double low = i == 0 ? -FAR : turns[i - 1];
      double high = i == turns.length ? FAR : turns[i];
      if ((at(low) >= 0) != (at(high) >= 0)) {
        roots[found++] =
            derivative.length == 1 ? -coefficients[0] / derivative[0] : root(low, high);
      }
    }
    return Arrays.copyOf(roots, found);
  }

  /** Bisects the doubles between two ends in their own order, which takes at most 64 steps. */
  private double root(double low, double high) {
    boolean startsInside = at(low) >= 0;
    long below = ordinal(Double.doubleToRawLongBits(low));
    long above = ordinal(Double.doubleToRawLongBits(high));
    while (below + 1 < above) {
      long middle = (below >> 1) + (above >> 1) + (below & above & 1);
      boolean same = (at(Double.longBitsToDouble(ordinal(middle))) >= 0) == startsInside;
      below = same ? middle : below;
      above = same ? above : middle;
    }
    return Double.longBitsToDouble(ordinal(startsInside ? below : above));
  }

  /** Maps a double's bits to its place among all doubles, and back. */
  private static long ordinal(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
