package ipt.placebo;

import ipt.inference.Alternative;
import ipt.inference.Arguments;
import ipt.inference.Question;
import ipt.inference.StudentCurve;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.placebo.RandomizationCurve.Kind;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Rng;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tests a treatment of few clusters (Hagemann, "Placebo inference on treatment effects when the
 * number of clusters is small"). The model is fitted in each cluster alone, which gives θ_k. With
 * q1 treated clusters and q0 others,
 *
 * <pre>T = mean of treated θ - mean of the others      S² = var(treated θ) / q1 + var(other θ) / q0
 * </pre>
 *
 * T is compared with its value for every choice of q1 clusters, times S / S_choice if adjusted.
 */
public final class PlaceboTest {
  static final Option<Method> METHOD = Option.choice("method", Method.PLACEBO);
  static final Option<Family> FAMILY = Option.choice("family", Family.GAUSSIAN);
  static final Option<Boolean> ADJUST = Option.flag("adjust");
  static final Option<Integer> DRAWS = Option.draws().orElse(99_999);

  private final Settings settings;
  private final Method method;
  private final Optional<Boolean> adjust;

  PlaceboTest(Settings settings) {
    this.settings = settings;
    method = settings.get(METHOD);
    adjust = settings.find(ADJUST);
  }

  /**
   * Returns the placebo test on least squares, adjusted if the groups differ in size, from seed 0.
   */
  public static PlaceboTest withDefaults() {
    return new PlaceboTest(Settings.DEFAULTS);
  }

  public PlaceboTest with(Method value) {
    return new PlaceboTest(settings.with(METHOD, value));
  }

  public PlaceboTest with(Family value) {
    return new PlaceboTest(settings.with(FAMILY, value));
  }

  /** Turns the variance adjustment on or off, whatever the groups' sizes. */
  public PlaceboTest withAdjust(boolean value) {
    return new PlaceboTest(settings.with(ADJUST, value));
  }

  public PlaceboTest withDraws(int count) {
    return new PlaceboTest(settings.with(DRAWS, count));
  }

  public PlaceboTest withSeed(long value) {
    return new PlaceboTest(settings.with(Arguments.SEED, value));
  }

  /** Tests a model with one column of clusters, whose regressors are the controls. */
  public TestResult test(Model model, Treatment treatment, Question question, Work work) {
    new PlaceboProcedure().checkModel(model);
    Family family = settings.get(FAMILY);
    requireMethod("adjust", adjust.isPresent(), Method.PLACEBO);
    requireMethod("pair", treatment.pair() != null, Method.SIGN_CHANGE);
    Target target = new Target(0, treatment.column(), question.singleNull());
    Clusters clusters = Clusters.of(model, treatment.column());
    Notes notes = new Notes();
    int[] treated = clusters.members(true);
    int[] controls =
        method == Method.SIGN_CHANGE
            ? partners(model, treatment, clusters, notes)
            : clusters.members(false);
    ClusterFits fits = new ClusterFits(model, clusters, treatment.post(), family);
    double[] estimates = fits.estimates(work);
    TwoSamples samples =
        new TwoSamples(
            Vectors.gather(estimates, treated),
            Vectors.gather(estimates, controls),
            fits.rounding(estimates));
    TestResult result =
        method == Method.IBRAGIMOV_MULLER
            ? tTest(samples, clusters, target, question, notes)
            : randomize(samples, kind(samples, clusters, notes), target, question, notes, work);
    Bundle table =
        new Bundle()
            .put("cluster", clusters.ids().labels().toArray(String[]::new))
            .putFlags("treated", clusters.treated())
            .putInts(
                "nobs", IntStream.range(0, clusters.count()).map(clusters.rows()::size).toArray())
            .put("estimate", estimates);
    return result
        .withAttachments(new Bundle().put("clusters", table))
        .on(model)
        .withDetail(
            "Clusters",
            Text.count(treated.length)
                + " treated and "
                + Text.count(controls.length)
                + " untreated")
        .withDetail(
            "Compared",
            (treatment.post() == null ? "the intercept" : "the coefficient of " + treatment.post())
                + " in each cluster, by "
                + (family == Family.GAUSSIAN ? "least squares" : Text.option(family)))
        .withGuarantee(guarantee(samples, Text.name(clusters.ids().name())));
  }

  private void requireMethod(String argument, boolean given, Method needed) {
    if (given && method != needed) {
      throw new IptException(
          Text.name(argument)
              + " applies only to the method "
              + Text.quote(Text.option(needed))
              + ", but `method` is "
              + Text.quote(Text.option(method))
              + ". Change one of them.");
    }
  }

  private int[] partners(Model model, Treatment treatment, Clusters clusters, Notes notes) {
    if (treatment.pair() != null) {
      return clusters.partners(model.side().factor(treatment.pair()));
    }
    int[] partners = clusters.randomPartners(Rng.stream(settings.seed(), 1));
    int[] treated = clusters.members(true);
    List<String> pairs =
        IntStream.range(0, treated.length)
            .mapToObj(
                i ->
                    clusters.ids().label(treated[i]) + " with " + clusters.ids().label(partners[i]))
            .toList();
    notes.add(
        "The clusters were paired at random ("
            + Text.list(pairs)
            + "), so the result depends on the seed. Give `pair` to choose the pairs.");
    return partners;
  }

  private Kind kind(TwoSamples samples, Clusters clusters, Notes notes) {
    if (method == Method.SIGN_CHANGE) {
      return Kind.SIGN_CHANGE;
    }
    if (!adjusts(samples)) {
      if (adjust.isEmpty() && isUnequal(samples)) {
        notes.warn(
            loneGroup(samples, clusters)
                + ", so the adjustment for unequal groups is off. The test is valid only if the clusters' estimates are about equally variable.");
      }
      return Kind.UNADJUSTED;
    }
    requireVariance(samples, clusters, "The adjustment needs one. Set `adjust` to false.");
    return Kind.ADJUSTED;
  }

  private static boolean isUnequal(TwoSamples samples) {
    return samples.treated().length != samples.controls().length;
  }

  private static boolean hasGroupOfOne(TwoSamples samples) {
    return Math.min(samples.treated().length, samples.controls().length) == 1;
  }

  private boolean adjusts(TwoSamples samples) {
    return adjust.orElse(isUnequal(samples) && !hasGroupOfOne(samples));
  }

  private static String loneGroup(TwoSamples samples, Clusters clusters) {
    boolean isTreated = samples.treated().length == 1;
    return "Only "
        + clusters.name(clusters.members(isTreated)[0])
        + " is "
        + (isTreated ? "treated" : "untreated")
        + ", and a group of one has no variance";
  }

  private static void requireVariance(TwoSamples samples, Clusters clusters, String advice) {
    if (hasGroupOfOne(samples)) {
      throw new IptException(loneGroup(samples, clusters) + ". " + advice);
    }
    if (samples.stdError() <= 4 * samples.rounding()) {
      throw new IptException(
          "The treated clusters of "
              + Text.name(clusters.ids().name())
              + " all have one estimate, and so do the others, so there is no variance. "
              + advice);
    }
  }

  /** Ibragimov and Müller's test of T / S. */
  private static TestResult tTest(
      TwoSamples samples, Clusters clusters, Target target, Question question, Notes notes) {
    requireVariance(
        samples,
        clusters,
        "The method \"ibragimov_muller\" needs one. Use the method \"placebo\" with `adjust` false.");
    int degrees = Math.min(samples.treated().length, samples.controls().length) - 1;
    StudentCurve curve =
        new StudentCurve(samples.difference(), samples.stdError(), degrees, question.alternative());
    TermResult row =
        TermResult.of(target, curve, question)
            .withEstimate(samples.difference())
            .withStdError(samples.stdError())
            .withStatistic(curve.statistic(target.nullValue()));
    row = row.with("reject_probability", question.level().rejects(row.pValue()) ? 1.0 : 0.0);
    return new TestResult(
            "Ibragimov-Muller t test", "placebo (ibragimov_muller)", question, List.of(row), notes)
        .withDetail("Degrees of freedom", Text.count(degrees));
  }

  private TestResult randomize(
      TwoSamples samples, Kind kind, Target target, Question question, Notes notes, Work work) {
    RandomizationCurve curve =
        new RandomizationCurve(
            samples, kind, settings.get(DRAWS), settings.seed(), question.alternative(), work);
    TermResult row =
        TermResult.of(target, curve, question)
            .withEstimate(samples.difference())
            .withStatistic(samples.difference() - target.nullValue())
            .with(
                "reject_probability",
                curve.rejectProbability(target.nullValue(), question.level()));
    Subsets subsets = curve.subsets();
    boolean flips = kind == Kind.SIGN_CHANGE;
    int tried = subsets.draws().reported();
    return new TestResult(
            flips ? "Sign-change test" : "Placebo test (" + Text.option(kind) + ")",
            "placebo (" + Text.option(kind) + ")",
            question,
            List.of(row),
            notes)
        .withDraws(tried, question.alternative().smallestPValue(subsets.draws().total()))
        .withSeed(settings.seed())
        .withDetail(
            flips ? "Sign changes" : "Placebo choices",
            subsets.draws().isEnumerated()
                ? "all " + Text.count(tried)
                : Text.count(tried) + " at random")
        .explainUnbounded(
            howToReach(question, subsets),
            "too many of the draws repeated the observed assignment. Raise `draws` to "
                + Text.number(subsets.draws().order(), 9)
                + " to try each once.");
  }

  private static String howToReach(Question question, Subsets subsets) {
    boolean twoSided = question.alternative() == Alternative.TWO_SIDED;
    long needed = question.alternative().perTail(question.level()).leastTotal();
    if (subsets.draws().order() >= needed) {
      return "Raise `draws` to at least " + Text.count(needed) + ".";
    }
    boolean flips = subsets.size() == Subsets.ANY_SIZE;
    int each = 1;
    while (Subsets.possible(flips ? each : 2 * each, flips ? Subsets.ANY_SIZE : each) < needed) {
      each++;
    }
    return "That takes "
        + Text.count(needed)
        + (flips ? " sign changes" : " choices of the treated clusters")
        + ", which "
        + each
        + " treated and "
        + each
        + " untreated clusters would give"
        + (twoSided ? "; a one-sided test takes half as many." : ".");
  }

  private String guarantee(TwoSamples samples, String ids) {
    String large = "the clusters of " + ids + " are large and independent";
    return switch (method) {
      case IBRAGIMOV_MULLER ->
          "Asymptotic, and conservative at the usual levels, if "
              + large
              + ", so that their estimates are normal.";
      case SIGN_CHANGE ->
          "Asymptotic if "
              + large
              + ", so that each pair's difference, whose sign is changed, is symmetric about the null.";
      case PLACEBO ->
          "Finite-sample if the estimates of the clusters of "
              + ids
              + ", which are permuted, are exchangeable under the null"
              + (adjusts(samples) || !isUnequal(samples)
                  ? ", and asymptotic in the number and size of the clusters if they are independent but differ in variance."
                  : ".");
    };
  }
}
