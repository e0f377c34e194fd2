package ipt.cluster;

import ipt.design.Factor;
import ipt.numeric.Buckets;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Absorber;
import ipt.regression.FixedEffect;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/**
 * Each unit's cross-products, packed so that those of a half are their sum. The columns are the
 * dummies that a half refits, then the frame's. One further effect is kept as each level's weight
 * and column sums, since its own cross-products are diagonal.
 */
final class UnitProducts {
  /** More units than this are dealt into as many bundles. */
  static final int MOST_UNITS = 2048;

  private static final double ABSORBED = 1e-9;

  private final Frame frame;
  private final int[] unitOfRow;
  private final int dummies;
  private final int width;
  private final int triangle;
  private final Factor diagonal;
  private final double[][] packed;

  UnitProducts(Frame frame, Factor units, HalfEffects effects, Work work) {
    this.frame = frame;
    int count = Math.min(MOST_UNITS, units.levels());
    unitOfRow = Arrays.stream(units.codes()).map(unit -> unit % MOST_UNITS).toArray();
    dummies = effects.dense().stream().mapToInt(FixedEffect::levels).sum();
    diagonal = effects.diagonal();
    width = dummies + frame.columns().length;
    triangle = width * (width + 1) / 2;
    long length = triangle + (diagonal == null ? 0 : diagonal.levels() * (width + 1L));
    Limits.requireMemory(
        (double) Double.BYTES * length * count,
        "Flipping the signs of "
            + Text.count(count, "unit")
            + " with "
            + Text.count(width, "column"));
    packed = new double[count][(int) length];
    addFrame(work);
    addDummies(effects, work);
  }

  double[][] packed() {
    return packed;
  }

  /** Counts the dummies that stand before the frame's columns. */
  int dummies() {
    return dummies;
  }

  private static int place(int row, int column) {
    return row * (row + 1) / 2 + column;
  }

  private double root(int row) {
    double[] roots = frame.fit().rootWeights();
    return roots == null ? 1 : roots[row];
  }

  private void addFrame(Work work) {
    Buckets rows = Buckets.of(unitOfRow, packed.length);
    double[][] columns = frame.columns();
    (frame.rows() < 1 << 14 ? work.serial() : work)
        .forEach(
            packed.length,
            unit -> {
              int[] own = rows.get(unit);
              double[][] block = new double[columns.length][];
              Arrays.setAll(block, j -> Vectors.gather(columns[j], own));
              double[][] products = CrossProducts.ofRange(block, block, 0, own.length, work);
              for (int i = 0; i < block.length; i++) {
                System.arraycopy(products[i], 0, packed[unit], place(dummies + i, dummies), i + 1);
              }
            });
    if (diagonal != null) {
      double[] roots = new double[frame.rows()];
      Arrays.setAll(roots, this::root);
      addByLevel(roots, width);
      work.forEach(columns.length, j -> addByLevel(columns[j], dummies + j));
    }
  }

  private void addByLevel(double[] column, int index) {
    for (int row = 0; row < column.length; row++) {
      packed[unitOfRow[row]][triangle + diagonal.codes()[row] * (width + 1) + index] +=
          root(row) * column[row];
    }
  }

  /** Builds one dummy at a time, so that memory follows the rows alone. */
  private void addDummies(HalfEffects effects, Work work) {
    if (dummies == 0) {
      return;
    }
    List<FixedEffect> dense = effects.dense();
    Absorber nested = new Absorber(effects.removedOnce(), frame.fit().rootWeights());
    double[] scales = new double[width];
    Arrays.fill(scales, 1);
    int first = 0;
    for (FixedEffect effect : dense) {
      int offset = first;
      work.forEach(
          effect.levels(),
          level -> {
            double[] chosen = new double[effect.levels()];
            chosen[level] = 1;
            double[] column = effect.combine(chosen);
            Arrays.setAll(column, row -> column[row] * root(row));
            double before = Vectors.norm(column);
            nested.absorb(column, work);
            double after = Vectors.norm(column);
            scales[offset + level] = after > ABSORBED * before ? 1 / after : 0;
            addDummy(column, offset + level, dense);
          });
      first += effect.levels();
    }
    for (double[] unit : packed) {
      for (int i = 0; i < width; i++) {
        for (int j = 0; j <= i; j++) {
          unit[place(i, j)] *= scales[i] * scales[j];
        }
        for (int at = triangle + i; at < unit.length; at += width + 1) {
          unit[at] *= scales[i];
        }
      }
    }
  }

  /** The column is free of the nested effects, so its product with a raw dummy will do. */
  private void addDummy(double[] column, int index, List<FixedEffect> dense) {
    int offset = 0;
    for (FixedEffect effect : dense) {
      for (Factor end : effect.ends()) {
        for (int row = 0; row < column.length; row++) {
          int other = offset + end.codes()[row];
          if (other <= index) {
            packed[unitOfRow[row]][place(index, other)] +=
                root(row) * effect.value(row) * column[row];
          }
        }
      }
      offset += effect.levels();
    }
    for (int j = 0; j < frame.columns().length; j++) {
      double[] sums = CrossProducts.sums(column, frame.columns()[j], unitOfRow, packed.length);
      for (int unit = 0; unit < packed.length; unit++) {
        packed[unit][place(dummies + j, index)] = sums[unit];
      }
    }
    if (diagonal != null) {
      addByLevel(column, index);
    }
  }

  /** Returns the regression of a half, from the sum of its units' arrays. */
  DrawFit regression(double[] sum) {
    int levels = diagonal == null ? 0 : diagonal.levels();
    double[][] byLevel = Matrices.zeros(width, levels);
    for (int level = 0, at = triangle; level < levels; level++, at += width + 1) {
      double scale = sum[at + width] > 0 ? 1 / Math.sqrt(sum[at + width]) : 0;
      for (int i = 0; i < width; i++) {
        byLevel[i][level] = sum[at + i] * scale;
      }
    }
    double[][] products = CrossProducts.lower(byLevel);
    for (int i = 0, next = 0; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] = sum[next++] - products[i][j];
        products[j][i] = products[i][j];
      }
    }
    return new DrawFit(products, width - frame.responses());
  }
}
