package ipt.cluster;

import ipt.cluster.DrawFit.Partial;
import ipt.design.Factor;
import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.Line;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The sign test. A draw splits the units into halves A and B and fits the model in each. With
 * scores T = D'M(y - bD), it counts if T_A T_B &lt;= 0, which puts the null between the halves'
 * estimates, or if a half cannot estimate the term.
 */
final class Signs {
  private static final int PROBES = 4096;
  private static final int WITNESSES = 192;
  private static final int WITNESS_UNITS = 5;
  private static final int CHUNK = 256;

  private final UnitProducts products;
  private final HalfSums sums;
  private final int unitCount;
  private final int length;

  Signs(Frame frame, Factor units, HalfEffects effects, Work work) {
    products = new UnitProducts(frame, units, effects, work);
    sums = HalfSums.of(products.packed());
    unitCount = products.packed().length;
    length = products.packed()[0].length;
  }

  /** Receives the regressions in the half whose signs are kept and in the other. */
  private interface Split {
    void visit(int draw, DrawFit kept, DrawFit flipped);
  }

  private void forEach(Draws draws, Predicate<double[]> skips, Work work, Split split) {
    draws.forEach(
        CHUNK,
        work,
        () -> {
          double[] signs = new double[unitCount];
          double[] kept = new double[length];
          double[] flipped = new double[length];
          return (draw, choices) -> {
            choices.flip(signs);
            if (!skips.test(signs)) {
              sums.sum(signs, kept, flipped);
              split.visit(draw, products.regression(kept), products.regression(flipped));
            }
          };
        });
  }

  private double[][][] directions(List<Claim> claims) {
    return claims.stream()
        .map(claim -> Matrices.padded(claim.directions(), products.dummies(), 0))
        .toArray(double[][][]::new);
  }

  /** Returns, for each claim, the share of a fixed set of splits in which a half is blind. */
  double[] blindShares(List<Claim> claims, long stream, Work work) {
    Draws probes = Draws.ofSigns(unitCount, PROBES, stream).withIdentity();
    double[][][] directions = directions(claims);
    AtomicIntegerArray blind = new AtomicIntegerArray(claims.size());
    work.begin("Choosing a method", probes.count());
    List<int[]> witnesses = witnesses(claims, directions, new Rng(stream), work);
    forEach(
        probes,
        signs -> holdsOne(witnesses, signs, 1) && holdsOne(witnesses, signs, -1),
        work,
        (draw, kept, flipped) -> {
          for (int c = 0; c < directions.length; c++) {
            if (cannotSee(kept, claims.get(c), directions[c])
                || cannotSee(flipped, claims.get(c), directions[c])) {
              blind.incrementAndGet(c);
            }
          }
        });
    double[] shares = new double[claims.size()];
    Arrays.setAll(shares, c -> (double) blind.get(c) / probes.count());
    return shares;
  }

  /**
   * Finds small sets of units that can estimate every claim. More units never know less, so a half
   * that holds such a set needs no fit.
   */
  private List<int[]> witnesses(List<Claim> claims, double[][][] directions, Rng rng, Work work) {
    List<int[]> witnesses = new ArrayList<>();
    for (int tried = 0; tried < WITNESSES && unitCount > 2 * WITNESS_UNITS; tried++) {
      work.check();
      int[] units =
          IntStream.generate(() -> rng.nextInt(unitCount))
              .distinct()
              .limit(WITNESS_UNITS)
              .toArray();
      double[] sum = new double[length];
      Arrays.stream(units).forEach(unit -> Vectors.addScaled(sum, 1, products.packed()[unit]));
      DrawFit few = products.regression(sum);
      if (IntStream.range(0, directions.length)
          .noneMatch(c -> cannotSee(few, claims.get(c), directions[c]))) {
        witnesses.add(units);
      }
    }
    return witnesses;
  }

  private static boolean holdsOne(List<int[]> witnesses, double[] signs, int half) {
    for (int[] units : witnesses) {
      double sum = 0;
      for (int unit : units) {
        sum += signs[unit];
      }
      if (sum == half * units.length) {
        return true;
      }
    }
    return false;
  }

  private static boolean cannotSee(DrawFit half, Claim claim, double[][] directions) {
    Partial partial = half.partial(directions);
    if (partial.isBlind() || !claim.isInstrumented()) {
      return partial.isBlind();
    }
    double[] explained =
        new PivotedCholesky(partial.information(), DrawFit.NO_INFORMATION)
            .whiten(Matrices.transpose(partial.withResponses())[1]);
    double needed = DrawFit.NO_INFORMATION - Vectors.dot(explained, explained);
    return needed > 0 && half.residualSquares(1) < needed;
  }

  List<Verdicts.Tally> test(List<Claim> claims, Alternative side, int most, long seed, Work work) {
    Draws draws = Draws.ofSigns(unitCount, most, seed);
    double[][][] directions = directions(claims);
    List<Verdicts> verdicts = Verdicts.of(claims, draws);
    work.begin("Flipping signs", draws.count());
    forEach(
        draws,
        signs -> false,
        work,
        (draw, kept, flipped) -> {
          for (int c = 0; c < directions.length; c++) {
            Claim claim = claims.get(c);
            Partial a = kept.partial(directions[c]);
            Partial b = flipped.partial(directions[c]);
            if (a.isBlind() || b.isBlind()) {
              continue;
            }
            if (claim.isQuadratic()) {
              putJoint(verdicts.get(c), draw, claim, a, b);
            } else {
              verdicts.get(c).put(draw, counts(claim.scores(a, 0)[0], claim.scores(b, 0)[0], side));
            }
          }
        });
    return work.map(claims.size(), c -> verdicts.get(c).tally());
  }

  private static ConfidenceSet counts(double[] kept, double[] flipped, Alternative side) {
    Line b = new Line(flipped[0], flipped[1]);
    if (side != Alternative.TWO_SIDED) {
      return Line.ZERO.asExtremeAs(b, side, 0);
    }
    return kept[1] * flipped[1] > 0
        ? ConfidenceSet.between(-kept[0] / kept[1], -flipped[0] / flipped[1])
        : new Line(kept[0], kept[1]).opposes(b);
  }

  /** T_A' H^+ T_B is not positive where T_A - T_B is at least as long as T_A + T_B. */
  private static void putJoint(Verdicts verdicts, int draw, Claim claim, Partial a, Partial b) {
    double[][] sum = claim.scores(a, 0);
    double[][] difference = claim.scores(a, 0);
    double[][] flipped = claim.scores(b, 0);
    CrossProducts.add(sum, 1, flipped);
    CrossProducts.add(difference, -1, flipped);
    CrossProducts.add(a.information(), 1, b.information());
    PivotedCholesky information = new PivotedCholesky(a.information(), DrawFit.NO_INFORMATION);
    verdicts.put(
        draw,
        Matrices.gram(DrawFit.whiten(information, difference), sum[0].length),
        Matrices.gram(DrawFit.whiten(information, sum), sum[0].length));
  }
}
