package ipt.group;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import ipt.group.Draws.Choices;
import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DrawsTest {
  private static List<String> visit(Draws draws, int threads, Function<Choices, String> element) {
    String[] seen = new String[draws.count()];
    draws.forEach(
        7, new Work(threads), () -> (draw, choices) -> seen[draw] = element.apply(choices));
    return List.of(seen);
  }

  private static String signs(Choices choices, int units) {
    double[] signs = new double[units];
    choices.flip(signs);
    return Arrays.toString(signs);
  }

  private static String weights(Choices choices, double... points) {
    double[] picked = new double[2];
    choices.pick(points, picked);
    return Arrays.toString(picked);
  }

  /** Enumeration gives each element once, the identity first; a sample gives each equally often. */
  private static void assertUniform(int order, String identity, Function<Choices, String> element) {
    List<String> all = visit(Draws.of(order, order, 0).withIdentity(), 1, element);
    assertEquals(order, Set.copyOf(all).size());
    assertEquals(identity, all.get(0));
    assertEquals(all.subList(1, order), visit(Draws.of(order, order, 0), 2, element));
    Draws sample = Draws.of(Double.POSITIVE_INFINITY, 200 * order, 1);
    List<String> drawn = visit(sample, 1, element);
    assertEquals(drawn, visit(sample, 3, element));
    Map<String, Long> counts =
        drawn.stream().collect(Collectors.groupingBy(each -> each, Collectors.counting()));
    assertEquals(Set.copyOf(all), counts.keySet());
    counts.values().forEach(count -> assertEquals(200, (double) count, 4.5 * Math.sqrt(200)));
  }

  @Test
  void everyKindOfElementIsEnumeratedAndSampled() {
    assertUniform(24, "[0, 1, 2, 3]", choices -> Arrays.toString(choices.permutation(4)));
    assertUniform(24, "[0, 1, 2, 3]", choices -> Arrays.toString(choices.insertedPermutation(4)));
    assertUniform(8, "[1.0, 1.0, 1.0]", choices -> signs(choices, 3));
    assertUniform(4, "[1.0, 1.0]", choices -> weights(choices, 1, -1));
    assertUniform(9, "[1.0, 1.0]", choices -> weights(choices, 1, 2, 3));
  }

  @Test
  void unitsMoveOnlyWithinTheirStrata() {
    int[] strata = {7, 3, 7, 3, 7};
    StratifiedDraws group = new StratifiedDraws(List.of(strata, new int[] {0, 0}));
    assertEquals(24, group.order());
    assertUniform(
        24,
        "[[0, 1, 2, 3, 4], [0, 1]]",
        choices -> {
          int[][] images = group.draw(choices);
          assertArrayEquals(strata, Vectors.gather(strata, images[0]));
          return Arrays.deepToString(images);
        });
    StratifiedDraws relabelled =
        new StratifiedDraws(List.of(new int[] {0, 1, 0, 1, 0}, new int[2]));
    assertArrayEquals(
        group.draw(Choices.random(new Rng(1))), relabelled.draw(Choices.random(new Rng(1))));
  }

  @Test
  void aGroupIsEnumeratedUpToTheNumberOfDraws() {
    Draws all = Draws.ofSigns(5, 32, 0);
    assertEquals(List.of(31, 32, 32), List.of(all.count(), all.total(), all.reported()));
    Draws sample = Draws.ofSigns(5, 31, 0);
    assertFalse(sample.isEnumerated());
    assertEquals(List.of(31, 32, 31), List.of(sample.count(), sample.total(), sample.reported()));
    assertFalse(Draws.ofSigns(5000, 999, 0).isEnumerated());
    assertEquals(3_628_800, Draws.factorial(10));
  }

  @Test
  void aDrawComesFromTheStreamOfItsNumber() {
    assertArrayEquals(
        Rng.stream(5, 11).permutation(30),
        Draws.of(Draws.factorial(30), 99, 5).choices(11).permutation(30));
  }
}
