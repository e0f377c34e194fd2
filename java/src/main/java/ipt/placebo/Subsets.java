package ipt.placebo;

import ipt.group.Draws;
import ipt.inference.Crossings;
import ipt.numeric.Vectors;
import ipt.runtime.Limits;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The subsets that a test tries beside the observed one: all of them, or a random sample. A saved
 * result draws them again from its seed, so the way they are drawn must not change.
 *
 * @param items the number of things to choose from
 * @param size the size of a subset, the first items being the observed one; or {@link #ANY_SIZE},
 *     the empty one being observed
 * @param draws how many are tried, and from which seed
 */
record Subsets(int items, int size, Draws draws) {
  static final int ANY_SIZE = -1;

  private static final int CHUNK = 256;

  /** Takes a subset in the first {@code length} places of an array that is used again. */
  interface Visitor {
    void visit(int[] members, int length);
  }

  /** Gives the null at which a subset's statistic is the observed one; NaN if it always is. */
  interface Crossing {
    double of(int[] members, int length);
  }

  static Subsets of(int items, int size, int most, long seed) {
    return new Subsets(items, size, Draws.of(possible(items, size), most, seed));
  }

  /** Counts all subsets, the observed one included, exactly where there are few enough to list. */
  static double possible(int items, int size) {
    return size == ANY_SIZE
        ? Math.scalb(1.0, items)
        : CombinatoricsUtils.binomialCoefficientDouble(items, size);
  }

  Crossings crossings(Crossing crossing, double tolerance, Work work) {
    Limits.requireMemory(
        3.0 * Double.BYTES * draws.count(), "Keeping " + Text.count(draws.count(), "draw"));
    double[] found = new double[draws.count()];
    int[] next = {0};
    forEach(
        (members, length) -> {
          double at = crossing.of(members, length);
          if (!Double.isNaN(at)) {
            found[next[0]++] = at;
          }
        },
        work);
    return new Crossings(
        next[0] == found.length ? found : Arrays.copyOf(found, next[0]), draws.total(), tolerance);
  }

  /** Each subset is made from the last, so one thread and one stream serve them all. */
  void forEach(Visitor visitor, Work work) {
    int count = draws.count();
    boolean enumerated = draws.isEnumerated();
    int[] members = Vectors.sequence(items);
    Rng rng = Rng.stream(draws.seed(), 0);
    work.begin("Reassigning clusters", count / CHUNK);
    for (int draw = 1; draw <= count; draw++) {
      int length = size;
      if (size == ANY_SIZE) {
        length = 0;
        for (int item = 0; item < items; item++) {
          members[length] = item;
          length += enumerated ? (draw >> item) & 1 : (int) (rng.nextLong() >>> 63);
        }
      } else if (enumerated) {
        advance(members);
      } else {
        sample(members, rng);
      }
      visitor.visit(members, length);
      if (draw % CHUNK == 0) {
        work.advance(1);
      }
    }
  }

  /** Steps to the next subset in dictionary order. */
  private void advance(int[] members) {
    int place = size - 1;
    while (members[place] == items - size + place) {
      place--;
    }
    members[place]++;
    for (place++; place < size; place++) {
      members[place] = members[place - 1] + 1;
    }
  }

  private void sample(int[] members, Rng rng) {
    for (int place = 0; place < size; place++) {
      Vectors.swap(members, place, place + rng.nextInt(items - place));
    }
  }
}
