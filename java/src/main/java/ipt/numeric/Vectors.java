package ipt.numeric;

import java.util.Arrays;

/** Loops over contiguous arrays, in forms that the JIT unrolls or vectorises. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  public static double dot(double[] a, double[] b, int from, int to) {
    // The JIT may not reorder a sum, so four running sums stand in for vector lanes.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double norm(double[] values) {
    return Math.sqrt(dot(values, values));
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Adds {@code factor * source} to the target. */
  public static void addScaled(double[] target, double factor, double[] source) {
    addScaled(target, factor, source, 0, target.length);
  }

  public static void addScaled(double[] target, double factor, double[] source, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] += factor * source[i];
    }
  }

  /** Sets a range of the target to the sum of {@code factors[j] * columns[j]}. */
  public static void combine(
      double[] target, double[] factors, double[][] columns, int from, int to) {
    Arrays.fill(target, from, to, 0);
    int j = 0;
    for (; j < factors.length - 3; j += 4) {
      addFour(target, factors, columns, j, from, to);
    }
    for (; j < factors.length; j++) {
      addScaled(target, factors[j], columns[j], from, to);
    }
  }

  private static void addFour(
      double[] target, double[] factors, double[][] columns, int first, int from, int to) {
    double f0 = factors[first];
    double f1 = factors[first + 1];
    double f2 = factors[first + 2];
    double f3 = factors[first + 3];
    double[] c0 = columns[first];
    double[] c1 = columns[first + 1];
    double[] c2 = columns[first + 2];
    double[] c3 = columns[first + 3];
    for (int i = from; i < to; i++) {
      target[i] += (f0 * c0[i] + f1 * c1[i]) + (f2 * c2[i] + f3 * c3[i]);
    }
  }

  public static void scale(double[] values, double factor) {
    scale(values, factor, 0, values.length);
  }

  public static void scale(double[] values, double factor, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] *= factor;
    }
  }

  /** Multiplies the target by the factors, entry by entry. */
  public static void multiply(double[] target, double[] factors) {
    for (int i = 0; i < target.length; i++) {
      target[i] *= factors[i];
    }
  }

  public static double[] gather(double[] values, int[] indexes) {
    double[] picked = new double[indexes.length];
    gather(values, indexes, picked);
    return picked;
  }

  public static void gather(double[] values, int[] indexes, double[] target) {
    for (int i = 0; i < indexes.length; i++) {
      target[i] = values[indexes[i]];
    }
  }

  public static int[] gather(int[] values, int[] indexes) {
    int[] picked = new int[indexes.length];
    for (int i = 0; i < indexes.length; i++) {
      picked[i] = values[indexes[i]];
    }
    return picked;
  }

  /** Returns the permutation that undoes the given one. */
  public static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int i = 0; i < permutation.length; i++) {
      inverse[permutation[i]] = i;
    }
    return inverse;
  }

  public static void swap(int[] values, int first, int second) {
    int held = values[first];
    values[first] = values[second];
    values[second] = held;
  }

  public static double[] filled(int size, double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }

  /** Returns 0, 1, ..., size - 1. */
  public static int[] sequence(int size) {
    int[] values = new int[size];
    for (int i = 0; i < size; i++) {
      values[i] = i;
    }
    return values;
  }

  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
