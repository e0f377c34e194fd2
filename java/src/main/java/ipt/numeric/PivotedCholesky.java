package ipt.numeric;

import java.util.Arrays;

/**
 * Solves consistent systems in a positive semidefinite matrix, leaving out the directions whose
 * pivot is below a threshold. EJML has no Cholesky factorisation that reveals rank.
 */
public final class PivotedCholesky {
  private final double[][] lower;
  private final int[] order;
  private final int rank;

  /** Factors a symmetric matrix, which is left unchanged. */
  public PivotedCholesky(double[][] matrix, double threshold) {
    int size = matrix.length;
    lower = Matrices.zeros(size, size);
    order = Vectors.sequence(size);
    double[] pivots = new double[size];
    for (int i = 0; i < size; i++) {
      pivots[i] = matrix[i][i];
    }
    int step = 0;
    for (; step < size; step++) {
      int best = step;
      for (int i = step + 1; i < size; i++) {
        if (pivots[order[i]] > pivots[order[best]]) {
          best = i;
        }
      }
      int chosen = order[best];
      if (!(pivots[chosen] > threshold)) {
        break;
      }
      order[best] = order[step];
      order[step] = chosen;
      eliminate(matrix[chosen], step, pivots);
    }
    rank = step;
  }

  private void eliminate(double[] column, int step, double[] pivots) {
    double[] pivotRow = lower[order[step]];
    pivotRow[step] = Math.sqrt(pivots[order[step]]);
    double inverse = 1 / pivotRow[step];
    for (int i = step + 1; i < order.length; i++) {
      int row = order[i];
      double entry = (column[row] - Vectors.dot(lower[row], pivotRow, 0, step)) * inverse;
      lower[row][step] = entry;
      pivots[row] -= entry * entry;
    }
  }

  public int rank() {
    return rank;
  }

  /** Returns an entry of L, whose rows are in the matrix's own order. */
  public double factor(int row, int step) {
    return lower[row][step];
  }

  /** Returns a solution that is zero in the directions left out. */
  public double[] solve(double[] rightSide) {
    return backSubstitute(whiten(rightSide));
  }

  /** Returns a vector, as long as the rank, whose squared length is v' A^+ v. */
  public double[] whiten(double[] vector) {
    double[] reduced = new double[rank];
    for (int i = 0; i < rank; i++) {
      double[] row = lower[order[i]];
      reduced[i] = (vector[order[i]] - Vectors.dot(row, reduced, 0, i)) / row[i];
    }
    return reduced;
  }

  /** Returns a basis, not orthogonal, of the vectors that the matrix sends to zero. */
  public double[][] nullSpace() {
    double[][] basis = new double[order.length - rank][];
    for (int i = 0; i < basis.length; i++) {
      int leftOut = order[rank + i];
      basis[i] = backSubstitute(Arrays.copyOf(lower[leftOut], rank));
      basis[i][leftOut] = -1;
    }
    return basis;
  }

  /** Finishes a solution from the whitened right side, which it overwrites. */
  public double[] backSubstitute(double[] reduced) {
    double[] solution = new double[order.length];
    for (int i = rank - 1; i >= 0; i--) {
      double[] row = lower[order[i]];
      double value = reduced[i] / row[i];
      solution[order[i]] = value;
      Vectors.addScaled(reduced, -value, row, 0, i);
    }
    return solution;
  }
}
