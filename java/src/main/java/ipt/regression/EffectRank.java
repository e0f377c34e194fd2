package ipt.regression;

import ipt.design.Factor;
import ipt.numeric.Buckets;
import ipt.runtime.Limits;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/**
 * The rank of the dummies of some fixed effects.
 *
 * <p>Each row says that its levels' coefficients sum to zero in a null vector. Eliminating first
 * the rows with the fewest levels not yet met keeps that system sparse on panels and networks.
 * Where it fills in all the same, a fixed budget of steps ends the search with an upper bound.
 *
 * @param count the rank, or a bound above it
 * @param isExact whether it is the rank
 */
public record EffectRank(int count, boolean isExact) {
  private static final long LEAST_STEPS = 300_000_000;
  private static final long STEPS_PER_ROW = 200;
  private static final long LEAST_TERMS = 8_000_000;
  private static final long TERMS_PER_LEVEL = 16;

  public static EffectRank of(List<FixedEffect> effects, Work work) {
    return of(effects, LEAST_STEPS, work);
  }

  static EffectRank of(List<FixedEffect> effects, long leastSteps, Work work) {
    if (effects.isEmpty() || (effects.size() == 1 && effects.get(0).isOrdinary())) {
      return new EffectRank(effects.isEmpty() ? 0 : effects.get(0).levels(), true);
    }
    RowQueue queue = new RowQueue(effects);
    int rows = effects.get(0).ends().get(0).rows();
    ModularEchelon echelon = new ModularEchelon(queue.levels());
    for (int done = 0; done < rows; done++) {
      work.check();
      echelon.add(queue.next(), queue.factors);
      if (echelon.steps() > leastSteps + STEPS_PER_ROW * rows
          || echelon.storedTerms() > LEAST_TERMS + TERMS_PER_LEVEL * queue.levels()) {
        FixedEffect last = effects.get(effects.size() - 1);
        List<FixedEffect> others = effects.subList(0, effects.size() - 1);
        int shared = !last.hasSlope() && FixedEffect.spanConstant(others) ? 1 : 0;
        return new EffectRank(
            Math.min(rows, of(others, leastSteps, work).count + last.levels() - shared), false);
      }
    }
    return new EffectRank(echelon.rank(), true);
  }

  /** Hands out each row once: of those with the fewest new levels, the one that waited longest. */
  private static final class RowQueue {
    private static final int TAKEN = -1;

    private final int ends;
    private final int[] levelsByRow;
    private final Buckets placesByLevel;
    private final int[] numbers;
    private final int[] newLevels;
    private final int[][] waiting;
    private final int[] heads;
    private final int[] tails;
    private final FixedEffect[] effectOfEnd;
    private final int[] equation;
    private final double[] factors;
    private int met;
    private int nextUntouched;

    RowQueue(List<FixedEffect> effects) {
      ends = effects.stream().mapToInt(effect -> effect.ends().size()).sum();
      int rows = effects.get(0).ends().get(0).rows();
      Limits.requireMemory(3.0 * Integer.BYTES * rows * ends, "Counting the fixed effects");
      levelsByRow = new int[Math.multiplyExact(rows, ends)];
      effectOfEnd = new FixedEffect[ends];
      int levels = 0;
      int end = 0;
      for (FixedEffect effect : effects) {
        for (Factor factor : effect.ends()) {
          int[] codes = factor.codes();
          for (int row = 0; row < rows; row++) {
            levelsByRow[row * ends + end] = levels + codes[row];
          }
          effectOfEnd[end++] = effect;
        }
        levels += effect.levels();
      }
      placesByLevel = Buckets.of(levelsByRow, levels);
      numbers = new int[levels];
      Arrays.fill(numbers, -1);
      newLevels = new int[rows];
      Arrays.fill(newLevels, ends);
      waiting = new int[ends][rows];
      heads = new int[ends];
      tails = new int[ends];
      equation = new int[ends];
      factors = new double[ends];
    }

    int levels() {
      return numbers.length;
    }

    /** Returns the next row's levels, numbered in the order in which they were first met. */
    int[] next() {
      int row = choose();
      newLevels[row] = TAKEN;
      for (int end = 0; end < ends; end++) {
        int level = levelsByRow[row * ends + end];
        if (numbers[level] < 0) {
          meet(level);
        }
        equation[end] = numbers[level];
        factors[end] = effectOfEnd[end].value(row);
      }
      return equation;
    }

    private int choose() {
      for (int count = 0; count < ends; count++) {
        while (heads[count] < tails[count]) {
          int row = waiting[count][heads[count]++];
          if (newLevels[row] == count) {
            return row;
          }
        }
      }
      while (newLevels[nextUntouched] == TAKEN) {
        nextUntouched++;
      }
      return nextUntouched;
    }

    private void meet(int level) {
      numbers[level] = met++;
      for (int i = 0; i < placesByLevel.size(level); i++) {
        int row = placesByLevel.member(level, i) / ends;
        if (newLevels[row] != TAKEN) {
          int count = --newLevels[row];
          waiting[count][tails[count]++] = row;
        }
      }
    }
  }
}
