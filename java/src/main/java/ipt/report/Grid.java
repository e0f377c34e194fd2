package ipt.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table of a paper in one format. Its cells and notes are written in that format already.
 *
 * @param markup the format
 * @param sections the head, the body and the foot, each a list of lines that start with a label
 * @param notes the sentences below the table
 */
record Grid(Markup markup, List<List<List<String>>> sections, List<String> notes) {
  String text() {
    List<String> lines =
        switch (markup) {
          case TEXT -> plain();
          case MARKDOWN -> markdown();
          case LATEX -> latex();
          case HTML -> html();
        };
    return String.join("\n", lines) + "\n";
  }

  private int columns() {
    return sections.get(0).get(0).size();
  }

  private int[] widths() {
    return IntStream.range(0, columns())
        .map(
            j ->
                sections.stream()
                    .flatMap(List::stream)
                    .mapToInt(line -> line.get(j).length())
                    .reduce(3, Math::max))
        .toArray();
  }

  /** Pads the cells so that the source is readable too: the label left, the others centred. */
  private static String join(List<String> cells, int[] widths, String separator) {
    return IntStream.range(0, widths.length)
        .mapToObj(
            j -> {
              int before = j == 0 ? 0 : (widths[j] - cells.get(j).length()) / 2;
              return Report.pad(" ".repeat(before) + cells.get(j), widths[j], true);
            })
        .collect(Collectors.joining(separator));
  }

  private List<String> plain() {
    int[] widths = widths();
    String rule = "-".repeat(IntStream.of(widths).sum() + 3 * (widths.length - 1));
    List<String> lines = new ArrayList<>(List.of(rule));
    for (List<List<String>> section : sections) {
      section.forEach(line -> lines.add(join(line, widths, "   ").stripTrailing()));
      lines.add(rule);
    }
    lines.addAll(notes);
    return lines;
  }

  private List<String> markdown() {
    int[] widths = widths();
    List<String> lines = new ArrayList<>();
    sections.forEach(
        section -> section.forEach(line -> lines.add("| " + join(line, widths, " | ") + " |")));
    lines.add(
        1,
        IntStream.range(0, widths.length)
            .mapToObj(j -> ":" + "-".repeat(widths[j]) + (j == 0 ? "-" : ":"))
            .collect(Collectors.joining("|", "|", "|")));
    lines.addAll(List.of("", String.join(" ", notes)));
    return lines;
  }

  private List<String> latex() {
    int[] widths = widths();
    List<String> lines = new ArrayList<>();
    lines.add("\\begin{tabular}{l" + "c".repeat(columns() - 1) + "}");
    for (List<List<String>> section : sections) {
      lines.add(lines.size() == 1 ? "\\toprule" : "\\midrule");
      for (int i = 0; i < section.size(); i++) {
        if (i > 0 && section.equals(sections.get(1)) && !section.get(i).get(0).isEmpty()) {
          lines.add("\\addlinespace");
        }
        lines.add(join(section.get(i), widths, " & ") + " \\\\");
      }
    }
    lines.add("\\bottomrule");
    notes.forEach(
        note -> lines.add("\\multicolumn{" + columns() + "}{l}{\\footnotesize " + note + "} \\\\"));
    lines.add("\\end{tabular}");
    return lines;
  }

  private List<String> html() {
    List<String> lines = new ArrayList<>();
    lines.add("<table class=\"ipt\" style=\"border-collapse:collapse\">");
    for (int s = 0; s < sections.size(); s++) {
      String part = s == 0 ? "thead" : "tbody";
      String tag = s == 0 ? "th" : "td";
      lines.add("<" + part + " style=\"border-top:1px solid;border-bottom:1px solid\">");
      for (List<String> line : sections.get(s)) {
        StringBuilder row = new StringBuilder("<tr>");
        for (int j = 0; j < line.size(); j++) {
          row.append("<" + tag + " style=\"white-space:pre;padding:0.1em 0.7em;text-align:")
              .append(j == 0 ? "left" : "center")
              .append("\">" + line.get(j) + "</" + tag + ">");
        }
        lines.add(row + "</tr>");
      }
      lines.add("</" + part + ">");
    }
    lines.add(
        "<tfoot><tr><td colspan=\""
            + columns()
            + "\" style=\"text-align:left;font-size:smaller\">"
            + String.join("<br>", notes)
            + "</td></tr></tfoot>");
    lines.add("</table>");
    return lines;
  }
}
