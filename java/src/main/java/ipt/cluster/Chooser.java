package ipt.cluster;

import ipt.cluster.ClusterMoves.Probe;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses each claim's method. It sees the regressors and ids alone, through a fixed set of draws,
 * so the method that it picks keeps its guarantee.
 */
final class Chooser {
  private static final double MOST_BLIND = 4.0 / 4096;
  private static final double MANY_UNITS = 500;
  private static final double ENOUGH_UNITS_IF_SLOW = 50;
  private static final double IDLE_WITHIN_RUNS = 0.01;
  private static final double TOO_IDLE_TO_GUARD = 0.05;

  /** Probes that decide between halves can be few; those that look for 1% cannot. */
  private static final int FEW_PROBES = 64;

  private static final int PROBES = 256;

  /** Rounding must not decide where clusters carry exactly equal shares. */
  private static final double ROUNDING = 1e-9;

  private final Randomizations randomizations;
  private final Grouping grouping;
  private final List<Claim> claims;
  private final Work work;
  private final List<Carriers> carriers;
  private final Probe[] probes;
  private final int[] merges;

  private Chooser(Randomizations randomizations, Work work) {
    this.randomizations = randomizations;
    this.work = work;
    Frame frame = randomizations.frame();
    grouping = randomizations.grouping();
    claims = frame.claims();
    carriers = work.map(claims.size(), c -> Carriers.of(frame, claims.get(c), grouping));
    probes = new Probe[claims.size()];
    merges = new int[claims.size()];
  }

  static List<Choice> choose(Randomizations randomizations, Method method, Work work) {
    Chooser chooser = new Chooser(randomizations, work);
    List<Reason> reasons = method == Method.AUTO ? chooser.automatic() : chooser.asked(method);
    return IntStream.range(0, reasons.size())
        .mapToObj(
            c ->
                new Choice(
                    method == Method.AUTO ? reasons.get(c).method() : method,
                    reasons.get(c),
                    chooser.merges[c],
                    chooser.carriers.get(c)))
        .toList();
  }

  private boolean hasRows() {
    return randomizations.frame().model().standIns() == null;
  }

  private List<Reason> asked(Method method) {
    String quoted = Text.quote(Text.option(method));
    if (method.flipsSigns() && !grouping.allowsSigns()) {
      throw new IptException(
          "`method` "
              + quoted
              + " needs independent clusters, but the rows depend on each other through "
              + Text.names(grouping.named().idNames())
              + ". Use \"permute\" or \"jackknife\", or a design with one cluster column.");
    }
    if (method.permutes() && !hasRows()) {
      throw new IptException(
          "`method` "
              + quoted
              + " needs the rows themselves, which are too many to fetch. Use \"sign\" or"
              + " \"jackknife\".");
    }
    if (method.permutes() && randomizations.strata().mostMerges() > 0) {
      probe(c -> true);
    }
    return claims.stream().map(claim -> Reason.ASKED).toList();
  }

  private List<Reason> automatic() {
    if (grouping.allowsSigns()) {
      double[] blind =
          randomizations.signs().blindShares(claims, Randomizations.FIXED_STREAM, work);
      if (hasRows()) {
        probe(c -> blind[c] > MOST_BLIND || !(isWidelyCarried(c) || isTooSlowToGuard(c)));
      }
      return IntStream.range(0, claims.size()).mapToObj(c -> oneWay(c, blind[c])).toList();
    }
    if (grouping.named().isDyadic() && randomizations.frame().model().isFromPoisson()) {
      return claims.stream().map(claim -> Reason.POISSON_PAIRS).toList();
    }
    if (!hasRows()) {
      return claims.stream().map(claim -> Reason.NO_ROWS_TO_PERMUTE).toList();
    }
    probe(c -> true);
    return IntStream.range(0, claims.size()).mapToObj(c -> crossed(probes[c])).toList();
  }

  private boolean isWidelyCarried(int c) {
    double enough = Math.min(MANY_UNITS, grouping.units().levels() / 2.0);
    return carriers.get(c).effective() >= enough * (1 - ROUNDING);
  }

  /** Permutations as a second opinion would take minutes to hours here, and are seldom needed. */
  private boolean isTooSlowToGuard(int c) {
    return carriers.get(c).effective() >= ENOUGH_UNITS_IF_SLOW
        && randomizations.permutations().absorbAnew();
  }

  private Reason oneWay(int c, double blind) {
    if (blind > MOST_BLIND && !hasRows()) {
      return Reason.NO_ROWS_TO_PERMUTE;
    }
    if (blind > MOST_BLIND && probes[c].idle() < blind) {
      return Reason.FEW_CARRY;
    }
    if (isWidelyCarried(c)) {
      return Reason.WIDELY_CARRIED;
    }
    if (!hasRows()) {
      return Reason.NO_ROWS_FOR_BOTH;
    }
    if (isTooSlowToGuard(c)) {
      return Reason.TOO_SLOW_FOR_BOTH;
    }
    return probes[c].idle() >= TOO_IDLE_TO_GUARD ? Reason.NOT_MOVED : Reason.UNEVENLY_CARRIED;
  }

  private static Reason crossed(Probe probe) {
    if (probe.kept() < 0.5 - ROUNDING) {
      return Reason.TOO_SPARSE;
    }
    return probe.idle() < 0.5 ? Reason.CROSSED : Reason.CROSSED_NOT_MOVED;
  }

  /**
   * Probes some claims, merging runs for each until few permutations are idle or one run is left.
   */
  private void probe(IntPredicate wanted) {
    List<Integer> open =
        new ArrayList<>(IntStream.range(0, claims.size()).filter(wanted).boxed().toList());
    for (int level = 0; !open.isEmpty(); level++) {
      int last = randomizations.strata().mostMerges();
      boolean few =
          (last == 0 && !grouping.allowsSigns()) || randomizations.permutations().areCostly();
      List<Probe> found =
          randomizations
              .permutations()
              .probe(
                  open.stream().map(claims::get).toList(),
                  level,
                  few ? FEW_PROBES : PROBES,
                  Randomizations.FIXED_STREAM,
                  work);
      for (int i = 0; i < open.size(); i++) {
        probes[open.get(i)] = found.get(i);
        merges[open.get(i)] = level;
      }
      open.removeIf(c -> merges[c] == last || probes[c].idle() <= IDLE_WITHIN_RUNS);
    }
  }
}
