package ipt.variance;

import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hounyo, Lin and Song's rule (Appendix C): the first of five lags in a row at which no regressor's
 * node scores have an autocorrelation of √(log n / n), and n^0.4 at most.
 */
final class Bandwidth {
  private static final int QUIET_LAGS = 5;

  /** Node scores below this share of their size under independence are rounding. */
  private static final double ROUNDING = 1e-8;

  private Bandwidth() {}

  /** Checks the user's bandwidth, or chooses one. */
  static int of(int given, Scores scores, NodePairs network, Work work) {
    int most = network.nodes() - 2;
    if (given > most) {
      throw new IptException(
          "`bandwidth` must be at most "
              + Text.count(most)
              + ", which leaves one pair of the "
              + Text.count(network.nodes())
              + " nodes outside it, but is "
              + Text.count(given)
              + ". Leave it out to have it chosen from the data.");
    }
    return given == Sandwich.BY_RULE ? choose(scores, network, work) : given;
  }

  private static int choose(Scores scores, NodePairs network, Work work) {
    int nodes = network.nodes();
    int largest = largest(nodes);
    if (largest < QUIET_LAGS) {
      return largest;
    }
    List<double[]> series = centredScores(scores, network, work);
    double threshold = Math.sqrt(StrictMath.log(nodes) / nodes);
    int quiet = 0;
    for (int lag = 1; lag <= largest; lag++) {
      work.check();
      int at = lag;
      boolean isQuiet =
          series.stream().noneMatch(score -> Math.abs(autocorrelation(score, at)) >= threshold);
      quiet = isQuiet ? quiet + 1 : 0;
      if (quiet == QUIET_LAGS) {
        return lag - QUIET_LAGS + 1;
      }
    }
    return largest;
  }

  /** Returns the floor of n^0.4, in whole numbers since the power can fall just short. */
  static int largest(int nodes) {
    long next = 2;
    while (next * next * next * next * next <= (long) nodes * nodes) {
      next++;
    }
    return (int) next - 1;
  }

  /** The rule reads the regressors' own scores, which are Q's times R. */
  private static List<double[]> centredScores(Scores scores, NodePairs network, Work work) {
    Fit fit = scores.fit();
    ClusterSums pairs = new ClusterSums(new int[][] {network.pairOfRow()}, network.pairs());
    double[][] inBasis =
        Scores.map(fit.basis(), q -> network.sumByNode(pairs.of(q, scores.residuals())), work);
    List<double[]> centred = new ArrayList<>();
    for (int j = 0; j < fit.rank(); j++) {
      work.check();
      int position = j;
      double[] coordinates =
          IntStream.rangeClosed(0, j).mapToDouble(i -> fit.r(i, position)).toArray();
      double[] score = new double[network.nodes()];
      Vectors.combine(score, coordinates, inBasis, 0, score.length);
      double mean = Vectors.sum(score) / score.length;
      Arrays.setAll(score, node -> score[node] - mean);
      if (Vectors.norm(score)
          > ROUNDING * Vectors.norm(coordinates) * fit.residualNorm() / Math.sqrt(fit.rows())) {
        centred.add(score);
      }
    }
    return centred;
  }

  private static double autocorrelation(double[] series, int lag) {
    double[] early = Arrays.copyOf(series, series.length - lag);
    double[] late = Arrays.copyOfRange(series, lag, series.length);
    double scale = Vectors.norm(early) * Vectors.norm(late);
    return scale == 0 ? 0 : Vectors.dot(early, late) / scale;
  }
}
