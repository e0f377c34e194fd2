package ipt.regression;

import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A contrast a'β as one coefficient of the same model written another way. For a pivot j, its
 * column is X_j / a_j, and the other columns become X_k - (a_k / a_j) X_j.
 *
 * @param model the rewritten model, without the columns that were collinear
 * @param column the contrast's place among its regressors
 */
public record Contrast(Model model, int column) {
  /** Rewrites a linear model, given a weight for each of its regressors. */
  public static Contrast of(Model model, String name, double[] weights, Notes notes, Work work) {
    return of(model, Fit.of(model, work), name, weights, notes);
  }

  /** Does the same with the model's fit, which serves any number of contrasts. */
  public static Contrast of(Model model, Fit fit, String name, double[] weights, Notes notes) {
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)
        || !Arrays.stream(weights).allMatch(Double::isFinite)) {
      throw new IptException(
          "`contrast` needs finite weights that are not all zero, in " + Text.name(name) + ".");
    }
    int[] kept = IntStream.range(0, weights.length).filter(j -> fit.position(j) >= 0).toArray();
    for (int j = 0; j < weights.length; j++) {
      if (fit.position(j) < 0) {
        requireEstimable(model, fit, name, weights, j);
        notes.add(
            Text.name(model.name(j))
                + " is collinear and was dropped, which does not change the contrast.");
      }
    }
    int pivot = pivot(model, fit, kept, weights);
    double[] pivotValues = model.regressors().get(pivot).values();
    List<Regressor> columns = new ArrayList<>();
    List<String> endogenous = new ArrayList<>();
    for (int j : kept) {
      Regressor column = model.regressors().get(j);
      if (j == pivot) {
        double[] scaled = Arrays.stream(pivotValues).map(value -> value / weights[pivot]).toArray();
        column = new Regressor(name, name, scaled, column.isIntercept() && weights[j] == 1);
      } else {
        if (weights[j] != 0) {
          double[] values = column.values().clone();
          Vectors.addScaled(values, -weights[j] / weights[pivot], pivotValues);
          column = column.withValues(values);
        }
        if (column.name().equals(name)) {
          column = new Regressor(name + "'", name + "'", column.values(), column.isIntercept());
        }
      }
      columns.add(column);
      if (model.isEndogenous(j)) {
        endogenous.add(column.name());
      }
    }
    return new Contrast(
        model.withRegressors(columns).withInstruments(endogenous, model.instruments().excluded()),
        Arrays.binarySearch(kept, pivot));
  }

  private static void requireEstimable(
      Model model, Fit fit, String name, double[] weights, int dropped) {
    if (fit.isEstimable(weights, dropped)) {
      return;
    }
    throw new IptException(
        "The contrast "
            + Text.name(name)
            + " cannot be estimated: "
            + fit.whyDropped(model, dropped)
            + ", and the contrast depends on which column is dropped. Change `contrast`, or take a collinear term out of the model.");
  }

  /**
   * An endogenous pivot would make the controls endogenous, so it comes last. The intercept comes
   * first, since it only moves the others' origins. Otherwise the largest weight for a column's
   * length keeps each control from being swamped by the pivot.
   */
  private static int pivot(Model model, Fit fit, int[] kept, double[] weights) {
    return Arrays.stream(kept)
        .filter(j -> weights[j] != 0)
        .boxed()
        .max(
            Comparator.<Integer, Boolean>comparing(j -> !model.isEndogenous(j))
                .thenComparing(j -> model.regressors().get(j).isIntercept())
                .thenComparingDouble(j -> (float) (Math.abs(weights[j]) / fit.spread(j))))
        .orElseThrow();
  }
}
