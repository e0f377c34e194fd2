package ipt.report;

import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.input.Call;
import ipt.report.SavedResult.Row;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a plot of a result shows, as panels of points, so that the front ends only draw. */
public final class PlotData {
  private static final int CURVE_POINTS = 241;
  private static final int MOST_CURVE_PANELS = 16;
  private static final double ESTIMATES_MARGIN = 0.08;
  private static final double RAY_MARGIN = 0.3;
  private static final double CURVE_MARGIN = 0.4;

  private enum Type {
    ESTIMATES,
    TERMS,
    P_VALUES,
    CELLS
  }

  private final SavedResult result;
  private final List<Row> chosen;
  private final Bundle plot = new Bundle();

  private PlotData(SavedResult result, List<Row> chosen) {
    this.result = result;
    this.chosen = chosen;
    if (chosen.stream().allMatch(row -> Double.isNaN(row.estimate()))) {
      throw new IptException(
          "This result has no estimate to plot. For a joint test, give p_values a matrix of nulls and draw the region from that.");
    }
  }

  public static Bundle describe(Call call, Work work) {
    Type type = call.options().choice("type", Type.class).orElse(Type.ESTIMATES);
    SavedResult result = new SavedResult(call.root().child("result"), call.language());
    if (type == Type.CELLS) {
      if (!result.hasCells()) {
        throw new IptException(
            "This result has no cells to plot. They come from invariant_test with a design.");
      }
      return new Bundle().put("type", "cells");
    }
    PlotData data = new PlotData(result, result.choose(call.options(), "term"));
    if (type == Type.P_VALUES) {
      return data.pValues(work);
    }
    List<NumberAxis> axes = type == Type.TERMS ? List.of() : NumberAxis.of(result, data.chosen);
    return axes.isEmpty() ? data.estimates() : data.along(axes, call.options().has("term"));
  }

  /** Gives one panel with a line a term or, in a comparison, a panel a term and a line a test. */
  private Bundle estimates() {
    boolean compared = result.tests().size() > 1;
    group(
            chosen.stream().filter(row -> row.nullValue().length == 1).toList(),
            row -> compared ? row.term() : "")
        .forEach(
            (title, rows) ->
                setsPanel(title, rows, DoubleStream.empty())
                    .put("labels", Columns.texts(rows, compared ? Row::method : Row::term)));
    return plot.put("type", "estimates").put("axis", estimateAxis());
  }

  /** Gives a panel for each column of numbers that terms run along. */
  private Bundle along(List<NumberAxis> axes, boolean termsWereNamed) {
    for (NumberAxis axis : axes) {
      setsPanel(axes.size() > 1 ? axis.title() : "", axis.rows(), DoubleStream.of(0))
          .putAll(axis.describe());
    }
    List<Row> others =
        (termsWereNamed && result.event().names().isEmpty() ? chosen : result.rows())
            .stream()
                .filter(row -> axes.stream().noneMatch(axis -> axis.rows().contains(row)))
                .toList();
    return plot.put("type", "along")
        .put("axis", estimateAxis())
        .put("caption", NumberAxis.caption(result, others).toArray(String[]::new));
  }

  private String estimateAxis() {
    boolean intervals = chosen.stream().allMatch(row -> row.set().pieces().size() == 1);
    return "Estimate and "
        + Text.percent(result.level().confidence())
        + (intervals ? " interval" : " confidence set");
  }

  /** Starts a panel of estimates, with each piece of their sets and the line that it is on. */
  private Bundle setsPanel(String title, List<Row> rows, DoubleStream alsoShown) {
    List<Interval> pieces = rows.stream().flatMap(row -> row.set().pieces().stream()).toList();
    DoubleStream marks =
        DoubleStream.concat(
            DoubleStream.concat(alsoShown, Arrays.stream(sharedNull(rows))),
            rows.stream().flatMapToDouble(PlotData::landmarks));
    boolean rays =
        rows.stream()
            .anyMatch(
                row ->
                    row.set().pieces().size() > 1
                        && row.set().hull().isUnbounded(row.alternative()));
    Bundle panel = newPanel(title, rows, range(marks, rays ? RAY_MARGIN : ESTIMATES_MARGIN));
    boolean[] empty = new boolean[rows.size()];
    IntStream.Builder lines = IntStream.builder();
    for (int i = 0; i < empty.length; i++) {
      empty[i] = rows.get(i).set().pieces().isEmpty();
      for (int piece = 0; piece < rows.get(i).set().pieces().size(); piece++) {
        lines.add(i);
      }
    }
    return panel
        .put("estimate", Columns.numbers(rows, Row::estimate))
        .putFlags("empty", empty)
        .putInts("line", lines.build().toArray())
        .put("low", Columns.numbers(pieces, Interval::low))
        .put("high", Columns.numbers(pieces, Interval::high));
  }

