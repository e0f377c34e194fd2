package ipt.regression;

import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A contrast a'β as one coefficient of the same model written another way. For a pivot j, its
 * column is X_j / a_j, and the other columns become X_k - (a_k / a_j) X_j.
 *
 * @param model the rewritten model, without the columns that were collinear
 * @param column the contrast's place among its regressors
 */
public record Contrast(Model model, int column) {
  private static final double CANCELLED = 1e-10;

  /** Rewrites a linear model, given a weight for each of its regressors. */
  public static Contrast of(Model model, String name, double[] weights, Notes notes, Work work) {
    return of(model, Fit.of(model, work), name, weights, notes);
  }

  /** Does the same with the model's fit, which serves any number of contrasts. */
  public static Contrast of(Model model, Fit fit, String name, double[] weights, Notes notes) {
    Model rewritten = jointly(model, fit, List.of(name), new double[][] {weights}, notes);
    return new Contrast(rewritten, Regressor.names(rewritten.regressors()).indexOf(name));
  }

  /** Returns the model in which each of several contrasts is the regressor of its name. */
  public static Model jointly(
      Model model, Fit fit, List<String> names, double[][] weights, Notes notes) {
    for (int c = 0; c < weights.length; c++) {
      requireEstimable(model, fit, names.get(c), weights[c], notes);
    }
    int[] kept =
        IntStream.range(0, model.regressors().size()).filter(j -> fit.position(j) >= 0).toArray();
    double[][] rows = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
    List<Regressor> columns = new ArrayList<>(model.regressors());
    List<Regressor> excluded = new ArrayList<>(model.instruments().excluded());
    Set<Integer> endogenous = new HashSet<>(Arrays.stream(model.endogenous()).boxed().toList());
    List<Integer> pivots = new ArrayList<>();
    for (int c = 0; c < rows.length; c++) {
      double[] row = rows[c];
      String name = names.get(c);
      int pivot =
          Arrays.stream(kept)
              .filter(j -> row[j] != 0 && !pivots.contains(j))
              .boxed()
              .max(preference(model, fit, row))
              .orElseThrow(() -> dependent(name));
      Regressor old = columns.get(pivot);
      for (int j : kept) {
        if (j != pivot && row[j] != 0) {
          // A control that takes in an endogenous column is instrumented by what it was.
          if (endogenous.contains(pivot) && endogenous.add(j)) {
            excluded.add(columns.get(j));
          }
          double[] values = columns.get(j).values().clone();
          Vectors.addScaled(values, -row[j] / row[pivot], old.values());
          columns.set(j, columns.get(j).withValues(values));
        }
      }
      double[] scaled = Arrays.stream(old.values()).map(value -> value / row[pivot]).toArray();
      columns.set(pivot, new Regressor(name, name, scaled, old.isIntercept() && row[pivot] == 1));
      pivots.add(pivot);
      Arrays.stream(rows, c + 1, rows.length).forEach(later -> restate(later, row, pivot));
    }
    for (int j : kept) {
      if (!pivots.contains(j)) {
        columns.set(j, apartFrom(names, columns.get(j)));
      }
    }
    return model
        .withRegressors(Arrays.stream(kept).mapToObj(columns::get).toList())
        .withInstruments(
            Arrays.stream(kept)
                .filter(endogenous::contains)
                .mapToObj(j -> columns.get(j).name())
                .toList(),
            excluded);
  }

  /** Gives a later contrast in the coefficients that hold once this one has the pivot's place. */
  private static void restate(double[] later, double[] row, int pivot) {
    double ratio = later[pivot] / row[pivot];
    for (int j = 0; j < later.length; j++) {
      double left = later[j] - ratio * row[j];
      later[j] = Math.abs(left) <= CANCELLED * Math.abs(later[j]) ? 0 : left;
    }
    later[pivot] = ratio;
  }

  /** Renames a control that a contrast's name would select. */
  private static Regressor apartFrom(List<String> names, Regressor column) {
    return names.contains(column.name()) || names.contains(column.source())
        ? apartFrom(
            names,
            new Regressor(
                column.name() + "'", column.source() + "'", column.values(), column.isIntercept()))
        : column;
  }

  private static IptException dependent(String name) {
    return new IptException(
        "The contrast "
            + Text.name(name)
            + " follows from those before it, so they cannot be tested jointly. Take it out of `contrast`.");
  }

  private static void requireEstimable(
      Model model, Fit fit, String name, double[] weights, Notes notes) {
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)
        || !Arrays.stream(weights).allMatch(Double::isFinite)) {
      throw new IptException(
          "`contrast` needs finite weights that are not all zero, in " + Text.name(name) + ".");
    }
    for (int j = 0; j < weights.length; j++) {
      if (fit.position(j) >= 0) {
        continue;
      }
      if (!fit.isEstimable(weights, j)) {
        throw new IptException(
            "The contrast "
                + Text.name(name)
                + " cannot be estimated: "
                + fit.whyDropped(model, j)
                + ", and the contrast depends on which column is dropped. Change `contrast`, or take a collinear term out of the model.");
      }
      notes.add(fit.whyDropped(model, j) + ". Dropping it does not change the contrast.");
    }
  }

  /**
   * An endogenous pivot would make the controls endogenous, so it comes last. The intercept comes
   * first, since it only moves the others' origins. Otherwise the largest weight for a column's
   * length keeps each control from being swamped by the pivot.
   */
  private static Comparator<Integer> preference(Model model, Fit fit, double[] weights) {
    return Comparator.<Integer, Boolean>comparing(j -> !model.isEndogenous(j))
        .thenComparing(j -> model.regressors().get(j).isIntercept())
        .thenComparingDouble(j -> (float) (Math.abs(weights[j]) / fit.spread(j)));
  }
}
