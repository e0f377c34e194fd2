package ipt.variance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import ipt.design.Design;
import ipt.design.Factor;
import org.junit.jupiter.api.Test;

class ClusterSumsTest {
  private static final Factor FROM = Factor.of("from", new int[] {0, 0, 1, 2});
  private static final Factor TO = Factor.of("to", new int[] {1, 2, 2, 1});
  private static final double[] SCORES = {1, 10, 100, 1000};

  @Test
  void dimensionsAreStackedNodesTakeBothEndsAndRowsStandAlone() {
    assertArrayEquals(
        new double[] {11, 100, 1000, 1001, 110},
        ClusterSums.of(Design.clustered(FROM, TO), 4).of(SCORES));
    assertArrayEquals(
        new double[] {11, 1101, 1110}, ClusterSums.of(Design.dyadic(FROM, TO), 4).of(SCORES));
    assertArrayEquals(SCORES, ClusterSums.of(Design.none(), 4).of(SCORES));
  }

  @Test
  void someRowsKeepTheirPlacesInTheStack() {
    ClusterSums all = ClusterSums.of(Design.clustered(FROM, TO), 4);
    double[] left = {2, 3};
    double[] right = {5, 7};
    double[] expected = {0, 10, 21, 21, 10};
    assertArrayEquals(expected, all.select(new int[] {2, 3}).of(left, right));
    double[] sums = new double[all.size()];
    all.add(sums, left, right, 2, 2);
    assertArrayEquals(expected, sums);
    assertArrayEquals(new double[] {21, 10, 20, 42}, all.spread(expected));
  }
}
