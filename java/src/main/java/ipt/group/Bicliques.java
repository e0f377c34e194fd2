package ipt.group;

import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Takes fully observed blocks out of a bipartite graph, the largest first. The search is exact
 * while one side is small, and greedy from a few starts otherwise.
 */
final class Bicliques {
  private static final double EXACT_EFFORT = 1 << 21;
  private static final int GREEDY_EFFORT = 1 << 22;
  private static final int MOST_STARTS = 16;

  /** Vertices of the first side, and of the second. */
  record Block(int[] rows, int[] columns) {
    long area() {
      return (long) rows.length * columns.length;
    }
  }

  private final int[][][] neighbours;
  private final boolean sameVertices;
  private final int wantedSide;
  private final Work work;
  private final int startCount;
  private final List<Set<Integer>> left = new ArrayList<>();
  private final boolean[][] taken;
  private final int[][] overlaps;
  private final boolean[][] marks;
  private Block best;

  /**
   * Prepares the search.
   *
   * @param neighbours each vertex's neighbours, for both sides
   * @param sameVertices whether the sides hold the same nodes, which then leave both together
   * @param wantedSide a block with both sides this long goes before any other
   */
  Bicliques(int[][][] neighbours, boolean sameVertices, int wantedSide, Rng rng, Work work) {
    this.neighbours = neighbours;
    this.sameVertices = sameVertices;
    this.wantedSide = wantedSide;
    this.work = work;
    taken = new boolean[][] {new boolean[neighbours[0].length], new boolean[neighbours[1].length]};
    marks = new boolean[][] {taken[0].clone(), taken[1].clone()};
    overlaps = new int[][] {new int[taken[0].length], new int[taken[1].length]};
    for (int[][] side : neighbours) {
      Arrays.stream(side).forEach(list -> rng.shuffle(list, 0, list.length));
      left.add(
          Arrays.stream(rng.permutation(side.length))
              .filter(vertex -> side[vertex].length > 0)
              .boxed()
              .sorted(Comparator.comparingInt(vertex -> -side[vertex].length))
              .collect(Collectors.toCollection(LinkedHashSet::new)));
    }
    int edges = Arrays.stream(neighbours[0]).mapToInt(list -> list.length).sum();
    startCount = Math.max(1, Math.min(MOST_STARTS, GREEDY_EFFORT / Math.max(1, edges)));
  }

  /** Removes and returns the next block, if an edge is left. */
  Optional<Block> next() {
    best = new Block(new int[0], new int[0]);
    int small = left.get(0).size() <= left.get(1).size() ? 0 : 1;
    if (Math.scalb(Math.ceil(left.get(1 - small).size() / 64.0), left.get(small).size())
        <= EXACT_EFFORT) {
      searchAll(small);
    } else {
      growFromStarts(0);
      growFromStarts(1);
    }
    Arrays.stream(best.rows()).forEach(vertex -> take(0, vertex));
    Arrays.stream(best.columns()).forEach(vertex -> take(1, vertex));
    return best.area() > 0 ? Optional.of(best) : Optional.empty();
  }

  private void take(int side, int vertex) {
    for (int s = 0; s < 2; s++) {
      if (s == side || sameVertices) {
        taken[s][vertex] = true;
        left.get(s).remove(vertex);
      }
    }
  }

  private int[] free(int side, int vertex) {
    return Arrays.stream(neighbours[side][vertex])
        .filter(other -> !taken[1 - side][other])
        .toArray();
  }

  private long value(int height, int width) {
    return (long) height * width + (Math.min(height, width) >= wantedSide ? 1L << 62 : 0);
  }

  private boolean beatsBest(int height, int width) {
    return value(height, width) > value(best.rows().length, best.columns().length);
  }

  private void record(int side, int[] chosen, int[] shared) {
    best = side == 0 ? new Block(chosen, shared) : new Block(shared, chosen);
  }

