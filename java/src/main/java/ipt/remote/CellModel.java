package ipt.remote;

import ipt.cluster.ClusterTest;
import ipt.design.Factor;
import ipt.inference.TestResult;
import ipt.input.Call;
import ipt.input.ModelReader;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.RowSource;
import ipt.regression.SideColumns;
import ipt.regression.StandIns;
import ipt.runtime.Bundle;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A call on the frame of cells that ends a {@link Dialogue}. The front end sends it as it would any
 * data, and here each cell becomes its stand-in rows.
 */
public final class CellModel {
  private static final List<String> ROLES = List.of("regressor", "instrument");

  private final Call call;
  private final Bundle root;
  private final Dialogue dialogue;
  private final Terms terms;
  private final Faults faults;

  private CellModel(Call call) {
    this.call = call;
    root = call.root();
    dialogue = new Dialogue(call);
    terms = dialogue.terms();
    faults = dialogue.faults(terms);
  }

  /** Gives the front end its plan, for cells or for any other data. */
  public static Bundle plan(Call call) {
    return Dialogue.isIn(call) ? new CellModel(call).planOfCells() : call.plan().describe();
  }

  /** Returns the linear model on which tests run, from cells or from any other data. */
  public static Model read(Call call, Notes notes, Work work) {
    return Dialogue.isIn(call)
        ? new CellModel(call).model(notes, work)
        : ModelReader.read(call, notes, work);
  }

  /** Starts again on the rows, if the test would have used them and they are few enough. */
  public static void requireSettled(Call call, TestResult result) {
    if (Dialogue.isIn(call) && ClusterTest.wantedRows(result) && new Dialogue(call).canFetch()) {
      throw new RowsNeeded("The choice of a method needs the rows.");
    }
  }

  /** Also tells the engine what only the database has seen. */
  private Bundle planOfCells() {
    double[] counts = faults.columns().doubles("n");
    root.child("data").put("counts", counts);
    terms.inRegressors().forEach(column -> listMissing("missing_regressors", column));
    terms.inOutcome().stream()
        .filter(column -> !terms.inRegressors().contains(column))
        .forEach(column -> listMissing("missing_outcome", column));
    return call.plan().describe().putAll(terms.rewritten()).put("counts", counts);
  }

  private void listMissing(String role, String column) {
    root.child(role).putInts(column, call.language().indexesOut(faults.missing(column)));
  }

  private Model model(Notes notes, Work work) {
    int[] kept = call.completeRows().source().rows();
    Moments moments = dialogue.moments(terms);
    checkValues(moments, kept);
    StandInRows rows = StandInRows.of(moments, kept, work);
    int length = rows.cells().length;
    Limits.requireMemory(
        2.0 * Double.BYTES * length * root.texts("regressor_names").length,
        "The model on " + Text.count(kept.length, "cell"));
    root.put("outcome", rows.values()[0]);
    if (!terms.offsets().isEmpty()) {
      double[] offset = new double[length];
      terms.offsets().forEach(measure -> Vectors.addScaled(offset, 1, rows.values()[measure]));
      root.put("offset", offset);
    }
    ROLES.forEach(role -> expand(role, rows));
    restore("endogenous_names");
    restore("input_warnings");
    long observations = Math.round(Vectors.sum(Vectors.gather(moments.counts(), kept)));
    return ModelReader.read(call, side(rows), RowSource.all(length), notes, work)
        .withWeights(rows.weights())
        .withStandIns(new StandIns(observations, terms.weights() != null, rows.counts()));
  }

  private void checkValues(Moments moments, int[] kept) {
    check(terms.outcome(), 0, null, moments, kept);
    for (String role : ROLES) {
      String[] sources = sources(role);
      for (int j = 0; j < sources.length; j++) {
        double[] byCell = root.child(role + "s").doubles(Integer.toString(j));
        check(terms.restore(sources[j]), terms.measureOf(sources[j]), byCell, moments, kept);
      }
    }
    terms.offsets().forEach(measure -> check("offset()", measure, null, moments, kept));
    terms.sideMeasures().forEach((column, measure) -> check(column, measure, null, moments, kept));
  }

  /** Checks a measure, or -1 for none, times a value for each kept cell, or null for none. */
  private void check(String term, int measure, double[] byCell, Moments moments, int[] kept) {
    double undefined = 0;
    double largest = 0;
    for (int cell = 0; cell < kept.length; cell++) {
      boolean isFinite = byCell == null || Double.isFinite(byCell[cell]);
      if (!isFinite || (measure >= 0 && faults.isUndefined(measure, kept[cell]))) {
        undefined += moments.counts()[kept[cell]];
      } else if (measure >= 0) {
        largest = Math.max(largest, moments.largest(measure, kept[cell]));
      }
    }
    if (undefined > 0) {
      throw new RowsNeeded(ModelReader.undefined(term, (long) undefined, "").getMessage());
    }
    ModelReader.requireModerate(term, largest);
  }

  private String[] sources(String role) {
    return root.has(role + "_sources") ? root.texts(role + "_sources") : new String[0];
  }

  private void expand(String role, StandInRows rows) {
    String[] sources = sources(role);
    Bundle columns = root.child(role + "s");
    for (int j = 0; j < sources.length; j++) {
      double[] values = Vectors.gather(columns.doubles(Integer.toString(j)), rows.cells());
      int measure = terms.measureOf(sources[j]);
      if (measure >= 0) {
        Vectors.multiply(values, rows.values()[measure]);
      }
      columns.put(Integer.toString(j), values);
    }
    restore(role + "_names");
    restore(role + "_sources");
  }

  private void restore(String names) {
    if (root.has(names)) {
      root.put(names, Arrays.stream(root.texts(names)).map(terms::restore).toArray(String[]::new));
    }
  }

  private SideColumns side(StandInRows rows) {
    SideColumns byCell = call.completeRows().side();
    Map<String, Factor> factors = new LinkedHashMap<>();
    byCell.factors().forEach((column, factor) -> factors.put(column, factor.moved(rows.cells())));
    Map<String, double[]> numbers = new LinkedHashMap<>();
    for (String column : byCell.numbers().keySet()) {
      int measure = terms.sideMeasures().getOrDefault(column, -1);
      double[] values = byCell.numbers().get(column);
      numbers.put(
          column, measure < 0 ? Vectors.gather(values, rows.cells()) : rows.values()[measure]);
    }
    return new SideColumns(factors, numbers);
  }
}
