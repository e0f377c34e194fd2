package ipt.residual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.group.Draws.Choices;
import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WithinBlocksTest {
  private static int[] draw(WithinBlocks group, int rows, Choices choices) {
    int[] source = new int[rows];
    group.draw(choices, source);
    return source;
  }

  private static void assertUniform(long[] counts) {
    assertTrue(new ChiSquareTest().chiSquareTest(Vectors.filled(counts.length, 1), counts) > 1e-3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 100, 12_289, 16_384, 16_385, 70_000, Integer.MAX_VALUE})
  void theBitsThatAreKeptFallEvenlyOnEveryPlace(int bound) {
    int[] entries = IntStream.range(0, 1 << 16).map(bits -> bits | 0xabcd0000).toArray();
    int[] bounds = new int[entries.length];
    int[] thresholds = new int[entries.length];
    Arrays.fill(bounds, bound);
    Arrays.fill(thresholds, WithinBlocks.threshold(bound));
    WithinBlocks.scale(entries, bounds, thresholds);
    int each = bound > 16_384 ? 0 : entries.length / bound;
    assertArrayEquals(
        IntStream.range(0, each * bound).map(i -> i / each).toArray(),
        Arrays.stream(entries).filter(entry -> entry != -1).toArray());
  }

  @Test
  void aSampleFallsEvenlyOnTheEnumeratedGroup() {
    WithinBlocks group = new WithinBlocks(new int[] {0, 4, 5, 8, 10});
    List<String> all =
        IntStream.range(0, (int) group.order())
            .mapToObj(index -> Arrays.toString(draw(group, 10, Choices.ofIndex(index))))
            .distinct()
            .toList();
    assertEquals(24 * 6 * 2, all.size());
    long[] counts = new long[all.size()];
    for (int i = 0; i < 30_000; i++) {
      counts[all.indexOf(Arrays.toString(draw(group, 10, Choices.random(Rng.stream(1, i)))))]++;
    }
    assertUniform(counts);
  }

  @ParameterizedTest
  @ValueSource(ints = {30_000, 90_000})
  void aLongBlockIsMixedThroughout(int rows) {
    int[] source = draw(new WithinBlocks(new int[] {0, rows}), rows, Choices.random(new Rng(1)));
    long[] counts = new long[100];
    for (int row = 0; row < rows; row++) {
      counts[10 * (10 * row / rows) + 10 * source[row] / rows]++;
    }
    assertUniform(counts);
    Arrays.sort(source);
    assertArrayEquals(Vectors.sequence(rows), source);
  }
}
