package ipt.cluster;

import ipt.inference.Target;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import java.util.List;

/**
 * One row's hypothesis in the coordinates of a {@link Frame}. A null b is measured as x = (b -
 * centre) / scale, and every score is linear in (1, x).
 *
 * @param targets the coefficients, of which only a joint test has several
 * @param estimate the ordinary estimate of a single coefficient
 * @param directions an orthonormal basis of the tested columns' residuals on the controls
 * @param shifts for each coefficient, what one unit of x takes from the outcome, in those
 *     directions; null with instruments, where it takes the frame's second response
 * @param centre for each coefficient, the null at which the outcome is the frame's first response
 * @param scale for each coefficient, the length of one unit of x
 * @param isJoint whether the row has no estimate and no interval
 */
record Claim(
    List<Target> targets,
    double estimate,
    double[][] directions,
    double[][] shifts,
    double[] centre,
    double[] scale,
    boolean isJoint) {
  private static final double TIES = 1e-10;

  /** Counts the tested columns. */
  int columns() {
    return directions.length;
  }

  boolean isInstrumented() {
    return shifts == null;
  }

  /** Tells whether the statistic is a quadratic form in several scores. */
  boolean isQuadratic() {
    return isJoint || columns() > 1;
  }

  /** Returns the distance in x within which a null ties with a draw. */
  double tolerance() {
    return TIES + 16 * Math.ulp(centre[0]) / scale[0];
  }

  /**
   * Returns the scores D'M(y - bD) of as many residuals as there are tested columns, from the given
   * one on, each as its coefficients on (1, x). The partial's first columns are the tested ones.
   */
  double[][] scores(DrawFit.Partial partial, int first) {
    double[][] scores = Matrices.zeros(columns(), 1 + centre.length);
    for (int i = 0; i < scores.length; i++) {
      double[] information = partial.information()[first + i];
      double[] responses = partial.withResponses()[first + i];
      double rounding = TIES * Math.sqrt(information[first + i]);
      scores[i][0] = responses[0];
      for (int j = 0; j < centre.length; j++) {
        scores[i][1 + j] = -(isInstrumented() ? responses[1] : Vectors.dot(shifts[j], information));
      }
      // A score that does not move with the null must not seem to, or its root would be noise.
      for (int j = 0; isInstrumented() && j < scores[i].length; j++) {
        scores[i][j] = Math.abs(scores[i][j]) <= rounding ? 0 : scores[i][j];
      }
    }
    return scores;
  }
}
