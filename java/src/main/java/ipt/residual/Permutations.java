package ipt.residual;

import ipt.design.Cells;
import ipt.group.Draws;
import ipt.group.Draws.Choices;
import java.util.Arrays;

/** A group of permutations of rows that stand in the order of their cells. */
interface Permutations {
  /** Returns the number of elements, which may be infinite. */
  double order();

  /** Sets each entry to the row whose residual moves there. */
  void draw(Choices choices, int[] source);

  /**
   * A permutation of each dimension of a full array, the same in every period.
   *
   * @param sizes the number of clusters in each dimension; the last varies fastest
   */
  record OfDimensions(int[] sizes) implements Permutations {
    @Override
    public double order() {
      return Arrays.stream(sizes).mapToDouble(Draws::factorial).reduce(1, (a, b) -> a * b);
    }

    @Override
    public void draw(Choices choices, int[] source) {
      source[0] = 0;
      int filled = 1;
      for (int size : sizes) {
        int[] clusters = choices.insertedPermutation(size);
        for (int outer = filled - 1; outer >= 0; outer--) {
          int base = source[outer] * size;
          for (int inner = 0; inner < size; inner++) {
            source[outer * size + inner] = base + clusters[inner];
          }
        }
        filled *= size;
      }
      repeatInPeriods(source, filled);
    }
  }

  /**
   * One permutation of the nodes, applied to both ends of every pair in every period.
   *
   * @param rowOfPair the first period's row for each pair of nodes
   * @param from the first end of each row of the first period
   * @param to the second end
   */
  record OfNodes(int[][] rowOfPair, int[] from, int[] to) implements Permutations {
    /** Reads the pairs of a complete dyadic design. */
    static OfNodes of(Cells cells) {
      int pairs = cells.count() / cells.periods();
      OfNodes nodes =
          new OfNodes(new int[cells.levels(0)][cells.levels(0)], new int[pairs], new int[pairs]);
      for (int row = 0; row < pairs; row++) {
        nodes.from[row] = cells.label(row, 0);
        nodes.to[row] = cells.label(row, 1);
        nodes.rowOfPair[nodes.from[row]][nodes.to[row]] = row;
        if (cells.isUnordered()) {
          nodes.rowOfPair[nodes.to[row]][nodes.from[row]] = row;
        }
      }
      return nodes;
    }

    @Override
    public double order() {
      return Draws.factorial(rowOfPair.length);
    }

    @Override
    public void draw(Choices choices, int[] source) {
      int[] nodes = choices.insertedPermutation(rowOfPair.length);
      for (int row = 0; row < from.length; row++) {
        source[row] = rowOfPair[nodes[from[row]]][nodes[to[row]]];
      }
      repeatInPeriods(source, from.length);
    }
  }

  private static void repeatInPeriods(int[] source, int rowsInPeriod) {
    for (int row = rowsInPeriod; row < source.length; row++) {
      source[row] = source[row - rowsInPeriod] + rowsInPeriod;
    }
  }
}
