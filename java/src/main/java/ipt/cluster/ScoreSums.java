package ipt.cluster;

import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import java.util.Arrays;
import java.util.List;

/** One thread's cluster sums of r times e, in the permutation that it is working on. */
final class ScoreSums {
  private final int clusters;
  private final List<GroupedProducts> dimensions;
  private final double[][] residuals;
  private final double[] tested;
  private double[][] columns;

  /** The sums for each regressor, which serve every term. Instruments have one term, and none. */
  private final double[][] byRegressor;

  ScoreSums(Frame frame, List<GroupedProducts> dimensions, int clusters) {
    this.clusters = clusters;
    this.dimensions = dimensions;
    residuals = new double[frame.responses()][frame.rows()];
    boolean shared = frame.responses() == 1;
    tested = new double[shared ? 0 : frame.rows()];
    byRegressor = shared ? new double[2 * frame.regressors()][clusters] : null;
  }

  /** Takes the regression's columns, which must not change while the sums are read. */
  void prepare(double[][] current, DrawFit both) {
    columns = current;
    for (int response = 0; response < residuals.length; response++) {
      double[] residual = residuals[response];
      Vectors.combine(residual, both.residual(response), columns, 0, residual.length);
    }
    if (byRegressor != null) {
      add(byRegressor, columns, residuals[0]);
    }
  }

  private void add(double[][] sums, double[][] left, double[] right) {
    for (double[] column : sums) {
      Arrays.fill(column, 0);
    }
    for (GroupedProducts dimension : dimensions) {
      dimension.add(sums, left, right);
    }
  }

  /** Returns, for each response, the sums for some combinations of the regressors, end to end. */
  double[][] of(double[][] combinations) {
    double[][][] sums = new double[combinations.length][][];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = Matrices.zeros(residuals.length, clusters);
      if (byRegressor != null) {
        Vectors.combine(sums[i][0], combinations[i], byRegressor, 0, clusters);
      } else {
        Vectors.combine(tested, combinations[i], columns, 0, tested.length);
        add(sums[i], residuals, tested);
      }
    }
    if (sums.length == 1) {
      return sums[0];
    }
    double[][] joined = new double[residuals.length][];
    Arrays.setAll(
        joined,
        v -> Matrices.flatten(Arrays.stream(sums).map(own -> own[v]).toArray(double[][]::new)));
    return joined;
  }
}
