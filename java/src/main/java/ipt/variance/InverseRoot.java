package ipt.variance;

import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/** The symmetric root of the Moore-Penrose inverse of a matrix whose eigenvalues are around 1. */
final class InverseRoot {
  private static final double ZERO = 1e-11;
  private static final double ROUNDING = 1e-14;

  private final double[][] vectors;
  private final double[] factors;

  /** Runs the two halves of EJML's eigendecomposition by hand, so that they can be interrupted. */
  InverseRoot(double[][] matrix, Work work) {
    int size = matrix.length;
    DMatrixRMaj shifted = new DMatrixRMaj(matrix);
    // Convergence is judged against the diagonal, so the eigenvalues are moved away from zero.
    for (int i = 0; i < size; i++) {
      shifted.add(i, i, 1);
    }
    var tridiagonal =
        new TridiagonalDecompositionHouseholder_DDRM() {
          @Override
          public void householderSymmetric(int row, double gamma) {
            work.check();
            super.householderSymmetric(row, gamma);
          }
        };
    tridiagonal.decompose(shifted);
    double[] diagonal = new double[size];
    double[] beside = new double[size];
    tridiagonal.getDiagonal(diagonal, beside);
    var steps =
        new SymmetricQREigenHelper_DDRM() {
          @Override
          public void incrementSteps() {
            work.check();
            super.incrementSteps();
          }
        };
    DMatrixRMaj rotation = tridiagonal.getQ(null, true);
    steps.init(diagonal, beside, size);
    steps.setQ(rotation);
    var iteration = new SymmetricQrAlgorithm_DDRM(steps);
    // The shortcut for 2 x 2 blocks would not rotate the eigenvectors.
    iteration.setFastEigenvalues(false);
    if (!iteration.process(size, null, null)) {
      throw new IptException(
          Estimator.CR2.argument()
              + " could not adjust a cluster's residuals accurately. Choose \"cr3\".");
    }
    double[] values = new double[size];
    Arrays.setAll(values, i -> iteration.getEigenvalue(i) - 1);
    double floor = Math.max(ZERO, ROUNDING * Arrays.stream(values).max().orElseThrow());
    int[] kept = IntStream.range(0, size).filter(i -> values[i] > floor).toArray();
    vectors = new double[size][kept.length];
    factors = new double[kept.length];
    for (int k = 0; k < kept.length; k++) {
      factors[k] = 1 / Math.sqrt(values[kept[k]]);
      for (int i = 0; i < size; i++) {
        vectors[i][k] = rotation.get(kept[k], i);
      }
    }
  }

  /** Returns a vector's coordinates in an orthonormal basis of the matrix's range. */
  double[] coordinates(double[] vector) {
    return Matrices.transposeTimes(vectors, vector);
  }

  double[] times(double[] vector) {
    double[] scaled = coordinates(vector);
    Vectors.multiply(scaled, factors);
    return Matrices.times(vectors, scaled);
  }
}
