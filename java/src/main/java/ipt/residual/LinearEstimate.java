package ipt.residual;

import ipt.numeric.Vectors;

/**
 * The estimate of one hypothesis, whose error is w'ε.
 *
 * @param estimate the estimate of a'β
 * @param vector w
 * @param squaredLength w'w
 * @param scale the length of w times that of the residuals, which no draw exceeds
 */
record LinearEstimate(double estimate, double[] vector, double squaredLength, double scale) {
  static LinearEstimate of(double estimate, double[] vector, double residualNorm) {
    double squaredLength = Vectors.dot(vector, vector);
    return new LinearEstimate(
        estimate, vector, squaredLength, Math.sqrt(squaredLength) * residualNorm);
  }
}
