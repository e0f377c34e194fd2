package ipt.robust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Small random regressions for the sandwich and bootstrap tests. */
public final class Examples {
  public static final Work WORK = new Work(2);

  private Examples() {}

  /** Draws y on an intercept, x and z, with errors whose spread depends on x. */
  public static Model regression(int rows, boolean weighted, Rng rng) {
    double[] x = rng.normals(rows);
    double[] z = Arrays.stream(rng.normals(rows)).map(value -> 3 + 2 * value).toArray();
    double[] y = rng.normals(rows);
    Arrays.setAll(y, row -> 1 + 0.2 * x[row] - z[row] + (1 + Math.abs(x[row])) * y[row]);
    return Model.of(
            y,
            List.of(
                Regressor.intercept("(Intercept)", rows),
                Regressor.of("x", x),
                Regressor.of("z", z)))
        .withWeights(weighted ? Arrays.stream(rng.normals(rows)).map(Math::exp).toArray() : null);
  }

  /** Draws a factor in which every level occurs. */
  public static Factor factor(String name, int rows, int levels, Rng rng) {
    return Factor.of(
        name,
        IntStream.range(0, rows).map(row -> row < levels ? row : rng.nextInt(levels)).toArray());
  }

  public static Model absorbing(Model model, Factor... effects) {
    return model.withFixedEffects(Arrays.stream(effects).map(FixedEffect::of).toList());
  }

  /** Adds a trend for each level, beside the level's own effect or alone. */
  public static Model withTrends(Model model, Factor levels, boolean alone, Rng rng) {
    FixedEffect effect = FixedEffect.of(levels);
    double[] time = rng.normals(model.rows());
    return model.withFixedEffects(
        alone
            ? List.of(effect.slopeAlone("t", time))
            : List.of(effect, effect.slopeBeside("t", time)));
  }

  /** Makes x endogenous, with instruments that each hold this much of it. */
  public static Model instrumented(Model model, int instruments, double strength, Rng rng) {
    double[] x = model.regressors().get(model.hasIntercept() ? 1 : 0).values();
    List<Regressor> excluded = new ArrayList<>();
    for (int j = 0; j < instruments; j++) {
      double[] values = rng.normals(model.rows());
      Vectors.addScaled(values, strength, x);
      excluded.add(Regressor.of("w" + j, values));
    }
    return model.withInstruments(List.of("x"), excluded);
  }

  /** Returns the regression of y - bx on the controls and then the instruments. */
  public static Model reducedForm(Model model, double b) {
    List<Regressor> columns = new ArrayList<>(model.regressors());
    double[] outcome = model.outcome().clone();
    Vectors.addScaled(outcome, -b, columns.remove(model.endogenous()[0]).values());
    columns.addAll(model.instruments().excluded());
    return model.withoutInstruments().withRegressors(columns).withOutcome(outcome);
  }

  /** Checks that a row's set holds the nulls that its curve accepts, and no others. */
  public static void assertSetInverts(TermResult row, Level level) {
    List<Double> nulls = new ArrayList<>();
    IntStream.range(-99, 100).forEach(i -> nulls.add(Math.tan(i * Math.PI / 200)));
    for (Interval piece : row.set().pieces()) {
      for (double end : new double[] {piece.low(), piece.high()}) {
        double step = 1e-9 * (1 + Math.abs(end));
        nulls.addAll(Double.isFinite(end) ? List.of(end - step, end + step) : List.of());
      }
    }
    nulls.forEach(
        b -> assertEquals(!level.rejects(row.curve().pValue(b)), row.set().contains(b), "at " + b));
  }

  public static Model adding(Model model, String name, IntToDoubleFunction values) {
    List<Regressor> columns = new ArrayList<>(model.regressors());
    columns.add(Regressor.of(name, IntStream.range(0, model.rows()).mapToDouble(values).toArray()));
    return model.withRegressors(columns);
  }

  /** Draws pairs of nodes, with gaps, repeats, both orders and loops, and a shuffled order. */
  public static Model network(int nodes, int rows, boolean weighted, Rng rng) {
    int[] from = factor("from", rows, nodes, rng).codes();
    int[] to = IntStream.range(0, rows).map(row -> rng.nextInt(nodes)).toArray();
    return regression(rows, weighted, rng)
        .withDesign(
            Design.dyadic(Factor.of("from", from), Factor.of("to", to))
                .withOrder(
                    Arrays.stream(rng.permutation(nodes)).mapToObj(Integer::toString).toList()));
  }

  public static void assertRefuses(Runnable call, String... fragments) {
    String message = assertThrows(IptException.class, call::run).getMessage();
    for (String fragment : fragments) {
      assertTrue(message.contains(fragment), message);
    }
  }

  public static void assertWarns(TestResult result, String fragment) {
    List<String> warnings = result.notes().warnings();
    assertTrue(
        warnings.stream().anyMatch(warning -> warning.contains(fragment)), warnings.toString());
  }
}
