package ipt.qap;

import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The permutations of the nodes that a test tries: all but the identity, or a random sample. */
final class Relabellings {
  private static final int CHUNK = 16;

  private final int nodes;
  private final long seed;
  private final boolean enumerated;
  private final int count;

  /** Enumerates when the nodes have no more orders than {@code draws}. */
  Relabellings(int nodes, int draws, long seed) {
    this.nodes = nodes;
    this.seed = seed;
    long orders = 1;
    for (int factor = 2; factor <= nodes && orders <= draws; factor++) {
      orders *= factor;
    }
    enumerated = orders <= draws;
    count = enumerated ? (int) orders - 1 : draws;
  }

  int count() {
    return count;
  }

  /** Returns one draw: pair (i, j) takes the value of the pair made of its entries i and j. */
  int[] get(int draw) {
    if (!enumerated) {
      return Rng.stream(seed, draw).permutation(nodes);
    }
    // The digits of the draw's number, in the factorial base, are the swaps of a shuffle.
    int[] order = Vectors.sequence(nodes);
    int digits = draw + 1;
    for (int i = nodes - 1; i > 0; i--) {
      int other = i - digits % (i + 1);
      digits /= i + 1;
      int held = order[i];
      order[i] = order[other];
      order[other] = held;
    }
    return order;
  }

  /** Runs the task on short ranges of the draws, on all threads, and advances the progress. */
  void forRanges(Work work, Work.RangeTask task) {
    work.forRanges(
        count,
        CHUNK,
        (from, to) -> {
          task.run(from, to);
          work.advance(to - from);
        });
  }

  /** Runs the task on each draw, on all threads. */
  void forEach(Work work, IntConsumer task) {
    forRanges(work, (from, to) -> IntStream.range(from, to).forEach(task));
  }

  /** Records the draws in a result, and warns if they are too few for its level. */
  TestResult describe(TestResult result) {
    long needed = result.question().level().leastTotal();
    return result
        .withDraws(enumerated ? count + 1 : count, 1.0 / (count + 1))
        .explainLevel(
            ". "
                + (enumerated
                    ? "That takes a network whose nodes have at least "
                        + Text.count(needed)
                        + " orders."
                    : "Raise `draws` to at least " + Text.count(needed - 1) + "."))
        .withSeed(seed)
        .withDetail(
            "Permutations",
            enumerated
                ? "all " + Text.count(count + 1) + " orders of the nodes"
                : Text.count(count) + " random orders of the nodes");
  }
}
