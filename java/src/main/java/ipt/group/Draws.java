package ipt.group;

import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The elements of a group that a test tries: all of them if there are no more than the user's
 * {@code draws}, and otherwise a sample. Saved results replay their seeds, so no stream may move.
 *
 * @param order the number of elements, which may be infinite
 * @param most the size of a sample, and the most elements to enumerate
 * @param seed the sample's seed
 * @param visitsIdentity whether an enumeration includes element 0, the observed data
 */
public record Draws(double order, int most, long seed, boolean visitsIdentity) {
  /** Leaves the identity out, so that p is (1 + those that count) / (1 + count) in either case. */
  public static Draws of(double order, int most, long seed) {
    return new Draws(order, most, seed, false);
  }

  /** Draws vectors of signs, for {@link Choices#flip}. */
  public static Draws ofSigns(int units, int most, long seed) {
    return of(Math.scalb(1.0, units), most, seed);
  }

  /** Counts the orders of some things, exactly where they are few enough to list. */
  public static double factorial(int things) {
    double product = 1;
    for (int factor = 2; factor <= things && Double.isFinite(product); factor++) {
      product *= factor;
    }
    return product;
  }

  public Draws withIdentity() {
    return new Draws(order, most, seed, true);
  }

  public boolean isEnumerated() {
    return order <= most;
  }

  /** Counts the draws that are visited. */
  public int count() {
    return isEnumerated() ? (int) order - first() : most;
  }

  /** Counts the values that a p-value ranks, the observed one included. */
  public int total() {
    return isEnumerated() ? (int) order : most + 1;
  }

  /** Returns the number that a result reports: the group's order, or the sample's size. */
  public int reported() {
    return (int) Math.min(order, most);
  }

  private int first() {
    return visitsIdentity ? 0 : 1;
  }

  /** Picks one draw, from a stream of its own: the same in any chunk, and at every call. */
  public Choices choices(int draw) {
    return choices(draw, Rng.stream(seed, draw));
  }

  private Choices choices(int draw, Rng stream) {
    return isEnumerated() ? Choices.ofIndex(draw + first()) : Choices.random(stream);
  }

  /** Runs a task on ranges of the draws, on all threads, and advances the stage that has begun. */
  public void forRanges(int width, Work work, Work.RangeTask task) {
    work.forRanges(
        count(),
        width,
        (from, to) -> {
          task.run(from, to);
          work.advance(to - from);
        });
  }

  /**
   * Visits every draw, with a new visitor and one stream for each chunk. The sample then depends on
   * the chunks' width, which must not follow the threads or the terms asked for.
   */
  public void forEach(int width, Work work, Supplier<Visitor> visitors) {
    forRanges(
        width,
        work,
        (from, to) -> {
          Visitor visitor = visitors.get();
          Rng stream = Rng.stream(seed, from);
          for (int draw = from; draw < to; draw++) {
            work.check();
            visitor.visit(draw, choices(draw, stream));
          }
        });
  }

  /** Receives the draws of one chunk, in order. */
  public interface Visitor {
    void visit(int draw, Choices choices);
  }

  /**
   * The whole numbers that pick one element of a group: random ones, or the digits of the element's
   * index in a mixed radix. One routine can therefore both sample a group and enumerate it. Index 0
   * is the identity. Each released test has its own way to spend random numbers, which must stay.
   */
  public static final class Choices {
    private final Rng rng;
    private int index;

    private Choices(Rng rng, int index) {
      this.rng = rng;
      this.index = index;
    }

    public static Choices random(Rng rng) {
      return new Choices(rng, 0);
    }

    public static Choices ofIndex(int index) {
      return new Choices(null, index);
    }

    public int below(int bound) {
      if (rng != null) {
        return rng.nextInt(bound);
      }
      int digit = index % bound;
      index /= bound;
      return digit;
    }

    /** Tells whether {@link #fillLowBits} may be called. */
    public boolean areRandom() {
      return rng != null;
    }

    /** Makes the low 16 bits of every entry random, four entries from one number. */
    public void fillLowBits(int[] entries) {
      int i = 0;
      for (; i < entries.length - 3; i += 4) {
        long bits = rng.nextLong();
        entries[i] = (int) bits;
        entries[i + 1] = (int) (bits >>> 16);
        entries[i + 2] = (int) (bits >>> 32);
        entries[i + 3] = (int) (bits >>> 48);
      }
      for (; i < entries.length; i++) {
        entries[i] = (int) rng.nextLong();
      }
    }

    /** Picks a place up to the last, which a digit of 0 picks. */
    private int upTo(int last) {
      return rng != null ? rng.nextInt(last + 1) : last - below(last + 1);
    }

    /** Returns a permutation, by Fisher and Yates's shuffle. */
    public int[] permutation(int size) {
      int[] places = Vectors.sequence(size);
      for (int last = size - 1; last > 0; last--) {
        Vectors.swap(places, last, upTo(last));
      }
      return places;
    }

    /** Returns a permutation, by the inside-out shuffle. */
    public int[] insertedPermutation(int size) {
      int[] places = new int[size];
      for (int next = 1; next < size; next++) {
        insert(places, next, upTo(next));
      }
      return places;
    }

    /** Takes one step of the inside-out shuffle. */
    public static void insert(int[] places, int next, int at) {
      places[next] = places[at];
      places[at] = next;
    }

    /** Sets every entry to one of the points, of which there are at least two. */
    public void pick(double[] points, double[] picked) {
      if (rng == null || points.length > 2) {
        Arrays.setAll(picked, unused -> points[below(points.length)]);
        return;
      }
      for (int from = 0; from < picked.length; from += Long.SIZE) {
        long bits = rng.nextLong();
        int to = Math.min(picked.length, from + Long.SIZE);
        for (int i = from; i < to; i++) {
          picked[i] = points[(int) (bits & 1)];
          bits >>>= 1;
        }
      }
    }

    /** Sets every entry to 1 or -1. */
    public void flip(double[] signs) {
      if (rng == null) {
        Arrays.setAll(signs, unused -> 1 - 2 * below(2));
        return;
      }
      long one = Double.doubleToRawLongBits(1);
      for (int from = 0; from < signs.length; from += Long.SIZE) {
        long bits = rng.nextLong();
        int to = Math.min(signs.length, from + Long.SIZE);
        for (int i = from; i < to; i++) {
          signs[i] = Double.longBitsToDouble(one | (bits & Long.MIN_VALUE));
          bits <<= 1;
        }
      }
    }
  }
}
