package ipt.report;

import static ipt.report.Columns.numbers;
import static ipt.report.Columns.texts;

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
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes several tests of one model as one result, with the rows of each term together. */
public final class ComparisonWriter {
  private ComparisonWriter() {}

  private record Row(Entry entry, TermResult result) {
    /** Names the test, with the method that it chose for this term. */
    String method() {
      return entry.name() + result.method().map(chosen -> " (" + chosen + ")").orElse("");
    }
  }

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
    List<Row> printed = byTerm.values().stream().flatMap(List::stream).toList();
    // Programs pick rows of the usual list by position, so the test added since comes last there.
    Comparator<Entry> added =
        Comparator.comparing(entry -> !chosen && entry.procedure().name().equals("cluster"));
    List<Row> rows = printed.stream().sorted(Comparator.comparing(Row::entry, added)).toList();
    Question question = entries.get(0).result().question();
    Bundle saved = new Bundle();
    rows.forEach(
        row -> SavedCurves.add(saved, row.entry.procedure(), row.result, question.alternative()));
    List<TermResult> results = rows.stream().map(Row::result).toList();
    Bundle tidy =
        Columns.standard(results, texts(rows, row -> row.entry.name()))
            .put("reason", texts(rows, row -> row.entry.reason()));
    if (results.stream().anyMatch(Columns::reportsSet)) {
      tidy.put(Columns.CONFIDENCE_SET, texts(results, row -> row.set().text()));
    }
    return ResultWriter.common(
            report(entries, printed, notes), saved, entries.get(0).result(), results, notes)
        .put("tidy", tidy.renamed(language::column))
        .put("glance", glance(entries.stream().sorted(added).toList()).renamed(language::column));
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
    head.put("Rows", Text.count(first.rowCount()));
    entries.stream()
        .map(entry -> entry.result().seed())
        .filter(seed -> !seed.isNaN())
        .findFirst()
        .ifPresent(seed -> head.put("Seed", Long.toString(seed.longValue())));
    List<TermResult> results = rows.stream().map(Row::result).toList();
    List<Report.Column> columns = new ArrayList<>();
    for (Report.Column column : Report.termColumns(results, first.question().level())) {
      // Few tests have a standard error, and the print must fit a line.
      columns.add(column.heading().equals("std. error") ? column.inSummaryOnly() : column);
    }
    columns.add(1, Report.Column.ofWords("method", rows, Row::method));
    Map<String, String> foot = new LinkedHashMap<>();
    foot.put("Null", Report.describeNull(results, first.question().alternative()));
    entries.stream()
        .filter(Entry::ran)
        .forEach(entry -> foot.put("Guarantee of " + entry.name(), entry.result().guarantee()));
    return new Report("Comparison of tests", head, columns, foot, notes.all());
  }

  private static double firstStage(TestResult result) {
    Bundle extras = result.glanceExtras();
    return extras.has(Columns.FIRST_STAGE) ? extras.number(Columns.FIRST_STAGE) : Double.NaN;
  }

  private static Bundle glance(List<Entry> entries) {
    List<TestResult> results = entries.stream().map(Entry::result).toList();
    double[] used =
        numbers(
            entries, entry -> entry.ran() ? (double) entry.result().usedRowCount() : Double.NaN);
    Bundle table =
        new Bundle()
            .put("method", texts(entries, Entry::name))
            .put("design", texts(results, TestResult::design));
    Columns.withCounts(table, "nobs", numbers(results, result -> (double) result.rowCount()))
        .put("nobs.used", used)
        .put("draws", numbers(results, TestResult::draws))
        .put("min.p.value", numbers(results, TestResult::minPValue))
        .put("seed", numbers(results, TestResult::seed))
        .put("guarantee", texts(results, TestResult::guarantee))
        .put("reason", texts(entries, Entry::reason));
    double[] firstStage = numbers(results, ComparisonWriter::firstStage);
    return Arrays.stream(firstStage).allMatch(Double::isNaN)
        ? table
        : table.put(Columns.FIRST_STAGE, firstStage);
  }
}