  private void searchAll(int side) {
    int[] vertices = left.get(side).stream().mapToInt(v -> v).toArray();
    int[] others = left.get(1 - side).stream().mapToInt(v -> v).toArray();
    int[] places = new int[taken[1 - side].length];
    for (int place = 0; place < others.length; place++) {
      places[others[place]] = place;
    }
    BitSet[] adjacent = new BitSet[vertices.length];
    for (int i = 0; i < vertices.length; i++) {
      adjacent[i] = new BitSet();
      Arrays.stream(free(side, vertices[i])).map(other -> places[other]).forEach(adjacent[i]::set);
    }
    BitSet all = new BitSet();
    all.set(0, others.length);
    extend(new Remainder(side, vertices, others, adjacent), new int[vertices.length], 0, 0, all);
  }

  /** The vertices left on a side, those left opposite, and each one's neighbours among those. */
  private record Remainder(int side, int[] vertices, int[] others, BitSet[] adjacent) {}

  /** Branch and bound over the subsets of the smaller side. */
  private void extend(Remainder graph, int[] chosen, int count, int from, BitSet shared) {
    work.check();
    int width = shared.cardinality();
    if (beatsBest(count, width)) {
      int[] opposite = shared.stream().map(i -> graph.others[i]).toArray();
      record(graph.side, Arrays.copyOf(chosen, count), opposite);
    }
    int size = graph.vertices.length;
    for (int i = from; i < size && beatsBest(count + size - i, width); i++) {
      BitSet narrowed = (BitSet) shared.clone();
      narrowed.and(graph.adjacent[i]);
      chosen[count] = graph.vertices[i];
      extend(graph, chosen, count + 1, i + 1, narrowed);
    }
  }

  private void growFromStarts(int side) {
    int tried = 0;
    for (Iterator<Integer> starts = left.get(side).iterator();
        starts.hasNext() && tried < startCount; ) {
      int[] shared = free(side, starts.next());
      if (shared.length == 0) {
        starts.remove();
      } else {
        grow(side, shared);
        tried++;
      }
    }
  }

  /** Keeps adding the vertex that costs the fewest of the neighbours that the chosen ones share. */
  private void grow(int side, int[] firstShared) {
    int[] overlap = overlaps[side];
    IntStream.Builder reached = IntStream.builder();
    for (int other : firstShared) {
      for (int vertex : neighbours[1 - side][other]) {
        if (!taken[side][vertex] && overlap[vertex]++ == 0) {
          reached.add(vertex);
        }
      }
    }
    int[] order = reached.build().toArray();
    int[] shared = firstShared;
    int count = 0;
    while (count < order.length && beatsBest(order.length, shared.length)) {
      work.check();
      moveBestForward(order, count, overlap);
      shared = narrow(side, order[count], shared);
      // Vertices that cost nothing all join at once.
      for (int i = ++count; i < order.length; i++) {
        if (overlap[order[i]] == shared.length) {
          Vectors.swap(order, i, count++);
        }
      }
      if (beatsBest(count, shared.length)) {
        record(side, Arrays.copyOf(order, count), shared);
      }
    }
    Arrays.stream(order).forEach(vertex -> overlap[vertex] = 0);
  }

  private static void moveBestForward(int[] order, int from, int[] overlap) {
    int most = from;
    for (int i = from + 1; i < order.length; i++) {
      most = overlap[order[i]] > overlap[order[most]] ? i : most;
    }
    Vectors.swap(order, from, most);
  }

  private int[] narrow(int side, int vertex, int[] shared) {
    boolean[] adjacent = marks[1 - side];
    Arrays.stream(neighbours[side][vertex]).forEach(other -> adjacent[other] = true);
    for (int other : shared) {
      if (!adjacent[other]) {
        for (int loser : neighbours[1 - side][other]) {
          overlaps[side][loser] -= taken[side][loser] ? 0 : 1;
        }
      }
    }
    int[] narrowed = Arrays.stream(shared).filter(other -> adjacent[other]).toArray();
    Arrays.stream(neighbours[side][vertex]).forEach(other -> adjacent[other] = false);
    return narrowed;
  }
}
