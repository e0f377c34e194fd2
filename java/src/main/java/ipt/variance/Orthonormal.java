package ipt.variance;

import ipt.numeric.Vectors;
import java.util.ArrayList;
import java.util.List;

/** A growing orthonormal basis, by Gram-Schmidt run twice. */
final class Orthonormal {
  private final List<double[]> vectors = new ArrayList<>();

  /**
   * Adds what is new in a vector, if that is more than the given share of it. It is overwritten.
   */
  void add(double[] vector, double leastShare) {
    double before = Vectors.norm(vector);
    removeFrom(vector);
    double after = Vectors.norm(vector);
    if (after > leastShare * before) {
      Vectors.scale(vector, 1 / after);
      vectors.add(vector);
    }
  }

  /** Projects a vector off the basis, in place. */
  void removeFrom(double[] vector) {
    for (int pass = 0; pass < 2; pass++) {
      for (double[] direction : vectors) {
        Vectors.addScaled(vector, -Vectors.dot(vector, direction), direction);
      }
    }
  }

  List<double[]> vectors() {
    return vectors;
  }
}
