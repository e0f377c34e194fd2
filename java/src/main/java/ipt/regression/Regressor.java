package ipt.regression;

import ipt.numeric.Vectors;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One column of the model matrix.
 *
 * @param name the coefficient's name
 * @param source the formula term that made the column, such as the factor behind a dummy
 * @param values a value for each row
 * @param isIntercept whether it is the formula's constant, which then comes first
 */
public record Regressor(String name, String source, double[] values, boolean isIntercept) {
  public static Regressor of(String name, double[] values) {
    return new Regressor(name, name, values, false);
  }

  public static Regressor intercept(String name, int rows) {
    return new Regressor(name, name, Vectors.filled(rows, 1), true);
  }

  public static List<String> names(List<Regressor> columns) {
    return columns.stream().map(Regressor::name).toList();
  }

  /** Returns a column of this name with other values, which is then no intercept. */
  public Regressor withValues(double[] others) {
    return new Regressor(name, source, others, false);
  }

  /** Returns the column with its rows chosen or averaged, which leaves an intercept one. */
  public Regressor rearranged(UnaryOperator<double[]> change) {
    return new Regressor(name, source, change.apply(values), isIntercept);
  }

  Regressor select(int[] rows) {
    return rearranged(all -> Vectors.gather(all, rows));
  }
}
