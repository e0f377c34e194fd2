package ipt.report;

import ipt.inference.TermNames;
import ipt.report.SavedResult.Row;
import ipt.runtime.Bundle;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Terms that run along a column of numbers, such as {@code year::2003:treated} and {@code
 * year::2004:treated}: those of an event study, or of {@code i()}.
 *
 * @param result the result that they are from
 * @param column the column's name
 * @param title what tells this axis from the result's others
 * @param rows the terms
 */
record NumberAxis(SavedResult result, String column, String title, List<Row> rows) {
  private static final String NUMBER = "-?\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?";
  private static final Pattern LEVEL = Pattern.compile("(.+?)::(" + NUMBER + ")(:.+)?");
  private static final String LITERALS =
      "((?:c\\(|[\\[(])[-+\\w.,]*[)\\]]|" + NUMBER + "L?(?=[,)]))";
  private static final String ARGUMENT = "(?:[^(),]|\\([^()]*\\))*";
  private static final int MOST_TICKS = 13;

  /**
   * Finds the axes among the chosen rows. An axis has two terms or more, or is an event study's.
   */
  static List<NumberAxis> of(SavedResult result, List<Row> chosen) {
    Map<String, NumberAxis> axes = new LinkedHashMap<>();
    for (Row row : chosen) {
      Matcher name = LEVEL.matcher(row.term());
      if (name.matches() && row.nullValue().length == 1) {
        String title =
            name.group(1)
                + (name.group(3) == null ? "" : name.group(3))
                + (result.tests().size() > 1 ? ", " + row.method() : "");
        axes.computeIfAbsent(
                title, key -> new NumberAxis(result, name.group(1), key, new ArrayList<>()))
            .rows
            .add(row);
      }
    }
    return axes.values().stream().filter(axis -> axis.isEvent() || axis.rows.size() > 1).toList();
  }

  private boolean isEvent() {
    return result.event().has("reference");
  }

  private static double place(Row row) {
    return Double.parseDouble(LEVEL.matcher(row.term()).replaceFirst("$2"));
  }

  /** Gives the places of the terms and of the reference, and the axis's ticks. */
  Bundle describe() {
    double[] places = Columns.numbers(rows, NumberAxis::place);
    double[] references = references(places);
    double[] all =
        DoubleStream.concat(Arrays.stream(places), Arrays.stream(references))
            .distinct()
            .sorted()
            .toArray();
    double last = all[all.length - 1];
    double margin = all.length == 1 ? 0.5 : (last - all[0]) / (all.length - 1) / 2;
    double[] ticks = ticks(all);
    boolean adopts = isEvent() && all[0] < 0 && last >= 0;
    return new Bundle()
        .put("places", places)
        .put("reference", references)
        .put("span", all[0] - margin, last + margin)
        .put("ticks", ticks)
        .put(
            "labels", Arrays.stream(ticks).mapToObj(x -> Text.number(x, 12)).toArray(String[]::new))
        .put(
            "adoption",
            adopts
                ? new double[] {Arrays.stream(all).filter(x -> x < 0).max().orElseThrow() / 2}
                : new double[0])
        .put("axis", isEvent() ? "Time since adoption" : column.replace("`", ""));
  }

  /** Marks every place, or as many as fit, counted from the one nearest zero. */
  private static double[] ticks(double[] places) {
    int step = (places.length + MOST_TICKS - 1) / MOST_TICKS;
    int origin = (int) Arrays.stream(places).filter(x -> x < 0).count();
    return IntStream.range(0, places.length)
        .filter(i -> (i - origin) % step == 0)
        .mapToDouble(i -> places[i])
        .toArray();
  }

  /**
   * Returns the levels that the others are compared with. Those of {@code i()} are read from the
   * formula where they are written out, without a far-off code such as -1000 for never treated.
   */
  private double[] references(double[] places) {
    if (isEvent()) {
      return result.event().doubles("reference");
    }
    Matcher call =
        Pattern.compile(
                "(?<![\\w.])i\\("
                    + Pattern.quote(TermNames.plain(column))
                    + "(?:,(?:"
                    + ARGUMENT
                    + ",)*ref=|,(?:[^(),=]+,)?)"
                    + LITERALS)
            .matcher(TermNames.plain(result.formula()));
    double low = Arrays.stream(places).min().orElseThrow();
    double high = Arrays.stream(places).max().orElseThrow();
    return call.results()
        .flatMap(found -> Pattern.compile(NUMBER).matcher(found.group(1)).results())
        .mapToDouble(number -> Double.parseDouble(number.group()))
        .filter(x -> x >= 2 * low - high && x <= 2 * high - low)
        .filter(x -> Arrays.stream(places).noneMatch(place -> place == x))
        .distinct()
        .toArray();
  }

  /** Gives the lines under the plot, about the rows that are not on an axis. */
  static List<String> caption(SavedResult result, List<Row> others) {
    List<String> lines = new ArrayList<>();
    if (!result.event().has("reference")) {
      List<String> terms = others.stream().map(Row::term).distinct().toList();
      if (!terms.isEmpty()) {
        lines.add(
            "Not shown: "
                + (terms.size() > 3 ? Text.count(terms.size(), "other term") : Text.list(terms))
                + ".");
      }
      return lines;
    }
    for (Row row : others) {
      String p = Rounding.pValue(row.pValue(), Rounding.USUAL_DECIMALS) + ".";
      if (row.term().equals("average")) {
        DoubleFunction<String> number = Rounding.of(row, Rounding.USUAL_DECIMALS);
        lines.add(
            ("Average effect " + number.apply(row.estimate()) + ", ")
                + (Text.percent(result.level().confidence()) + " interval ")
                + (row.set().text(number) + ", " + p));
      } else if (row.term().equals("leads")) {
        lines.add("Joint test that the leads are zero: " + p);
      }
    }
    boolean[] binned =
        result.event().has("binned") ? result.event().flags("binned") : new boolean[2];
    String ends =
        binned[0] && binned[1]
            ? "The end points pool"
            : binned[0] ? "The first point pools" : "The last point pools";
    lines.add(
        "The open circle is the reference period."
            + (binned[0] || binned[1] ? " " + ends + " all times beyond." : ""));
    return lines;
  }
}
