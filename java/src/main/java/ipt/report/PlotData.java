package ipt.report;

import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.input.Call;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a plot of a result shows, as panels of points, so that the front ends only draw. They send
 * the result's table and nulls beside its curves.
 */
public final class PlotData {
  private static final int CURVE_POINTS = 241;
  private static final int MOST_CURVE_PANELS = 16;
  private static final double ESTIMATES_MARGIN = 0.08;
  private static final double CURVE_MARGIN = 0.4;

  private enum Type {
    ESTIMATES,
    P_VALUES,
    CELLS
  }

  private final SavedCurves curves;
  private final Level level;
  private final String[] terms;
  private final String[] methods;
  private final double[] estimates;
  private final double[] lows;
  private final double[] highs;
  private final double[] nulls;
  private final int[] chosen;

  private PlotData(Call call) {
    Bundle shown = call.root().child("shown");
    curves = SavedCurves.of(call);
    level = new Level(shown.number("level"));
    terms = shown.texts("term");
    methods = shown.texts("method");
    estimates = shown.doubles("estimate");
    lows = shown.doubles("low");
    highs = shown.doubles("high");
    nulls = shown.doubles("nulls");
    chosen = curves.choose(call.options(), "term");
    if (Arrays.stream(chosen).allMatch(row -> Double.isNaN(estimates[row]))) {
      throw new IptException(
          "This result has no estimate to plot. For a joint test, give p_values a matrix of nulls and draw the region from that.");
    }
  }

  public static Bundle describe(Call call, Work work) {
    return switch (call.options().choice("type", Type.class).orElse(Type.ESTIMATES)) {
      case ESTIMATES -> new PlotData(call).estimates().put("type", "estimates");
      case P_VALUES -> new PlotData(call).pValues(work).put("type", "p_values");
      case CELLS -> {
        if (!call.root().child("shown").flag("has_cells")) {
          throw new IptException(
              "This result has no cells to plot. They come from invariant_test with a design.");
        }
        yield new Bundle().put("type", "cells");
      }
    };
  }

  /** Gives one panel with a line a term or, in a comparison, a panel a term and a line a test. */
  private Bundle estimates() {
    boolean compared = Arrays.stream(terms).distinct().count() < terms.length;
    Bundle plot = new Bundle();
    panels(row -> compared ? terms[row] : "")
        .forEach(
            (title, rows) ->
                newPanel(plot, title, rows, range(landmarks(rows), ESTIMATES_MARGIN))
                    .put("labels", pick(compared ? methods : terms, rows))
                    .put("estimate", Vectors.gather(estimates, rows))
                    .put("low", Vectors.gather(lows, rows))
                    .put("high", Vectors.gather(highs, rows)));
    return plot.put("axis", "Estimate and " + Text.percent(level.confidence()) + " interval");
  }

  /** Gives a panel a term, with the p-values of each test, test after test, on one grid. */
  private Bundle pValues(Work work) {
    Map<String, int[]> panels = panels(row -> terms[row]);
    if (panels.size() > MOST_CURVE_PANELS) {
      throw new IptException(
          "This result has "
              + panels.size()
              + " terms, too many for one plot of p-values. Name up to "
              + MOST_CURVE_PANELS
              + " in `term`.");
    }
    Bundle plot = new Bundle();
    panels.forEach(
        (title, all) -> {
          int[] rows = Arrays.stream(all).filter(row -> !Double.isNaN(estimates[row])).toArray();
          if (rows.length == 0) {
            return;
          }
          List<PValueCurve> lines = Arrays.stream(rows).mapToObj(curves::curve).toList();
          double[] range = range(curveLandmarks(rows, lines), CURVE_MARGIN);
          double step = (range[1] - range[0]) / (CURVE_POINTS - 1);
          double[] grid =
              DoubleStream.concat(
                      IntStream.range(0, CURVE_POINTS).mapToDouble(i -> range[0] + i * step),
                      Arrays.stream(Vectors.gather(estimates, rows)))
                  .sorted()
                  .toArray();
          double[] values = new double[grid.length * rows.length];
          work.forEach(
              values.length,
              i -> values[i] = lines.get(i / grid.length).pValue(grid[i % grid.length]));
          newPanel(plot, title, rows, range)
              .put("labels", pick(methods, rows))
              .put("grid", grid)
              .put("p_values", values);
        });
    return plot.put("axis", "Value under the null").put("alpha", level.alpha());
  }

  /** Lists where the curves change. An unbounded interval gives way to narrower ones. */
  private DoubleStream curveLandmarks(int[] rows, List<PValueCurve> lines) {
    DoubleStream.Builder marks = DoubleStream.builder();
    for (int i = 0; i < rows.length; i++) {
      marks.add(estimates[rows[i]]).add(lows[rows[i]]).add(highs[rows[i]]);
      if (!Double.isFinite(lows[rows[i]]) || !Double.isFinite(highs[rows[i]])) {
        for (double confidence : new double[] {0.2, 0.5, 0.8}) {
          Interval narrower = lines.get(i).interval(new Level(confidence));
          marks.add(narrower.low()).add(narrower.high());
        }
      }
    }
    return marks.build();
  }

  private DoubleStream landmarks(int[] rows) {
    return DoubleStream.concat(
        Arrays.stream(sharedNull(rows)),
        Arrays.stream(rows)
            .boxed()
            .flatMapToDouble(row -> DoubleStream.of(estimates[row], lows[row], highs[row])));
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
  private double[] sharedNull(int[] rows) {
    if (nulls.length != terms.length) {
      return new double[0];
    }
    double[] distinct =
        Arrays.stream(Vectors.gather(nulls, rows)).filter(Double::isFinite).distinct().toArray();
    return distinct.length == 1 ? distinct : new double[0];
  }

  private Map<String, int[]> panels(IntFunction<String> title) {
    return Arrays.stream(chosen)
        .distinct()
        .boxed()
        .collect(
            Collectors.groupingBy(
                title::apply,
                LinkedHashMap::new,
                Collectors.collectingAndThen(
                    Collectors.toList(), rows -> rows.stream().mapToInt(row -> row).toArray())));
  }

  private Bundle newPanel(Bundle plot, String title, int[] rows, double[] range) {
    Bundle panels = plot.child("panels");
    return panels
        .child(Integer.toString(panels.names().size()))
        .put("title", title)
        .put("range", range)
        .put(
            "null",
            Arrays.stream(sharedNull(rows)).filter(x -> x > range[0] && x < range[1]).toArray());
  }

  private static String[] pick(String[] texts, int[] rows) {
    return Arrays.stream(rows).mapToObj(row -> texts[row]).toArray(String[]::new);
  }
}
