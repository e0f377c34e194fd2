package ipt.residual;

import ipt.inference.Combination;
import ipt.numeric.Vectors;

/**
 * The estimate of one hypothesis, whose error is w'ε.
 *
 * @param hypothesis a'β = a0; null in a restored curve, which answers for any a0
 * @param estimate the estimate of a'β
 * @param vector w
 * @param squaredLength w'w
 * @param scale the length of w times that of the residuals, which no draw exceeds
 */
record LinearEstimate(
    Combination hypothesis, double estimate, double[] vector, double squaredLength, double scale) {
  static LinearEstimate of(
      Combination hypothesis, double estimate, double[] vector, double residualNorm) {
    double squaredLength = Vectors.dot(vector, vector);
    return new LinearEstimate(
        hypothesis, estimate, vector, squaredLength, Math.sqrt(squaredLength) * residualNorm);
  }
}
