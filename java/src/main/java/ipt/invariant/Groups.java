package ipt.invariant;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.design.Periods;
import ipt.group.DataPermutations;
import ipt.group.GroupRequest;
import ipt.group.GroupSearch;
import ipt.group.RowGroup;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.List;

/**
 * The groups of a test, which depend on the design and not on the outcome.
 *
 * @param design the design, with any periods that were found as its time
 * @param rowOrder the rows in an order that does not depend on the data's, if each has its own cell
 * @param drawn the groups of the first repeats
 * @param search what draws the groups of further repeats; null for a group of the user's
 * @param replicated whether the rows of a cell are matched at random with another cell's
 * @param count how many repeats there are
 * @param seed the seed
 */
record Groups(
    Design design,
    int[] rowOrder,
    List<RowGroup> drawn,
    GroupSearch search,
    boolean replicated,
    int count,
    long seed) {
  /**
   * Draws the first group. A cell size that was asked for, even "auto", shows that replicates are
   * meant.
   */
  static Groups draw(
      Model model,
      Permute permute,
      GroupRequest request,
      boolean replicatesMeant,
      int count,
      long seed,
      Notes notes,
      Work work) {
    Design design = model.design();
    if (design.kind() == Design.Kind.NONE && permute == Permute.WITHIN) {
      throw new IptException(
          "`permute` is \"within\", which permutes the rows of each cell, but there is no design."
              + " Give one, such as clustered(\"school\").");
    }
    if (permute == Permute.CLUSTERS) {
      design = Periods.fromClusters(design, "Set permute = \"all\" to permute it anyway.", notes);
    }
    Cells cells = cellsOf(design);
    boolean wholeCells = cells != null && permute != Permute.WITHIN;
    if (wholeCells) {
      Design timed = Periods.fromFixedEffects(design, cells, model.effectColumns(), notes);
      cells = timed.time().size() == design.time().size() ? cells : new Cells(timed);
      design = timed;
    }
    boolean replicated = wholeCells && cells.hasReplicates();
    if (replicated && !replicatesMeant) {
      notes.warn(
          "Some cells hold several rows, which were taken for exchangeable replicates and matched"
              + " at random. If they are periods or products, name that column as `time` in the"
              + " design, or the test can reject far too often. If they are replicates, cell_size ="
              + " \"auto\" silences this.");
    }
    work.begin("Choosing permutations", 0);
    GroupSearch search = new GroupSearch(design, cells, model.rows(), request);
    RowGroup first = search.draw(Rng.derive(seed, 0), notes, work);
    int[] order = inCellOrder(cells, model.rows());
    return new Groups(design, order, List.of(first), search, replicated, count, seed);
  }

  /**
   * Takes the user's generators, with the rows in the order that a search would have given them.
   */
  static Groups given(Model model, List<int[]> generators, long seed, Work work) {
    Design design = model.design();
    int[] order = inCellOrder(cellsOf(design), model.rows());
    RowGroup group = DataPermutations.read(generators, model.source(), order, work);
    return new Groups(design, order, List.of(group), null, false, 1, seed);
  }

  private static Cells cellsOf(Design design) {
    return design.kind() == Design.Kind.NONE ? null : new Cells(design);
  }

  private static int[] inCellOrder(Cells cells, int rows) {
    return cells == null ? Vectors.sequence(rows) : cells.rows().members();
  }

  boolean given() {
    return search == null;
  }

  RowGroup first() {
    return drawn.get(0);
  }

  RowGroup ofRepeat(int repeat, Work work) {
    return repeat < drawn.size()
        ? drawn.get(repeat)
        : search.drawLike(first(), Rng.derive(seed, repeat), work);
  }

  Groups allDrawn(Work work) {
    List<RowGroup> all = work.map(count, repeat -> ofRepeat(repeat, work.serial()));
    return new Groups(design, rowOrder, all, search, replicated, count, seed);
  }
}
