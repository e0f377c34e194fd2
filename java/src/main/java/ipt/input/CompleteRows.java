package ipt.input;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.RowSource;
import ipt.regression.SideColumns;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The second step of a call: which rows have every value that it needs. The front end has evaluated
 * the terms on all rows, and makes dummies on these alone, so levels without rows leave no trace.
 */
public final class CompleteRows {
  private final Call call;
  private final Plan plan;
  private final Notes notes = new Notes();
  private final BitSet dropped = new BitSet();
  private final Set<String> culprits = new LinkedHashSet<>();
  private final Set<String> culpritsInModel = new LinkedHashSet<>();
  private final Optional<FittedModel> fitted;
  private final BitSet unseen = new BitSet();
  private final Map<String, Categories> categories = new LinkedHashMap<>();
  private final Map<String, double[]> numbers = new LinkedHashMap<>();

  /** How many real rows each row stands for, or null if one. */
  private final double[] counts;

  private final RowSource source;
  private final SideColumns side;

  CompleteRows(Call call) {
    this.call = call;
    plan = call.plan();
    notes.addAll(plan.notes());
    Bundle root = call.root();
    counts = root.child("data").has("counts") ? root.child("data").doubles("counts") : null;
    checkVariables(root);
    fitted = plan.fitted();
    fitted.ifPresent(model -> unseen.or(model.unseen()));
    readColumns(root);
    dropListed(root.child("missing_regressors"));
    int beforeOutcome = dropped.cardinality();
    dropListed(root.child("missing_outcome"));
    int incomplete = dropped.cardinality();
    if (incomplete > 0) {
      notes.add(
          "Dropped "
              + Text.count(realRowsDropped(), "row")
              + " with a missing value in "
              + Text.names(culprits)
              + ".");
    }
    fitted.ifPresent(this::keepRowsOf);
    call.options()
        .text("weights")
        .filter(numbers::containsKey)
        .ifPresent(column -> dropWeightless(column, numbers.get(column)));
    source = new RowSource(plan.dataRows(), keptRows(), incomplete - beforeOutcome);
    if (source.rows().length == 0) {
      throw new IptException("No rows are left to use. " + String.join(" ", notes.all()));
    }
    if (root.has("variables")) {
      SizeCheck.columns(source.rows().length, root.texts("variables").length);
    }
    side = keptColumns(dropped.isEmpty() ? null : source.rows());
    root.remove("categories").remove("numbers").remove("text_variables");
  }

  private void readColumns(Bundle root) {
    Bundle coded = root.child("categories");
    for (String column : coded.names()) {
      categories.put(column, Categories.read(coded.child(column), call.language()));
      if (!plan.mayBeMissing(column)) {
        dropMissingIds(column, categories.get(column));
      }
    }
    for (String column : root.child("numbers").names()) {
      double[] values = root.child("numbers").doubles(column);
      numbers.put(column, values);
      drop(column, IntStream.range(0, values.length).filter(row -> Double.isNaN(values[row])));
    }
    fitted.ifPresent(model -> model.addOwnColumns(categories, numbers));
    call.design().unifySpellings(categories);
  }

  /** Keeps the given rows of each column; null stands for all. */
  private SideColumns keptColumns(int[] rows) {
    Map<String, Factor> factors = new LinkedHashMap<>();
    categories.forEach(
        (column, values) -> {
          if (!plan.mayBeMissing(column)) {
            factors.put(column, values.factor(column, rows));
          }
        });
    Map<String, double[]> kept = new LinkedHashMap<>();
    numbers.forEach(
        (column, values) -> kept.put(column, rows == null ? values : Vectors.gather(values, rows)));
    return new SideColumns(factors, kept);
  }

