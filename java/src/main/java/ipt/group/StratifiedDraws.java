package ipt.group;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The group that permutes the units of one or more dimensions, each within its strata. */
public final class StratifiedDraws {
  /** The units, as {@code [dimension][stratum][member]}. */
  private final int[][][] members;

  private final int[] unitCounts;

  /** Takes, for each dimension, a label of each unit's stratum. */
  public StratifiedDraws(List<int[]> strata) {
    members = strata.stream().map(StratifiedDraws::byStratum).toArray(int[][][]::new);
    unitCounts = strata.stream().mapToInt(labels -> labels.length).toArray();
  }

  /** Orders the strata by their first units, so that the draws do not depend on the labels. */
  private static int[][] byStratum(int[] labels) {
    return IntStream.range(0, labels.length)
        .boxed()
        .collect(Collectors.groupingBy(unit -> labels[unit]))
        .values()
        .stream()
        .map(units -> units.stream().mapToInt(unit -> unit).toArray())
        .sorted((one, other) -> Integer.compare(one[0], other[0]))
        .toArray(int[][]::new);
  }

  /** Returns the number of elements, which may be infinite. */
  public double order() {
    return Arrays.stream(members)
        .flatMap(Arrays::stream)
        .mapToDouble(units -> Draws.factorial(units.length))
        .reduce(1, (a, b) -> a * b);
  }

  /** Returns one element: for each dimension, the unit that each unit is sent to. */
  public int[][] draw(Draws.Choices choices) {
    int[][] images = new int[members.length][];
    for (int dimension = 0; dimension < members.length; dimension++) {
      int[] image = new int[unitCounts[dimension]];
      for (int[] units : members[dimension]) {
        int[] order = choices.permutation(units.length);
        for (int i = 0; i < units.length; i++) {
          image[units[i]] = units[order[i]];
        }
      }
      images[dimension] = image;
    }
    return images;
  }
}
