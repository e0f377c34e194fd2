package ipt.cluster;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Data for the cluster test's tests. */
public final class Samples {
  public static final Work WORK = new Work(2);

  private Samples() {}

  public static Factor factor(String name, int rows, IntUnaryOperator level) {
    return Factor.of(name, IntStream.range(0, rows).map(level).toArray());
  }

  public static double[] column(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  /** Regresses noise on an intercept, `d` and a control `x`. */
  static Model around(double[] d, Design design, Rng rng) {
    return Model.of(
            rng.normals(d.length),
            List.of(
                Regressor.intercept("1", d.length),
                Regressor.of("d", d),
                Regressor.of("x", rng.normals(d.length))))
        .withDesign(design);
  }

  /** Builds a balanced panel with both effects, in which the first states adopt halfway. */
  static Model panel(int states, int years, int treated, Rng rng) {
    int rows = states * years;
    Factor state = factor("state", rows, row -> row / years);
    Factor year = factor("year", rows, row -> row % years);
    double[] d = column(rows, row -> row / years < treated && 2 * (row % years) >= years ? 1 : 0);
    return around(d, Design.clustered(state).withTime(List.of(year)), rng)
        .withFixedEffects(List.of(FixedEffect.of(state), FixedEffect.of(year)));
  }

  /** The arrays that {@link #random} builds. */
  enum Array {
    PANEL,
    UNEQUAL_CLUSTERS,
    TWO_WAY,
    DIRECTED,
    UNDIRECTED
  }

  /**
   * Draws a small model whose weights, effects, missing cells and treatment vary with the stream.
   */
  static Model random(Array array, int clusters, Rng rng) {
    int others = array == Array.TWO_WAY ? 3 : array.compareTo(Array.TWO_WAY) > 0 ? clusters : 1;
    int years =
        array == Array.PANEL ? 6 + 10 * rng.nextInt(2) : array == Array.UNEQUAL_CLUSTERS ? 14 : 4;
    double absent = array == Array.UNEQUAL_CLUSTERS ? 0.3 : 0.12 * rng.nextInt(2);
    int[] cells =
        IntStream.range(0, clusters * others * years)
            .filter(
                cell -> array != Array.DIRECTED || cell / years / others != cell / years % others)
            .filter(
                cell -> array != Array.UNDIRECTED || cell / years / others < cell / years % others)
            .filter(cell -> cell % years == 0 || rng.nextDouble() >= absent)
            .toArray();
    int rows = cells.length;
    Factor first = factor("i", rows, row -> cells[row] / years / others);
    Factor second = factor("j", rows, row -> cells[row] / years % others);
    Factor year = factor("t", rows, row -> cells[row] % years);
    Design design =
        switch (array) {
          case PANEL -> Design.clustered(first).withTime(List.of(year));
          case UNEQUAL_CLUSTERS -> Design.clustered(first);
          case TWO_WAY -> Design.clustered(first, second).withTime(List.of(year));
          default -> Design.dyadic(first, second).withTime(List.of(year));
        };
    double[] d =
        rng.nextInt(2) == 0
            ? rng.normals(rows)
            : column(rows, row -> first.codes()[row] < 2 && year.codes()[row] >= 2 ? 1 : 0);
    FixedEffect own =
        array == Array.UNDIRECTED ? FixedEffect.ofNodes(first, second) : FixedEffect.of(first);
    FixedEffect stray = FixedEffect.of(factor("k", rows, row -> rng.nextInt(3)));
    FixedEffect trend = own.slopeBeside("t", column(rows, row -> year.codes()[row]));
    List<List<FixedEffect>> effects =
        List.of(
            List.of(),
            List.of(own),
            List.of(FixedEffect.of(year)),
            List.of(own, FixedEffect.of(year)),
            List.of(own, FixedEffect.of(year), stray),
            List.of(own, trend, stray));
    double[] byCluster = rng.normals(clusters);
    double[][] weights = {
      null,
      column(rows, row -> Math.exp(byCluster[first.codes()[row]])),
      column(rows, row -> Math.exp(rng.nextNormal()))
    };
    return around(d, design, rng)
        .withFixedEffects(effects.get(rng.nextInt(effects.size())))
        .withWeights(weights[rng.nextInt(weights.length)]);
  }

  /** Adds an endogenous regressor `e`, whose instruments are `d` and perhaps `x`. */
  static Model instrumented(Model model, int instruments, Rng rng) {
    List<Regressor> controls = new ArrayList<>(model.regressors());
    int first = controls.size() - 2;
    List<Regressor> excluded = List.copyOf(controls.subList(first, first + instruments));
    controls.removeAll(excluded);
    double[] endogenous = rng.normals(model.rows());
    Vectors.addScaled(endogenous, 0.5, model.outcome());
    Vectors.addScaled(endogenous, rng.nextInt(5) - 2.0, excluded.get(0).values());
    controls.add(Regressor.of("e", endogenous));
    return model.withRegressors(controls).withInstruments(List.of("e"), excluded);
  }

  /** Lists every order of some things, the identity first. */
  static List<int[]> permutations(int size) {
    if (size == 0) {
      return List.of(new int[0]);
    }
    List<int[]> all = new ArrayList<>();
    for (int place = size - 1; place >= 0; place--) {
      for (int[] shorter : permutations(size - 1)) {
        int[] longer = Arrays.copyOf(shorter, size);
        longer[size - 1] = size - 1;
        Vectors.swap(longer, place, size - 1);
        all.add(longer);
      }
    }
    return all;
  }
}
