package ipt.invariant;

import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * M_k, the projection off the controls and the permuted controls, in small matrices alone. A vector
 * is held as its coordinates in Z and in Z_k.
 */
final class PairedProjection {
  /** The vector Z own + Z_k permuted. */
  record Combination(double[] own, double[] permuted) {
    static Combination inOwn(double[] coordinates) {
      return new Combination(coordinates, new double[coordinates.length]);
    }

    static Combination inPermuted(double[] coordinates) {
      return new Combination(new double[coordinates.length], coordinates);
    }

    double dot(Combination other) {
      return Vectors.dot(own, other.own) + Vectors.dot(permuted, other.permuted);
    }

    double[] joined() {
      return Matrices.flatten(new double[][] {own, permuted});
    }
  }

  private final double[][] cross;
  private final double[][] permutedGram;
  private final double[][] leftOver;
  private final double threshold;

  /** Takes Z'Z_k, and Z_k'Z_k or null where that is the identity, as it is without weights. */
  PairedProjection(double[][] cross, double[][] permutedGram, Work work) {
    this.cross = cross;
    this.permutedGram = permutedGram;
    double[][] columns = Matrices.transpose(cross);
    leftOver = new double[cross.length][cross.length];
    double longest = 1;
    for (int i = 0; i < cross.length; i++) {
      work.check();
      for (int j = 0; j <= i; j++) {
        double whole = permutedGram != null ? permutedGram[i][j] : i == j ? 1 : 0;
        leftOver[i][j] = whole - Vectors.dot(columns[i], columns[j]);
        leftOver[j][i] = leftOver[i][j];
        longest = Math.max(longest, whole);
      }
    }
    threshold = Directions.IN_SPAN * longest;
  }

  /** Returns a vector's products with the columns of Z and of Z_k. */
  Combination products(Combination vector) {
    double[] own = Matrices.times(cross, vector.permuted());
    Vectors.addScaled(own, 1, vector.own());
    double[] permuted = Matrices.transposeTimes(cross, vector.own());
    Vectors.addScaled(
        permuted,
        1,
        permutedGram == null ? vector.permuted() : Matrices.times(permutedGram, vector.permuted()));
    return new Combination(own, permuted);
  }

  /** Returns the map from v to M_k v. It gives exactly zero for a vector in the span. */
  UnaryOperator<Combination> off(TestedColumns hypothesis) {
    Directions outside = hypothesis.outside();
    double[][] gram = Arrays.stream(leftOver).map(double[]::clone).toArray(double[][]::new);
    for (double[] direction : outside.vectors()) {
      double[] overlap = Matrices.transposeTimes(cross, direction);
      for (int i = 0; i < gram.length; i++) {
        Vectors.addScaled(gram[i], overlap[i], overlap);
      }
    }
    PivotedCholesky solver = new PivotedCholesky(outside.removeFrom(gram), threshold);
    return vector -> {
      Combination products = products(vector);
      double[] onControls = outside.removeFrom(products.own().clone());
      double[] rightSide = products.permuted().clone();
      Vectors.addScaled(rightSide, -1, Matrices.transposeTimes(cross, onControls));
      double[] onPermuted = outside.removeFrom(solver.solve(outside.removeFrom(rightSide)));
      Vectors.addScaled(onControls, -1, outside.removeFrom(Matrices.times(cross, onPermuted)));
      Combination residual = new Combination(vector.own().clone(), vector.permuted().clone());
      Vectors.addScaled(residual.own(), -1, onControls);
      Vectors.addScaled(residual.permuted(), -1, onPermuted);
      return residual.dot(products) > Directions.IN_SPAN * vector.dot(products)
          ? residual
          : Combination.inOwn(new double[cross.length]);
    };
  }
}
