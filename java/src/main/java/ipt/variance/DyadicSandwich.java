package ipt.variance;

import ipt.numeric.CrossProducts;
import ipt.runtime.Notes;
import ipt.runtime.Work;

/**
 * The estimators for pairs of nodes. Summing scores by node counts each pair with itself twice, and
 * the correction W takes one of the two away. Tests use the normal distribution.
 */
record DyadicSandwich(Scores scores, NodePairs network, Work work) {

  /** Estimates the Bartlett sum over node scores. With a bandwidth of 1 it is the dyadic one. */
  Covariance hac(int bandwidth, boolean correct) {
    double[][] byPair = pairScores();
    double[][] matrix = bartlett(Scores.map(byPair, network::sumByNode, work), bandwidth);
    return correct ? lessDoubleCount(matrix, byPair) : normal(matrix, matrix);
  }

  /** Estimates the Bartlett sum over two pairs, at the distance of their nearest ends. */
  Covariance nearestEnds(int bandwidth) {
    double[][] byPair = pairScores();
    double[][] byNode = Scores.map(byPair, network::sumByNode, work);
    double[][] nearby = NearestEnds.smooth(network, bandwidth, byPair, byNode, work);
    return normal(CrossProducts.of(byPair, nearby, work), bartlett(byNode, bandwidth));
  }

  Covariance jackknife(int bandwidth, boolean correct, Notes notes) {
    double[][] matrix = BlockJackknife.estimate(scores, network, bandwidth, notes, work);
    return correct ? lessDoubleCount(matrix, pairScores()) : normal(matrix, matrix);
  }

  private double[][] pairScores() {
    return Scores.map(scores.influence(work), network::sumByPair, work);
  }

  /**
   * The kernel is the share of the windows of L nodes that hold both, so this is a sum of squares.
   */
  private double[][] bartlett(double[][] byNode, int bandwidth) {
    double[][] byWindow = Scores.map(byNode, ofNodes -> windowSums(ofNodes, bandwidth), work);
    return Covariance.scaled(CrossProducts.of(byWindow, work), 1.0 / bandwidth);
  }

  private static double[] windowSums(double[] ofNodes, int bandwidth) {
    double[] windows = new double[ofNodes.length + bandwidth - 1];
    double sum = 0;
    for (int last = 0; last < windows.length; last++) {
      sum -= last >= bandwidth ? ofNodes[last - bandwidth] : 0;
      sum += last < ofNodes.length ? ofNodes[last] : 0;
      windows[last] = sum;
    }
    return windows;
  }

  /** Subtracts W, overwriting the scores of the pairs that have one node and so count once. */
  private Covariance lessDoubleCount(double[][] unsubtracted, double[][] byPair) {
    for (int loop : network.loops()) {
      for (double[] column : byPair) {
        column[loop] = 0;
      }
    }
    double[][] corrected = Covariance.scaled(CrossProducts.of(byPair, work), -1);
    CrossProducts.add(corrected, 1, unsubtracted);
    return normal(corrected, unsubtracted);
  }

  private static Covariance normal(double[][] matrix, double[][] unsubtracted) {
    return Covariance.of(matrix, unsubtracted, Double.POSITIVE_INFINITY);
  }
}
