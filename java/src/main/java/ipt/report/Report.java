package ipt.report;

import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Level;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * A result as people read it. The engine lays it out so that both languages print the same.
 *
 * @param title the first line
 * @param head labelled lines above the table
 * @param columns the table
 * @param foot labelled paragraphs below the table
 * @param notes the notes
 */
record Report(
    String title,
    Map<String, String> head,
    List<Column> columns,
    Map<String, String> foot,
    List<String> notes) {
  private static final int WIDTH = 80;

  /**
   * One column of the table.
   *
   * @param inBrief whether the print has it, and not the summary alone
   */
  record Column(String heading, List<String> cells, boolean alignLeft, boolean inBrief) {
    static <T> Column of(String heading, List<T> rows, Function<T, String> cell) {
      return new Column(heading, rows.stream().map(cell).toList(), false, true);
    }

    static <T> Column ofWords(String heading, List<T> rows, Function<T, String> cell) {
      return new Column(heading, rows.stream().map(cell).toList(), true, true);
    }

    /** Pads numbers on the right so that their decimal points line up. */
    Column withPointsAligned() {
      int widest = cells.stream().mapToInt(Report::decimals).max().orElse(0);
      return of(heading, cells, number -> number + " ".repeat(widest - decimals(number)));
    }

    Column inSummaryOnly() {
      return new Column(heading, cells, alignLeft, false);
    }

    /** Returns a line of the column, of which the heading is the first. */
    String line(int number) {
      return number == 0 ? heading : cells.get(number - 1);
    }

    int width() {
      return cells.stream().mapToInt(String::length).reduce(heading.length(), Math::max);
    }
  }

  static Report of(TestResult result, Notes notes) {
    Map<String, String> head = new LinkedHashMap<>();
    head.put("Model", result.formula());
    head.put("Design", result.design());
    long used = result.usedRowCount();
    head.put(
        "Rows",
        used == result.rowCount()
            ? "all " + Text.count(used) + " used"
            : Text.count(used)
                + " of "
                + Text.count(result.rowCount())
                + " used ("
                + Text.number(100.0 * (double) used / (double) result.rowCount(), 3)
                + "%)");
    head.putAll(result.details());
    if (!Double.isNaN(result.seed())) {
      head.put("Seed", Long.toString((long) result.seed()));
    }
    List<TermResult> rows = result.rows();
    List<Column> columns = termColumns(rows, result.question().level());
    if (rows.stream().anyMatch(row -> row.method().isPresent())) {
      columns.add(Column.ofWords("method", rows, row -> row.method().orElse("")));
    }
    Bundle extras = Columns.extras(rows).remove(Columns.CONFIDENCE_SET);
    extras.names().forEach(name -> addExtra(columns, name, rows));
    Map<String, String> foot = new LinkedHashMap<>();
    foot.put("Null", describeNull(result.rows(), result.question().alternative()));
    foot.put("Guarantee", result.guarantee());
    return new Report(result.title(), head, columns, foot, notes.all());
  }

  /** Adds a column of the test's own. Most are for the summary alone. */
  private static void addExtra(List<Column> columns, String name, List<TermResult> rows) {
    List<Object> values =
        rows.stream().map(row -> row.extras().getOrDefault(name, Double.NaN)).toList();
    Column column =
        Column.of(
            name, values, value -> value instanceof Double x ? Text.number(x) : value.toString());
    Column aligned = column.withPointsAligned();
    if (name.equals("estimate.all")
        && !column.cells().equals(rows.stream().map(row -> Text.number(row.estimate())).toList())) {
      columns.add(2, aligned);
    } else {
      columns.add(name.equals("effective.clusters") ? aligned : aligned.inSummaryOnly());
    }
  }

  /** Returns the standard columns that have a value in some row. */
  static List<Column> termColumns(List<TermResult> rows, Level level) {
    List<Column> columns = new ArrayList<>(List.of(Column.ofWords("term", rows, TermResult::term)));
    numbers("estimate", rows, TermResult::estimate).ifPresent(columns::add);
    numbers("std. error", rows, TermResult::stdError).ifPresent(columns::add);
    if (!hasOneNull(rows)) {
      columns.add(Column.of("null", rows, Report::nulls));
    }
    numbers("statistic", rows, TermResult::statistic)
        .map(Column::inSummaryOnly)
        .ifPresent(columns::add);
    columns.add(
        Column.of(
            "p-value",
            rows,
            row -> row.pValue() < 1e-15 ? "<1e-15" : Text.number(row.pValue(), 3)));
    String percent = Text.percent(level.confidence());
    // The ends alone would pass two rays off as the whole line, and an empty set as a missing one.
    if (rows.stream().anyMatch(Report::isOddSet)) {
      columns.add(Column.ofWords(percent + " set", rows, row -> shownSet(row).text(Text::number)));
    } else {
      numbers(percent + " low", rows, row -> row.interval().low()).ifPresent(columns::add);
      numbers(percent + " high", rows, row -> row.interval().high()).ifPresent(columns::add);
    }
    return columns;
  }

  private static String nulls(TermResult row) {
    return Arrays.stream(row.nullValue()).mapToObj(Text::number).collect(Collectors.joining(", "));
  }

  private static boolean isOddSet(TermResult row) {
    return Columns.reportsSet(row)
        && (row.set().pieces().size() != 1 || row.set().equals(ConfidenceSet.WHOLE_LINE));
  }

  private static ConfidenceSet shownSet(TermResult row) {
    return Columns.reportsSet(row) ? row.set() : ConfidenceSet.of(row.interval());
  }

  /** Returns a column of numbers, unless all of them are missing. */
  private static Optional<Column> numbers(
      String heading, List<TermResult> rows, ToDoubleFunction<TermResult> value) {
    if (rows.stream().mapToDouble(value).allMatch(Double::isNaN)) {
      return Optional.empty();
    }
    return Optional.of(
        Column.of(heading, rows, row -> Text.number(value.applyAsDouble(row))).withPointsAligned());
  }

  private static int decimals(String number) {
    return number.contains(".") ? number.length() - number.indexOf('.') : 0;
  }

  private static boolean hasOneNull(List<TermResult> rows) {
    double first = rows.get(0).nullValue()[0];
    return rows.stream()
        .flatMapToDouble(row -> Arrays.stream(row.nullValue()))
        .allMatch(value -> value == first);
  }

  static String describeNull(List<TermResult> rows, Alternative alternative) {
    String value = hasOneNull(rows) ? Text.number(rows.get(0).nullValue()[0], 7) : "as shown";
    if (rows.get(0).nullValue().length > 1) {
      return "the coefficients are all " + value + " (one joint test).";
    }
    return "the true value is "
        + value
        + switch (alternative) {
          case TWO_SIDED -> " (two-sided).";
          case GREATER -> ", against a greater one.";
          case LESS -> ", against a smaller one.";
        };
  }

  /** Lays the report out as text; the full form has every column. */
  String text(boolean full) {
    List<String> lines = new ArrayList<>(List.of(title, ""));
    int labelWidth = head.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    head.forEach(
        (label, text) -> wrap(pad(label + ":", labelWidth, true), text, labelWidth, lines));
    lines.add("");
    List<Column> shown = columns.stream().filter(column -> full || column.inBrief()).toList();
    int[] widths = shown.stream().mapToInt(Column::width).toArray();
    for (int row = 0; row <= columns.get(0).cells().size(); row++) {
      List<String> cells = new ArrayList<>();
      for (int j = 0; j < shown.size(); j++) {
        cells.add(pad(shown.get(j).line(row), widths[j], shown.get(j).alignLeft()));
      }
      lines.add(String.join("  ", cells).stripTrailing());
    }
    lines.add("");
    foot.forEach((label, text) -> wrap(label + ": ", text, 2, lines));
    notes.forEach(note -> wrap("Note: ", note, 2, lines));
    return String.join("\n", lines);
  }

  static String pad(String cell, int width, boolean alignLeft) {
    String spaces = " ".repeat(width - cell.length());
    return alignLeft ? cell + spaces : spaces + cell;
  }

  private static void wrap(String prefix, String text, int indent, List<String> lines) {
    StringBuilder line = new StringBuilder(prefix);
    String gap = "";
    for (String word : text.split(" ", -1)) {
      if (!gap.isEmpty() && line.length() + 1 + word.length() > WIDTH) {
        lines.add(line.toString());
        line = new StringBuilder(" ".repeat(indent));
        gap = "";
      }
      line.append(gap).append(word);
      gap = " ";
    }
    lines.add(line.toString());
  }

  /** Lays the report out for a notebook. Labels are the user's data, so all of it is escaped. */
  String html() {
    StringBuilder html =
        new StringBuilder("<div class=\"ipt\"><p><b>").append(escape(title)).append("</b>");
    head.forEach((label, text) -> html.append("<br>").append(escape(label + ": " + text)));
    html.append("</p><table>");
    for (int row = 0; row <= columns.get(0).cells().size(); row++) {
      html.append("<tr>");
      for (Column column : columns.stream().filter(Column::inBrief).toList()) {
        String tag = row == 0 ? "th" : "td";
        String side = column.alignLeft() ? "left" : "right";
        html.append("<" + tag + " style=\"text-align:" + side + "\">")
            .append(escape(column.line(row).strip()))
            .append("</" + tag + ">");
      }
      html.append("</tr>");
    }
    html.append("</table>");
    foot.forEach(
        (label, text) -> html.append("<p>").append(escape(label + ": " + text)).append("</p>"));
    notes.forEach(note -> html.append("<p>Note: ").append(escape(note)).append("</p>"));
    return html.append("</div>").toString();
  }

  private static String escape(String text) {
    return Markup.HTML.escape(text);
  }
}
