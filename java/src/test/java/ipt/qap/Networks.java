package ipt.qap;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Small networks for the tests, as matrices with NaN where there is no pair. */
final class Networks {
  private Networks() {}

  /** Draws matrices with node effects, a shared part and the same absent pairs. */
  static double[][][] random(int count, int nodes, boolean directed, double absent, Rng rng) {
    double[][][] matrices = new double[count][nodes][nodes];
    double[][] effects = new double[count][];
    Arrays.setAll(effects, unused -> rng.normals(nodes));
    for (int i = 0; i < nodes; i++) {
      for (int j = 0; j < nodes; j++) {
        boolean missing = i == j || (Math.abs(i - j) > 1 && rng.nextDouble() < absent);
        double shared = rng.nextNormal() / 2;
        for (int m = 0; m < count; m++) {
          double value =
              missing
                  ? Double.NaN
                  : m + shared + effects[m][i] + effects[m][j] / 2 + rng.nextNormal();
          matrices[m][i][j] = !directed && j < i ? matrices[m][j][i] : value;
        }
      }
    }
    return matrices;
  }

  /** Lists the ordered pairs that have a value in every matrix. */
  static List<int[]> pairs(double[][]... matrices) {
    int nodes = matrices[0].length;
    return IntStream.range(0, nodes * nodes)
        .mapToObj(cell -> new int[] {cell / nodes, cell % nodes})
        .filter(
            pair ->
                Arrays.stream(matrices).noneMatch(matrix -> Double.isNaN(matrix[pair[0]][pair[1]])))
        .toList();
  }

  static double[] column(double[][] matrix, List<int[]> pairs) {
    return pairs.stream().mapToDouble(pair -> matrix[pair[0]][pair[1]]).toArray();
  }

  static double[][] permuted(double[][] matrix, int[] order) {
    return Arrays.stream(order)
        .mapToObj(row -> Vectors.gather(matrix[row], order))
        .toArray(double[][]::new);
  }

  /** Regresses the first matrix on the others, which are named x1, x2, ... */
  static Model model(double[][][] matrices, boolean directed) {
    List<int[]> pairs =
        pairs(matrices).stream().filter(pair -> directed || pair[0] < pair[1]).toList();
    List<Regressor> columns =
        new ArrayList<>(List.of(Regressor.intercept("(Intercept)", pairs.size())));
    for (int m = 1; m < matrices.length; m++) {
      columns.add(Regressor.of("x" + m, column(matrices[m], pairs)));
    }
    return Model.of(column(matrices[0], pairs), columns)
        .withDesign(
            Design.dyadic(
                Factor.of("i", pairs.stream().mapToInt(pair -> pair[0]).toArray()),
                Factor.of("j", pairs.stream().mapToInt(pair -> pair[1]).toArray())));
  }

  static SquareMatrix square(String name, double[][] matrix, String... labels) {
    return SquareMatrix.of(
        name,
        Matrices.flatten(matrix),
        new int[] {matrix.length, matrix[0].length},
        SquareMatrix.Storage.BY_ROW,
        List.of(labels),
        List.of(labels));
  }

  /**
   * Returns the share of the identity and the draws whose statistic is as extreme as the former's.
   */
  static double pValue(
      int nodes, int draws, long seed, Alternative side, ToDoubleFunction<int[]> statistic) {
    ToDoubleFunction<int[]> extremity =
        order -> {
          double value = statistic.applyAsDouble(order);
          return side == Alternative.TWO_SIDED
              ? Math.abs(value)
              : side == Alternative.GREATER ? value : -value;
        };
    Draws orders = Draws.of(Draws.factorial(nodes), draws, seed);
    double observed = extremity.applyAsDouble(Vectors.sequence(nodes));
    long extreme =
        IntStream.range(0, orders.count())
            .filter(
                draw ->
                    !(extremity.applyAsDouble(orders.choices(draw).permutation(nodes))
                        < observed - 1e-9))
            .count();
    return (1.0 + extreme) / (1 + orders.count());
  }
}
