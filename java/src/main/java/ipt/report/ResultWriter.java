package ipt.report;

import ipt.inference.Level;
import ipt.inference.Procedure;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.input.Language;
import ipt.runtime.Bundle;
import ipt.runtime.BundleCodec;
import ipt.runtime.Notes;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Turns a test's result into the plain values that R and Python keep. */
public final class ResultWriter {
  /** Raise this, and keep reading the old ones, whenever what a result stores changes. */
  static final int FORMAT_VERSION = 1;

  private ResultWriter() {}

  public static Bundle write(
      Procedure procedure, TestResult result, Notes inputNotes, Language language) {
    Notes notes = new Notes();
    notes.addAll(inputNotes);
    notes.addAll(result.notes());
    Bundle saved = new Bundle();
    result
        .rows()
        .forEach(row -> SavedCurves.add(saved, procedure, row, result.question().alternative()));
    Bundle response = new Bundle().putAll(result.attachments());
    if (response.has("generators")) {
      Bundle generators = response.child("generators");
      generators
          .names()
          .forEach(name -> generators.putInts(name, language.indexesOut(generators.ints(name))));
    }
    return response
        .putAll(common(Report.of(result, notes), saved, result.question().level(), notes))
        .put("tidy", tidy(result).renamed(language::column))
        .put("glance", glance(result).renamed(language::column))
        .put(
            "nulls",
            result.rows().stream()
                .flatMapToDouble(row -> Arrays.stream(row.nullValue()))
                .toArray());
  }

  /** Returns the entries that every result has, beside its two tables and its nulls. */
  static Bundle common(Report report, Bundle savedCurves, Level level, Notes notes) {
    return new Bundle()
        .putInts("format_version", FORMAT_VERSION)
        .put("conf_level", level.confidence())
        .put("notes", notes.all().toArray(String[]::new))
        .put("warnings", notes.warnings().toArray(String[]::new))
        .put("text", report.text(false))
        .put("summary", report.text(true))
        .put("html", report.html())
        .putBytes("curves", BundleCodec.encode(savedCurves));
  }

  static Bundle tidy(TestResult result) {
    List<TermResult> rows = result.rows();
    Function<ToDoubleFunction<TermResult>, double[]> column =
        value -> rows.stream().mapToDouble(value).toArray();
    Bundle table =
        new Bundle()
            .put("term", rows.stream().map(TermResult::term).toArray(String[]::new))
            .put("estimate", column.apply(TermResult::estimate))
            .put("std.error", column.apply(TermResult::stdError))
            .put("statistic", column.apply(TermResult::statistic))
            .put("p.value", column.apply(TermResult::pValue))
            .put("conf.low", column.apply(row -> row.interval().low()))
            .put("conf.high", column.apply(row -> row.interval().high()))
            .put(
                "method", Collections.nCopies(rows.size(), result.method()).toArray(String[]::new));
    rows.get(0)
        .extras()
        .forEach(
            (name, first) -> {
              if (first instanceof Boolean) {
                boolean[] flags = new boolean[rows.size()];
                for (int i = 0; i < flags.length; i++) {
                  flags[i] = (Boolean) rows.get(i).extras().get(name);
                }
                table.putFlags(name, flags);
              } else {
                table.put(name, column.apply(row -> (Double) row.extras().get(name)));
              }
            });
    return table;
  }

  static Bundle glance(TestResult result) {
    return new Bundle()
        .put("method", result.method())
        .put("design", result.design())
        .putInts("nobs", result.nobs())
        .putInts("nobs.used", result.nobsUsed())
        .put("draws", result.draws())
        .put("min.p.value", result.minPValue())
        .put("seed", result.seed())
        .put("guarantee", result.guarantee())
        .putAll(result.glanceExtras());
  }
}
