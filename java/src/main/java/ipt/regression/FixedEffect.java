package ipt.regression;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * One set of dummies. A row has one level of an ordinary effect, and two of a node effect in an
 * undirected design, where its dummy counts the ends that the node holds. The dummies of a varying
 * slope are multiplied by a column, and do not span the constant.
 *
 * @param name the effect as the formula wrote it
 * @param ends one factor, or two with their levels shared
 * @param slope the column that multiplies the dummies, or null
 */
public record FixedEffect(String name, List<Factor> ends, double[] slope) {
  public FixedEffect(String name, List<Factor> ends) {
    this(name, ends, null);
  }

  public static FixedEffect of(Factor factor) {
    return new FixedEffect(factor.name(), List.of(factor));
  }

  /** Builds one effect for each label that is at either end. */
  public static FixedEffect ofNodes(Factor from, Factor to) {
    return new FixedEffect(from.name() + " + " + to.name(), Factor.sharingLevels(from, to));
  }

  /** Returns {@code state[[year]]}: a slope in the column for each of this effect's levels. */
  public FixedEffect slopeAlone(String column, double[] values) {
    return new FixedEffect(name + "[[" + column + "]]", ends, values);
  }

  /**
   * Returns the slope of {@code state[year]}, for a model that has this effect too. The column's
   * origin then does not matter, and is moved to one of its values so that no digits are lost.
   */
  public FixedEffect slopeBeside(String column, double[] values) {
    double origin = values[values.length / 2];
    return slopeAlone(column, Arrays.stream(values).map(value -> value - origin).toArray());
  }

  /** Tells whether the dummies are plain indicators of one factor's levels. */
  public boolean isOrdinary() {
    return ends.size() == 1 && !hasSlope();
  }

  public boolean hasSlope() {
    return slope != null;
  }

  /** Tells whether some of these effects span the constant, whatever the data. */
  public static boolean spanConstant(List<FixedEffect> effects) {
    return effects.stream().anyMatch(effect -> !effect.hasSlope());
  }

  public int levels() {
    return ends.get(0).levels();
  }

  public int rows() {
    return ends.get(0).rows();
  }

  /** Returns what each of a row's ends adds to its level's dummy. */
  public double value(int row) {
    return slope == null ? 1 : slope[row];
  }

  public FixedEffect select(int[] rows) {
    Factor first = ends.get(0).select(rows);
    return new FixedEffect(
        name,
        ends.size() == 1 ? List.of(first) : Factor.sharingLevels(first, ends.get(1).select(rows)),
        hasSlope() ? Vectors.gather(slope, rows) : null);
  }

  /** Gives row i the level and slope of row {@code rows[i]}. Levels keep their numbers. */
  public FixedEffect moved(int[] rows) {
    return new FixedEffect(
        name,
        ends.stream().map(end -> end.moved(rows)).toList(),
        hasSlope() ? Vectors.gather(slope, rows) : null);
  }

  /** Returns a column for each level. */
  public double[][] dummies() {
    double[][] dummies = new double[levels()][rows()];
    for (Factor end : ends) {
      for (int row = 0; row < end.rows(); row++) {
        dummies[end.codes()[row]][row] += value(row);
      }
    }
    return dummies;
  }

  /** Returns the sum of the dummies, each times its level's coefficient. */
  public double[] combine(double[] byLevel) {
    double[] column = new double[rows()];
    for (Factor end : ends) {
      for (int row = 0; row < column.length; row++) {
        column[row] += byLevel[end.codes()[row]] * value(row);
      }
    }
    return column;
  }
}
