package ipt.event;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A panel of units that adopt a treatment, without those that are never seen before they do.
 *
 * @param model the outcome and controls, with unit and period effects and a design
 * @param cohorts each row's first treated period; NaN if its unit is never treated
 * @param since each row's time since then, or NaN
 */
record Panel(Model model, double[] cohorts, double[] since) {
  /** The names of the user's columns. */
  record Columns(String unit, String time, String start) {}

  static Panel of(Model given, Columns columns, Notes notes) {
    Factor unit = given.side().factor(columns.unit);
    double[] periods = given.side().numbers(EventProcedure.PERIODS, "time");
    double[] starts = given.side().numbers(EventProcedure.STARTS, "start");
    double[] cohorts = cohorts(periods, starts, columns, notes);
    requireOneStart(unit, cohorts, columns);
    double[] since = new double[periods.length];
    Arrays.setAll(since, row -> difference(periods[row], cohorts[row]));
    int[] kept = seenUntreated(unit, cohorts, since, columns, notes);
    Model model = kept.length == given.rows() ? given : given.select(kept);
    Panel panel =
        new Panel(
            withEffects(model, columns),
            Vectors.gather(cohorts, kept),
            Vectors.gather(since, kept));
    panel.requireComparisons(columns);
    return panel;
  }

  private static double[] cohorts(double[] periods, double[] starts, Columns columns, Notes notes) {
    double last = Arrays.stream(periods).max().orElseThrow();
    boolean zeroIsNever =
        Arrays.stream(periods).allMatch(period -> period > 0)
            && Arrays.stream(starts).anyMatch(start -> start == 0);
    if (zeroIsNever) {
      notes.add("A " + Text.name(columns.start) + " of 0 was taken to mean never treated.");
    }
    return Arrays.stream(starts)
        .map(
            start ->
                Double.isFinite(start) && start <= last && !(zeroIsNever && start == 0)
                    ? start + 0.0
                    : Double.NaN)
        .toArray();
  }

  /** Months written as fractions of a year must give one time since adoption, in every cohort. */
  private static double difference(double period, double start) {
    double time = period - start;
    return Double.isNaN(time) || time == Math.rint(time)
        ? time
        : new BigDecimal(Math.rint(time * 1e9) / 1e9).round(new MathContext(7)).doubleValue();
  }

  private static void requireOneStart(Factor unit, double[] cohorts, Columns columns) {
    Map<Integer, Double> starts = new HashMap<>();
    for (int row = 0; row < cohorts.length; row++) {
      Double known = starts.putIfAbsent(unit.codes()[row], cohorts[row]);
      if (known != null && Double.compare(known, cohorts[row]) != 0) {
        throw new IptException(
            "`start` must be the same in all rows of a unit, but "
                + Text.name(columns.start)
                + " varies within "
                + Text.name(columns.unit)
                + " "
                + Text.quote(unit.labelOfRow(row))
                + ". Give every row its unit's first treated period, or leave it missing in all of them if the unit is never treated.");
      }
    }
  }

  private static int[] seenUntreated(
      Factor unit, double[] cohorts, double[] since, Columns columns, Notes notes) {
    Set<Double> seen = new HashSet<>();
    IntStream.range(0, since.length)
        .filter(row -> !(since[row] >= 0))
        .forEach(row -> seen.add(cohorts[row]));
    int[] kept =
        IntStream.range(0, since.length).filter(row -> seen.contains(cohorts[row])).toArray();
    if (Arrays.stream(kept).noneMatch(row -> since[row] >= 0)) {
      throw new IptException(
          "No unit starts its treatment after the first period and by the last, so there is no effect to estimate. "
              + Text.name(columns.start)
              + " must hold each unit's first treated period, on the scale of "
              + Text.name(columns.time)
              + ".");
    }
    if (kept.length < since.length) {
      notes.warn(
          "Dropped "
              + Text.count(unit.levels() - unit.select(kept).levels(), "unit")
              + " ("
              + Text.count(since.length - kept.length, "row")
              + ") treated from the first period on, with no untreated period to compare with.");
    }
    return kept;
  }

  private static Model withEffects(Model model, Columns columns) {
    Factor unit = model.side().factor(columns.unit);
    Factor time = model.side().factor(columns.time);
    List<FixedEffect> effects = new ArrayList<>(model.fixedEffects());
    List<Factor> sources = new ArrayList<>(model.effectColumns());
    for (Factor column : List.of(unit, time)) {
      if (effects.stream().noneMatch(effect -> effect.name().equals(column.name()))) {
        effects.add(FixedEffect.of(column));
      }
      if (sources.stream().noneMatch(source -> source.name().equals(column.name()))) {
        sources.add(column);
      }
    }
    return model
        .withFixedEffects(effects)
        .withEffectColumns(sources)
        .withDesign(
            model.design().kind() == Design.Kind.NONE
                ? Design.clustered(unit).withTime(List.of(time))
                : model.design());
  }

  private void requireComparisons(Columns columns) {
    Factor time = model.side().factor(columns.time);
    boolean[] hasUntreated = new boolean[time.levels()];
    for (int row = 0; row < since.length; row++) {
      hasUntreated[time.codes()[row]] |= !(since[row] >= 0);
    }
    List<String> without =
        IntStream.range(0, time.levels())
            .filter(t -> !hasUntreated[t])
            .mapToObj(time::label)
            .toList();
    if (!without.isEmpty()) {
      throw new IptException(
          "There is no untreated unit when "
              + Text.name(columns.time)
              + " is "
              + Text.list(without)
              + ", so the effects there cannot be told from the period's. Leave out those periods; the last units to adopt then count as never treated.");
    }
  }
}
