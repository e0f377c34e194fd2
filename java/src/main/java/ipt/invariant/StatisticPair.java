package ipt.invariant;

import ipt.numeric.Matrices;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The numbers that give one element's two statistics at every null. For a plain statistic they are
 * the product of each M_k E with E and then e; a studentized one adds its variance's quadratic.
 *
 * @param observed the numbers of a_k
 * @param permuted the numbers of b_k
 */
record StatisticPair(double[] observed, double[] permuted) {
  static StatisticPair plain(PairedProjection projection, TestedColumns hypothesis) {
    UnaryOperator<PairedProjection.Combination> residual = projection.off(hypothesis);
    double[][] outside = hypothesis.outside().vectors();
    double[][] observed = new double[hypothesis.size()][];
    double[][] permuted = new double[hypothesis.size()][];
    for (int l = 0; l < observed.length; l++) {
      PairedProjection.Combination products =
          projection.products(residual.apply(PairedProjection.Combination.inOwn(outside[l])));
      observed[l] = Matrices.times(outside, products.own());
      permuted[l] = Matrices.times(outside, products.permuted());
    }
    return new StatisticPair(Matrices.flatten(observed), Matrices.flatten(permuted));
  }

  /** Tells whether the two statistics move alike with the null of each of so many terms. */
  boolean hasEqualSlopes(int terms) {
    return IntStream.range(0, terms)
        .map(l -> l * (terms + 1) + l)
        .allMatch(slope -> Math.abs(observed[slope] - permuted[slope]) <= ElementStatistic.TIE);
  }

  /** Tells whether the projection removes the tested columns altogether. */
  boolean isEmpty() {
    return Arrays.stream(observed).allMatch(number -> number == 0);
  }
}
