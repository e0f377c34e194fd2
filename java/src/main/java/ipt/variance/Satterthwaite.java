package ipt.variance;

import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * The degrees of freedom of the Wishart distribution that has the total variance of CR2 for q
 * coefficients (Pustejovsky and Tipton's Hotelling approximation). For one it is Satterthwaite's.
 *
 * <p>With P(g, h) the covariance of two clusters' adjusted scores, scaled so that the P(g, g) sum
 * to I, it is q (q + 1) over the sum of tr(P²) + tr(P)². Off the diagonal P is the product of one
 * cluster's links with the other's, whose two halves change places if there are weights.
 */
final class Satterthwaite {
  /** With fewer clusters than this for each entry of a link, taking them in pairs is cheaper. */
  private static final int PAIRWISE = 4;

  private final double[][][] own;
  private final double[][][] links;
  private final boolean weighted;

  Satterthwaite(int clusters, boolean weighted) {
    own = new double[clusters][][];
    links = new double[clusters][][];
    this.weighted = weighted;
  }

  static double bytes(int clusters, double coefficients, int width) {
    double entries = coefficients * width;
    return Double.BYTES
        * (clusters * coefficients * (width + coefficients + 12)
            + (clusters > PAIRWISE * width ? entries * entries : 0));
  }

  /** Records a cluster's P(g, g) and its link for each coefficient. */
  void put(int cluster, double[][] ownCovariance, double[][] clusterLinks) {
    own[cluster] = ownCovariance;
    links[cluster] = clusterLinks;
  }

  double degrees(Work work) {
    int size = own[0].length;
    int width = links[0][0].length;
    double[][] mean = new double[size][size];
    for (double[][] part : own) {
      CrossProducts.add(mean, 1, part);
    }
    PivotedCholesky cholesky = new PivotedCholesky(mean, 0);
    double[][] inverse =
        Arrays.stream(Matrices.identity(size)).map(cholesky::solve).toArray(double[][]::new);
    double[][] earlier =
        links.length > PAIRWISE * width ? new double[size * width][size * width] : null;
    double total = 0;
    for (int g = 0; g < links.length; g++) {
      work.check();
      total += traces(Matrices.times(inverse, own[g]));
      double[][] scaled = swapHalves(Matrices.times(inverse, links[g]));
      if (earlier == null) {
        for (int h = 0; h < g; h++) {
          double[][] between = new double[size][];
          for (int s = 0; s < size; s++) {
            between[s] = Matrices.times(links[h], scaled[s]);
          }
          total += 2 * traces(between);
        }
      } else {
        total += 2 * tracesWithAll(scaled, earlier);
        double[] flat = Matrices.flatten(links[g]);
        for (int i = 0; i < flat.length; i++) {
          Vectors.addScaled(earlier[i], flat[i], flat);
        }
      }
    }
    return size * (size + 1.0) / total;
  }

  private double[][] swapHalves(double[][] rows) {
    if (weighted) {
      for (double[] row : rows) {
        int half = row.length / 2;
        double[] first = Arrays.copyOf(row, half);
        System.arraycopy(row, half, row, 0, half);
        System.arraycopy(first, 0, row, half, half);
      }
    }
    return rows;
  }

  private static double traces(double[][] matrix) {
    double trace = 0;
    double traceOfSquare = 0;
    for (int s = 0; s < matrix.length; s++) {
      trace += matrix[s][s];
      for (int t = 0; t < matrix.length; t++) {
        traceOfSquare += matrix[s][t] * matrix[t][s];
      }
    }
    return traceOfSquare + trace * trace;
  }

  /** Sums {@link #traces} over the earlier clusters, from the outer products of their links. */
  private static double tracesWithAll(double[][] scaled, double[][] earlier) {
    int width = scaled[0].length;
    double total = 0;
    for (int s = 0; s < scaled.length; s++) {
      for (int t = 0; t < scaled.length; t++) {
        for (int i = 0; i < width; i++) {
          double[] row = earlier[s * width + i];
          double straight = 0;
          double crossed = 0;
          for (int j = 0; j < width; j++) {
            straight += row[t * width + j] * scaled[t][j];
            crossed += row[t * width + j] * scaled[s][j];
          }
          total += scaled[s][i] * straight + scaled[t][i] * crossed;
        }
      }
    }
    return total;
  }
}
