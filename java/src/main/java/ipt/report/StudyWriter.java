package ipt.report;

import ipt.inference.Question;
import ipt.input.Language;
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
 * @param term the tested coefficient
 * @param nullValue its value under the null
 * @param question the level and the alternative
 */
public record StudyWriter(
    Study study, List<Study.Row> rows, String term, double nullValue, Question question) {
  private static final int FORMAT_VERSION = 1;

  /** Writes the study, under lines that say where its data came from. */
  public Bundle write(Map<String, String> source, Notes notes, Language language) {
    Report report = report(source, notes);
    return new Bundle()
        .putInts("format_version", FORMAT_VERSION)
        .put("tidy", tidy().renamed(language::column))
        .put("term", term)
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
    List<Report.Column> columns = new ArrayList<>();
    columns.add(
        new Report.Column("method", rows.stream().map(Study.Row::name).toList(), true, true));
    columns.add(numbers("effect", rows.stream().map(row -> Text.number(row.effect(), 7)).toList()));
    columns.add(percents("rejected", Tally::rate));
    columns.add(percents("std. error", Tally::stdError));
    if (has(Tally::conclusiveShare)) {
      columns.add(percents("conclusive", Tally::conclusiveShare));
      columns.add(percents("rejected of those", Tally::rateAmongConclusive));
    }
    if (rows.stream().anyMatch(row -> row.tally().failures() > 0)) {
      columns.add(
          numbers("failed", rows.stream().map(row -> Text.count(row.tally().failures())).toList()));
    }
    String tested =
        Text.name(term)
            + " is "
            + Text.number(nullValue, 7)
            + " ("
            + question.alternative().toString().toLowerCase(Locale.ROOT)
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

  private Report.Column percents(String heading, ToDoubleFunction<Tally> share) {
    return numbers(
        heading,
        Arrays.stream(column(share))
            .mapToObj(x -> Double.isNaN(x) ? "NA" : String.format(Locale.ROOT, "%.1f%%", 100 * x))
            .toList());
  }

  private static Report.Column numbers(String heading, List<String> cells) {
    return new Report.Column(heading, cells, false, true);
  }
}
