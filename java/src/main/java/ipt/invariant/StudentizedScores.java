package ipt.invariant;

import ipt.invariant.ElementStatistic.Absolute;
import ipt.invariant.ElementStatistic.Ratio;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.Arrays;

/**
 * The cluster sums behind one term's studentized statistics at one element. The scores of an
 * argument v are M_k D times M_k v, row by row.
 */
final class StudentizedScores {
  private static final int BLOCK_ROWS = 512;

  /** The slope and the intercept, as they are and then permuted. */
  private static final int ARGUMENTS = 4;

  private final ClusterSums clusters;
  private final double[] tested;
  private final double[][] arguments = new double[ARGUMENTS][];
  private final double[][] sums;

  StudentizedScores(Projection.Term term, TestedColumns hypothesis, ClusterSums clusters) {
    this.clusters = clusters;
    tested = term.residual(Projection.OWN, hypothesis.direction(0));
    Arrays.setAll(arguments, a -> term.residual(a / 2, hypothesis.arguments()[a % 2]));
    sums = new double[ARGUMENTS][clusters.size()];
  }

  /** Takes one pass over the rows for all terms. */
  static void sum(StudentizedScores[] terms, PermutedColumns permuted, Work work) {
    double[][] own = permuted.fit().columns();
    int rows = own[0].length;
    double[][] block = new double[2 * own.length][Math.min(rows, BLOCK_ROWS)];
    double[] left = new double[block[0].length];
    double[] right = new double[block[0].length];
    for (int start = 0; start < rows; start += BLOCK_ROWS) {
      int height = Math.min(BLOCK_ROWS, rows - start);
      for (int j = 0; j < own.length; j++) {
        System.arraycopy(own[j], start, block[j], 0, height);
        System.arraycopy(permuted.columns()[j], start, block[own.length + j], 0, height);
      }
      for (StudentizedScores term : terms) {
        work.check();
        Vectors.combine(left, term.tested, block, 0, height);
        for (int a = 0; a < ARGUMENTS; a++) {
          // Without instruments, the slope is the tested column itself.
          boolean isTested = Arrays.equals(term.arguments[a], term.tested);
          if (!isTested) {
            Vectors.combine(right, term.arguments[a], block, 0, height);
          }
          term.clusters.add(term.sums[a], left, isTested ? left : right, start, height);
        }
      }
    }
  }

  StatisticPair statistics() {
    return new StatisticPair(ratio(sums[0], sums[1]).numbers(), ratio(sums[2], sums[3]).numbers());
  }

  private Ratio ratio(double[] slopes, double[] intercepts) {
    // Every dimension's clusters add up to the numerator once.
    int dimensions = clusters.codes().length;
    return new Ratio(
        new Absolute(Vectors.sum(slopes) / dimensions, Vectors.sum(intercepts) / dimensions),
        Vectors.dot(slopes, slopes),
        Vectors.dot(slopes, intercepts),
        Vectors.dot(intercepts, intercepts));
  }
}
