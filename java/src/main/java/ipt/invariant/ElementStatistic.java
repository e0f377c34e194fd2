package ipt.invariant;

import ipt.numeric.Matrices;
import ipt.numeric.Vectors;

/** One element's a_k or b_k at every null, as a function of the null's distance x. */
sealed interface ElementStatistic {
  /** Values that differ by less than this share of their greatest possible size are tied. */
  double TIE = 1e-11;

  /** The kinds of statistic. Their names, and the order of their numbers, are saved in results. */
  enum Form {
    LINE,
    STUDENTIZED,
    JOINT;

    ElementStatistic read(double[] saved, double[][] metric) {
      return switch (this) {
        case LINE -> new Absolute(saved[0], saved[1]);
        case STUDENTIZED ->
            new Ratio(new Absolute(saved[0], saved[1]), saved[2], saved[3], saved[4]);
        case JOINT -> new Length(Matrices.unflatten(saved, metric.length), metric);
      };
    }
  }

  double at(double[] x);

  /** Returns the distance at which it is least, where the null is one number. */
  double root();

  double[] numbers();

  /** The absolute value of a line. */
  record Absolute(double slope, double intercept) implements ElementStatistic {
    @Override
    public double at(double[] x) {
      return Math.abs(slope * x[0] + intercept);
    }

    Absolute plus(double factor, Absolute other) {
      return new Absolute(slope + factor * other.slope, intercept + factor * other.intercept);
    }

    @Override
    public double root() {
      return -intercept / slope;
    }

    @Override
    public double[] numbers() {
      return new double[] {slope, intercept};
    }
  }

  /** A line over the root of the variance square x^2 + 2 cross x + constant. */
  record Ratio(Absolute score, double square, double cross, double constant)
      implements ElementStatistic {
    @Override
    public double at(double[] x) {
      double squares = square * x[0] * x[0] + constant;
      double variance = squares + 2 * cross * x[0];
      return variance > 1e-14 * squares ? score.at(x) / Math.sqrt(variance) : 0;
    }

    @Override
    public double root() {
      return score.root();
    }

    @Override
    public double[] numbers() {
      return new double[] {score.slope, score.intercept, square, cross, constant};
    }
  }

  /**
   * The length of a vector of scores.
   *
   * @param scores for each tested direction, its slopes and then its intercept
   * @param metric the tested columns in those directions, which gives the scores their units
   */
  record Length(double[][] scores, double[][] metric) implements ElementStatistic {
    @Override
    public double at(double[] x) {
      double[] values = new double[scores.length];
      for (int l = 0; l < values.length; l++) {
        values[l] = scores[l][x.length] + Vectors.dot(x, scores[l]);
      }
      return Vectors.norm(Matrices.transposeTimes(metric, values));
    }

    @Override
    public double root() {
      double[][] line = Matrices.times(Matrices.transpose(scores), metric);
      return -Vectors.dot(line[0], line[1]) / Vectors.dot(line[0], line[0]);
    }

    @Override
    public double[] numbers() {
      return Matrices.flatten(scores);
    }
  }
}
