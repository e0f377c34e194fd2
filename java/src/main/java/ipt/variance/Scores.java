package ipt.variance;

import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A fit as the estimators see it. Coefficients are numbered over the regressors that were kept.
 *
 * @param model the model
 * @param fit its fit
 * @param regressors each coefficient's place in the model
 * @param loadings each coefficient's row of R^-1
 * @param residuals the residuals, times the roots of the weights
 */
record Scores(Model model, Fit fit, int[] regressors, double[][] loadings, double[] residuals) {
  private static final int BLOCK_ROWS = 1024;
  private static final int CHUNK_ROWS = 8 * BLOCK_ROWS;

  /** A coefficient with less than this share of its length in a direction does not need it. */
  private static final double NEGLIGIBLE = 1e-5;

  static Scores of(Model model, Fit fit) {
    int[] kept =
        IntStream.range(0, model.regressors().size()).filter(j -> fit.position(j) >= 0).toArray();
    double[][] loadings = new double[kept.length][];
    Arrays.setAll(loadings, j -> fit.loading(kept[j]));
    return new Scores(model, fit, kept, loadings, fit.residuals());
  }

  int size() {
    return regressors.length;
  }

  int indexOf(int regressor) {
    return Arrays.binarySearch(regressors, regressor);
  }

  List<String> names(IntStream coefficients) {
    return coefficients.mapToObj(j -> model.name(regressors[j])).toList();
  }

  /** Returns the columns of the rows' scores times the bread: (X'X)^-1 x e. */
  double[][] influence(Work work) {
    return influence(residuals, work);
  }

  /** Returns the same for adjusted residuals. */
  double[][] influence(double[] errors, Work work) {
    Limits.requireMemory(
        4.0 * Double.BYTES * fit.rows() * size(), "A sandwich of " + Text.count(fit.rows(), "row"));
    double[][] basis = fit.basis();
    double[][] columns = new double[size()][fit.rows()];
    work.forRanges(
        fit.rows(),
        CHUNK_ROWS,
        (from, to) -> {
          for (int start = from; start < to; start += BLOCK_ROWS) {
            int end = Math.min(to, start + BLOCK_ROWS);
            for (int j = 0; j < columns.length; j++) {
              work.check();
              double[] column = columns[j];
              Vectors.combine(column, loadings[j], basis, start, end);
              for (int row = start; row < end; row++) {
                column[row] *= errors[row];
              }
            }
          }
        });
    return columns;
  }

  /** Returns each row's leverage, without that of the absorbed effects. */
  static double[] leverage(Fit fit, Work work) {
    double[] leverage = new double[fit.rows()];
    for (double[] column : fit.basis()) {
      work.check();
      for (int row = 0; row < leverage.length; row++) {
        leverage[row] += column[row] * column[row];
      }
    }
    return leverage;
  }

  /** Marks the coefficients that need a direction, given in the coordinates of Q. */
  void markDependent(double[] direction, boolean[] marks) {
    for (int j = 0; j < marks.length; j++) {
      if (Math.abs(Vectors.dot(loadings[j], direction))
          > NEGLIGIBLE * Vectors.norm(loadings[j]) * Math.max(1, Vectors.norm(direction))) {
        marks[j] = true;
      }
    }
  }

  /** Maps each column, on all threads if there are rows enough to pay for them. */
  static double[][] map(double[][] columns, UnaryOperator<double[]> step, Work work) {
    return (columns[0].length < CHUNK_ROWS ? work.serial() : work)
        .map(columns.length, j -> step.apply(columns[j]))
        .toArray(double[][]::new);
  }
}
