package ipt.wild;

import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.runtime.Work;

/** The bootstrap's vectors of weights: all of them if there are few enough, and else a sample. */
record Multipliers(double[] points, int clusters, Draws draws) {
  private static final int LARGEST_CHUNK = 512;
  private static final int CHUNK_WEIGHTS = 1 << 18;

  static Multipliers of(Distribution distribution, int clusters, int most, long seed) {
    double[] points = distribution.points();
    double all = Math.rint(StrictMath.pow(points.length, clusters));
    return new Multipliers(points, clusters, Draws.of(all, most, seed).withIdentity());
  }

  /** Receives the weights of one draw, in an array that the next draw overwrites. */
  interface Visitor {
    void accept(int draw, double[] weights);
  }

  int count() {
    return draws.count();
  }

  boolean isEnumerated() {
    return draws.isEnumerated();
  }

  /** The vectors with one weight for all clusters give back the observed statistic or minus it. */
  double smallestPValue(Alternative alternative) {
    double ties = points.length / (alternative == Alternative.TWO_SIDED ? 1.0 : 2.0);
    return (isEnumerated() ? ties : 1) / draws.total();
  }

  /** Visits every draw, on all threads. */
  void forEach(Visitor visitor, Work work) {
    draws.forEach(
        Math.max(1, Math.min(LARGEST_CHUNK, CHUNK_WEIGHTS / clusters)),
        work,
        () -> {
          double[] weights = new double[clusters];
          return (draw, choices) -> {
            choices.pick(points, weights);
            visitor.accept(draw, weights);
          };
        });
  }
}
