package ipt.qap;

import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.Level;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** How the network tests compare a statistic with its draws. */
final class DrawnStatistics {
  /** Statistics have no unit, and two this close differ by rounding alone. */
  private static final double TIE = 1e-10;

  private DrawnStatistics() {}

  /** Counts the observed order, ties and undefined draws as at least as extreme. */
  static double pValue(
      double observed, int draws, IntToDoubleFunction statistic, Alternative side) {
    double least = side.extremity(observed) - TIE * (1 + Math.abs(observed));
    int extreme = 1;
    for (int draw = 0; draw < draws; draw++) {
      if (!(side.extremity(statistic.applyAsDouble(draw)) < least)) {
        extreme++;
      }
    }
    return extreme / (draws + 1.0);
  }

  /**
   * Records the draws in a result, and warns if they are too few or the interval contradicts them.
   */
  static TestResult describe(TestResult result, Draws draws, boolean studentized) {
    long needed = result.question().level().leastTotal();
    String tried = Text.count(draws.reported());
    TestResult described =
        result
            .withDraws(draws.reported(), 1.0 / draws.total())
            .withSeed(draws.seed())
            .withDetail(
                "Permutations",
                (draws.isEnumerated() ? "all " + tried : tried + " random")
                    + " orders of the nodes")
            .explainLevel(
                draws.isEnumerated()
                    ? ". That takes a network whose nodes have at least "
                        + Text.count(needed)
                        + " orders."
                    : ". Raise `draws` to at least " + Text.count(needed - 1) + ".");
    return noteDisagreement(described, studentized);
  }

  private static TestResult noteDisagreement(TestResult result, boolean studentized) {
    Level level = result.question().level();
    List<String> terms =
        result.rows().stream()
            .filter(row -> !Double.isNaN(row.interval().low()))
            .filter(row -> level.rejects(row.pValue()) == row.set().contains(row.nullValue()[0]))
            .map(TermResult::term)
            .toList();
    if (terms.isEmpty()) {
      return result;
    }
    String advice =
        result.isLevelOutOfReach()
            ? "Trust neither to reject: the permutations are too few, and the interval needs many nodes."
            : studentized
                ? "Trust the p-value: it comes from the permutations, while the interval is a normal approximation that needs many nodes."
                : "Trust the p-value if the null is that the matrices are independent. If it is that they are uncorrelated, the plain p-value is not valid: set `studentize` to true, and trust that one.";
    return result.withWarning(
        "The p-value and the normal interval disagree for "
            + Text.names(terms)
            + ": only one of them rejects the null at the "
            + Text.percent(level.alpha())
            + " level. "
            + advice);
  }

  /** Warns of draws that gave no statistic. */
  static void noteUndefined(long undefined, String subject, Notes notes) {
    if (undefined > 0) {
      notes.warn(
          "The statistic of "
              + subject
              + " is undefined in "
              + Text.count(undefined, "draw")
              + ", where permuting left nothing to estimate it from. They count against rejection.");
    }
  }
}
