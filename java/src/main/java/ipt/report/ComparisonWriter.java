package ipt.report;

import ipt.compare.Comparison.Entry;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.input.Language;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Writes several tests of one model as one result, with the rows of each term together. */
public final class ComparisonWriter {
  private ComparisonWriter() {}

  private record Row(Entry entry, TermResult result) {}

  /**
   * Writes the comparison.
   *
   * @param chosen whether the user named the tests, so that one that cannot run is a warning
   */
  public static Bundle write(List<Entry> entries, boolean chosen, Notes notes, Language language) {
    Map<String, List<Row>> byTerm = new LinkedHashMap<>();
    for (Entry entry : entries) {
      for (TermResult result : entry.result().rows()) {
        byTerm
            .computeIfAbsent(result.term(), term -> new ArrayList<>())
            .add(new Row(entry, result));
      }
      addNotes(entry, chosen, notes);
    }
    List<Row> rows = byTerm.values().stream().flatMap(List::stream).toList();
    Question question = entries.get(0).result().question();
    Bundle saved = new Bundle();
    rows.forEach(
        row -> SavedCurves.add(saved, row.entry.procedure(), row.result, question.alternative()));
    return ResultWriter.common(report(entries, rows, notes), saved, question.level(), notes)
        .put("tidy", tidy(rows).renamed(language::column))
        .put("glance", glance(entries).renamed(language::column))
        .put(
            "nulls",
            rows.stream().flatMapToDouble(row -> Arrays.stream(row.result.nullValue())).toArray());
  }

  private static void addNotes(Entry entry, boolean chosen, Notes notes) {
    Notes own = entry.result().notes();
    List<String> sentences = entry.ran() ? own.all() : List.of("Could not run. " + entry.reason());
    for (String sentence : sentences) {
      String note = "[" + entry.name() + "] " + sentence;
      if (entry.ran() ? own.warnings().contains(sentence) : chosen) {
        notes.warn(note);
      } else {
        notes.add(note);
      }
    }
  }

  private static Report report(List<Entry> entries, List<Row> rows, Notes notes) {
    TestResult first = entries.get(0).result();
    Map<String, String> head = new LinkedHashMap<>();
    head.put("Model", first.formula());
    head.put("Design", first.design());
    head.put("Rows", Text.count(first.nobs()));
    entries.stream()
        .map(entry -> entry.result().seed())
        .filter(seed -> !seed.isNaN())
        .findFirst()
        .ifPresent(seed -> head.put("Seed", Long.toString(seed.longValue())));
    List<TermResult> results = rows.stream().map(Row::result).toList();
    List<Report.Column> columns = new ArrayList<>();
    for (Report.Column column : Report.termColumns(results, first.question().level())) {
      // Few tests have a standard error, and the print must fit a line.
      boolean inBrief = column.inBrief() && !column.heading().equals("std. error");
      columns.add(new Report.Column(column.heading(), column.cells(), column.alignLeft(), inBrief));
    }
    columns.add(
        1,
        new Report.Column(
            "method", rows.stream().map(row -> row.entry.name()).toList(), true, true));
    Map<String, String> foot = new LinkedHashMap<>();
    foot.put("Null", Report.describeNull(results, first.question().alternative()));
    entries.stream()
        .filter(Entry::ran)
        .forEach(entry -> foot.put("Guarantee of " + entry.name(), entry.result().guarantee()));
    return new Report("Comparison of tests", head, columns, foot, notes.all());
  }

  private static Bundle tidy(List<Row> rows) {
    return new Bundle()
        .put("term", texts(rows, row -> row.result.term()))
        .put("estimate", numbers(rows, row -> row.result.estimate()))
        .put("std.error", numbers(rows, row -> row.result.stdError()))
        .put("statistic", numbers(rows, row -> row.result.statistic()))
        .put("p.value", numbers(rows, row -> row.result.pValue()))
        .put("conf.low", numbers(rows, row -> row.result.interval().low()))
        .put("conf.high", numbers(rows, row -> row.result.interval().high()))
        .put("method", texts(rows, row -> row.entry.name()))
        .put("reason", texts(rows, row -> row.entry.reason()));
  }

  private static Bundle glance(List<Entry> entries) {
    List<TestResult> results = entries.stream().map(Entry::result).toList();
    return new Bundle()
        .put("method", texts(entries, Entry::name))
        .put("design", texts(results, TestResult::design))
        .putInts("nobs", results.stream().mapToInt(TestResult::nobs).toArray())
        .put(
            "nobs.used",
            numbers(entries, entry -> entry.ran() ? entry.result().nobsUsed() : Double.NaN))
        .put("draws", numbers(results, TestResult::draws))
        .put("min.p.value", numbers(results, TestResult::minPValue))
        .put("seed", numbers(results, TestResult::seed))
        .put("guarantee", texts(results, TestResult::guarantee))
        .put("reason", texts(entries, Entry::reason));
  }

  private static <T> double[] numbers(List<T> rows, ToDoubleFunction<T> value) {
    return rows.stream().mapToDouble(value).toArray();
  }

  private static <T> String[] texts(List<T> rows, Function<T, String> value) {
    return rows.stream().map(value).toArray(String[]::new);
  }
}
