package ipt.report;

import ipt.inference.Question;
import ipt.input.Language;
import ipt.report.Report.Column;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.simulation.Study;
import ipt.simulation.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Turns a study's rejection rates into the plain values that R and Python keep.
 *
 * @param study what was asked
 * @param rows what was found
 * @param question the one term, its null, the level and the alternative
 */
public record StudyWriter(Study study, List<Study.Row> rows, Question question) {
  private static final int FORMAT_VERSION = 1;

  /** Writes the study, under lines that say where its data came from. */
  public Bundle write(Map<String, String> source, Notes notes, Language language) {
    Report report = report(source, notes);
    return new Bundle()
        .putInts("format_version", FORMAT_VERSION)
        .put("tidy", tidy().renamed(language::column))
        .put("term", question.terms().get(0))
        .put("conf_level", question.level().confidence())
        .put("seed", (double) study.seed())
        .put("notes", notes.all().toArray(String[]::new))
        .put("warnings", notes.warnings().toArray(String[]::new))
        .put("text", report.text(false))
        .put("html", report.html());
  }

  private Bundle tidy() {
    Bundle table =
        new Bundle()
            .put("method", rows.stream().map(Study.Row::name).toArray(String[]::new))
            .put("effect", rows.stream().mapToDouble(Study.Row::effect).toArray())
            .put("rate", column(Tally::rate))
            .put("std.error", column(Tally::stdError))
            .putInts(
                "replications", rows.stream().mapToInt(row -> row.tally().finished()).toArray())
            .putInts("failed", rows.stream().mapToInt(row -> row.tally().failures()).toArray());
    if (has(Tally::meanProbability)) {
      table
          .put("reject_probability", column(Tally::meanProbability))
          .put("reject_probability.std.error", column(Tally::meanProbabilityStdError));
    }
    if (has(Tally::conclusiveShare)) {
      table
          .put("conclusive", column(Tally::conclusiveShare))
          .put("rate.conclusive", column(Tally::rateAmongConclusive));
    }
    return table;
  }

  private Report report(Map<String, String> source, Notes notes) {
    Map<String, String> head = new LinkedHashMap<>(source);
    head.put("Replications", Text.count(study.replications()));
    head.put("Seed", Long.toString(study.seed()));
    List<Column> columns = new ArrayList<>();
    columns.add(Column.ofWords("method", rows, Study.Row::name));
    columns.add(Column.of("effect", rows, row -> Text.number(row.effect(), 7)));
    columns.add(percents("rejected", Tally::rate));
    columns.add(percents("std. error", Tally::stdError));
    if (has(Tally::conclusiveShare)) {
      columns.add(percents("conclusive", Tally::conclusiveShare));
      columns.add(percents("rejected of those", Tally::rateAmongConclusive));
    }
    if (rows.stream().anyMatch(row -> row.tally().failures() > 0)) {
      columns.add(Column.of("failed", rows, row -> Text.count(row.tally().failures())));
    }
    String tested =
        Text.name(question.terms().get(0))
            + " is "
            + Text.number(question.singleNull(), 7)
            + " ("
            + Text.option(question.alternative())
            + "), tested at "
            + Text.percent(question.level().alpha())
            + ". Its true value is that plus the effect, so the rate at effect 0 is the size.";
    return new Report(
        "Simulated size and power", head, columns, Map.of("Null", tested), notes.all());
  }

  private double[] column(ToDoubleFunction<Tally> value) {
    return rows.stream().map(Study.Row::tally).mapToDouble(value).toArray();
  }

  private boolean has(ToDoubleFunction<Tally> value) {
    return !Arrays.stream(column(value)).allMatch(Double::isNaN);
  }

  private Column percents(String heading, ToDoubleFunction<Tally> share) {
    return Column.of(heading, rows, row -> percent(share.applyAsDouble(row.tally())));
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "NA" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
