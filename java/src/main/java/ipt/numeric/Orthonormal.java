package ipt.numeric;

import java.util.ArrayList;
import java.util.List;

/**
 * A growing orthonormal basis, by Gram-Schmidt run twice so that rounding leaves nothing along it.
 * It overwrites the vectors that it is given, and keeps those that it adds.
 */
public record Orthonormal(List<double[]> vectors) {
  public Orthonormal() {
    this(new ArrayList<>());
  }

  /**
   * Makes independent vectors orthonormal, and returns R: column j holds vector j's coordinates.
   */
  public static double[][] factor(double[][] vectors) {
    Orthonormal basis = new Orthonormal();
    double[][] coordinates = new double[vectors.length][];
    for (int j = 0; j < vectors.length; j++) {
      coordinates[j] = basis.add(vectors[j], 0, vectors.length);
    }
    return Matrices.transpose(coordinates);
  }

  /** Adds what is new in a vector, if that is more than the given share of it. */
  public void add(double[] vector, double leastShare) {
    add(vector, leastShare * Vectors.norm(vector), vectors.size() + 1);
  }

  /**
   * Adds what is new in a vector, if that is longer than the floor. Returns the vector's
   * coordinates in the basis, with zeros after them up to the given size.
   */
  public double[] add(double[] vector, double floor, int size) {
    double[] coordinates = new double[size];
    removeFrom(vector, coordinates);
    double length = Vectors.norm(vector);
    if (length > floor) {
      coordinates[vectors.size()] = length;
      Vectors.scale(vector, 1 / length);
      vectors.add(vector);
    }
    return coordinates;
  }

  /** Projects a vector off the basis. */
  public void removeFrom(double[] vector) {
    removeFrom(vector, new double[vectors.size()]);
  }

  private void removeFrom(double[] vector, double[] coordinates) {
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < vectors.size(); i++) {
        double share = Vectors.dot(vector, vectors.get(i));
        coordinates[i] += share;
        Vectors.addScaled(vector, -share, vectors.get(i));
      }
    }
  }
}