  /** Gives a panel a term, with the p-values of each test, test after test, on one grid. */
  private Bundle pValues(Work work) {
    Map<String, List<Row>> panels =
        group(chosen.stream().filter(row -> !Double.isNaN(row.estimate())).toList(), Row::term);
    if (panels.size() > MOST_CURVE_PANELS) {
      throw new IptException(
          "This result has "
              + panels.size()
              + " terms, too many for one plot of p-values. Name up to "
              + MOST_CURVE_PANELS
              + " in `term`.");
    }
    panels.forEach(
        (title, rows) -> {
          List<PValueCurve> lines = rows.stream().map(result::curve).toList();
          double[] range = range(curveLandmarks(rows, lines), CURVE_MARGIN);
          double step = (range[1] - range[0]) / (CURVE_POINTS - 1);
          double[] grid =
              DoubleStream.concat(
                      IntStream.range(0, CURVE_POINTS).mapToDouble(i -> range[0] + i * step),
                      rows.stream().mapToDouble(Row::estimate))
                  .sorted()
                  .toArray();
          double[] values = new double[grid.length * rows.size()];
          work.forEach(
              values.length,
              i -> values[i] = lines.get(i / grid.length).pValue(grid[i % grid.length]));
          newPanel(title, rows, range)
              .put("labels", Columns.texts(rows, Row::method))
              .put("grid", grid)
              .put("p_values", values);
        });
    return plot.put("type", "p_values")
        .put("axis", "Value under the null")
        .put("alpha", result.level().alpha());
  }

  /** Lists where the curves change. An unbounded interval gives way to narrower ones. */
  private static DoubleStream curveLandmarks(List<Row> rows, List<PValueCurve> lines) {
    DoubleStream.Builder marks = DoubleStream.builder();
    for (int i = 0; i < rows.size(); i++) {
      landmarks(rows.get(i)).forEach(marks);
      Interval hull = rows.get(i).set().hull();
      if (!Double.isFinite(hull.low()) || !Double.isFinite(hull.high())) {
        for (double confidence : new double[] {0.2, 0.5, 0.8}) {
          Interval narrower = lines.get(i).interval(new Level(confidence));
          marks.add(narrower.low()).add(narrower.high());
        }
      }
    }
    return marks.build();
  }

  private static DoubleStream landmarks(Row row) {
    return DoubleStream.concat(
        DoubleStream.of(row.estimate()),
        row.set().pieces().stream()
            .flatMapToDouble(piece -> DoubleStream.of(piece.low(), piece.high())));
  }

  private static double[] range(DoubleStream values, double margin) {
    DoubleSummaryStatistics span = values.filter(Double::isFinite).summaryStatistics();
    if (span.getCount() == 0) {
      return new double[] {-1, 1};
    }
    double width = span.getMax() - span.getMin();
    double pad = width > 0 ? margin * width : span.getMax() == 0 ? 1 : Math.abs(span.getMax());
    return new double[] {span.getMin() - pad, span.getMax() + pad};
  }

  /** Returns the null that all these rows tested, or nothing if they differ. */
  private static double[] sharedNull(List<Row> rows) {
    double[] distinct =
        rows.stream()
            .mapToDouble(row -> row.nullValue()[0])
            .filter(Double::isFinite)
            .distinct()
            .toArray();
    return distinct.length == 1 ? distinct : new double[0];
  }

  private static Map<String, List<Row>> group(List<Row> rows, Function<Row, String> title) {
    return rows.stream()
        .collect(Collectors.groupingBy(title, LinkedHashMap::new, Collectors.toList()));
  }

  private Bundle newPanel(String title, List<Row> rows, double[] range) {
    Bundle panels = plot.child("panels");
    return panels
        .child(Integer.toString(panels.names().size()))
        .put("title", title)
        .put("range", range)
        .put(
            "null",
            Arrays.stream(sharedNull(rows)).filter(x -> x > range[0] && x < range[1]).toArray());
  }
}
