package ipt.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AbsorberTest {
  private static final Work WORK = new Work(1);

  static Factor factor(int rows, IntUnaryOperator level) {
    return Factor.of("f", IntStream.range(0, rows).map(level).toArray());
  }

  /** The definition: Gram-Schmidt on the weighted dummies, and then on the column. */
  private static double[] literal(List<FixedEffect> effects, double[] roots, double[] column) {
    List<double[]> basis = new ArrayList<>();
    for (FixedEffect effect : effects) {
      for (double[] dummy : effect.dummies()) {
        Vectors.multiply(dummy, roots);
        double[] rest = residual(dummy, basis);
        if (Vectors.norm(rest) > 1e-9 * Vectors.norm(dummy)) {
          Vectors.scale(rest, 1 / Vectors.norm(rest));
          basis.add(rest);
        }
      }
    }
    return residual(column, basis);
  }

  private static double[] residual(double[] column, List<double[]> basis) {
    double[] rest = column.clone();
    for (int pass = 0; pass < 2; pass++) {
      basis.forEach(vector -> Vectors.addScaled(rest, -Vectors.dot(rest, vector), vector));
    }
    return rest;
  }

  private static void assertAbsorbs(List<FixedEffect> effects, Rng rng, double accuracy) {
    int rows = effects.get(0).rows();
    double[] roots =
        Arrays.stream(rng.normals(rows)).map(z -> z < -1.3 ? 0 : Math.exp(z)).toArray();
    double[] column = rng.normals(rows);
    Vectors.multiply(column, roots);
    double[] expected = literal(effects, roots, column);
    new Absorber(effects, null).reweighted(roots).absorb(column, WORK);
    assertArrayEquals(expected, column, accuracy);
  }

  /** Ordinary and node effects, slopes beside them or alone, repeats, and levels without rows. */
  static List<FixedEffect> anyEffects(int rows, int mostLevels, Rng rng) {
    List<FixedEffect> effects = new ArrayList<>();
    for (int count = 1 + rng.nextInt(3); count > 0; count--) {
      int levels = 1 + rng.nextInt(mostLevels);
      Factor ids = factor(rows, row -> rng.nextInt(levels));
      FixedEffect effect =
          rng.nextInt(4) == 0
              ? FixedEffect.ofNodes(ids, factor(rows, row -> rng.nextInt(levels)))
              : FixedEffect.of(ids);
      int before = effects.size();
      while (effects.size() == before || rng.nextInt(3) == 0) {
        double[] years = IntStream.range(0, rows).mapToDouble(row -> rng.nextInt(7) - 2).toArray();
        effects.add(rng.nextInt(3) == 0 ? effect.slopeAlone("t", years) : effect);
      }
    }
    return effects;
  }

  @Property(seed = "1", tries = 300)
  void itLeavesTheResidualOnTheDummies(@ForAll long seed) {
    Rng rng = new Rng(seed);
    int rows = 1 + rng.nextInt(80);
    List<FixedEffect> effects = anyEffects(rows, 15, rng);
    int[] sources = IntStream.range(0, rows).map(row -> rng.nextInt(rows)).toArray();
    effects.add(effects.get(0).moved(sources));
    assertAbsorbs(effects, rng, 1e-9);
  }

  @Property(seed = "1", tries = 8)
  void itDoesSoWhereManyLevelsAreWeaklyConnected(
      @ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
    Rng rng = new Rng(seed);
    int rows = 1800;
    Factor worker = factor(rows, row -> row / 4);
    Factor firm = factor(rows, row -> (row + rng.nextInt(9)) / (kind == 0 ? 8 : 4));
    List<FixedEffect> effects =
        new ArrayList<>(
            kind == 1
                ? List.of(FixedEffect.ofNodes(worker, firm))
                : List.of(FixedEffect.of(worker), FixedEffect.of(firm)));
    if (kind > 1) {
      effects.add(FixedEffect.of(factor(rows, row -> rng.nextInt(kind == 2 ? 5 : 100))));
    }
    assertAbsorbs(effects, rng, 1e-8);
  }

  @Property(seed = "1", tries = 4)
  void itDoesSoWhereManyLevelsAreWellConnected(@ForAll long seed) {
    Rng rng = new Rng(seed);
    List<FixedEffect> effects =
        IntStream.of(120, 80, 80)
            .mapToObj(levels -> FixedEffect.of(factor(4000, row -> rng.nextInt(levels))))
            .toList();
    assertAbsorbs(effects, rng, 1e-9);
  }

  @Test
  void aChainTooLongForScalingAloneIsAbsorbed() {
    // Each worker links two neighbouring firms, so each pair of rows has its own mean.
    int rows = 600_000;
    List<FixedEffect> effects =
        List.of(
            FixedEffect.of(factor(rows, row -> row / 4)),
            FixedEffect.of(factor(rows, row -> (row + 2) / 4)));
    double[] column = new Rng(1).normals(rows);
    double[] expected = new double[rows];
    Arrays.setAll(expected, row -> (column[row] - column[row ^ 1]) / 2);
    new Absorber(effects, null).absorb(column, WORK);
    assertArrayEquals(expected, column, 1e-10);
    assertEquals(new EffectRank(rows / 2, true), EffectRank.of(effects, WORK));
  }

  @Test
  void weightsOfVeryDifferentSizesAndHugeEffectsLeaveNoGradient() {
    Rng rng = new Rng(1);
    int rows = 20_000;
    List<FixedEffect> effects =
        List.of(
            FixedEffect.of(factor(rows, row -> row / 4)),
            FixedEffect.of(factor(rows, row -> (row + rng.nextInt(12)) / 8)));
    double[] roots = Arrays.stream(rng.normals(rows)).map(z -> Math.exp(4 * z)).toArray();
    double[] column = effects.get(1).combine(rng.normals(effects.get(1).levels()));
    Vectors.addScaled(column, 1e-6, rng.normals(rows));
    Vectors.multiply(column, roots);
    new Absorber(effects, roots).absorb(column, WORK);
    for (FixedEffect effect : effects) {
      double[] dummies = effect.combine(rng.normals(effect.levels()));
      Vectors.multiply(dummies, roots);
      assertTrue(
          Math.abs(Vectors.dot(dummies, column))
              < 1e-11 * Vectors.norm(dummies) * Vectors.norm(column));
    }
  }
}
