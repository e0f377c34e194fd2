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
 * The second step of a call: which rows have every value that it needs. The front end then expands
 * the formula on those rows alone, so levels without rows leave no trace.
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
  private final RowSource source;
  private final SideColumns side;

  public CompleteRows(Call call) {
    this.call = call;
    plan = new Plan(call);
    Bundle root = call.root();
    checkVariables(root);
    fitted = FittedModel.of(call, plan.dataRows());
    fitted.ifPresent(
        model -> {
          unseen.set(0, plan.dataRows());
          unseen.andNot(model.seen());
        });
    Bundle categories = root.child("categories");
    Map<String, int[]> codes = new LinkedHashMap<>();
    categories
        .names()
        .forEach(column -> codes.put(column, readCodes(column, categories.child(column))));
    Bundle numbers = root.child("numbers");
    for (String column : numbers.names()) {
      double[] values = numbers.doubles(column);
      drop(column, IntStream.range(0, values.length).filter(row -> Double.isNaN(values[row])));
    }
    dropListed(root.child("missing_regressors"));
    int beforeOutcome = dropped.cardinality();
    dropListed(root.child("missing_outcome"));
    int incomplete = dropped.cardinality();
    if (incomplete > 0) {
      notes.add(
          "Dropped "
              + Text.count(incomplete, "row")
              + " with a missing value in "
              + Text.names(culprits)
              + ".");
    }
    fitted.ifPresent(this::keepRowsOf);
    call.options()
        .text("weights")
        .filter(numbers::has)
        .ifPresent(column -> dropWeightless(column, numbers.doubles(column)));
    source = new RowSource(plan.dataRows(), keptRows(), incomplete - beforeOutcome);
    if (source.rows().length == 0) {
      throw new IptException("No rows are left to use. " + String.join(" ", notes.all()));
    }
    if (root.has("variables")) {
      SizeCheck.columns(source.rows().length, root.texts("variables").length);
    }
    boolean all = dropped.isEmpty();
    Map<String, Factor> factors = new LinkedHashMap<>();
    codes.forEach(
        (column, values) ->
            factors.put(
                column,
                Factor.of(
                    column,
                    all ? values : Vectors.gather(values, source.rows()),
                    categories.child(column).texts("labels"))));
    Map<String, double[]> kept = new LinkedHashMap<>();
    numbers
        .names()
        .forEach(
            column ->
                kept.put(
                    column,
                    all
                        ? numbers.doubles(column)
                        : Vectors.gather(numbers.doubles(column), source.rows())));
    side = new SideColumns(factors, kept);
    root.remove("categories").remove("numbers").remove("text_variables");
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
      if (!plan.formula().declares(column)) {
        LabelChecks.refuseNumbersAsText(
            column,
            texts.child(column).ints("codes"),
            texts.child(column).texts("labels"),
            call.language());
      }
    }
  }

  /** Renumbers the codes from 0, in place, and drops the rows whose id is missing or blank. */
  private int[] readCodes(String column, Bundle coded) {
    int[] codes = coded.ints("codes");
    String[] labels = coded.texts("labels");
    boolean[] blank = new boolean[labels.length];
    for (int level = 0; level < labels.length; level++) {
      blank[level] = LabelChecks.isBlank(labels[level]);
    }
    Language language = call.language();
    int blanks = 0;
    for (int row = 0; row < codes.length; row++) {
      int code = language.indexIn(codes[row]);
      codes[row] = code;
      if ((code < 0 || blank[code]) && !unseen.get(row)) {
        blanks += code < 0 ? 0 : 1;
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
    return codes;
  }

  private void dropListed(Bundle rowsByColumn) {
    rowsByColumn
        .names()
        .forEach(
            column ->
                drop(
                    column,
                    Arrays.stream(rowsByColumn.ints(column)).map(call.language()::indexIn)));
  }

  private void drop(String column, IntStream rows) {
    rows.filter(row -> !unseen.get(row)).forEach(row -> drop(column, row));
  }

  private void drop(String column, int row) {
    dropped.set(row);
    culprits.add(column);
    if (fitted.isPresent() && fitted.get().used().get(row)) {
      culpritsInModel.add(column);
    }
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
    int before = dropped.cardinality();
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
    if (dropped.cardinality() > before) {
      notes.add(
          "Dropped " + Text.count(dropped.cardinality() - before, "row") + " of weight zero.");
    }
  }

  private int[] keptRows() {
    if (dropped.isEmpty()) {
      return Vectors.sequence(plan.dataRows());
    }
    return IntStream.range(0, plan.dataRows()).filter(row -> !dropped.get(row)).toArray();
  }

  Formula formula() {
    return plan.formula();
  }

  Optional<FittedModel> fitted() {
    return fitted;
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
