package ipt.residual;

import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Inversion;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The p-value of the reflection test at every null. The series is cut after the smallest restricted
 * residuals, so each null has its own clusters and its own sign test.
 */
final class ReflectionCurve implements PValueCurve {
  static final String KIND = "reflection";

  private final LinearEstimate statistic;
  private final double[] residuals;
  private final int segments;
  private final Draws draws;
  private final Alternative alternative;
  private final Work work;
  private final double[] crossTotals;
  private final double[] squareTotals;

  /** Takes w and the unrestricted residuals in time order. */
  ReflectionCurve(
      LinearEstimate statistic,
      double[] residuals,
      int segments,
      Draws draws,
      Alternative alternative,
      Work work) {
    this.statistic = statistic;
    this.residuals = residuals;
    this.segments = segments;
    this.draws = draws;
    this.alternative = alternative;
    this.work = work.quiet();
    double[] vector = statistic.vector();
    crossTotals = new double[residuals.length + 1];
    squareTotals = new double[residuals.length + 1];
    for (int row = 0; row < residuals.length; row++) {
      crossTotals[row + 1] = crossTotals[row] + vector[row] * residuals[row];
      squareTotals[row + 1] = squareTotals[row] + vector[row] * vector[row];
    }
  }

  static ReflectionCurve restore(Bundle saved) {
    return new ReflectionCurve(
        LinearEstimate.of(
            null,
            saved.number("estimate"),
            saved.doubles("vector"),
            Vectors.norm(saved.doubles("residuals"))),
        saved.doubles("residuals"),
        saved.integer("segments"),
        new Draws(
            saved.flag("enumerated") ? saved.integer("draws") : Double.POSITIVE_INFINITY,
            saved.integer("draws"),
            Long.parseLong(saved.text("seed")),
            true),
        Alternative.valueOf(saved.text("alternative")),
        new Work(1));
  }

  @Override
  public Bundle save() {
    return new Bundle()
        .put("kind", KIND)
        .put("estimate", statistic.estimate())
        .put("vector", statistic.vector())
        .put("residuals", residuals)
        .putInts("segments", segments)
        .putInts("draws", draws.count())
        .putFlags("enumerated", draws.isEnumerated())
        .put("seed", Long.toString(draws.seed()))
        .put("alternative", alternative.name());
  }

  /** Returns, in order, the rows with the smallest restricted residuals; the earlier on a tie. */
  int[] cuts(double nullValue) {
    double step = (statistic.estimate() - nullValue) / statistic.squaredLength();
    double[] vector = statistic.vector();
    int[] rows = new int[segments + 1];
    double[] sizes = new double[segments + 1];
    for (int row = 0; row < residuals.length; row++) {
      double size = Math.abs(residuals[row] + step * vector[row]);
      if (row <= segments || size < sizes[segments]) {
        int at = Math.min(row, segments);
        for (; at > 0 && size < sizes[at - 1]; at--) {
          sizes[at] = sizes[at - 1];
          rows[at] = rows[at - 1];
        }
        sizes[at] = size;
        rows[at] = row;
      }
    }
    Arrays.sort(rows);
    return rows;
  }

  static boolean isConclusive(int[] cuts) {
    return IntStream.range(1, cuts.length).allMatch(i -> cuts[i] > cuts[i - 1] + 1);
  }

  /** Returns the sign test on the pieces that these cuts make; the last may be empty. */
  CrossingCurve signTest(int[] cuts) {
    double[][] crossSums = new double[1][cuts.length + 1];
    double[][] squareSums = new double[1][cuts.length + 1];
    int from = 0;
    for (int piece = 0; piece <= cuts.length; piece++) {
      int to = piece < cuts.length ? cuts[piece] + 1 : residuals.length;
      crossSums[0][piece] = crossTotals[to] - crossTotals[from];
      squareSums[0][piece] = squareTotals[to] - squareTotals[from];
      from = to;
    }
    return DrawProducts.ofSigns(draws, crossSums, squareSums, work)
        .curve(0, statistic, alternative);
  }

  @Override
  public double pValue(double... nullValue) {
    return signTest(cuts(nullValue[0])).pValue(nullValue);
  }

  @Override
  public Interval interval(Level level) {
    return Inversion.search(
        new LastSignTest(),
        statistic.estimate(),
        2 * statistic.scale() / Math.sqrt(residuals.length),
        level);
  }

  /** The p-value for a search, whose neighbouring nulls mostly share their cuts. */
  private final class LastSignTest implements DoubleUnaryOperator {
    private int[] lastCuts;
    private CrossingCurve last;

    @Override
    public double applyAsDouble(double nullValue) {
      work.check();
      int[] cuts = cuts(nullValue);
      if (!Arrays.equals(cuts, lastCuts)) {
        lastCuts = cuts;
        last = signTest(cuts);
      }
      return last.pValue(nullValue);
    }
  }
}
