package ipt.cluster;

import ipt.runtime.Notes;
import ipt.runtime.Work;

/** The two randomizations of one model, each set up only once a term needs it. */
final class Randomizations {
  /** Whatever must not follow the user's seed draws from this one. */
  static final long FIXED_STREAM = 0;

  private final Frame frame;
  private final Grouping grouping;
  private final Work work;
  private final Notes periodNotes = new Notes();
  private HalfEffects effects;
  private Signs signs;
  private Strata strata;
  private ClusterMoves permutations;

  Randomizations(Frame frame, Grouping grouping, Work work) {
    this.frame = frame;
    this.grouping = grouping;
    this.work = work;
    periodNotes.addAll(grouping.periodNotes());
  }

  Frame frame() {
    return frame;
  }

  Grouping grouping() {
    return grouping;
  }

  /** Says which columns the permutations take for periods. */
  Notes periodNotes() {
    return periodNotes;
  }

  HalfEffects effects() {
    if (effects == null) {
      effects = HalfEffects.of(frame.model(), grouping.units());
    }
    return effects;
  }

  Signs signs() {
    if (signs == null) {
      signs = new Signs(frame, grouping.units(), effects(), work);
    }
    return signs;
  }

  Strata strata() {
    if (strata == null) {
      strata = new Strata(frame.model(), grouping);
    }
    return strata;
  }

  ClusterMoves permutations() {
    if (permutations == null) {
      RowMatching matching = new RowMatching(frame.model(), grouping, FIXED_STREAM, periodNotes);
      permutations = new ClusterMoves(frame, strata(), matching, work);
    }
    return permutations;
  }
}
