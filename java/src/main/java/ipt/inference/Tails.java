package ipt.inference;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** The t and F distributions, which at infinite degrees of freedom are the normal and χ² / q. */
public final class Tails {
  /** The degrees of freedom that give the normal and χ² limits. */
  public static final double LIMIT = Double.POSITIVE_INFINITY;

  private static final double ACCURACY = 1e-14;
  private static final int MOST_EVALUATIONS = 1000;

  private record Quantile(double tail, double degrees, double value) {}

  /** The terms of a result, and the calls of a simulation, mostly want the same quantile. */
  private static volatile Quantile latest = new Quantile(Double.NaN, Double.NaN, Double.NaN);

  private Tails() {}

  /** Returns P(F &gt; statistic), accurately in the far tail too. What is missing stays so. */
  public static double aboveF(double statistic, int terms, double degrees) {
    double wald = terms * statistic;
    if (Double.isNaN(wald) || Double.isNaN(degrees)) {
      return Double.NaN;
    }
    if (Double.isInfinite(wald)) {
      return 0;
    }
    if (Double.isInfinite(degrees)) {
      return Gamma.regularizedGammaQ(terms / 2.0, wald / 2);
    }
    return statistic < 1
        ? 1 - Beta.regularizedBeta(wald / (degrees + wald), terms / 2.0, degrees / 2)
        : Beta.regularizedBeta(degrees / (degrees + wald), degrees / 2, terms / 2.0);
  }

  /** Returns P(T &gt; statistic). */
  public static double aboveT(double statistic, double degrees) {
    double half = aboveF(statistic * statistic, 1, degrees) / 2;
    return statistic < 0 ? 1 - half : half;
  }

  /** Returns the p-value of a t statistic. */
  public static double pValue(double statistic, double degrees, Alternative side) {
    return side == Alternative.TWO_SIDED
        ? aboveF(statistic * statistic, 1, degrees)
        : aboveT(side.extremity(statistic), degrees);
  }

  /** Returns the value that T exceeds with the given probability. */
  public static double criticalT(double tail, double degrees) {
    if (tail >= 0.5) {
      return tail == 0.5 ? 0 : -criticalT(1 - tail, degrees);
    }
    Quantile known = latest;
    if (known.tail == tail && known.degrees == degrees) {
      return known.value;
    }
    double low = 0;
    double high = 2;
    while (aboveT(high, degrees) > tail) {
      low = high;
      high *= 2;
    }
    double value =
        new BrentSolver(ACCURACY, ACCURACY, 0)
            .solve(MOST_EVALUATIONS, t -> aboveT(t, degrees) - tail, low, high);
    latest = new Quantile(tail, degrees, value);
    return value;
  }
}
