package ipt.numeric;

import java.util.Arrays;

/** Products of small matrices held as arrays of rows. Decompositions are EJML's. */
public final class Matrices {
  private Matrices() {}

  public static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = Vectors.dot(matrix[i], vector);
    }
    return product;
  }

  public static double[] transposeTimes(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length == 0 ? 0 : matrix[0].length];
    for (int i = 0; i < matrix.length; i++) {
      Vectors.addScaled(product, vector[i], matrix[i]);
    }
    return product;
  }

  public static double[][] times(double[][] left, double[][] right) {
    double[][] product = new double[left.length][];
    Arrays.setAll(product, i -> transposeTimes(right, left[i]));
    return product;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] flipped = zeros(matrix.length == 0 ? 0 : matrix[0].length, matrix.length);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < flipped.length; j++) {
        flipped[j][i] = matrix[i][j];
      }
    }
    return flipped;
  }

  /** Returns A'A for a matrix of this many columns, which may have no rows. */
  public static double[][] gram(double[][] matrix, int columns) {
    double[][] product = zeros(columns, columns);
    for (double[] row : matrix) {
      for (int i = 0; i < columns; i++) {
        Vectors.addScaled(product[i], row[i], row);
      }
    }
    return product;
  }

  /** Returns a copy with zeros before and after each row. */
  public static double[][] padded(double[][] matrix, int before, int after) {
    double[][] wider = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      wider[i] = new double[before + matrix[i].length + after];
      System.arraycopy(matrix[i], 0, wider[i], before, matrix[i].length);
    }
    return wider;
  }

  /** Is several times faster for small matrices than {@code new}, which the JIT does not inline. */
  public static double[][] zeros(int rows, int columns) {
    double[][] matrix = new double[rows][];
    for (int i = 0; i < rows; i++) {
      matrix[i] = new double[columns];
    }
    return matrix;
  }

  public static double[][] identity(int size) {
    double[][] identity = zeros(size, size);
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  /** Inverts the leading block of an upper triangular matrix. */
  public static double[][] invertUpper(double[][] upper, int size) {
    double[][] inverse = identity(size);
    for (int i = size - 1; i >= 0; i--) {
      for (int j = i + 1; j < size; j++) {
        Vectors.addScaled(inverse[i], -upper[i][j], inverse[j], j, size);
      }
      Vectors.scale(inverse[i], 1 / upper[i][i], i, size);
    }
    return inverse;
  }

  /** Lays the rows end to end. */
  public static double[] flatten(double[][] matrix) {
    int width = matrix.length == 0 ? 0 : matrix[0].length;
    double[] flat = new double[matrix.length * width];
    for (int i = 0; i < matrix.length; i++) {
      System.arraycopy(matrix[i], 0, flat, i * width, width);
    }
    return flat;
  }

  /** Cuts a flat array into the given number of rows. */
  public static double[][] unflatten(double[] flat, int rows) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(
        matrix,
        i -> Arrays.copyOfRange(flat, i * (flat.length / rows), (i + 1) * (flat.length / rows)));
    return matrix;
  }
}
