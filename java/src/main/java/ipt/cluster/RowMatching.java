package ipt.cluster;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.design.Periods;
import ipt.numeric.Buckets;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Turns a permutation of the clusters into one of the rows, with time in place. Rows that share a
 * cell are numbered once, at random, and matched by number.
 */
final class RowMatching {
  private final Design design;
  private final Cells cells;
  private final int[][] labels;
  private final int[] periods;

  /** The rows of each cell, in the order of their numbers. */
  private final Buckets numbered;

  RowMatching(Model model, Grouping grouping, long stream, Notes notes) {
    Design given = grouping.permuted();
    Cells coarse = new Cells(given);
    Factor parts = parts(model, grouping, coarse);
    Design timed = Periods.fromFixedEffects(given, coarse, model.effectColumns(), notes);
    if (timed.equals(given) && coarse.hasReplicates()) {
      // Unlike a fixed effect, a dummy may be a treatment, so its name must speak of time.
      List<Factor> dummies =
          DummyEffects.of(model, 3).stream().filter(Periods::isNamedAsPeriod).toList();
      timed = Periods.fromFixedEffects(given, coarse, dummies, notes);
    }
    if (timed.equals(given) && parts != null) {
      // The years of a panel of counties tell apart the rows of each county, not of each state.
      Design finer = Design.clustered(parts).withTime(given.time());
      timed =
          given.withTime(
              Periods.fromFixedEffects(finer, new Cells(finer), model.effectColumns(), notes)
                  .time());
    }
    design = timed;
    cells = timed.equals(given) ? coarse : new Cells(timed);
    labels = new int[cells.dimensions()][cells.count()];
    for (int d = 0; d < labels.length; d++) {
      int dimension = d;
      Arrays.setAll(labels[d], cell -> cells.label(cell, dimension));
    }
    periods = new int[cells.count()];
    Arrays.setAll(periods, cells::period);
    numbered = cells.hasReplicates() ? number(parts, new Rng(stream)) : cells.rows();
  }

  /** Returns what divides a cluster into lasting parts, such as a state's counties, or null. */
  private static Factor parts(Model model, Grouping grouping, Cells cells) {
    if (!cells.hasReplicates()) {
      return null;
    }
    List<Factor> ids = grouping.permuted().ids();
    Factor cluster = Factor.cross(ids);
    List<Factor> finer = new ArrayList<>(grouping.nested());
    model.effectColumns().stream()
        .filter(column -> column.levels() > cluster.levels() && column.isNestedIn(cluster.codes()))
        .forEach(finer::add);
    return finer.isEmpty()
        ? null
        : Factor.cross(Stream.concat(ids.stream(), finer.stream()).toList());
  }

  /** A part has the same rank in every period, so that it moves whole. */
  private Buckets number(Factor parts, Rng rng) {
    int[] order = rng.permutation(cells.cellOfRow().length);
    if (parts != null) {
      int[] ranks = Vectors.gather(rng.permutation(parts.levels()), parts.codes());
      order =
          Vectors.gather(order, Buckets.of(Vectors.gather(ranks, order), parts.levels()).members());
    }
    Buckets byCell = Buckets.of(Vectors.gather(cells.cellOfRow(), order), cells.count());
    return new Buckets(byCell.starts(), Vectors.gather(order, byCell.members()));
  }

  /** Returns the design that is permuted, with every period that was found. */
  Design design() {
    return design;
  }

  /** Returns each cluster's rows in matching order, if one column of like clusters is permuted. */
  int[][] alignedRows() {
    int clusters = cells.levels(0);
    int rows = cells.cellOfRow().length;
    if (labels.length > 1 || !cells.isFull()) {
      return null;
    }
    int[][] aligned = new int[clusters][rows / clusters];
    for (int cell = 0, place = 0; cell < periods.length; cell++) {
      int size = numbered.size(cell);
      if (size != numbered.size(cell - cell % clusters) || place + size > rows / clusters) {
        return null;
      }
      System.arraycopy(numbered.get(cell), 0, aligned[labels[0][cell]], place, size);
      place += cell % clusters == clusters - 1 ? size : 0;
    }
    return aligned;
  }

  boolean matchesAtRandom() {
    return cells.hasReplicates();
  }

  /**
   * Sets, for each row, the row whose regressors it takes, or -1 if that one is not observed.
   * Returns whether every row has one.
   */
  boolean match(int[][] images, int[] sources) {
    int[] target = new int[labels.length];
    int[][] moves = design.isDyadic() ? new int[][] {images[0], images[0]} : images;
    int[] starts = numbered.starts();
    int[] rows = numbered.members();
    boolean isOneRowEach = !cells.hasReplicates();
    boolean complete = true;
    for (int cell = 0; cell < periods.length; cell++) {
      for (int d = 0; d < target.length; d++) {
        target[d] = moves[d][labels[d][cell]];
      }
      int found = cells.find(target, periods[cell]);
      if (isOneRowEach) {
        sources[rows[cell]] = found < 0 ? -1 : rows[found];
        complete &= found >= 0;
        continue;
      }
      int size = starts[cell + 1] - starts[cell];
      int matched = found < 0 ? 0 : starts[found + 1] - starts[found];
      complete &= matched >= size;
      for (int place = 0; place < size; place++) {
        sources[rows[starts[cell] + place]] = place < matched ? rows[starts[found] + place] : -1;
      }
    }
    return complete;
  }
}
