package ipt.residual;

import ipt.group.Draws;
import ipt.group.Draws.Choices;
import java.util.Arrays;

/**
 * Every permutation within consecutive blocks of rows. Choosing places is most of a shuffle's cost,
 * so all rows choose first, from 16 random bits each, in a loop that the JIT vectorises.
 */
final class WithinBlocks implements Permutations {
  private static final int BITS = 16;
  private static final int RANGE = 1 << BITS;

  /** With more places than this, 16 bits are rejected too often to be worth trying. */
  private static final int MOST_PLACES = RANGE / 4;

  private final double order;

  /** For each row, the number of places open to it: its own and those before it in its block. */
  private final int[] places;

  /** For each row, the remainder below which Lemire's method rejects its bits as biased. */
  private final int[] thresholds;

  /** Whether the short bits serve enough rows to pay for drawing them. */
  private final boolean isMostlyShort;

  /** Takes each block's first row, and then the number of rows. */
  WithinBlocks(int[] starts) {
    places = new int[starts[starts.length - 1]];
    double product = 1;
    for (int block = 1; block < starts.length; block++) {
      product *= Draws.factorial(starts[block] - starts[block - 1]);
      for (int row = starts[block - 1]; row < starts[block]; row++) {
        places[row] = row - starts[block - 1] + 1;
      }
    }
    order = product;
    thresholds = new int[places.length];
    Arrays.setAll(thresholds, row -> threshold(places[row]));
    isMostlyShort =
        2L * Arrays.stream(places).filter(count -> count <= MOST_PLACES).count() > places.length;
  }

  static int threshold(int bound) {
    return bound > MOST_PLACES ? RANGE : RANGE % bound;
  }

  @Override
  public double order() {
    return order;
  }

  @Override
  public void draw(Choices choices, int[] source) {
    if (isMostlyShort && choices.areRandom()) {
      choices.fillLowBits(source);
      scale(source, places, thresholds);
    } else {
      Arrays.fill(source, -1);
    }
    for (int row = 0; row < source.length; row++) {
      int back = source[row] >= 0 ? source[row] : choices.below(places[row]);
      Choices.insert(source, row, row - back);
    }
  }

  /** Turns each entry's bits into a number below its bound, or into -1 where they are rejected. */
  static void scale(int[] entries, int[] bounds, int[] thresholds) {
    for (int i = 0; i < entries.length; i++) {
      int product = (entries[i] & (RANGE - 1)) * bounds[i];
      entries[i] = (product >>> BITS) | (((product & (RANGE - 1)) - thresholds[i]) >> 31);
    }
  }
}
