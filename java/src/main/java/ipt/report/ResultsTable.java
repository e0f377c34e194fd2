package ipt.report;

import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Level;
import ipt.input.Call;
import ipt.report.SavedResult.Row;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code results_table}: several results side by side, as a paper shows them. */
public final class ResultsTable {
  private static final Option<Markup> FORMAT = Option.choice("format", Markup.TEXT);
  private static final Option<Integer> DIGITS =
      Option.count("digits", 0, 15).orElse(Rounding.USUAL_DECIMALS);
  private static final Option<Boolean> STARS = Option.flag("stars").orElse(false);
  static final List<Option<?>> OPTIONS = List.of(FORMAT, DIGITS, STARS);

  private static final double[] STAR_LEVELS = {0.9, 0.95, 0.99};
  private static final Map<String, Markup> EXTENSIONS =
      Map.of("tex", Markup.LATEX, "md", Markup.MARKDOWN, "html", Markup.HTML, "htm", Markup.HTML);

  /**
   * One test of one result.
   *
   * @param rows the rows shown, by their labels
   */
  private record Column(String heading, SavedResult result, int test, Map<String, Row> rows) {}

  private final Markup markup;
  private final int digits;
  private final boolean stars;
  private final Notes notes = new Notes();
  private final List<Column> columns = new ArrayList<>();
  private final TableTerms terms;

