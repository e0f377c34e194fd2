package ipt.design;

import ipt.numeric.Buckets;
import ipt.numeric.KeyIndex;
import ipt.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * A column of categories: a code for each row, with levels numbered in the order of their labels.
 * Every level has a row, except in the two ends of a dyadic design, which share their levels.
 */
public final class Factor {
  private final String name;
  private final int[] codes;
  private final int levels;
  private final IntFunction<String> label;

  /** For each level, a key that sorts as the user's own order does; null where there is none. */
  private final long[] ownKeys;

  private Factor(String name, int[] codes, int levels, IntFunction<String> label) {
    this(name, codes, levels, label, null);
  }

  private Factor(String name, int[] codes, int levels, IntFunction<String> label, long[] ownKeys) {
    this.ownKeys = ownKeys;
    this.name = name;
    this.codes = codes;
    this.levels = levels;
    this.label = label;
  }

  /** Builds a factor from codes into labels, which may be in any order, repeated or unused. */
  public static Factor of(String name, int[] codes, String[] labels) {
    List<String> present = usedLevels(codes, labels.length).mapToObj(i -> labels[i]).toList();
    return new Factor(name, codes, labels.length, i -> labels[i]).relabel(Labels.sorted(present));
  }

  /** Builds a factor that remembers the order in which its labels are given. */
  public static Factor inOwnOrder(String name, int[] codes, String[] labels) {
    return of(name, codes, labels).withOwnKeyByRow(row -> codes[row]);
  }

  /** Builds a factor from small whole numbers, none negative, which are their own labels. */
  public static Factor of(String name, int[] values) {
    int range = Arrays.stream(values).max().orElse(-1) + 1;
    return compact(
        name, values.length, row -> values[row], range, row -> Integer.toString(values[row]));
  }

  /** Returns the two columns with one shared set of levels. */
  public static List<Factor> sharingLevels(Factor first, Factor second) {
    List<String> labels = new ArrayList<>(first.labels());
    labels.addAll(second.labels());
    String[] sorted = Labels.sorted(labels);
    return List.of(first.relabel(sorted), second.relabel(sorted));
  }

  /** Returns the factor whose levels are the combinations that occur. */
  public static Factor cross(List<Factor> factors) {
    Factor crossed = factors.get(0).dropUnused();
    for (Factor right : factors.subList(1, factors.size())) {
      Factor left = crossed;
      crossed =
          compact(
              left.name + "^" + right.name,
              left.rows(),
              row -> (long) left.codes[row] * right.levels + right.codes[row],
              (long) left.levels * right.levels,
              row -> left.labelOfRow(row) + "^" + right.labelOfRow(row));
      if (left.ownKeys != null || right.ownKeys != null) {
        int[] major = left.ownOrder();
        int[] minor = right.ownOrder();
        crossed =
            crossed.withOwnKeyByRow(
                row -> (long) major[left.codes[row]] * right.levels + minor[right.codes[row]]);
      }
    }
    return crossed;
  }

  /** Returns the factor of unordered pairs of two columns that share their levels. */
  public static Factor unorderedPairs(Factor from, Factor to) {
    return compact(
        from.name + "^" + to.name,
        from.rows(),
        row ->
            (long) Math.min(from.codes[row], to.codes[row]) * from.levels
                + Math.max(from.codes[row], to.codes[row]),
        (long) from.levels * from.levels,
        row -> from.labelOfRow(row) + "^" + to.labelOfRow(row));
  }

  private static Factor compact(
      String name, int rows, IntToLongFunction key, long range, IntFunction<String> rowLabel) {
    KeyIndex index = new KeyIndex(rows, key, range);
    int[] codes = index.ranks();
    int[] firstRow = new int[index.size()];
    for (int row = rows - 1; row >= 0; row--) {
      firstRow[codes[row]] = row;
    }
    return new Factor(name, codes, index.size(), level -> rowLabel.apply(firstRow[level]));
  }

  private Factor relabel(String[] sorted) {
    Map<String, Integer> places = Labels.places(sorted);
    int[] renumbered = new int[levels];
    Arrays.setAll(renumbered, level -> places.getOrDefault(label(level), -1));
    return new Factor(name, Vectors.gather(renumbered, codes), sorted.length, i -> sorted[i]);
  }

  /** Returns the given rows, without the levels that none of them has. */
  public Factor select(int[] rows) {
    return moved(rows).dropUnused();
  }

  /** Returns the given rows with every level kept, whether or not it still has a row. */
  public Factor moved(int[] rows) {
    return new Factor(name, Vectors.gather(codes, rows), levels, label, ownKeys);
  }

  private static IntStream usedLevels(int[] codes, int levels) {
    boolean[] used = new boolean[levels];
    for (int code : codes) {
      used[code] = true;
    }
    return IntStream.range(0, levels).filter(level -> used[level]);
  }

  private Factor dropUnused() {
    if (usedLevels(codes, levels).count() == levels) {
      return this;
    }
    Factor used = compact(name, rows(), row -> codes[row], levels, this::labelOfRow);
    return ownKeys == null ? used : used.withOwnKeyByRow(row -> ownKeys[codes[row]]);
  }

  private Factor withOwnKeyByRow(IntToLongFunction key) {
    long[] keys = new long[levels];
    for (int row = 0; row < codes.length; row++) {
      keys[codes[row]] = key.applyAsLong(row);
    }
    return new Factor(name, codes, levels, label, keys);
  }

  /** Ranks the levels, from 0, in the user's own order, or in that of the labels if none. */
  public int[] ownOrder() {
    if (ownKeys == null) {
      return Vectors.sequence(levels);
    }
    long[] sorted = ownKeys.clone();
    Arrays.sort(sorted);
    return Arrays.stream(ownKeys).mapToInt(key -> Arrays.binarySearch(sorted, key)).toArray();
  }

  public String name() {
    return name;
  }

  /** Returns each row's level. The array is shared, so it must not be changed. */
  public int[] codes() {
    return codes;
  }

  public int rows() {
    return codes.length;
  }

  public int levels() {
    return levels;
  }

  public String label(int level) {
    return label.apply(level);
  }

  public String labelOfRow(int row) {
    return label(codes[row]);
  }

  public List<String> labels() {
    return IntStream.range(0, levels).mapToObj(label).toList();
  }

  /** Returns the rows of each level. */
  public Buckets rowsByLevel() {
    return Buckets.of(codes, levels);
  }

  /** Tells whether the rows of each level all have one value of the other codes. */
  public boolean isNestedIn(int[] otherCodes) {
    int[] parent = new int[levels];
    for (int row = 0; row < codes.length; row++) {
      parent[codes[row]] = otherCodes[row];
    }
    for (int row = 0; row < codes.length; row++) {
      if (parent[codes[row]] != otherCodes[row]) {
        return false;
      }
    }
    return true;
  }
}
