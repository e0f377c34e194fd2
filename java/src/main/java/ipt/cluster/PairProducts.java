package ipt.cluster;

import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * In an unweighted, balanced panel of few clusters, the products of each cluster's columns with
 * each cluster's regressors. A permutation then adds one matrix a cluster, however long the panel
 * is.
 *
 * @param products flattened, by own cluster and by moved cluster
 * @param columns the number of the frame's columns
 */
record PairProducts(double[][][] products, int columns) {
  private static final int LEAST_ROWS = 5;
  private static final int MOST_CLUSTERS = 100;
  private static final double MOST_ENTRIES = 1 << 22;

  /** Returns null where the table does not apply, or would cost more than it saves. */
  static PairProducts of(Frame frame, RowMatching matching, Work work) {
    int clusters = matching.design().ids().get(0).levels();
    int columns = frame.columns().length;
    boolean pays =
        !frame.model().isWeighted()
            && clusters <= MOST_CLUSTERS
            && frame.rows() >= LEAST_ROWS * clusters
            && (double) clusters * clusters * columns * columns <= MOST_ENTRIES;
    int[][] rows = pays ? matching.alignedRows() : null;
    if (rows == null) {
      return null;
    }
    double[][][] blocks = new double[clusters][columns][];
    for (int cluster = 0; cluster < clusters; cluster++) {
      int[] own = rows[cluster];
      Arrays.setAll(blocks[cluster], j -> Vectors.gather(frame.columns()[j], own));
    }
    double[][][] products = new double[clusters][clusters][];
    work.forEach(
        clusters,
        own ->
            Arrays.setAll(
                products[own],
                moved ->
                    Matrices.flatten(
                        CrossProducts.between(
                            blocks[own], Arrays.copyOf(blocks[moved], frame.regressors()), work))));
    return new PairProducts(products, columns);
  }

  /** Returns the products of the frame's columns with the moved regressors. */
  double[][] between(int[] images) {
    double[][] parts = new double[images.length][];
    Arrays.setAll(parts, cluster -> products[cluster][images[cluster]]);
    double[] sum = new double[parts[0].length];
    Vectors.combine(sum, Vectors.filled(parts.length, 1), parts, 0, sum.length);
    return Matrices.unflatten(sum, columns);
  }
}
