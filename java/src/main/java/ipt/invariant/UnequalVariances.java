package ipt.invariant;

import ipt.inference.Target;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Work;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the terms whose errors' spread depends on them, where a plain test can over-reject. */
final class UnequalVariances {
  private static final double NOTABLE_RATIO = 1.5;
  private static final int BLOCK_ROWS = 1024;
  private static final int CHUNK_ROWS = 8 * BLOCK_ROWS;

  private UnequalVariances() {}

  /** Lists the terms whose HC0 variance is far from the classical one. */
  static List<String> among(List<Target> targets, Fit fit, Work work) {
    double[][] duals =
        targets.stream().map(target -> fit.loading(target.column())).toArray(double[][]::new);
    double[] meats = new double[duals.length];
    work.map(
            Work.chunks(fit.rows(), CHUNK_ROWS),
            chunk -> squaredScores(fit, duals, chunk * CHUNK_ROWS, work))
        .forEach(part -> Vectors.addScaled(meats, 1, part));
    // Neither variance is corrected for degrees of freedom, so many fixed effects raise no alarm.
    return IntStream.range(0, duals.length)
        .filter(
            i -> {
              double ratio = fit.rows() * meats[i] / Vectors.dot(duals[i], duals[i]);
              return ratio > NOTABLE_RATIO || ratio < 1 / NOTABLE_RATIO;
            })
        .mapToObj(i -> targets.get(i).name())
        .toList();
  }

  private static double[] squaredScores(Fit fit, double[][] duals, int from, Work work) {
    double[][] block = new double[fit.rank() + 1][Math.min(BLOCK_ROWS, fit.rows())];
    double[] scores = new double[block[0].length];
    double[] sums = new double[duals.length];
    for (int start = from; start < Math.min(fit.rows(), from + CHUNK_ROWS); start += BLOCK_ROWS) {
      int height = Math.min(BLOCK_ROWS, fit.rows() - start);
      for (int j = 0; j < block.length; j++) {
        System.arraycopy(fit.basisAndResidual()[j], start, block[j], 0, height);
      }
      for (int i = 0; i < duals.length; i++) {
        work.check();
        Vectors.combine(scores, duals[i], block, 0, height);
        Vectors.multiply(scores, block[fit.rank()]);
        sums[i] += Vectors.dot(scores, scores, 0, height);
      }
    }
    return sums;
  }
}
