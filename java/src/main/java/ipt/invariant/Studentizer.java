package ipt.invariant;

import ipt.invariant.ElementStatistic.Line;
import ipt.invariant.ElementStatistic.Ratio;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The studentized statistics of one element, from one pass over the rows for all terms. The scores
 * of an argument v are M_k D times M_k v, row by row.
 */
final class Studentizer {
  private static final int BLOCK_ROWS = 512;

  /** The arguments are the tested direction and e, as they are and then permuted. */
  private static final int ARGUMENTS = 4;

  private final ClusterSums clusters;
  private final double[][] block;
  private final double[][] residuals = new double[ARGUMENTS][BLOCK_ROWS];

  Studentizer(ClusterSums clusters, int width) {
    this.clusters = clusters;
    block = new double[2 * width][BLOCK_ROWS];
  }

  List<StatisticPair> compare(
      PairedProjection projection,
      PermutedColumns permuted,
      List<TestedColumns> hypotheses,
      Work work) {
    List<Scores> terms = new ArrayList<>();
    for (TestedColumns hypothesis : hypotheses) {
      work.check();
      terms.add(new Scores(projection, hypothesis));
    }
    double[][] own = permuted.fit().basisAndResidual();
    for (int start = 0; start < permuted.fit().rows(); start += BLOCK_ROWS) {
      int height = Math.min(BLOCK_ROWS, permuted.fit().rows() - start);
      for (int j = 0; j < own.length; j++) {
        System.arraycopy(own[j], start, block[j], 0, height);
        System.arraycopy(permuted.columns()[j], start, block[own.length + j], 0, height);
      }
      for (Scores term : terms) {
        work.check();
        term.add(start, height);
      }
    }
    return terms.stream().map(Scores::finish).toList();
  }

  /** The running sums of one term. */
  private final class Scores {
    private final double[][] coordinates = new double[ARGUMENTS][];
    private final double[][] sums = new double[ARGUMENTS][clusters.size()];

    Scores(PairedProjection projection, TestedColumns hypothesis) {
      UnaryOperator<PairedProjection.Combination> residual = projection.off(hypothesis);
      double[][] outside = hypothesis.outside().vectors();
      for (int c = 0; c < 2; c++) {
        coordinates[c] = residual.apply(PairedProjection.Combination.inOwn(outside[c])).joined();
        coordinates[2 + c] =
            residual.apply(PairedProjection.Combination.inPermuted(outside[c])).joined();
      }
    }

    void add(int start, int height) {
      for (int c = 0; c < ARGUMENTS; c++) {
        Vectors.combine(residuals[c], coordinates[c], block, 0, height);
        clusters.add(sums[c], residuals[0], residuals[c], start, height);
      }
    }

    StatisticPair finish() {
      return new StatisticPair(
          ratio(sums[0], sums[1]).numbers(), ratio(sums[2], sums[3]).numbers());
    }
  }

  private Ratio ratio(double[] slopes, double[] intercepts) {
    // Every dimension's clusters add up to the numerator once.
    int dimensions = clusters.codes().length;
    return new Ratio(
        new Line(Vectors.sum(slopes) / dimensions, Vectors.sum(intercepts) / dimensions),
        Vectors.dot(slopes, slopes),
        Vectors.dot(slopes, intercepts),
        Vectors.dot(intercepts, intercepts));
  }
}
