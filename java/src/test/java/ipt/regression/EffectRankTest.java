package ipt.regression;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Factor;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

class EffectRankTest {
  private static final Work WORK = new Work(1);

  private static Factor factor(int rows, IntUnaryOperator level) {
    return Factor.of("f", IntStream.range(0, rows).map(level).toArray());
  }

  private static List<FixedEffect> effects(int rows, IntUnaryOperator... levels) {
    return Arrays.stream(levels).map(level -> FixedEffect.of(factor(rows, level))).toList();
  }

  @Property(seed = "1", tries = 300)
  void equalsTheRankOfTheDummies(@ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int count) {
    Rng rng = new Rng(seed);
    int rows = 2 + rng.nextInt(50);
    List<FixedEffect> effects = new ArrayList<>();
    for (int e = 0; e < count; e++) {
      int levels = 1 + rng.nextInt(25);
      Supplier<Factor> end = () -> factor(rows, row -> rng.nextInt(levels));
      effects.add(
          rng.nextInt(3) == 0
              ? FixedEffect.ofNodes(end.get(), end.get())
              : FixedEffect.of(end.get()));
      if (rng.nextInt(3) == 0) {
        double[] quarters =
            IntStream.range(0, rows).mapToDouble(i -> rng.nextInt(5) / 4.0).toArray();
        effects.add(rng.nextInt(e + 1), effects.get(e).slopeAlone("t", quarters));
      }
    }
    double[][] dummies =
        effects.stream()
            .flatMap(effect -> Arrays.stream(effect.dummies()))
            .toArray(double[][]::new);
    long rank =
        Arrays.stream(
                new SingularValueDecomposition(MatrixUtils.createRealMatrix(dummies))
                    .getSingularValues())
            .filter(value -> value > 1e-9)
            .count();
    assertEquals(new EffectRank((int) rank, true), EffectRank.of(effects, WORK));
  }

  @Test
  void countsThreeWayGravityEffectsWithinTheBudgetOfEachRow() {
    int n = 60;
    int years = 20;
    int[] cells = new Rng(1).permutation(n * n * years);
    List<FixedEffect> effects =
        effects(
            cells.length,
            row -> cells[row] % (n * n),
            row -> cells[row] / n,
            row -> cells[row] / (n * n) * n + cells[row] % n);
    assertEquals(
        new EffectRank(n * n + 2 * n * years - (2 * n + years - 1), true),
        EffectRank.of(effects, 0, WORK));
  }

  @Test
  void findsTheTrendThatAgePeriodAndCohortShare() {
    List<FixedEffect> effects =
        effects(40 * 30, row -> row / 30, row -> row % 30, row -> row / 30 + row % 30);
    assertEquals(new EffectRank(40 + 30 + 69 - 3, true), EffectRank.of(effects, WORK));
  }

  @Test
  void givesAnUpperBoundWhenTheBudgetRunsOut() {
    Rng rng = new Rng(1);
    IntUnaryOperator random = row -> rng.nextInt(2000);
    List<FixedEffect> effects = effects(8000, random, random, random);
    EffectRank bound = EffectRank.of(effects, 0, WORK);
    EffectRank exact = EffectRank.of(effects, WORK);
    assertFalse(bound.isExact());
    assertTrue(exact.isExact());
    assertTrue(exact.count() <= bound.count() && bound.count() < 1.01 * exact.count());
  }
}
