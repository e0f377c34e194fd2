package ipt.group;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws the group of a design. It sees the ids and a seed, and never an outcome.
 *
 * @param cells the design's cells, or null where there is no design
 */
public record GroupSearch(Design design, Cells cells, int rows, GroupRequest request) {
  private static final int LEAST_ORDER = 20;
  private static final int MOST_ORDER = 200;

  /** Draws a group, of the order asked for or else of the default order. */
  public RowGroup draw(long seed, Notes notes, Work work) {
    Draw draw = new Draw(seed, work);
    return draw.group(
        request.order().isPresent()
            ? draw.ofOrder(request.order().getAsInt())
            : draw.byDefault(notes));
  }

  /** Draws another group, if it can of the same order as the first. */
  public RowGroup drawLike(RowGroup first, long seed, Work work) {
    Draw draw = new Draw(seed, work);
    return draw.between(first.order(), first.order())
        .map(draw::group)
        .orElseGet(() -> draw(seed, new Notes(), work));
  }

  /** Returns the fewest clusters of one dimension that have a group of at least this order. */
  public static int fewestClusters(int order, boolean cyclicOnly) {
    int clusters = 2;
    while (!new Shapes(Map.of(clusters, 1.0), cyclicOnly).reaches(order)) {
      clusters++;
    }
    return clusters;
  }

  private List<Supplier<List<Layout>>> layouts(Rng rng, Work work) {
    if (cells == null || request.withinCells()) {
      Cells eachRow = new Cells(Design.clustered(Factor.of("row", Vectors.sequence(rows))));
      Layout layout =
          new Layout(
              Mask.of(eachRow, OptionalInt.empty(), new int[1]),
              new int[][] {cells == null ? null : cells.cellOfRow()});
      return List.of(() -> List.of(layout));
    }
    Mask mask =
        Mask.of(
            cells,
            request.cellSize(),
            design.isDyadic() ? new int[2] : Vectors.sequence(cells.dimensions()));
    if (mask.rows() == 0) {
      throw new IptException(
          "`cell_size` is "
              + Text.count(request.cellSize().orElseThrow())
              + ", but the largest cell has "
              + Text.count(
                  IntStream.range(0, cells.count()).map(cells.rows()::size).max().orElseThrow(),
                  "row")
              + ". Lower it, or leave it out.");
    }
    if (request.missing() == Missing.ORBITS) {
      return OrbitLayouts.of(design, mask, request.cellSize());
    }
    Layout blocks =
        BlockLayout.of(
            mask,
            request.missing() == Missing.BLOCKS ? Integer.MAX_VALUE : 1,
            request.order().orElse(LEAST_ORDER),
            rng,
            work);
    return List.of(() -> List.of(blocks));
  }

  private IptException nothingMoves() {
    if (cells == null) {
      return new IptException(
          "One row cannot be permuted. The test needs at least 5 to reject at 5%.");
    }
    if (request.withinCells()) {
      return new IptException(
          "Nothing can move: `permute` is \"within\", but every cell has one row. Leave `permute` out to permute whole clusters.");
    }
    return new IptException(
        "Nothing can move: no clusters of "
            + Text.names(design.idNames())
            + " were found with enough cells in common to trade places"
            + (request.order().isPresent() ? " in a group of that order" : "")
            + ". Try "
            + (request.missing() == Missing.ORBITS ? "" : "missing = \"orbits\", ")
            + (request.order().isPresent() ? "leaving out `permutations`, " : "")
            + (cells.dimensions() > 1
                ? "clustering by one column, coarser clusters, "
                : "a column with more clusters, ")
            + (design.time().isEmpty() ? "" : "periods that the clusters share, ")
            + (cells.hasReplicates() ? "permute = \"within\", " : "")
            + "or robust_test, which needs no symmetry.");
  }

  /** The choice of an order for one seed. */
  private final class Draw {
    private final long seed;
    private final Work work;
    private final List<Supplier<List<Layout>>> layouts;

    Draw(long seed, Work work) {
      this.seed = seed;
      this.work = work;
      layouts = layouts(Rng.stream(seed, 0), work);
    }

