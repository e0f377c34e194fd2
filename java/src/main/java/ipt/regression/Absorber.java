package ipt.regression;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/**
 * Removes fixed effects from columns, by conjugate gradients on the least-squares problem with each
 * level scaled by its size. One ordinary effect takes one step.
 */
public final class Absorber {
  private static final double TOLERANCE = 1e-12;
  private static final int MOST_STEPS = 100_000;

  private final List<FixedEffect> effects;
  private final int[][] codes;
  private final double[][] slopes;
  private final int[] offsets;
  private final double[] rootWeights;
  private final double[] inverseSizes;

  /** Prepares for columns whose rows were multiplied by the root weights, which may be null. */
  public Absorber(List<FixedEffect> effects, double[] rootWeights) {
    this.effects = effects;
    this.rootWeights = rootWeights;
    codes =
        effects.stream()
            .flatMap(effect -> effect.ends().stream())
            .map(Factor::codes)
            .toArray(int[][]::new);
    slopes = new double[codes.length][];
    offsets = new int[codes.length];
    int levels = 0;
    int next = 0;
    for (FixedEffect effect : effects) {
      Arrays.fill(offsets, next, next + effect.ends().size(), levels);
      Arrays.fill(slopes, next, next + effect.ends().size(), effect.slope());
      next += effect.ends().size();
      levels += effect.levels();
    }
    inverseSizes = new double[levels];
    for (int e = 0; e < codes.length; e++) {
      for (int row = 0; row < codes[e].length; row++) {
        double value =
            (rootWeights == null ? 1 : rootWeights[row]) * (slopes[e] == null ? 1 : slopes[e][row]);
        inverseSizes[offsets[e] + codes[e][row]] += value * value;
      }
    }
    Arrays.setAll(inverseSizes, level -> inverseSizes[level] == 0 ? 0 : 1 / inverseSizes[level]);
  }

  public List<FixedEffect> effects() {
    return effects;
  }

  /** Returns an absorber of the same effects under other root weights. */
  public Absorber reweighted(double[] otherRoots) {
    return new Absorber(effects, otherRoots);
  }

  /** Replaces a column by its residual on the dummies. */
  public void absorb(double[] column, Work work) {
    if (effects.isEmpty()) {
      return;
    }
    double[] sums = new double[inverseSizes.length];
    double[] direction = new double[inverseSizes.length];
    double[] fitted = new double[column.length];
    double start = Vectors.dot(column, column);
    double previous = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      work.check();
      sumByLevel(column, sums);
      double gradient = 0;
      for (int level = 0; level < sums.length; level++) {
        gradient += sums[level] * sums[level] * inverseSizes[level];
      }
      double left = Vectors.dot(column, column);
      if (gradient <= TOLERANCE * TOLERANCE * left || left <= TOLERANCE * TOLERANCE * start) {
        return;
      }
      double carried = step == 0 ? 0 : gradient / previous;
      for (int level = 0; level < sums.length; level++) {
        direction[level] = sums[level] * inverseSizes[level] + carried * direction[level];
      }
      previous = gradient;
      spread(direction, fitted);
      Vectors.addScaled(
          column, -Vectors.dot(sums, direction) / Vectors.dot(fitted, fitted), fitted);
    }
    throw new IptException(
        "The fixed effects "
            + Text.names(effects.stream().map(FixedEffect::name).toList())
            + " are too weakly connected to be absorbed accurately. Use coarser ones.");
  }

  private void sumByLevel(double[] column, double[] sums) {
    Arrays.fill(sums, 0);
    for (int e = 0; e < codes.length; e++) {
      int[] levels = codes[e];
      int offset = offsets[e];
      for (int row = 0; row < column.length; row++) {
        sums[offset + levels[row]] +=
            (rootWeights == null ? column[row] : rootWeights[row] * column[row])
                * (slopes[e] == null ? 1 : slopes[e][row]);
      }
    }
  }

  private void spread(double[] byLevel, double[] column) {
    Arrays.fill(column, 0);
    for (int e = 0; e < codes.length; e++) {
      int[] levels = codes[e];
      int offset = offsets[e];
      for (int row = 0; row < column.length; row++) {
        column[row] += byLevel[offset + levels[row]] * (slopes[e] == null ? 1 : slopes[e][row]);
      }
    }
    if (rootWeights != null) {
      Vectors.multiply(column, rootWeights);
    }
  }
}
