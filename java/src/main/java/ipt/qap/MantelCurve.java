package ipt.qap;

import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.StudentCurve;
import ipt.inference.Tails;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Text;

/**
 * The Mantel p-value at every null. At a null ρ, each node sums ab - ρ (a² + b²) / 2 over its
 * pairs, for a and b centred and of length one. Those sums give the variance of the correlation if
 * ρ is true, and at zero they give the paper's. The draws are the same for every ρ.
 *
 * @param correlation the observed correlation
 * @param variance its variance as a quadratic in ρ, from the constant term up
 * @param studentized whether the statistic is divided by its standard error
 * @param draws the statistic in each draw
 * @param side the alternative
 */
record MantelCurve(
    double correlation, double[] variance, boolean studentized, double[] draws, Alternative side)
    implements PValueCurve {

  /** Returns the coefficients of the variance, for centred columns of length one. */
  static double[] variance(Network network, double[] a, double[] b) {
    double[] products = network.sumByNode(a, b);
    double[] squares = network.sumByNode(a, a);
    Vectors.addScaled(squares, 1, network.sumByNode(b, b));
    double[] variance = {
      Vectors.dot(products, products),
      -Vectors.dot(products, squares),
      Vectors.dot(squares, squares) / 4
    };
    Vectors.scale(variance, MantelDraws.divisorRatio(network.pairs(), network.directed()));
    return variance;
  }

  static MantelCurve restore(Bundle saved) {
    return new MantelCurve(
        saved.number("correlation"),
        saved.doubles("variance"),
        saved.flag("studentized"),
        saved.doubles("draws"),
        Alternative.valueOf(saved.text("alternative")));
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("correlation", correlation)
        .put("variance", variance)
        .putFlags("studentized", studentized)
        .put("draws", draws)
        .put("alternative", side.name());
  }

  static void requireCorrelation(double nullValue) {
    if (Math.abs(nullValue) > 1) {
      throw new IptException(
          "`null` is a correlation in mantel_test, so it must be from -1 to 1, but is "
              + Text.number(nullValue, 15)
              + ".");
    }
  }

  double stdError() {
    return variance[0] > MantelDraws.NO_VARIANCE ? Math.sqrt(variance[0]) : Double.NaN;
  }

  double tStatistic(double nullValue) {
    double atNull = variance[0] + nullValue * (variance[1] + nullValue * variance[2]);
    // Every node's sum is then zero, and so is their total, the distance from the null.
    boolean vanishes = atNull <= Math.max(MantelDraws.NO_VARIANCE, 1e-14 * variance[0]);
    return vanishes ? 0 : (correlation - nullValue) / Math.sqrt(atNull);
  }

  double statistic(double nullValue) {
    return studentized ? tStatistic(nullValue) : correlation - nullValue;
  }

  @Override
  public double pValue(double... nullValue) {
    requireCorrelation(nullValue[0]);
    return DrawnStatistics.pValue(statistic(nullValue[0]), draws.length, draw -> draws[draw], side);
  }

  @Override
  public Interval interval(Level level) {
    return cut(new StudentCurve(correlation, stdError(), Tails.LIMIT, side).interval(level));
  }

  /** Cuts an interval at -1 and 1. */
  static Interval cut(Interval normal) {
    return new Interval(Math.max(-1, normal.low()), Math.min(1, normal.high()));
  }
}
