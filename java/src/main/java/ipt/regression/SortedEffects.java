package ipt.regression;

import ipt.numeric.Buckets;
import ipt.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fixed effects with the rows sorted by the largest one. Nothing here depends on weights.
 *
 * @param rows the rows of each level of the largest effect; each alone if all have two ends
 * @param largest that effect and the slopes on its levels, which are removed level by level
 * @param others the remaining effects, whose columns are numbered together
 * @param unknowns the number of those columns
 * @param blocks the levels at which runs of rows start that are short enough to stay in the cache
 */
record SortedEffects(
    Buckets rows, List<Dummies> largest, List<Dummies> others, int unknowns, int[] blocks) {
  private static final int BLOCK_ROWS = 1024;

  static SortedEffects of(List<FixedEffect> effects) {
    FixedEffect first =
        effects.stream()
            .filter(effect -> effect.ends().size() == 1)
            .max(Comparator.comparingInt(FixedEffect::levels))
            .orElse(null);
    int height = effects.get(0).rows();
    Buckets rows =
        first == null
            ? new Buckets(Vectors.sequence(height + 1), Vectors.sequence(height))
            : first.ends().get(0).rowsByLevel();
    int[] order = rows.members();
    List<Dummies> largest = new ArrayList<>();
    List<Dummies> others = new ArrayList<>();
    int unknowns = 0;
    for (FixedEffect effect :
        effects.stream().sorted(Comparator.comparing(FixedEffect::hasSlope)).toList()) {
      boolean isLargest =
          first != null
              && effect.ends().size() == 1
              && Arrays.equals(effect.ends().get(0).codes(), first.ends().get(0).codes());
      Dummies sorted =
          new Dummies(
              effect.ends().stream()
                  .map(end -> Vectors.gather(end.codes(), order))
                  .toArray(int[][]::new),
              effect.hasSlope() ? Vectors.gather(effect.slope(), order) : null,
              isLargest ? first.levels() : effect.levels(),
              isLargest ? 0 : unknowns);
      List<Dummies> part = isLargest ? largest : others;
      if (effect.hasSlope() || part.stream().noneMatch(sorted::sharesLevels)) {
        part.add(sorted);
        unknowns += isLargest ? 0 : effect.levels();
      }
    }
    return new SortedEffects(rows, largest, others, unknowns, blocks(rows.starts()));
  }

  private static int[] blocks(int[] starts) {
    IntStream.Builder blocks = IntStream.builder().add(0);
    int opened = 0;
    for (int level = 1; level < starts.length; level++) {
      if (starts[level] - opened >= BLOCK_ROWS || level == starts.length - 1) {
        blocks.add(level);
        opened = starts[level];
      }
    }
    return blocks.build().toArray();
  }
}
