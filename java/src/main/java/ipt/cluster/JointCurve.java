package ipt.cluster;

import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.numeric.Matrices;
import ipt.runtime.Bundle;
import java.util.Arrays;

/**
 * The p-value of several coefficients at once. A draw counts where a quadratic form in (1, x) is
 * not negative.
 *
 * @param forms the lower triangles, end to end, of the draws that do not always count
 * @param total how many values there are, the observed one included
 */
record JointCurve(double[] forms, int total) implements PValueCurve {
  /** Packs the form of larger less smaller, tilted so that ties count. Null if they always tie. */
  static double[] form(double[][] larger, double[][] smaller) {
    double[] packed = new double[larger.length * (larger.length + 1) / 2];
    boolean ties = true;
    int next = 0;
    for (int i = 0; i < larger.length; i++) {
      double size = larger[i][i] + smaller[i][i];
      for (int j = 0; j <= i; j++) {
        double gap = larger[i][j] - smaller[i][j];
        ties &= Math.abs(gap) <= Polynomial.TIES * Math.sqrt(size * (larger[j][j] + smaller[j][j]));
        packed[next++] = i == j ? gap + Polynomial.TIES * size : 2 * gap;
      }
    }
    return ties ? null : packed;
  }

  /** Gathers the draws' forms; a draw that always counts has null. */
  static JointCurve of(double[][] forms) {
    return new JointCurve(
        Matrices.flatten(Arrays.stream(forms).filter(f -> f != null).toArray(double[][]::new)),
        forms.length + 1);
  }

  static JointCurve restore(Bundle saved) {
    return new JointCurve(saved.doubles("forms"), saved.integer("total"));
  }

  @Override
  public Bundle save() {
    return new Bundle().put("forms", forms).putInts("total", total);
  }

  @Override
  public double pValue(double... nullValue) {
    double[] point = new double[nullValue.length + 1];
    point[0] = 1;
    System.arraycopy(nullValue, 0, point, 1, nullValue.length);
    int count = total;
    for (int next = 0; next < forms.length; ) {
      double value = 0;
      for (int i = 0; i < point.length; i++) {
        for (int j = 0; j <= i; j++) {
          value += forms[next++] * point[i] * point[j];
        }
      }
      count -= value < 0 ? 1 : 0;
    }
    return (double) count / total;
  }

  @Override
  public Interval interval(Level level) {
    return Interval.NONE;
  }
}
