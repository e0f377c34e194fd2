package ipt.inference;

import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.List;

/** What an Anderson-Rubin confidence set means when it is not one bounded interval. */
final class SetNotes {
  private SetNotes() {}

  static Notes of(List<TermResult> rows, Alternative side) {
    Notes notes = new Notes();
    for (TermResult row : rows) {
      if (row.set().pieces().size() != 1 || row.interval().isUnbounded(side)) {
        notes.warn(
            "The confidence set for " + Text.name(row.term()) + " is " + meaning(row.set(), side));
      }
    }
    return notes;
  }

  private static String meaning(ConfidenceSet set, Alternative side) {
    int pieces = set.pieces().size();
    if (pieces == 0) {
      return "empty: every value is rejected. The instruments disagree with each other, which is evidence that one of them is not valid or that the effect is not the same for all. It does not mean that the estimate is precise.";
    }
    if (set.equals(ConfidenceSet.WHOLE_LINE)) {
      return "the whole line: no value is rejected. The instruments are too weak, or too few clusters carry them, to say anything about the effect at this level.";
    }
    boolean rays = pieces == 2 && set.hull().equals(Interval.WHOLE_LINE);
    return (rays ? "two rays, " : pieces > 1 ? pieces + " pieces, " : "unbounded, ")
        + set.text()
        + ". "
        + (pieces > 1
            ? "The values between them are rejected, and `conf.low` and `conf.high` give only the outer ends. "
            : "")
        + (set.hull().isUnbounded(side)
            ? "The instruments are weak: their first stage cannot be told from zero, so an effect of any large size is possible."
            : "Report `conf.set`, or those ends, which are conservative.");
  }
}