  private ResultsTable(Call call) {
    Options options = call.options();
    markup = FORMAT.get(options);
    digits = DIGITS.get(options);
    stars = STARS.get(options);
    options.text("file").ifPresent(this::checkExtension);
    String[] names = call.root().texts("fit_names");
    if (names.length == 0) {
      throw new IptException("`fits` is empty. Give one or more results of tests.");
    }
    List<SavedResult> results = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      results.add(
          new SavedResult(call.root().child("fits").child(Integer.toString(i)), call.language()));
    }
    terms = new TableTerms(results, options, notes);
    for (int i = 0; i < names.length; i++) {
      addColumns(names[i], results.get(i));
    }
    IntStream.range(0, columns.size()).forEach(this::requireSharedTerm);
  }

  public static Bundle write(Call call) {
    ResultsTable table = new ResultsTable(call);
    String text = new Grid(table.markup, table.sections(), table.legend()).text();
    if (table.markup == Markup.LATEX) {
      text.codePoints().filter(Markup::isBeyondPdflatex).findFirst().ifPresent(table::warnOfLetter);
    }
    return new Bundle()
        .put("table", text)
        .put("format", Text.option(table.markup))
        .put("warnings", table.notes.warnings().toArray(String[]::new));
  }

  /** Gives what the foot of a table says of one result, for tables that other packages make. */
  public static Bundle describe(Call call) {
    SavedResult result = new SavedResult(call.root().child("result"), call.language());
    return new Bundle()
        .put("outcome", result.outcome())
        .put("effects", result.effects().toArray(String[]::new))
        .put("clusters", result.clusters(0))
        .put(
            "test",
            result.tests().size() == 1
                ? result.describeTest(0, result.rows())
                : String.join(", ", result.tests()));
  }

  private void checkExtension(String file) {
    Markup usual =
        EXTENSIONS.get(file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
    if (markup == Markup.TEXT && usual != null) {
      notes.warn(
          Text.quote(file)
              + " is written as plain text. Set `format` to "
              + Text.quote(Text.option(usual))
              + " to match its name.");
    }
  }

  private void warnOfLetter(int letter) {
    notes.warn(
        "The table has the character "
            + Text.quote(Character.toString(letter))
            + ", which pdflatex may not know. Use xelatex or lualatex with a font that has it, or"
            + " change it in `labels`.");
  }

  /** A comparison takes a column for each of its tests. */
  private void addColumns(String name, SavedResult result) {
    for (int test = 0; test < result.tests().size(); test++) {
      String own = result.tests().size() == 1 ? "" : result.tests().get(test);
      String heading =
          name.isEmpty()
              ? "(" + (columns.size() + 1) + ")"
              : own.isEmpty() ? name : name + ": " + own;
      Map<String, Row> rows = new LinkedHashMap<>();
      for (Row row : result.rows()) {
        if (row.test() == test && terms.shows(row.term())) {
          Row other = rows.put(terms.label(row.term()), row);
          if (other != null) {
            throw new IptException(
                Text.names(List.of(other.term(), row.term()))
                    + " of one result would share the row "
                    + Text.quote(terms.label(row.term()))
                    + ". Give each its own label in `labels`.");
          }
        }
      }
      columns.add(new Column(heading, result, test, rows));
    }
  }

  private void requireSharedTerm(int place) {
    List<Column> others = new ArrayList<>(columns);
    Column column = others.remove(place);
    if (terms.wereNamed()
        ? column.rows.isEmpty()
        : !others.isEmpty()
            && others.stream()
                .allMatch(
                    other -> Collections.disjoint(other.rows.keySet(), column.rows.keySet()))) {
      throw new IptException(
          "The result "
              + Text.quote(column.heading)
              + " has no term in common with "
              + (terms.wereNamed() ? "`terms`" : "the others")
              + ": it tests "
              + Text.names(column.result.rows().stream().map(Row::term).distinct().toList())
              + ". Give terms that belong in one row the same label in `labels`, or list every row"
              + " in `terms`.");
    }
  }

  private List<List<List<String>>> sections() {
    List<List<String>> head = new ArrayList<>();
    addWords(head, "", Column::heading);
    addWords(head, "", column -> terms.label(column.result.outcome()));
    List<List<String>> body = new ArrayList<>();
    for (String label : terms.labels()) {
      List<List<String>> lines = new ArrayList<>();
      addLine(lines, "", cells(label, (column, row) -> estimate(row)));
      addLine(lines, "", cells(label, (column, row) -> set(row)));
      addLine(lines, "", cells(label, this::pValue));
      if (lines.isEmpty()) {
        lines.add(new ArrayList<>(Collections.nCopies(columns.size() + 1, "")));
      }
      lines.get(0).set(0, markup.escape(label));
      body.addAll(lines);
    }
    List<List<String>> foot = new ArrayList<>();
    addWords(foot, "Rows", column -> column.result.describeRows(column.test));
    addWords(foot, "Clusters", column -> column.result.clusters(column.test));
    addWords(
        foot,
        "Fixed effects",
        column ->
            column.result.effects().stream().map(terms::label).collect(Collectors.joining(", ")));
    if (columns.stream()
        .map(column -> column.result.regression())
        .anyMatch(kind -> !kind.isEmpty() && !kind.equals(ModelDescription.ORDINARY))) {
      addWords(foot, "Regression", column -> column.result.regression());
    }
    addWords(foot, "First-stage F", this::firstStage);
    addWords(
        foot,
        "Test",
        column -> column.result.describeTest(column.test, List.copyOf(column.rows.values())));
    if (shownRows()
        .flatMapToDouble(row -> DoubleStream.of(row.nullValue()))
        .anyMatch(b -> b != 0)) {
      addWords(foot, "Null", this::nulls);
    }
    if (shownRows().anyMatch(row -> row.alternative() != Alternative.TWO_SIDED)) {
      addWords(foot, "Alternative", c -> Text.option(c.result.rows().get(0).alternative()));
    }
    if (levels().size() > 1) {
      addWords(foot, "Confidence level", c -> Text.percent(c.result.level().confidence()));
    }
    return List.of(head, body, foot);
  }

  private Stream<Row> shownRows() {
    return columns.stream().flatMap(column -> column.rows.values().stream());
  }

  private List<Level> levels() {
    return columns.stream().map(column -> column.result.level()).distinct().toList();
  }

  private Function<Column, String> cells(String label, BiFunction<Column, Row, String> cell) {
    return column ->
        column.rows.containsKey(label) ? cell.apply(column, column.rows.get(label)) : "";
  }

  private void addWords(List<List<String>> lines, String label, Function<Column, String> cell) {
    addLine(lines, label, cell.andThen(markup::escape));
  }

  /** Adds a line unless all of its cells are blank. */
  private void addLine(List<List<String>> lines, String label, Function<Column, String> cell) {
    List<String> line = new ArrayList<>(columns.stream().map(cell).toList());
    if (!line.stream().allMatch(String::isEmpty)) {
      line.add(0, label);
      lines.add(line);
    }
  }

  private String estimate(Row row) {
    return Double.isNaN(row.estimate())
        ? ""
        : markup.numbers(Rounding.of(row, digits).apply(row.estimate()) + stars(row));
  }

  private String set(Row row) {
    if (row.set().equals(ConfidenceSet.MISSING)) {
      return "";
    }
    return row.set().pieces().isEmpty()
        ? "empty set"
        : markup.numbers(row.set().text(Rounding.of(row, digits)));
  }

  /** Names the method too, where a test chose more than one. */
  private String pValue(Column column, Row row) {
    if (Double.isNaN(row.pValue())) {
      return "no result";
    }
    String text = Rounding.pValue(row.pValue(), Math.max(2, digits));
    boolean mixed = column.rows.values().stream().map(Row::method).distinct().count() > 1;
    return markup.numbers(text + (Double.isNaN(row.estimate()) ? stars(row) : ""))
        + (mixed ? markup.escape(" (" + row.method() + ")") : "");
  }

  /** A permutation test rejects at a p-value equal to the level, so the stars do too. */
  private String stars(Row row) {
    long reached =
        Arrays.stream(STAR_LEVELS).filter(c -> new Level(c).rejects(row.pValue())).count();
    return stars && !Double.isNaN(row.pValue()) ? "*".repeat((int) reached) : "";
  }

  private String firstStage(Column column) {
    double statistic = column.result.glance(Columns.FIRST_STAGE, column.test);
    return Double.isNaN(statistic) ? "" : Rounding.fixed(statistic, 1);
  }

  /** Gives the one null, or each in the order of the table's rows. */
  private String nulls(Column column) {
    List<String> values =
        terms.labels().stream()
            .filter(column.rows::containsKey)
            .flatMapToDouble(label -> DoubleStream.of(column.rows.get(label).nullValue()))
            .mapToObj(value -> Text.number(value, 7))
            .toList();
    return values.stream().distinct().count() == 1 ? values.get(0) : String.join(", ", values);
  }

  private List<String> legend() {
    List<String> legend = new ArrayList<>();
    legend.add(
        markup.escape(
            (levels().size() == 1 ? Text.percent(levels().get(0).confidence()) + " c" : "C")
                + "onfidence intervals in brackets."));
    if (stars) {
      String atMost = markup == Markup.TEXT ? "<=" : "≤";
      legend.add(markup.escape("* p @ 0.1, ** p @ 0.05, *** p @ 0.01.".replace("@", atMost)));
    }
    return legend;
  }
}
