package ipt.cluster;

import ipt.group.Draws;
import ipt.inference.ConfidenceSet;
import ipt.inference.CountingCurve;
import ipt.inference.PValueCurve;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.List;

/** The nulls at which each draw counts against one claim. A draw with no verdict always counts. */
final class Verdicts {
  private static final int BYTES_A_SET = 160;

  private final Claim claim;
  private final Draws draws;
  private final ConfidenceSet[] sets;
  private final double[][] forms;

  private Verdicts(Claim claim, Draws draws) {
    this.claim = claim;
    this.draws = draws;
    sets = new ConfidenceSet[claim.centre().length == 1 ? draws.count() : 0];
    forms = new double[draws.count() - sets.length][];
    Arrays.fill(sets, ConfidenceSet.WHOLE_LINE);
  }

  static List<Verdicts> of(List<Claim> claims, Draws draws) {
    double nulls = claims.get(0).centre().length + 1;
    double bytes = (BYTES_A_SET + 2 * Double.BYTES * nulls * nulls) * claims.size() * draws.count();
    Limits.requireMemory(
        bytes,
        "Keeping "
            + Text.count(draws.count(), "draw")
            + " for "
            + Text.count(claims.size() * (long) (nulls - 1), "term"));
    return claims.stream().map(claim -> new Verdicts(claim, draws)).toList();
  }

  void put(int draw, ConfidenceSet counts) {
    sets[draw] = counts;
  }

  /**
   * Records a draw that counts where (1, x)' larger (1, x) is at least the same form in smaller.
   * Both are positive semidefinite.
   */
  void put(int draw, double[][] larger, double[][] smaller) {
    if (forms.length == 0) {
      sets[draw] = Polynomial.of(larger).atLeast(Polynomial.of(smaller));
    } else {
      forms[draw] = JointCurve.form(larger, smaller);
    }
  }

  /**
   * One method's answer for one claim.
   *
   * @param curve the p-value as a function of x
   * @param draws what was drawn
   * @param floor the share of values that count at every null, below which no p-value lies
   */
  record Tally(PValueCurve curve, Draws draws, double floor) {}

  Tally tally() {
    long decided =
        Arrays.stream(sets).filter(set -> !set.equals(ConfidenceSet.WHOLE_LINE)).count()
            + Arrays.stream(forms).filter(form -> form != null).count();
    PValueCurve curve =
        claim.centre().length == 1
            ? CountingCurve.of(sets.length, draw -> sets[draw], 0, claim.tolerance())
            : JointCurve.of(forms);
    return new Tally(curve, draws, (double) (draws.total() - decided) / draws.total());
  }
}