  private void checkVariables(Bundle root) {
    if (root.has("variables")) {
      Arrays.stream(root.texts("variables")).forEach(column -> plan.require(column, "The formula"));
    }
    Bundle texts = root.child("text_variables");
    for (String column : texts.names()) {
      if (!root.child("categories").has(column)) {
        List<String> labels = List.of(texts.child(column).texts("labels"));
        LabelChecks.warnOfNearDuplicates("categories", Text.name(column), labels, notes);
      }
      // A factor comes without codes, having said that categories are meant.
      if (texts.child(column).has("codes") && !plan.formula().declares(column)) {
        String[] labels = texts.child(column).texts("labels");
        int[] codes = texts.child(column).ints("codes");
        long[] tally = new long[labels.length];
        for (int row = 0; row < codes.length; row++) {
          int level = call.language().indexIn(codes[row]);
          if (level >= 0) {
            tally[level] += realRows(row);
          }
        }
        LabelChecks.refuseNumbersAsText(column, tally, labels, call.language());
      }
    }
  }

  private void dropMissingIds(String column, Categories ids) {
    boolean[] blank = new boolean[ids.labels().length];
    for (int level = 0; level < blank.length; level++) {
      blank[level] = LabelChecks.isBlank(ids.labels()[level]);
    }
    long blanks = 0;
    int[] codes = ids.codes();
    for (int row = 0; row < codes.length; row++) {
      if ((codes[row] < 0 || blank[codes[row]]) && !unseen.get(row)) {
        blanks += codes[row] < 0 ? 0 : realRows(row);
        drop(column, row);
      }
    }
    if (blanks > 0) {
      notes.warn(
          Text.name(column)
              + " is blank in "
              + Text.count(blanks, "row")
              + ", which counts as missing.");
    }
  }

  /** Drops the rows in which a term is missing. A fitted model knows best which those are. */
  private void dropListed(Bundle rowsByColumn) {
    for (String column : rowsByColumn.names()) {
      IntStream rows = Arrays.stream(rowsByColumn.ints(column)).map(call.language()::indexIn);
      drop(column, rows.filter(row -> !isInFittedModel(row)));
    }
  }

  private void drop(String column, IntStream rows) {
    rows.filter(row -> !unseen.get(row)).forEach(row -> drop(column, row));
  }

  private void drop(String column, int row) {
    dropped.set(row);
    culprits.add(column);
    if (isInFittedModel(row)) {
      culpritsInModel.add(column);
    }
  }

  private boolean isInFittedModel(int row) {
    return fitted.isPresent() && fitted.get().used().get(row);
  }

  private void keepRowsOf(FittedModel model) {
    model.requireComplete(dropped, culpritsInModel);
    int others = plan.dataRows() - dropped.cardinality() - model.used().cardinality();
    if (others > 0) {
      notes.add("Left out " + Text.count(others, "row") + " that the fitted model did not use.");
    }
    dropped.set(0, plan.dataRows());
    dropped.andNot(model.used());
    model.weights().ifPresent(weights -> dropWeightless("weights", weights));
  }

  private void dropWeightless(String column, double[] weights) {
    long before = realRowsDropped();
    for (int row = 0; row < weights.length; row++) {
      if (!dropped.get(row) && (weights[row] < 0 || Double.isInfinite(weights[row]))) {
        throw new IptException(
            "`weights` must be finite and not negative, but "
                + Text.name(column)
                + " holds "
                + Text.number(weights[row])
                + ".");
      }
      if (weights[row] == 0) {
        dropped.set(row);
      }
    }
    if (realRowsDropped() > before) {
      notes.add("Dropped " + Text.count(realRowsDropped() - before, "row") + " of weight zero.");
    }
  }

  private long realRows(int row) {
    return counts == null ? 1 : (long) counts[row];
  }

  private long realRowsDropped() {
    return dropped.stream().mapToLong(this::realRows).sum();
  }

  private int[] keptRows() {
    if (dropped.isEmpty()) {
      return Vectors.sequence(plan.dataRows());
    }
    return IntStream.range(0, plan.dataRows()).filter(row -> !dropped.get(row)).toArray();
  }

  /** Returns a column of categories on all rows of the data. */
  Categories sent(String column) {
    return categories.get(column);
  }

  public Notes notes() {
    return notes;
  }

  public RowSource source() {
    return source;
  }

  public SideColumns side() {
    return side;
  }

  public Bundle describe() {
    return new Bundle().putInts("dropped", call.language().indexesOut(dropped.stream().toArray()));
  }
}
