package ipt.group;

import ipt.design.Cells;
import ipt.numeric.Buckets;
import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * What a placement keeps: each cell whose whole orbit is observed, with as many rows as the
 * smallest cell of that orbit offers.
 */
final class KeptCells {
  private static final int CHUNK_CELLS = 1 << 15;

  private final Placement placement;
  private final int[][] images;
  private final Mask kept;

  KeptCells(Placement placement, Work work) {
    this.placement = placement;
    Mask mask = placement.layout().mask();
    images =
        placement.shape().generators().stream()
            .map(element -> cellImages(mask, placement.levelImages(element), work))
            .toArray(int[][]::new);
    kept = isClosed(mask.quotas()) ? mask : mask.withQuotas(leastOfEachOrbit(mask.quotas()));
  }

  private static int[] cellImages(Mask mask, int[][] levelImages, Work work) {
    Cells cells = mask.cells();
    int[] found = new int[cells.count()];
    work.forRanges(
        found.length,
        CHUNK_CELLS,
        (from, to) -> {
          int[] labels = new int[mask.dimensions()];
          for (int cell = from; cell < to; cell++) {
            for (int d = 0; d < labels.length; d++) {
              labels[d] = levelImages[mask.axisOfDimension()[d]][cells.label(cell, d)];
            }
            found[cell] = cells.find(labels, cells.period(cell));
          }
        });
    return found;
  }

  private boolean isClosed(int[] quotas) {
    for (int[] image : images) {
      for (int cell = 0; cell < quotas.length; cell++) {
        if (quotas[cell] != (image[cell] < 0 ? 0 : quotas[image[cell]])) {
          return false;
        }
      }
    }
    return true;
  }

  private int[] leastOfEachOrbit(int[] quotas) {
    Components orbits = new Components(quotas.length);
    int[] least = quotas.clone();
    for (int[] image : images) {
      for (int cell = 0; cell < least.length; cell++) {
        if (image[cell] < 0) {
          least[cell] = 0;
        } else {
          orbits.join(cell, image[cell]);
        }
      }
    }
    for (int cell = 0; cell < least.length; cell++) {
      int root = orbits.root(cell);
      least[root] = Math.min(least[root], least[cell]);
    }
    Arrays.setAll(least, cell -> least[orbits.root(cell)]);
    return least;
  }

  Placement placement() {
    return placement;
  }

  int rowsLost() {
    return placement.layout().mask().rows() - kept.rows();
  }

  /**
   * Returns the rows kept times the score on those rows: the least number, averaged over the
   * dimensions, whose cluster an element moves. It is 0 if the group acts with a smaller order.
   */
  double merit() {
    long[][] rows = kept.rowsByLevel();
    long least = Long.MAX_VALUE;
    for (Shape.Affine element : placement.shape().laziest()) {
      int[][] slots = placement.slotImages(element);
      long moved = 0;
      for (int axis = 0; axis < rows.length; axis++) {
        for (int slot = 0; slot < slots[axis].length; slot++) {
          moved += slots[axis][slot] == slot ? 0 : rows[axis][placement.levels()[axis][slot]];
        }
      }
      least = Math.min(least, moved);
    }
    return (double) least / kept.dimensions();
  }

  /** Draws the rows that each cell keeps, and matches them with those of the other cells. */
  RowGroup toGroup(Rng rng, Work work) {
    int[] quotas = kept.quotas();
    int[] starts = new int[quotas.length + 1];
    for (int cell = 0; cell < quotas.length; cell++) {
      starts[cell + 1] = starts[cell] + quotas[cell];
    }
    Buckets offered = kept.cells().rows();
    int[] shuffled = offered.members().clone();
    if (kept.cells().hasReplicates()) {
      for (int cell = 0; cell < quotas.length; cell++) {
        rng.shuffle(shuffled, offered.starts()[cell], offered.starts()[cell + 1]);
      }
    }
    int[][] generators = new int[images.length][];
    Arrays.setAll(generators, s -> runs(starts, images[s], starts));
    int[] places = runs(starts, Vectors.sequence(quotas.length), offered.starts());
    return new RowGroup(Vectors.gather(shuffled, places), generators, work);
  }

  /** Numbers each cell's kept rows upward from the first place of the cell that it is sent to. */
  private static int[] runs(int[] starts, int[] image, int[] firstPlaces) {
    int[] places = new int[starts[image.length]];
    for (int row = 0, cell = 0; row < places.length; row++) {
      while (starts[cell + 1] <= row) {
        cell++;
      }
      places[row] = firstPlaces[image[cell]] + row - starts[cell];
    }
    return places;
  }
}
