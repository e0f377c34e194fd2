package ipt.placebo;

import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** Probit and logit by Newton's method, on orthonormal columns. */
record BinaryChoice(Family family, double[][] basis, double[] outcome) {
  private static final int MOST_STEPS = 200;
  private static final int MOST_HALVINGS = 40;
  private static final double CONVERGED = 1e-9;

  /**
   * Under separation the steps never shrink and the curvature along them vanishes. It reaches this
   * while it is still far above rounding.
   */
  private static final double FLAT = 1e-12;

  /** Below this the normal distribution function is about to underflow. */
  private static final double FAR_TAIL = -35;

  /** The log-likelihood at some coefficients, and each row's index and two derivatives in it. */
  private record Point(
      double[] coefficients,
      double[] index,
      double logLikelihood,
      double[] slopes,
      double[] curvatures) {}

  /** Returns the maximum-likelihood coefficients, or none if the outcome is separated. */
  Optional<double[]> fit(Work work) {
    Point point = evaluate(new double[basis.length], work);
    for (int step = 0; step < MOST_STEPS; step++) {
      PivotedCholesky solver = new PivotedCholesky(information(point, work), FLAT);
      if (solver.rank() < basis.length) {
        break;
      }
      double[] direction = solver.solve(Matrices.times(basis, point.slopes));
      Point next = move(point, direction, work);
      if (isClose(point.index, next.index)) {
        return Optional.of(next.coefficients);
      }
      for (int halving = 0;
          halving < MOST_HALVINGS && next.logLikelihood < point.logLikelihood * (1 + 1e-12);
          halving++) {
        Vectors.scale(direction, 0.5);
        next = move(point, direction, work);
      }
      point = next;
    }
    return Optional.empty();
  }

  private static boolean isClose(double[] before, double[] after) {
    return IntStream.range(0, before.length)
        .allMatch(
            row -> Math.abs(after[row] - before[row]) <= CONVERGED * (1 + Math.abs(before[row])));
  }

  private double[][] information(Point point, Work work) {
    double[][] information = new double[basis.length][];
    for (int column = 0; column < basis.length; column++) {
      work.check();
      double[] weighted = basis[column].clone();
      Vectors.multiply(weighted, point.curvatures);
      information[column] = Matrices.times(basis, weighted);
    }
    return information;
  }

  private Point move(Point from, double[] direction, Work work) {
    double[] coefficients = from.coefficients.clone();
    Vectors.addScaled(coefficients, 1, direction);
    return evaluate(coefficients, work);
  }

  private Point evaluate(double[] coefficients, Work work) {
    double[] index = Matrices.transposeTimes(basis, coefficients);
    double[] slopes = new double[index.length];
    double[] curvatures = new double[index.length];
    double logLikelihood = 0;
    for (int row = 0; row < index.length; row++) {
      work.check();
      double sign = 2 * outcome[row] - 1;
      double z = sign * index[row];
      double logProbability = family == Family.LOGIT ? logLogistic(z) : logNormal(z);
      double slope =
          family == Family.LOGIT
              ? StrictMath.exp(logProbability - z)
              : StrictMath.exp(logNormalDensity(z) - logProbability);
      logLikelihood += logProbability;
      slopes[row] = sign * slope;
      curvatures[row] = slope * (family == Family.LOGIT ? 1 - slope : slope + z);
    }
    return new Point(coefficients, index, logLikelihood, slopes, curvatures);
  }

  private static double logLogistic(double z) {
    return Math.min(z, 0) - StrictMath.log1p(StrictMath.exp(-Math.abs(z)));
  }

  private static double logNormalDensity(double z) {
    return -(z * z + StrictMath.log(2 * Math.PI)) / 2;
  }

  private static double logNormal(double z) {
    if (z < FAR_TAIL) {
      double inverse = 1 / (z * z);
      double series = 1 - inverse * (1 - 3 * inverse * (1 - 5 * inverse * (1 - 7 * inverse)));
      return logNormalDensity(z) + StrictMath.log(series / -z);
    }
    double tail = Erf.erfc(Math.abs(z) / Math.sqrt(2)) / 2;
    return z < 0 ? StrictMath.log(tail) : StrictMath.log1p(-tail);
  }
}
