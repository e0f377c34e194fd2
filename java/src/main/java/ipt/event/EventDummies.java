package ipt.event;

import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * The regression on the controls and a dummy for each time since adoption, in each cohort or all.
 */
final class EventDummies {
  private record Cell(double time, double cohort) {}

  private final List<Cell> cells;
  private final double[] cellWeights;
  private final Model model;
  private final Fit fit;
  private final int controls;

  /** Takes each row's cohort and time since adoption, which is NaN if it is never treated. */
  EventDummies(Model base, double[] cohorts, double[] since, double reference, Work work) {
    Map<Cell, List<Integer>> rows =
        new TreeMap<>(Comparator.comparingDouble(Cell::time).thenComparingDouble(Cell::cohort));
    for (int row = 0; row < since.length; row++) {
      if (!Double.isNaN(since[row])) {
        rows.computeIfAbsent(new Cell(since[row], cohorts[row]), cell -> new ArrayList<>())
            .add(row);
      }
    }
    requireReference(List.copyOf(rows.keySet()), reference);
    rows.keySet().removeIf(cell -> cell.time == reference);
    cells = List.copyOf(rows.keySet());
    requireRoom(base);
    controls = base.regressors().size();
    cellWeights = new double[cells.size()];
    List<Regressor> columns = new ArrayList<>(base.regressors());
    for (int j = 0; j < cells.size(); j++) {
      Cell cell = cells.get(j);
      double[] dummy = new double[since.length];
      rows.get(cell).forEach(row -> dummy[row] = 1);
      cellWeights[j] = base.isWeighted() ? Vectors.dot(dummy, base.weights()) : Vectors.sum(dummy);
      columns.add(Regressor.of(name(cell.time) + ofCohort(cell.cohort), dummy));
    }
    model = base.withRegressors(columns);
    fit = Fit.of(model, work);
    for (int column = controls; column < columns.size(); column++) {
      if (fit.position(column) < 0) {
        throw new IptException(
            "The effects cannot all be estimated: "
                + fit.whyDropped(model, column)
                + ". Take the treatment, and whatever the time since adoption determines, out of the formula, and keep some units that are never treated.");
      }
    }
  }

  static String name(double time) {
    return "time::" + Text.number(time, 12);
  }

  private static String ofCohort(double cohort) {
    return Double.isNaN(cohort) ? "" : " of the cohort " + Text.number(cohort, 12);
  }

  private static void requireReference(List<Cell> all, double reference) {
    for (double cohort : all.stream().mapToDouble(Cell::cohort).distinct().toArray()) {
      List<Double> before =
          all.stream()
              .filter(cell -> Double.compare(cell.cohort, cohort) == 0 && cell.time < 0)
              .map(Cell::time)
              .toList();
      if (!before.contains(reference)) {
        throw new IptException(
            "No row"
                + ofCohort(cohort)
                + " lies at the `reference` period, "
                + Text.number(reference)
                + ". The nearest time before adoption is "
                + Text.number(before.get(before.size() - 1), 12)
                + ". Choose a reference that every cohort has, or leave out the cohorts without it.");
      }
    }
  }

  private void requireRoom(Model base) {
    if (cells.size() > Limits.DUMMIES) {
      throw new IptException(
          "The event study needs "
              + Text.count(cells.size())
              + " dummies, and the limit is "
              + Text.count(Limits.DUMMIES)
              + ". Use coarser periods, or `estimator` \"twfe\" with a `window`.");
    }
    Limits.requireMemory(
        2.0 * Double.BYTES * base.rows() * (cells.size() + base.regressors().size()),
        "An event study of "
            + Text.count(base.rows(), "row")
            + " and "
            + Text.count(cells.size(), "effect"));
  }

  Model model() {
    return model;
  }

  Fit fit() {
    return fit;
  }

  /** Lists the times since adoption in order, without the reference. */
  double[] times() {
    return cells.stream().mapToDouble(Cell::time).distinct().toArray();
  }

  /** Returns, for each regressor, its weight in the mean effect over the rows at some times. */
  double[] meanOf(DoublePredicate times) {
    double[] weights = new double[controls + cells.size()];
    at(times).forEach(j -> weights[controls + j] = cellWeights[j]);
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return weights;
  }

  /** Returns the dummy for being at one of some times. */
  Regressor dummy(String name, DoublePredicate times) {
    double[] sum = new double[model.rows()];
    at(times)
        .forEach(j -> Vectors.addScaled(sum, 1, model.regressors().get(controls + j).values()));
    return Regressor.of(name, sum);
  }

  /** Returns the column v for which the mean effect at some times is the weighted sum of v y. */
  Regressor estimatingColumn(String name, DoublePredicate times) {
    double[] weights = meanOf(times);
    double[] coordinates = new double[fit.rank()];
    at(times)
        .map(j -> controls + j)
        .forEach(j -> Vectors.addScaled(coordinates, weights[j], fit.loading(j)));
    double[] column = fit.expand(coordinates);
    if (fit.rootWeights() != null) {
      Arrays.setAll(column, row -> column[row] / fit.rootWeights()[row]);
    }
    return Regressor.of(name, column);
  }

  private IntStream at(DoublePredicate times) {
    return IntStream.range(0, cells.size()).filter(j -> times.test(cells.get(j).time));
  }
}
