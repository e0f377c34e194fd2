package ipt.residual;

import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.Crossings;
import ipt.numeric.Vectors;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/**
 * What each draw G makes of each hypothesis, as {@code [hypothesis][draw]}.
 *
 * @param draws the draws
 * @param onResiduals w'Ge
 * @param onItself w'Gw, or nothing if it was not asked for
 */
record DrawProducts(Draws draws, double[][] onResiduals, double[][] onItself) {
  private static final int CHUNK_COST = 1 << 18;
  private static final int LEAST_CHUNK = 8;

  /** Differences below this share of the statistic's scale are rounding. */
  private static final double ROUNDING = 1e-10;

  private static final int ULPS_OF_ESTIMATE = 16;

  /** Computes the products for every statistic's w, from the same draws. */
  static DrawProducts of(
      Draws draws,
      Transformations group,
      List<LinearEstimate> statistics,
      double[] residuals,
      boolean withItself,
      Work work) {
    int count = draws.count();
    double[][] vectors = statistics.stream().map(LinearEstimate::vector).toArray(double[][]::new);
    Limits.requireMemory(
        Double.BYTES
            * (3.0 * vectors.length * count + (3.0 * vectors.length + 3) * residuals.length),
        "Testing "
            + Text.count(vectors.length, "term")
            + " with "
            + Text.count(count)
            + " `draws`");
    if (!group.permutes()) {
      double[][] crossSums = new double[vectors.length][];
      double[][] squareSums = new double[withItself ? vectors.length : 0][];
      Arrays.setAll(crossSums, h -> group.clusterSums().of(vectors[h], residuals));
      Arrays.setAll(squareSums, h -> group.clusterSums().of(vectors[h], vectors[h]));
      return ofSigns(draws, crossSums, squareSums, work);
    }
    DrawProducts products = allocate(draws, vectors.length, withItself ? vectors.length : 0);
    inChunks(
        draws,
        (long) residuals.length * vectors.length,
        work,
        (from, to) -> {
          Transformations.Element element = group.new Element(residuals.length);
          double[] moved = new double[withItself ? 0 : residuals.length];
          double[] pair = new double[2];
          for (int draw = from; draw < to; draw++) {
            work.check();
            element.draw(draws.choices(draw));
            if (withItself) {
              for (int h = 0; h < vectors.length; h++) {
                work.check();
                element.multiply(vectors[h], residuals, pair);
                products.onResiduals[h][draw] = pair[0];
                products.onItself[h][draw] = pair[1];
              }
            } else {
              element.apply(residuals, moved);
              dots(vectors, moved, products.onResiduals, draw);
            }
          }
        });
    return products;
  }

  /** Computes the products of a sign test from each cluster's sums of w·e and of w·w. */
  static DrawProducts ofSigns(Draws draws, double[][] crossSums, double[][] squareSums, Work work) {
    DrawProducts products = allocate(draws, crossSums.length, squareSums.length);
    int clusters = crossSums[0].length;
    inChunks(
        draws,
        (long) clusters * crossSums.length,
        work,
        (from, to) -> {
          double[] signs = new double[clusters];
          for (int draw = from; draw < to; draw++) {
            work.check();
            draws.choices(draw).flip(signs);
            dots(crossSums, signs, products.onResiduals, draw);
            dots(squareSums, signs, products.onItself, draw);
          }
        });
    return products;
  }

  /**
   * Returns one hypothesis's curve. At the null b, least squares leaves e + (estimate - b) w / w'w.
   * Without w'Gw the draws do not move with the null, and none of them is the statistic.
   */
  CrossingCurve curve(int hypothesis, LinearEstimate statistic, Alternative side) {
    boolean moves = onItself.length > 0;
    double[] products = onResiduals[hypothesis];
    double[] crossings = new double[products.length];
    int count = 0;
    for (int draw = 0; draw < products.length; draw++) {
      double slope = moves ? 1 - onItself[hypothesis][draw] / statistic.squaredLength() : 1;
      if (slope > ROUNDING) {
        crossings[count++] = statistic.estimate() - products[draw] / slope;
      }
    }
    double noise = ROUNDING * statistic.scale();
    // Draws that are all zero say nothing of the errors' spread, so they all count as ties.
    boolean flat = Arrays.stream(products).allMatch(value -> Math.abs(value) <= noise);
    return new CrossingCurve(
        new Crossings(
            Arrays.copyOf(crossings, flat ? 0 : count),
            moves ? draws.total() : draws.count() + 1,
            noise + ULPS_OF_ESTIMATE * Math.ulp(statistic.estimate())),
        side);
  }

  private static DrawProducts allocate(Draws draws, int onResiduals, int onItself) {
    int count = draws.count();
    return new DrawProducts(draws, new double[onResiduals][count], new double[onItself][count]);
  }

  private static void dots(double[][] vectors, double[] other, double[][] products, int draw) {
    for (int h = 0; h < vectors.length; h++) {
      products[h][draw] = Vectors.dot(vectors[h], other);
    }
  }

  /** Each draw has its own random stream, so the width of a chunk changes no number. */
  private static void inChunks(Draws draws, long costOfDraw, Work work, Work.RangeTask task) {
    work.begin("Transforming residuals", draws.count());
    draws.forRanges((int) Math.max(LEAST_CHUNK, CHUNK_COST / costOfDraw), work, task);
  }
}
