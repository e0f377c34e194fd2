package ipt.event;

import static ipt.cluster.Samples.WORK;
import static ipt.cluster.Samples.column;
import static ipt.cluster.Samples.factor;
import static ipt.robust.Examples.assertWarns;
import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.regression.SideColumns;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventStudyTest {
  private static final int UNITS = 12;
  private static final int YEARS = 5;
  private static final int ROWS = UNITS * YEARS;
  private static final double NEVER = Double.NaN;
  private static final double[] STARTS = {
    3, 3, 3, 4, 4, 5, NEVER, NEVER, NEVER, NEVER, NEVER, NEVER
  };

  private final double[] outcome = new Rng(1).normals(ROWS);

  private TestResult study(IntToDoubleFunction startOfRow, Bundle options) {
    SideColumns side =
        new SideColumns(
            Map.of(
                "id", factor("id", ROWS, row -> row / YEARS),
                "year", factor("year", ROWS, row -> row % YEARS + 1)),
            Map.of(
                EventProcedure.PERIODS, column(ROWS, row -> row % YEARS + 1),
                EventProcedure.STARTS, column(ROWS, startOfRow)));
    Model model = Model.of(outcome, List.of(Regressor.intercept("1", ROWS))).withSide(side);
    options
        .put("unit", "id")
        .put("time", "year")
        .put("start", "first")
        .put("draws", 39)
        .put("seed", 1);
    return new EventProcedure().test(model, Question.about(), new Options(options), WORK);
  }

  private TestResult study(Bundle options) {
    return study(row -> STARTS[row / YEARS], options);
  }

  private static List<String> names(TestResult result) {
    return result.rows().stream().map(TermResult::term).toList();
  }

  private static List<Double> estimates(TestResult result) {
    return result.rows().stream().map(TermResult::estimate).toList();
  }

  /** Each adopter's change since its last untreated year, less that of the never treated. */
  private double meanDifferenceInDifferences(int from, int to) {
    double sum = 0;
    int count = 0;
    for (int unit = 0; unit < UNITS / 2; unit++) {
      int base = (int) STARTS[unit] - 2;
      for (int year = Math.max(0, base + 1 + from);
          year <= Math.min(YEARS - 1, base + 1 + to);
          year++) {
        int now = year;
        IntToDoubleFunction change = id -> outcome[id * YEARS + now] - outcome[id * YEARS + base];
        sum +=
            change.applyAsDouble(unit)
                - IntStream.range(UNITS / 2, UNITS).mapToDouble(change).average().orElseThrow();
        count++;
      }
    }
    return sum / count;
  }

  @Test
  void sunAndAbrahamsEffectsAreMeansOfDifferencesInDifferences() {
    TestResult result = study(new Bundle());
    assertEquals(
        List.of(
            "time::-4",
            "time::-3",
            "time::-2",
            "time::0",
            "time::1",
            "time::2",
            "average",
            "leads"),
        names(result));
    int[] times = {-4, -3, -2, 0, 1, 2};
    for (int i = 0; i < times.length; i++) {
      assertEquals(
          meanDifferenceInDifferences(times[i], times[i]), estimates(result).get(i), 1e-10);
    }
    assertEquals(meanDifferenceInDifferences(0, YEARS), estimates(result).get(6), 1e-10);
  }

  @Test
  void aWindowHidesPeriodsOrBinsThem() {
    TestResult hidden = study(new Bundle().put("window", -2, 1));
    assertEquals(List.of("time::-2", "time::0", "time::1", "average", "leads"), names(hidden));
    assertEquals(meanDifferenceInDifferences(0, YEARS), estimates(hidden).get(3), 1e-10);
    TestResult binned = study(new Bundle().put("window", -2, 1).put("estimator", "twfe"));
    assertEquals(names(hidden), names(binned));
    List<Double> effects = estimates(binned);
    assertEquals((6 * effects.get(1) + 8 * effects.get(2)) / 14, effects.get(3), 1e-10);
  }

  @Test
  void everyCodeForNeverTreatedGivesOneResult() {
    List<Double> expected = estimates(study(new Bundle()));
    for (double code : new double[] {0, 6, Double.POSITIVE_INFINITY}) {
      TestResult result = study(row -> row < ROWS / 2 ? STARTS[row / YEARS] : code, new Bundle());
      assertEquals(expected, estimates(result));
      assertEquals(code == 0, result.notes().all().toString().contains("of 0 was taken"));
    }
  }

  @Test
  void unitsTreatedFromTheFirstPeriodAreDroppedAndCounted() {
    TestResult result = study(row -> row < YEARS ? 1 : STARTS[row / YEARS], new Bundle());
    assertWarns(result, "Dropped 1 unit (5 rows)");
    assertTrue(result.nobs() == ROWS && result.nobsUsed() == ROWS - YEARS);
  }

  @Test
  void badInputNamesItsCause() {
    assertRefused(
        "no untreated unit when `year` is 5",
        () -> study(row -> 3 + row / YEARS % 3, new Bundle()));
    assertRefused(
        "`first` varies within `id` \"0\"",
        () -> study(row -> row == 2 ? 4 : STARTS[row / YEARS], new Bundle()));
    assertRefused(
        "outside the `window`",
        () -> study(new Bundle().put("window", -2, 1).put("reference", -3)));
    assertRefused(
        "cohort 3 lies at the `reference`", () -> study(new Bundle().put("reference", -3)));
    assertRefused("before adoption", () -> study(new Bundle().put("reference", 0)));
    assertRefused("no effect to estimate", () -> study(row -> NEVER, new Bundle()));
  }
}
