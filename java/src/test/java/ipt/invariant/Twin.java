package ipt.invariant;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** The test as its definition reads: every element written out, and one projection for each. */
final class Twin {
  private final List<int[]> elements;
  private final double[] outcome;
  private final double[] roots;
  private final List<double[]> tested = new ArrayList<>();
  private final List<double[][]> spans = new ArrayList<>();
  private final List<int[]> clusters = new ArrayList<>();
  private final GroupTest statistic;
  private final boolean sharedNodes;

  Twin(Model whole, List<int[]> generators, List<Integer> columns, GroupTest statistic) {
    this.statistic = statistic;
    int[] kept =
        IntStream.range(0, whole.rows()).filter(row -> generators.get(0)[row] >= 0).toArray();
    Model model = whole.select(kept);
    elements =
        closure(
            generators.stream()
                .map(
                    g ->
                        Arrays.stream(kept).map(row -> Arrays.binarySearch(kept, g[row])).toArray())
                .toList());
    outcome = model.outcome();
    double[] weights = model.isWeighted() ? model.weights() : Vectors.filled(kept.length, 1);
    double mean = Vectors.sum(weights) / weights.length;
    roots = Arrays.stream(weights).map(weight -> Math.sqrt(weight / mean)).toArray();
    List<double[]> controls = new ArrayList<>();
    for (int j = 0; j < model.regressors().size(); j++) {
      (columns.contains(j) ? tested : controls).add(model.regressors().get(j).values());
    }
    model.fixedEffects().forEach(effect -> controls.addAll(Arrays.asList(effect.dummies())));
    double[][] all = statistic.method() == Method.EXACT ? span(controls, elements) : null;
    for (int[] element : elements) {
      spans.add(all != null ? all : span(controls, List.of(elements.get(0), element)));
    }
    for (Factor id : model.design().ids()) {
      if (elements.stream()
          .anyMatch(e -> !Arrays.equals(id.codes(), Vectors.gather(id.codes(), e)))) {
        clusters.add(id.codes());
      }
    }
    sharedNodes = model.design().isDyadic();
    if (clusters.isEmpty()) {
      clusters.add(Vectors.sequence(kept.length));
    }
  }

  /** Multiplies permutations until nothing new appears. The identity comes first. */
  static List<int[]> closure(List<int[]> generators) {
    List<int[]> found = new ArrayList<>(List.of(Vectors.sequence(generators.get(0).length)));
    Set<String> seen = new HashSet<>(Set.of(Arrays.toString(found.get(0))));
    for (int i = 0; i < found.size(); i++) {
      for (int[] generator : generators) {
        int[] product = Vectors.gather(found.get(i), generator);
        if (seen.add(Arrays.toString(product))) {
          found.add(product);
        }
      }
    }
    return found;
  }

  int order() {
    return elements.size();
  }

  private double[][] span(List<double[]> controls, List<int[]> permutations) {
    List<double[]> columns = new ArrayList<>(List.of(new double[roots.length]));
    for (int[] permutation : permutations) {
      for (double[] control : controls) {
        double[] column = weighted(Vectors.gather(control, permutation));
        Vectors.scale(column, 1 / Vectors.norm(column));
        columns.add(column);
      }
    }
    var svd =
        new SingularValueDecomposition(
            new Array2DRowRealMatrix(columns.toArray(double[][]::new)).transpose());
    int rank = (int) Arrays.stream(svd.getSingularValues()).filter(value -> value > 1e-9).count();
    return Arrays.copyOf(svd.getUT().getData(), rank);
  }

  private double[] weighted(double[] column) {
    double[] product = column.clone();
    Vectors.multiply(product, roots);
    return product;
  }

  private double[] residual(int k, double[] column) {
    double[] residual = weighted(column);
    double length = Vectors.norm(residual);
    for (double[] direction : spans.get(k)) {
      Vectors.addScaled(residual, -Vectors.dot(direction, residual), direction);
    }
    return Vectors.norm(residual) > 1e-10 * length ? residual : new double[residual.length];
  }

  private double value(int k, double[] argument) {
    double[] left = residual(k, argument);
    double length =
        Vectors.norm(tested.stream().mapToDouble(d -> Vectors.dot(residual(k, d), left)).toArray());
    if (!statistic.studentized() || length == 0) {
      return length;
    }
    double[] r = residual(k, tested.get(0));
    Map<List<Integer>, Double> sums = new HashMap<>();
    for (int d = 0; d < clusters.size(); d++) {
      for (int row = 0; row < r.length; row++) {
        sums.merge(
            List.of(sharedNodes ? 0 : d, clusters.get(d)[row]), r[row] * left[row], Double::sum);
      }
    }
    return length / Math.sqrt(sums.values().stream().mapToDouble(sum -> sum * sum).sum());
  }

  private double[] errors(double[] nulls) {
    double[] errors = outcome.clone();
    for (int i = 0; i < nulls.length; i++) {
      Vectors.addScaled(errors, -nulls[i], tested.get(i));
    }
    return errors;
  }

  double statistic(double... nulls) {
    return IntStream.range(1, order())
        .mapToDouble(k -> value(k, errors(nulls)))
        .min()
        .orElseThrow();
  }

  double pValue(double... nulls) {
    double[] errors = errors(nulls);
    double least = statistic(nulls);
    int count = 1;
    for (int k = 1; k < order(); k++) {
      double observed = statistic.method() == Method.PAIRED ? value(inverse(k), errors) : least;
      count += value(k, Vectors.gather(errors, elements.get(k))) >= observed * (1 - 1e-11) ? 1 : 0;
    }
    return (double) count / order();
  }

  private int inverse(int k) {
    int[] wanted = Vectors.inverse(elements.get(k));
    return IntStream.range(0, order())
        .filter(j -> Arrays.equals(elements.get(j), wanted))
        .findFirst()
        .orElseThrow();
  }
}
