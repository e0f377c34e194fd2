package ipt.regression;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the rows whose Poisson mean tends to zero, so that no estimate exists while they are kept.
 *
 * <p>A row is separated if some z in the model's span is positive there, zero wherever the outcome
 * is positive, and nowhere negative (Correia, Guimarães and Zylkin). Such a z exists just when the
 * sum of z²/2 over the positive rows, less a multiple of log(1 + z) over the others, has no
 * minimum. Newton's method on that sum ends in a proof either way: a step that is such a z, or one
 * that is below 1 + z in every row of zeros, which no such z would allow.
 */
final class Separation {
  private static final int MOST_STEPS = 100;

  /** The multiple. A small one settles most data in one step, and a tiny one slows absorption. */
  private static final double BARRIER = 1e-2;

  /** As for collinear columns, less than this share of a column's size counts as zero. */
  private static final double ZERO = 1e-7;

  private static final double CLEARLY_POSITIVE = 1e-5;

  private final double[] outcome;
  private final NewtonFit projection;
  private final double[] z;

  private Separation(double[] outcome, NewtonFit projection) {
    this.outcome = outcome;
    this.projection = projection;
    z = new double[outcome.length];
  }

  /** Returns the rows that are not in a level whose outcomes are all zero. */
  static int[] keptByEffects(double[] outcome, List<FixedEffect> effects) {
    boolean[] dropped = new boolean[outcome.length];
    for (FixedEffect effect : effects.stream().filter(each -> !each.hasSlope()).toList()) {
      double[] totals = new double[effect.levels()];
      for (Factor end : effect.ends()) {
        int[] codes = end.codes();
        for (int row = 0; row < codes.length; row++) {
          totals[codes[row]] += outcome[row];
        }
      }
      for (Factor end : effect.ends()) {
        int[] codes = end.codes();
        for (int row = 0; row < codes.length; row++) {
          dropped[row] |= totals[codes[row]] == 0;
        }
      }
    }
    return IntStream.range(0, outcome.length).filter(row -> !dropped[row]).toArray();
  }

  /**
   * Returns all rows if none is separated. Otherwise it leaves out some, perhaps not all, that are.
   */
  static int[] kept(double[] outcome, NewtonFit projection) {
    return Arrays.stream(outcome).allMatch(y -> y > 0)
        ? Vectors.sequence(outcome.length)
        : new Separation(outcome, projection).search();
  }

  private int[] search() {
    double[] roots = new double[z.length];
    double[] target = new double[z.length];
    for (int count = 0; count < MOST_STEPS; count++) {
      Arrays.setAll(roots, row -> outcome[row] > 0 ? 1 : Math.sqrt(BARRIER) / (1 + z[row]));
      Arrays.setAll(target, row -> outcome[row] > 0 ? -z[row] : 1 + z[row]);
      double[] step = projection.fitted(target, roots, 0);
      if (rows().allMatch(row -> outcome[row] > 0 || step[row] < target[row] / 2)) {
        return rows().toArray();
      }
      int[] kept = keptAlong(step);
      if (kept.length < z.length) {
        return kept;
      }
      Vectors.addScaled(z, Poisson.stride(length -> gain(step, length)), step);
    }
    throw new IptException(
        "The Poisson regression did not converge: the model nearly separates rows whose outcome is"
            + " zero. Use fewer regressors or coarser fixed effects.");
  }

  /** Makes a step vanish but in the rows where it stands out, and drops those if it separates. */
  private int[] keptAlong(double[] step) {
    double fault = fault(step);
    double[] roots = new double[z.length];
    Arrays.setAll(roots, row -> step[row] > 2 * fault ? 0 : 1);
    double[] direction = step.clone();
    if (Vectors.sum(roots) == z.length) {
      return rows().toArray();
    }
    Vectors.addScaled(direction, -1, projection.fitted(step, roots, ZERO));
    double peak = Arrays.stream(direction).max().orElseThrow();
    boolean separates = peak > CLEARLY_POSITIVE && fault(direction) <= ZERO * peak;
    return rows().filter(row -> !separates || direction[row] < CLEARLY_POSITIVE * peak).toArray();
  }

  /** Returns how far a column is from zero in the positive rows, or below zero in the others. */
  private double fault(double[] column) {
    return rows()
        .mapToDouble(row -> outcome[row] > 0 ? Math.abs(column[row]) : -column[row])
        .reduce(0, Math::max);
  }

  private double gain(double[] step, double length) {
    double gain = 0;
    for (int row = 0; row < z.length; row++) {
      double change = length * step[row];
      gain +=
          outcome[row] > 0
              ? -change * (z[row] + change / 2)
              : BARRIER * Math.log1p(change / (1 + z[row]));
    }
    return gain;
  }

  private IntStream rows() {
    return IntStream.range(0, z.length);
  }
}
