package ipt.wild;

import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.variance.ClusterVariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The scores from sums by cluster, for a fit whose absorbed effects are nested in the bootstrap's
 * clusters. Weighting leaves such effects at zero, so M is I - QQ'.
 *
 * @param overlaps the cells
 * @param direct the sums of a · u over them
 * @param regressorInBasis for each column of Q, the sums of Q · a over the variance's clusters
 * @param residualInBasis for each column of Q, the sums of Q · u over the bootstrap's
 */
record SummedScores(
    Overlaps overlaps, double[][] direct, double[][] regressorInBasis, double[][] residualInBasis)
    implements ScoreMap {

  /**
   * The cells in which each crossing's clusters meet the bootstrap's.
   *
   * @param cells for each crossing, the cell of each row
   * @param variance for each crossing, each cell's place among the variance's clusters
   * @param bootstrap for each crossing, each cell's cluster in the bootstrap
   */
  record Overlaps(List<Factor> cells, int[][] variance, int[][] bootstrap) {
    static Overlaps of(ClusterVariance clustered, Factor drawnBy) {
      List<Factor> cells = new ArrayList<>();
      int[][] variance = new int[clustered.crossings().size()][];
      int[][] bootstrap = new int[variance.length][];
      for (int i = 0; i < variance.length; i++) {
        Factor clusters = clustered.crossings().get(i).clusters();
        Factor crossed =
            clusters.isNestedIn(drawnBy.codes())
                ? clusters
                : Factor.cross(List.of(clusters, drawnBy));
        cells.add(crossed);
        variance[i] = new int[crossed.levels()];
        bootstrap[i] = new int[crossed.levels()];
        for (int row = 0; row < crossed.rows(); row++) {
          variance[i][crossed.codes()[row]] = clustered.sums().codes()[i][row];
          bootstrap[i][crossed.codes()[row]] = drawnBy.codes()[row];
        }
      }
      return new Overlaps(cells, variance, bootstrap);
    }

    double[][] sums(double[] left, double[] right) {
      return cells.stream()
          .map(crossed -> CrossProducts.sums(left, right, crossed.codes(), crossed.levels()))
          .toArray(double[][]::new);
    }
  }

  @Override
  public double[] scores(double[] weights) {
    return apply(weights, residualInBasis, regressorInBasis, overlaps.bootstrap, overlaps.variance);
  }

  @Override
  public double[] transposed(double[] byCluster) {
    return apply(
        byCluster, regressorInBasis, residualInBasis, overlaps.variance, overlaps.bootstrap);
  }

  private double[] apply(
      double[] input, double[][] into, double[][] outOf, int[][] from, int[][] to) {
    double[] coordinates = Matrices.times(into, input);
    Vectors.scale(coordinates, -1);
    double[] output = new double[outOf[0].length];
    Vectors.combine(output, coordinates, outOf, 0, output.length);
    for (int i = 0; i < direct.length; i++) {
      double[] values = direct[i];
      int[] sources = from[i];
      int[] targets = to[i];
      for (int cell = 0; cell < values.length; cell++) {
        output[targets[cell]] += values[cell] * input[sources[cell]];
      }
    }
    return output;
  }

  @Override
  public double cost() {
    return (double) residualInBasis.length
            * (residualInBasis[0].length + regressorInBasis[0].length)
        + 3 * Arrays.stream(direct).mapToDouble(values -> values.length).sum();
  }
}
