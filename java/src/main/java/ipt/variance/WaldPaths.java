package ipt.variance;

import ipt.inference.ConfidenceSet;
import ipt.inference.Inversion;
import ipt.inference.Level;
import ipt.inference.Variances;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Anderson-Rubin statistics at every null b. The instruments' coefficients are lines in δ = centre
 * - b, and their covariances quadratics. Path 0 is the sample's, and any others are draws.
 *
 * @param centre the estimate
 * @param lines for each instrument, each path's coefficients of 1 and δ
 * @param variances for each pair of instruments, by rows of the lower triangle, each path's
 *     coefficients of 1, δ and δ²
 * @param unsubtracted the same with nothing subtracted; empty if nothing is
 */
public record WaldPaths(
    double centre, double[][] lines, double[][] variances, double[][] unsubtracted) {
  private static final int PROBES = 256;

  /** Where y - bD is fitted exactly at some b, the variance near it is only rounding. */
  private static final double NARROWEST = 1e-6;

  public static boolean isSavedIn(Bundle saved) {
    return saved.has("instruments");
  }

  public static WaldPaths restore(Bundle saved) {
    int size = saved.integer("instruments");
    double[] unsubtracted = saved.doubles("unsubtracted");
    return new WaldPaths(
        saved.number("centre"),
        Matrices.unflatten(saved.doubles("lines"), size),
        Matrices.unflatten(saved.doubles("variances"), pair(size, 0)),
        Matrices.unflatten(unsubtracted, unsubtracted.length == 0 ? 0 : pair(size, 0)));
  }

  public Bundle save() {
    return new Bundle()
        .putInts("instruments", lines.length)
        .put("centre", centre)
        .put("lines", Matrices.flatten(lines))
        .put("variances", Matrices.flatten(variances))
        .put("unsubtracted", Matrices.flatten(unsubtracted));
  }

  /** Returns the place of the pair of instruments j ≥ k. */
  public static int pair(int j, int k) {
    return j * (j + 1) / 2 + k;
  }

  public int count() {
    return lines[0].length / 2;
  }

  private boolean subtracts() {
    return unsubtracted.length > 0;
  }

  /**
   * Returns each path's statistic at a null, for one thread: t for one instrument, and Wald's over
   * their number for several. It is missing where the covariance is singular.
   */
  public IntToDoubleFunction at(double nullValue) {
    double delta = centre - nullValue;
    double[][] scratch = new double[lines.length + 1][lines.length];
    return path -> {
      double value = statistic(variances, path, delta, scratch);
      return Double.isNaN(value) && subtracts()
          ? statistic(unsubtracted, path, delta, scratch)
          : value;
    };
  }

  /** Tells whether the sample's statistic at a null comes from the form with nothing subtracted. */
  boolean isReplaced(double nullValue) {
    return Double.isNaN(
            new WaldPaths(centre, lines, variances, new double[0][]).observed(nullValue))
        && !Double.isNaN(observed(nullValue));
  }

  public double observed(double nullValue) {
    return at(nullValue).applyAsDouble(0);
  }

  /** Runs Cholesky's steps, with the coefficients as a last row, and allocates nothing. */
  private double statistic(double[][] form, int path, double delta, double[][] lower) {
    int size = lines.length;
    double[] whitened = lower[size];
    for (int j = 0; j < size; j++) {
      double[] row = lower[j];
      double pivot = value(form[pair(j, j)], path, delta);
      double whole = subtracts() ? value(unsubtracted[pair(j, j)], path, delta) : pivot;
      double coefficient = lines[j][2 * path] + delta * lines[j][2 * path + 1];
      for (int k = 0; k < j; k++) {
        row[k] =
            (value(form[pair(j, k)], path, delta) - Vectors.dot(row, lower[k], 0, k)) / lower[k][k];
        pivot -= row[k] * row[k];
        coefficient -= row[k] * whitened[k];
      }
      if (!Variances.isPositive(pivot, Math.abs(whole))) {
        return Double.NaN;
      }
      row[j] = Math.sqrt(pivot);
      whitened[j] = coefficient / row[j];
    }
    return size == 1 ? whitened[0] : Vectors.dot(whitened, whitened) / size;
  }

  private static double value(double[] quadratics, int path, double delta) {
    return quadratics[3 * path]
        + delta * (quadratics[3 * path + 1] + delta * quadratics[3 * path + 2]);
  }

  /**
   * Inverts a p-value of these statistics. The grid has the scale of the estimate's error. With
   * weak instruments that is too coarse where the variance is least, so a second one lies there.
   */
  public ConfidenceSet set(DoubleUnaryOperator pValue, Level level) {
    if (Double.isNaN(observed(centre))) {
      return ConfidenceSet.MISSING;
    }
    double strength = 0;
    double linear = 0;
    double square = 0;
    for (int j = 0; j < lines.length; j++) {
      double[] own = (subtracts() ? unsubtracted : variances)[pair(j, j)];
      strength += lines[j][1] * lines[j][1] / own[0];
      linear += own[1] / own[0];
      square += own[2] / own[0];
    }
    double scale = 1 / Math.sqrt(strength);
    double least = -linear / (2 * square);
    double width = Math.sqrt(Math.max(0, lines.length / square - least * least));
    boolean needsProbes = width < scale && width > NARROWEST * Math.abs(least);
    double[] probes =
        IntStream.range(1, needsProbes ? PROBES : 0)
            .mapToDouble(i -> centre - least + width * StrictMath.tan(Math.PI * i / PROBES))
            .filter(probe -> Math.abs(probe - centre) < PROBES * scale)
            .toArray();
    return Inversion.set(pValue, centre, scale, level, probes);
  }
}
