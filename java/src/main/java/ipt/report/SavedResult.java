package ipt.report;

import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.input.Language;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A result of any format, as a front end sends it back for a plot or a table. */
final class SavedResult {
  private static final Pattern PRINTED_MODEL = Pattern.compile("(?m)^Model: +(.*(?:\n +.*)*)");
  private static final Pattern CLUSTERS =
      Pattern.compile("(?s)(?:clustered by (.*?)|dyadic.*\\((.* nodes?)\\))(?:; time: .*)?");
  private static final Pattern OPERAND = Pattern.compile("(?:`[^`]*`|[^+])+");

  /**
   * One row of {@code tidy}.
   *
   * @param index its place among the curves
   * @param test its test's row of {@code glance}
   * @param set what the test reports: every piece with instruments, and otherwise the hull
   */
  record Row(
      int index,
      int test,
      String term,
      String method,
      double estimate,
      double pValue,
      ConfidenceSet set,
      double[] nullValue,
      Alternative alternative) {}

  private final Bundle stored;
  private final Bundle glance;
  private final SavedCurves curves;
  private final List<Row> rows = new ArrayList<>();

  SavedResult(Bundle stored, Language language) {
    this.stored = stored;
    curves = SavedCurves.of(stored, language);
    glance = stored.child("glance").renamed(name -> name.replace('_', '.'));
    Bundle tidy = stored.child("tidy").renamed(name -> name.replace('_', '.'));
    int nulls = 0;
    for (int i = 0; i < curves.rows().size(); i++) {
      String method = tidy.texts("method")[i];
      Interval hull = new Interval(tidy.doubles("conf.low")[i], tidy.doubles("conf.high")[i]);
      int end = nulls + curves.dimension(i);
      rows.add(
          new Row(
              i,
              Math.max(0, tests().indexOf(method)),
              tidy.texts("term")[i],
              method,
              tidy.doubles("estimate")[i],
              tidy.doubles("p.value")[i],
              curves.reportsSet(i) ? curves.set(i, level()) : ConfidenceSet.of(hull),
              Arrays.copyOfRange(stored.doubles("nulls"), nulls, end),
              curves.alternative(i)));
      nulls = end;
    }
  }

  List<Row> rows() {
    return rows;
  }

  /** Returns the rows that the argument names, or all. */
  List<Row> choose(Options options, String argument) {
    return IntStream.of(curves.choose(options, argument)).distinct().mapToObj(rows::get).toList();
  }

  PValueCurve curve(Row row) {
    return curves.curve(row.index());
  }

  Level level() {
    return new Level(stored.number("conf_level"));
  }

  /** Names the one test, or each of a comparison. */
  List<String> tests() {
    return List.of(glance.texts("method"));
  }

  /** Returns a number from {@code glance}, which is missing if the column is. */
  double glance(String column, int test) {
    return glance.has(column) ? glance.doubles(column)[test] : Double.NaN;
  }

  /** Returns what only an event study stores; empty for other results. */
  Bundle event() {
    return stored.child("event");
  }

  boolean hasCells() {
    return stored.flag("has_cells");
  }

  /** Format 1 has the formula only in its print, wrapped at spaces. */
  String formula() {
    if (stored.has("formula")) {
      return stored.text("formula");
    }
    Matcher printed = PRINTED_MODEL.matcher(stored.text("text"));
    return printed.find() ? printed.group(1).replaceAll("\n +", " ") : "";
  }

  String outcome() {
    return formula().substring(0, Math.max(0, formula().indexOf('~'))).strip();
  }

  /** Names the fixed effects. In format 1 they follow the formula's one bar outside brackets. */
  List<String> effects() {
    if (stored.has("formula")) {
      return stored.has("fixed_effects") ? List.of(stored.texts("fixed_effects")) : List.of();
    }
    String formula = formula();
    String last = formula.substring(formula.lastIndexOf('|') + 1);
    if (last.equals(formula) || last.split("\\(", -1).length != last.split("\\)", -1).length) {
      return List.of();
    }
    return OPERAND
        .matcher(last)
        .results()
        .map(MatchResult::group)
        .map(String::strip)
        .filter(effect -> !effect.equals("0"))
        .toList();
  }

  /** Names the kind of regression; blank where the result does not say. */
  String regression() {
    return stored.has("regression") ? stored.text("regression") : "";
  }

  /** Gives a test's clusters as "state (51)" or "136 nodes"; blank for independent rows. */
  String clusters(int test) {
    Matcher design = CLUSTERS.matcher(glance.texts("design")[test]);
    return !design.matches() ? "" : design.group(design.group(1) == null ? 2 : 1);
  }

  /** Names a test, with the methods that it chose for the given rows. */
  String describeTest(int test, List<Row> shown) {
    String name = tests().get(test);
    List<String> chosen =
        shown.stream().map(Row::method).distinct().filter(each -> !name.contains(each)).toList();
    return chosen.isEmpty() ? name : name + " (" + String.join(", ", chosen) + ")";
  }

  String describeRows(int test) {
    double used = glance("nobs.used", test);
    double all = glance("nobs", test);
    return (used < all ? Text.count((long) used) + " of " : "") + Text.count((long) all);
  }
}
