package ipt.report;

import ipt.inference.Procedure;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.input.Language;
import ipt.runtime.Bundle;
import ipt.runtime.BundleCodec;
import ipt.runtime.Notes;
import java.util.Arrays;
import java.util.List;

/** Turns a test's result into the plain values that R and Python keep. */
public final class ResultWriter {
  /** Raise this, and keep reading the old ones, whenever what a result stores changes. */
  static final int FORMAT_VERSION = 2;

  private ResultWriter() {}

  public static Bundle write(
      Procedure procedure, TestResult result, Notes inputNotes, Language language) {
    Notes notes = new Notes();
    notes.addAll(inputNotes);
    notes.addAll(result.notes());
    List<TermResult> rows = result.rows();
    Bundle saved = new Bundle();
    rows.forEach(row -> SavedCurves.add(saved, procedure, row, result.question().alternative()));
    Bundle response = new Bundle().putAll(result.attachments());
    if (response.has("generators")) {
      Bundle generators = response.child("generators");
      generators
          .names()
          .forEach(name -> generators.putInts(name, language.indexesOut(generators.ints(name))));
    }
    Bundle tidy =
        Columns.standard(rows, Columns.texts(rows, row -> row.method().orElse(result.method())))
            .putAll(Columns.extras(rows));
    return response
        .putAll(common(Report.of(result, notes), saved, result, rows, notes))
        .put("tidy", tidy.renamed(language::column))
        .put("glance", glance(result).renamed(language::column));
  }

  /** Returns the entries that every result has, beside its two tables. */
  static Bundle common(
      Report report, Bundle savedCurves, TestResult result, List<TermResult> rows, Notes notes) {
    return new Bundle()
        .putInts("format_version", FORMAT_VERSION)
        .put("conf_level", result.question().level().confidence())
        .put("notes", notes.all().toArray(String[]::new))
        .put("warnings", notes.warnings().toArray(String[]::new))
        .put("text", report.text(false))
        .put("summary", report.text(true))
        .put("html", report.html())
        .putBytes("curves", BundleCodec.encode(savedCurves))
        .put(
            "nulls", rows.stream().flatMapToDouble(row -> Arrays.stream(row.nullValue())).toArray())
        .put("formula", result.formula());
  }

  private static Bundle glance(TestResult result) {
    Bundle table = new Bundle().put("method", result.method()).put("design", result.design());
    Columns.withCounts(table, "nobs", (double) result.rowCount());
    return Columns.withCounts(table, "nobs.used", (double) result.usedRowCount())
        .put("draws", result.draws())
        .put("min.p.value", result.minPValue())
        .put("seed", result.seed())
        .put("guarantee", result.guarantee())
        .putAll(result.glanceExtras());
  }
}
