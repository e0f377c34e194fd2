package ipt.numeric;

import static org.apache.commons.math3.linear.MatrixUtils.createRealMatrix;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hand-written kernels beside Commons Math. */
class LinearAlgebraTest {
  private static double[][] normals(int arrays, int length, Rng rng) {
    return Stream.generate(() -> rng.normals(length)).limit(arrays).toArray(double[][]::new);
  }

  private static RealMatrix gram(double[][] columns) {
    return createRealMatrix(columns).multiply(createRealMatrix(columns).transpose());
  }

  private static void assertClose(RealMatrix expected, double[][] actual) {
    assertEquals(
        0,
        expected.subtract(createRealMatrix(actual)).getFrobeniusNorm(),
        1e-11 * expected.getFrobeniusNorm());
  }

  @Test
  void nearlyParallelVectorsFactorIntoAnOrthonormalBasis() {
    double[][] vectors = normals(4, 30, new Rng(1));
    Vectors.addScaled(vectors[2], 1e9, vectors[0]);
    RealMatrix given = createRealMatrix(vectors);
    double[][] upper = Orthonormal.factor(vectors);
    assertClose(gram(vectors), Matrices.identity(4));
    assertClose(given, Matrices.times(Matrices.transpose(upper), vectors));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 512, 513, 1025, 40_001})
  void tallKernelsGiveTheCrossProductsOnAnyThreads(int rows) {
    double[][] columns = normals(6, rows, new Rng(rows));
    columns[2] = columns[0].clone();
    columns[4] = new double[rows];
    RealMatrix expected = gram(columns);
    double[][] upper = TallQr.factor(columns, new Work(1));
    assertClose(expected, Matrices.times(Matrices.transpose(upper), upper));
    for (int i = 0; i < upper.length; i++) {
      assertTrue(upper[i][i] >= 0);
      assertEquals(0, Vectors.dot(upper[i], upper[i], 0, i));
    }
    assertArrayEquals(upper, TallQr.factor(columns, new Work(3)));
    assertClose(expected, CrossProducts.of(columns, new Work(1)));
    assertArrayEquals(
        CrossProducts.of(columns, new Work(1)), CrossProducts.of(columns, new Work(3)));
  }

  @Test
  void theQrSeesADifferenceThatCrossProductsWouldLose() {
    double[][] upper = TallQr.factor(new double[][] {{1, 1e-9, 0}, {1, 0, 1e-9}}, new Work(1));
    assertEquals(Math.sqrt(2) * 1e-9, upper[1][1], 1e-20);
  }

  @Property(seed = "1", tries = 50)
  void choleskyFindsTheRankAndSolvesSingularSystems(@ForAll long seed) {
    Rng rng = new Rng(seed);
    int rank = 1 + rng.nextInt(6);
    double[][] matrix = gram(normals(rank + 1 + rng.nextInt(4), rank, rng)).getData();
    double[] rightSide = Matrices.times(matrix, rng.normals(matrix.length));
    PivotedCholesky factor = new PivotedCholesky(matrix, 1e-10);
    assertEquals(rank, factor.rank());
    assertArrayEquals(rightSide, Matrices.times(matrix, factor.solve(rightSide)), 1e-9);
  }

  @Property(seed = "1", tries = 50)
  void productsAndInversesAreThePeers(@ForAll long seed) {
    Rng rng = new Rng(seed);
    int size = 1 + rng.nextInt(9);
    double[][] left = normals(3, size, rng);
    double[][] right = normals(size, 20, rng);
    assertClose(
        createRealMatrix(left).multiply(createRealMatrix(right)), Matrices.times(left, right));
    double[][] upper = TallQr.factor(right, new Work(1));
    assertClose(MatrixUtils.inverse(createRealMatrix(upper)), Matrices.invertUpper(upper, size));
    assertArrayEquals(right, Matrices.unflatten(Matrices.flatten(right), size));

    double[] expected = Vectors.filled(20, 7);
    System.arraycopy(Matrices.transposeTimes(right, left[0]), 3, expected, 3, 14);
    double[] combined = Vectors.filled(20, 7);
    Vectors.combine(combined, left[0], right, 3, 17);
    assertArrayEquals(expected, combined, 1e-12);
  }
}