    RowGroup group(KeptCells kept) {
      RowGroup group = kept.toGroup(Rng.stream(seed, 1), work);
      // Swapping the two ends of an undirected pair moves its nodes and no row.
      if (group.order() < request.order().orElse(2)) {
        throw nothingMoves();
      }
      return group;
    }

    Optional<KeptCells> between(int least, int most) {
      return new Trials(Rng.derive(seed, 2), work)
          .search(
              layouts,
              layout ->
                  Shapes.preferringAtMost(
                      request.rowsPerOrder() == 0
                          ? Integer.MAX_VALUE
                          : layout.mask().rows() / request.rowsPerOrder(),
                      layout.shapes(request.cyclicOnly()).between(least, most, work)));
    }

    KeptCells byDefault(Notes notes) {
      KeptCells usual =
          between(LEAST_ORDER, MOST_ORDER)
              .or(this::smallerThanUsual)
              .orElseThrow(GroupSearch.this::nothingMoves);
      long needed = request.leastUsefulOrder();
      if (Math.max(order(usual), LEAST_ORDER) >= needed || needed > Limits.GROUP_ORDER) {
        return usual;
      }
      KeptCells larger =
          between((int) needed, (int) Math.min(2 * needed, Limits.GROUP_ORDER))
              .or(() -> nearestTo((int) needed, order(usual)))
              .orElse(usual);
      if (order(larger) != order(usual)) {
        notes.add(
            "The default group of "
                + order(usual)
                + " permutations is too small for this `conf_level`, so one of "
                + Text.count(order(larger))
                + " was used.");
      }
      return larger;
    }

    private int order(KeptCells kept) {
      return kept.placement().shape().order();
    }

    /**
     * Tries the largest order that the clusters allow below the usual ones, then ever smaller
     * ranges.
     */
    private Optional<KeptCells> smallerThanUsual() {
      Integer largest = orders(2, LEAST_ORDER - 1).lower(LEAST_ORDER);
      if (largest == null) {
        return Optional.empty();
      }
      Optional<KeptCells> found = between(largest, largest);
      for (int most = largest - 1; found.isEmpty() && most >= 2; most /= 2) {
        found = between(most / 2 + 1, most);
      }
      return found;
    }

    /** Tries the smallest order above twice the one needed, or if there is none the largest. */
    private Optional<KeptCells> nearestTo(int needed, int atHand) {
      if (!orders(needed, Math.min(2 * needed, Limits.GROUP_ORDER)).isEmpty()) {
        return Optional.empty();
      }
      NavigableSet<Integer> orders = orders(atHand + 1, Limits.GROUP_ORDER);
      return Optional.ofNullable(orders.ceiling(needed))
          .or(() -> Optional.ofNullable(orders.floor(needed)))
          .flatMap(order -> between(order, order));
    }

    KeptCells ofOrder(int order) {
      return between(order, order)
          .orElseThrow(() -> orders(order, order).isEmpty() ? noSuchOrder(order) : nothingMoves());
    }

    private IptException noSuchOrder(int order) {
      NavigableSet<Integer> orders =
          orders(2, Math.min(2 * order + MOST_ORDER, Limits.GROUP_ORDER));
      if (orders.isEmpty()) {
        return nothingMoves();
      }
      return new IptException(
          "`permutations` is "
              + Text.count(order - 1)
              + ", but these clusters have no "
              + (request.cyclicOnly() ? "cyclic " : "")
              + "group of order "
              + Text.count(order)
              + ". The nearest that can be had: "
              + Text.list(
                  Stream.of(orders.lower(order), orders.higher(order))
                      .filter(Objects::nonNull)
                      .map(near -> "permutations = " + (near - 1))
                      .toList())
              + ". Or leave it out.");
    }

    private NavigableSet<Integer> orders(int least, int most) {
      return layouts.stream()
          .flatMap(layout -> layout.get().stream())
          .flatMap(
              layout -> layout.shapes(request.cyclicOnly()).between(least, most, work).stream())
          .map(Shape::order)
          .collect(Collectors.toCollection(TreeSet::new));
    }
  }
}
