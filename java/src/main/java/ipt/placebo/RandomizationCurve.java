package ipt.placebo;

import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Ranking;
import ipt.runtime.Bundle;
import ipt.runtime.Work;

/**
 * The p-value of the placebo or the sign-change test at every null. It saves only the estimates.
 */
final class RandomizationCurve implements PValueCurve {
  /** The statistic, and what is randomized. Saved results hold these names. */
  enum Kind {
    UNADJUSTED,
    ADJUSTED,
    /** The samples are matched, entry by entry. */
    SIGN_CHANGE
  }

  private final TwoSamples samples;
  private final Kind kind;
  private final Alternative side;
  private final Subsets subsets;
  private final Ranking placebos;

  RandomizationCurve(
      TwoSamples samples, Kind kind, int draws, long seed, Alternative side, Work work) {
    this.samples = samples;
    this.kind = kind;
    this.side = side;
    TwoSamples ordered = samples.smallerFirst();
    int size = ordered.treated().length;
    subsets =
        kind == Kind.SIGN_CHANGE
            ? Subsets.of(size, Subsets.ANY_SIZE, draws, seed)
            : Subsets.of(size + ordered.controls().length, size, draws, seed);
    placebos =
        switch (kind) {
          case UNADJUSTED -> subsets.crossings(ofChoice(ordered), ordered.tolerance(), work);
          case ADJUSTED -> new AdjustedPlacebos(ordered, subsets, work);
          case SIGN_CHANGE -> subsets.crossings(ofSignChange(ordered), ordered.tolerance(), work);
        };
  }

  /** A choice's gap to the estimate is the mean deviation that it takes in, less that it drops. */
  private static Subsets.Crossing ofChoice(TwoSamples samples) {
    double[] deviations = samples.deviations();
    double estimate = samples.difference();
    int treated = samples.treated().length;
    return (members, length) -> {
      double sum = 0;
      int swapped = 0;
      for (int place = 0; place < length; place++) {
        sum += deviations[members[place]];
        swapped += members[place] >= treated ? 1 : 0;
      }
      return swapped == 0 ? Double.NaN : estimate - sum / swapped;
    };
  }

  /** A sign change crosses at the mean of the differences that it flips. */
  private static Subsets.Crossing ofSignChange(TwoSamples matched) {
    double[] deviations = matched.deviations();
    double estimate = matched.difference();
    int pairs = matched.treated().length;
    return (members, length) -> {
      double sum = 0;
      for (int place = 0; place < length; place++) {
        sum += deviations[pairs + members[place]] - deviations[members[place]];
      }
      return length == 0 ? Double.NaN : estimate - sum / length;
    };
  }

  static boolean isSavedIn(Bundle saved) {
    return saved.has("kind");
  }

  static RandomizationCurve restore(Bundle saved) {
    return new RandomizationCurve(
        TwoSamples.restore(saved),
        Kind.valueOf(saved.text("kind")),
        saved.integer("draws"),
        Long.parseLong(saved.text("seed")),
        Alternative.valueOf(saved.text("alternative")),
        new Work(1));
  }

  @Override
  public Bundle save() {
    return samples
        .save()
        .put("kind", kind.name())
        .putInts("draws", subsets.draws().most())
        .put("seed", Long.toString(subsets.draws().seed()))
        .put("alternative", side.name());
  }

  Subsets subsets() {
    return subsets;
  }

  @Override
  public double pValue(double... nullValue) {
    return placebos.standing(nullValue[0]).pValue(side);
  }

  double rejectProbability(double nullValue, Level level) {
    return placebos.standing(nullValue).rejectProbability(level, side);
  }

  @Override
  public Interval interval(Level level) {
    return placebos.bounds(level, side);
  }
}
