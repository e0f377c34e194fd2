package ipt.cluster;

import ipt.cluster.DrawFit.Partial;
import ipt.group.Draws;
import ipt.group.StratifiedDraws;
import ipt.inference.Alternative;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The permutation test. A draw gives each cell the regressors and weight of another. With r the
 * residual of a design's D on both designs' controls, and e that of y on all their columns, t is
 * r'W(y - bD) over the norm of the cluster sums of w r e. The draw counts if the moved design's t
 * is as extreme as the own design's.
 */
final class ClusterMoves {
  private static final int CHUNK = 32;
  private static final int MANY_ROWS = 200_000;
  private static final int MANY_ROWS_TO_ABSORB = 10_000;

  private final Frame frame;
  private final Strata strata;
  private final RowMatching matching;
  private final MovedDesign.Shared shared;
  private final int clusterCount;
  private final List<GroupedProducts> dimensions;
  private final boolean absorbsAnew;

  ClusterMoves(Frame frame, Strata strata, RowMatching matching, Work work) {
    this.frame = frame;
    this.strata = strata;
    this.matching = matching;
    ClusterSums clusters = ClusterSums.of(matching.design(), frame.rows());
    clusterCount = clusters.size();
    dimensions = Arrays.stream(clusters.codes()).map(GroupedProducts::of).toList();
    double width = 2.0 * frame.columns().length;
    Limits.requireMemory(
        Double.BYTES
            * width
            * (work.threads() + 1)
            * (frame.rows() + 2.0 * clusters.size() + 4 * width),
        "Permuting "
            + Text.count(frame.rows(), "row")
            + " of "
            + Text.count(frame.regressors(), "column"));
    shared = MovedDesign.Shared.of(frame, matching, work);
    absorbsAnew = frame.rows() > MANY_ROWS_TO_ABSORB && movedLevels() > HalfEffects.MOST_LEVELS;
  }

  RowMatching matching() {
    return matching;
  }

  /** Tells whether draws cost so much that fewer are made. */
  boolean areCostly() {
    return frame.rows() > MANY_ROWS || absorbsAnew;
  }

  /** Tells whether each draw must absorb hundreds of moved effects from many rows. */
  boolean absorbAnew() {
    return absorbsAnew;
  }

  private long movedLevels() {
    StratifiedDraws group = strata.group(0);
    Draws one = Draws.of(group.order(), 1, Randomizations.FIXED_STREAM);
    if (one.count() == 0) {
      return 0;
    }
    MovedDesign design = new MovedDesign(shared);
    design.move(group.draw(one.choices(0)));
    return design.movedLevels();
  }

  /** Returns the tested directions of the own design, then those of the moved one. */
  private double[][][] directions(List<Claim> claims) {
    int count = frame.regressors();
    return claims.stream()
        .map(
            claim ->
                Stream.of(0, count)
                    .map(before -> Matrices.padded(claim.directions(), before, count - before))
                    .flatMap(Arrays::stream)
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  /**
   * What a fixed set of permutations showed about a claim.
   *
   * @param idle the share that left its column as it was, or could not estimate it
   * @param kept the share of its information that their rows held, on average
   */
  record Probe(double idle, double kept) {}

  List<Probe> probe(List<Claim> claims, int merges, int most, long stream, Work work) {
    StratifiedDraws group = strata.group(merges);
    Draws probes = Draws.of(group.order(), most, stream).withIdentity();
    double[][][] directions = directions(claims);
    List<double[]> information =
        claims.stream().map(frame::residuals).map(Frame::information).toList();
    double[][] idle = new double[claims.size()][probes.count()];
    double[][] kept = new double[claims.size()][probes.count()];
    work.begin("Choosing a method", probes.count());
    probes.forEach(
        CHUNK / 4,
        work,
        () -> {
          MovedDesign design = new MovedDesign(shared);
          return (draw, choices) -> {
            design.move(group.draw(choices));
            DrawFit both = design.regress(false, null, work);
            for (int c = 0; c < directions.length; c++) {
              Claim claim = claims.get(c);
              Partial partial = both.partial(directions[c]);
              boolean isIdle =
                  partial.trace(0, claim.columns()) < DrawFit.NO_INFORMATION
                      || coincide(partial)
                      || (claim.isInstrumented() && design.leaves(frame.termColumns(claim)[0]));
              idle[c][draw] = isIdle ? 1 : 0;
              kept[c][draw] = design.sumMatched(information.get(c));
            }
          };
        });
    return work.serial()
        .map(
            claims.size(),
            c ->
                new Probe(
                    Vectors.sum(idle[c]) / probes.count(), Vectors.sum(kept[c]) / probes.count()));
  }

  /** Tells whether the two designs' residuals are the same columns. */
  private static boolean coincide(Partial partial) {
    double[][] information = partial.information();
    int columns = information.length / 2;
    double distance = partial.trace(0, 2 * columns);
    for (int i = 0; i < columns; i++) {
      distance -= 2 * information[i][columns + i];
    }
    return distance < 1e-12 * partial.trace(0, 2 * columns);
  }

  List<Verdicts.Tally> test(
      List<Claim> claims,
      int merges,
      Alternative side,
      boolean studentize,
      int most,
      long seed,
      Work work) {
    StratifiedDraws group = strata.group(merges);
    Draws draws = Draws.of(group.order(), most, seed);
    double[][][] directions = directions(claims);
    List<Verdicts> verdicts = Verdicts.of(claims, draws);
    work.begin("Permuting", draws.count());
    draws.forEach(
        CHUNK,
        work,
        () -> {
          MovedDesign design = new MovedDesign(shared);
          ScoreSums sums = studentize ? new ScoreSums(frame, dimensions, clusterCount) : null;
          Ratio[] ofOwn = new Ratio[directions.length];
          Partial[] partials = new Partial[directions.length];
          return (draw, choices) -> {
            design.move(group.draw(choices));
            DrawFit both = design.regress(false, sums, work);
            for (int c = 0; c < directions.length; c++) {
              partials[c] = both.partial(directions[c]);
              ofOwn[c] = Ratio.of(claims.get(c), partials[c], 0, sums);
            }
            DrawFit reweighted = design.weightsMove() ? design.regress(true, sums, work) : null;
            for (int c = 0; c < directions.length; c++) {
              Claim claim = claims.get(c);
              Partial moved = reweighted == null ? partials[c] : reweighted.partial(directions[c]);
              if (reweighted != null || !coincide(moved)) {
                Ratio.of(claim, moved, claim.columns(), sums)
                    .compare(ofOwn[c], claim, side, verdicts.get(c), draw);
              }
            }
          };
        });
    return work.map(claims.size(), c -> verdicts.get(c).tally());
  }
}
