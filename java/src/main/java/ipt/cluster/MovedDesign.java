package ipt.cluster;

import ipt.design.Design;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Absorber;
import ipt.regression.FixedEffect;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One thread's view of a permutation: the regression on the own regressors and the moved ones
 * together, under the weights of either design. A row without a partner stays, with weight zero.
 */
final class MovedDesign {
  private final Shared shared;
  private final Frame frame;
  private final int count;
  private final int[] sources;
  private final double[] matched;
  private final double[] roots;
  private final double[][] scratch;

  /** The own regressors, the moved ones and the responses, as the last regression had them. */
  private final double[][] columns;

  private final List<FixedEffect> effects = new ArrayList<>();
  private int[][] images;
  private boolean complete;

  /**
   * What every thread reads.
   *
   * @param frame the columns
   * @param matching the rows' partners
   * @param unweighted the frame's columns without the root weights
   * @param products the cross-products of the frame's columns
   * @param pairs those of each pair of clusters, or null where they would not pay
   */
  record Shared(
      Frame frame,
      RowMatching matching,
      double[][] unweighted,
      double[][] products,
      PairProducts pairs) {
    static Shared of(Frame frame, RowMatching matching, Work work) {
      double[] roots = frame.fit().rootWeights();
      double[][] unweighted = frame.columns().clone();
      for (int j = 0; roots != null && j < unweighted.length; j++) {
        double[] column = unweighted[j];
        unweighted[j] = new double[column.length];
        Arrays.setAll(unweighted[j], row -> column[row] / roots[row]);
      }
      return new Shared(
          frame,
          matching,
          unweighted,
          CrossProducts.of(frame.columns(), work),
          PairProducts.of(frame, matching, work));
    }
  }

  MovedDesign(Shared shared) {
    this.shared = shared;
    frame = shared.frame;
    count = frame.regressors();
    sources = new int[frame.rows()];
    matched = new double[frame.rows()];
    roots = new double[frame.rows()];
    scratch = new double[count + frame.columns().length][];
    columns = new double[scratch.length][];
  }

  void move(int[][] permutation) {
    images = permutation;
    complete = shared.matching.match(images, sources);
    Arrays.fill(matched, 1);
    for (int row = 0; !complete && row < sources.length; row++) {
      if (sources[row] < 0) {
        sources[row] = row;
        matched[row] = 0;
      }
    }
    effects.clear();
    effects.addAll(frame.model().fixedEffects());
    for (FixedEffect effect : frame.model().fixedEffects()) {
      if (!isPreserved(effect)) {
        effects.add(effect.moved(sources));
      }
    }
  }

  /** Tells whether an effect's dummies span the same space after the move, on the matched rows. */
  private boolean isPreserved(FixedEffect effect) {
    if (effect.ends().size() > 1) {
      Design design = shared.matching.design();
      return !effect.hasSlope()
          && design.isDyadic()
          && effect.ends().stream().allMatch(end -> design.idNames().contains(end.name()));
    }
    int[] codes = effect.ends().get(0).codes();
    int[] images = new int[effect.levels()];
    int[] origins = new int[effect.levels()];
    for (int row = 0; row < sources.length; row++) {
      if (matched[row] == 0) {
        continue;
      }
      int own = codes[row];
      int moved = codes[sources[row]];
      if (images[own] == 0 && origins[moved] == 0) {
        images[own] = moved + 1;
        origins[moved] = own + 1;
      }
      if (images[own] != moved + 1 || effect.value(row) != effect.value(sources[row])) {
        return false;
      }
    }
    return true;
  }

  /** Counts the levels of the effects that the move does not map onto themselves. */
  long movedLevels() {
    return effects.stream()
        .skip(frame.model().fixedEffects().size())
        .mapToLong(FixedEffect::levels)
        .sum();
  }

  /** Tells whether the two designs have different weights. Poisson's stay with the outcome. */
  boolean weightsMove() {
    return frame.model().isWeighted() && !frame.model().isFromPoisson();
  }

  /** Returns the sum of some values over the matched rows. */
  double sumMatched(double[] values) {
    return Vectors.dot(values, matched);
  }

  /** Tells whether a column is the same after the move, on the matched rows. */
  boolean leaves(double[] values) {
    for (int row = 0; row < values.length; row++) {
      if (values[sources[row]] != values[row]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Fits the draw's regression, under the moved design's weights or the own, and readies any sums.
   */
  DrawFit regress(boolean movedWeights, ScoreSums sums, Work work) {
    double[] given = frame.fit().rootWeights();
    boolean sameEffects = effects.size() == frame.model().fixedEffects().size();
    // A design under its own weights, on all rows, is still free of the effects and orthonormal.
    boolean ownIsKnown = complete && sameEffects && !movedWeights;
    boolean movedIsKnown = complete && sameEffects && (movedWeights || given == null);
    Absorber absorber = null;
    if (!ownIsKnown || !movedIsKnown) {
      for (int row = 0; row < roots.length; row++) {
        roots[row] = matched[row] * (given == null ? 1 : given[movedWeights ? sources[row] : row]);
      }
      absorber =
          sameEffects ? frame.fit().absorber().reweighted(roots) : new Absorber(effects, roots);
    }
    for (int j = 0; j < columns.length; j++) {
      boolean isMoved = j >= count && j < 2 * count;
      int original = j < count ? j : j - count;
      if (!isMoved && ownIsKnown) {
        columns[j] = frame.columns()[original];
        continue;
      }
      if (scratch[j] == null) {
        scratch[j] = new double[roots.length];
      }
      columns[j] = scratch[j];
      if (!isMoved) {
        System.arraycopy(shared.unweighted[original], 0, columns[j], 0, roots.length);
      } else {
        Vectors.gather(
            (movedIsKnown ? frame.columns() : shared.unweighted)[original], sources, columns[j]);
      }
      if (!isMoved || !movedIsKnown) {
        Vectors.multiply(columns[j], roots);
        absorber.absorb(columns[j], work);
      }
    }
    DrawFit both = new DrawFit(products(ownIsKnown, movedIsKnown, work), 2 * count);
    if (sums != null) {
      sums.prepare(columns, both);
    }
    return both;
  }

  private double[][] products(boolean ownIsKnown, boolean movedIsKnown, Work work) {
    double[][] moved = Arrays.copyOfRange(columns, count, 2 * count);
    double[][] own = new double[columns.length - count][];
    Arrays.setAll(own, i -> columns[placeOfOwn(i)]);
    double[][] ofOwn = ownIsKnown ? shared.products : CrossProducts.lower(own);
    double[][] ofMoved = movedIsKnown ? shared.products : CrossProducts.lower(moved);
    double[][] between =
        ownIsKnown && movedIsKnown && shared.pairs != null
            ? shared.pairs.between(images[0])
            : CrossProducts.between(own, moved, work);
    double[][] products = Matrices.zeros(columns.length, columns.length);
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < own.length; j++) {
        products[placeOfOwn(i)][placeOfOwn(j)] = ofOwn[Math.max(i, j)][Math.min(i, j)];
      }
      for (int j = 0; j < count; j++) {
        products[placeOfOwn(i)][count + j] = between[i][j];
        products[count + j][placeOfOwn(i)] = between[i][j];
      }
    }
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        products[count + i][count + j] = ofMoved[Math.max(i, j)][Math.min(i, j)];
      }
    }
    return products;
  }

  private int placeOfOwn(int column) {
    return column < count ? column : column + count;
  }
}
