package ipt.wild;

import ipt.design.Clustering;
import ipt.design.Clustering.Crossing;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.inference.Variances;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Freedom;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.ClusterVariance;
import java.util.ArrayList;
import java.util.List;

/**
 * The wild cluster bootstrap-t, with the null imposed (Cameron, Gelbach and Miller,
 * "Bootstrap-Based Improvements for Inference with Clustered Errors").
 *
 * <p>A draw multiplies the residuals of the restricted fit by one random weight for each cluster,
 * refits, and computes t* with the clustered variance (HC1 for independent rows). The p-value is (1
 * + #{|t*| ≥ |t|}) / (1 + draws), or the share of all vectors of weights where there are no more of
 * them than draws. The interval is the hull of the nulls that are not rejected.
 *
 * <pre>{@code
 * WildTest.withDefaults().with(Distribution.WEBB).withSeed(1).test(model, Question.about("x"), work);
 * }</pre>
 */
public final class WildTest {
  static final int DEFAULT_DRAWS = 9999;

  /** A draw takes five to eight numbers, which are copied twice on their way to a front end. */
  private static final double BYTES_PER_DRAW = 3 * 8 * Double.BYTES;

  private static final WildTest DEFAULT =
      new WildTest(Distribution.RADEMACHER, DEFAULT_DRAWS, null, 0);

  private final Distribution distribution;
  private final int draws;
  private final Factor bootstrapBy;
  private final long seed;

  private WildTest(Distribution distribution, int draws, Factor bootstrapBy, long seed) {
    this.distribution = distribution;
    this.draws = draws;
    this.bootstrapBy = bootstrapBy;
    this.seed = seed;
  }

  /** Returns 9,999 Rademacher draws by the column with the fewest clusters, from seed 0. */
  public static WildTest withDefaults() {
    return DEFAULT;
  }

  public WildTest with(Distribution weights) {
    return new WildTest(weights, draws, bootstrapBy, seed);
  }

  public WildTest withDraws(int count) {
    if (count < 1 || count > Limits.DRAWS) {
      throw new IptException(
          "`draws` must be from 1 to " + Text.count(Limits.DRAWS) + ", but is " + count + ".");
    }
    return new WildTest(distribution, count, bootstrapBy, seed);
  }

  /** Draws one weight for each level of this column. */
  public WildTest withBootstrapBy(Factor column) {
    Clustering.requireTwoClusters(column);
    return new WildTest(distribution, draws, column, seed);
  }

  public WildTest withSeed(long value) {
    return new WildTest(distribution, draws, bootstrapBy, value);
  }

  public TestResult test(Model model, Question question, Work work) {
    Design design = model.design();
    if (design.isDyadic()) {
      throw new IptException(
          "wild_test takes independent rows or a clustered() design, not a dyadic one. Use robust_test or invariant_test for pairs of nodes.");
    }
    boolean clustered = design.kind() == Design.Kind.CLUSTERED;
    if (!clustered && model.rows() < 2) {
      throw new IptException("wild_test needs at least two complete rows, but the data has one.");
    }
    Clustering clustering =
        new Clustering(
            clustered ? design.ids() : List.of(Factor.of("row", Vectors.sequence(model.rows()))));
    List<Crossing> crossings = clustering.crossings();
    Factor drawnBy = bootstrapBy == null ? clustering.coarsest() : bootstrapBy;
    Multipliers multipliers = new Multipliers(distribution, drawnBy.levels(), draws, seed);
    int varianceClusters =
        crossings.stream().mapToInt(crossing -> crossing.clusters().levels()).sum();

    Notes notes = new Notes();
    Fit fit = Bootstrap.fit(model, drawnBy, varianceClusters, multipliers.count(), work);
    List<Target> targets = question.targets(model, fit, notes);
    fit.requireResiduals();
    Limits.requireMemory(
        BYTES_PER_DRAW * multipliers.count() * targets.size(),
        "Keeping "
            + Text.count(multipliers.count())
            + " `draws` for "
            + Text.count(targets.size(), "term"));
    ClusterVariance variance =
        new ClusterVariance(
            crossings,
            clustered
                ? Freedom.clusterFactor(model, fit, clustering, notes, work)
                : (model.rows() - 1.0) / Freedom.residual(model, fit, notes, work));
    Bootstrap bootstrap = new Bootstrap(fit, variance, drawnBy, multipliers, work);

    work.begin("Bootstrap", (long) multipliers.count() * targets.size());
    List<TermResult> rows = new ArrayList<>();
    List<String> replaced = new ArrayList<>();
    List<String> zero = new ArrayList<>();
    for (Target target : targets) {
      Observed observed = Observed.of(fit, target.column(), variance);
      if (observed.isZero()) {
        zero.add(target.name());
      } else if (observed.isReplaced()) {
        replaced.add(target.name());
      }
      WildCurve curve =
          new WildCurve(
              fit.coefficient(target.column()),
              observed.stdError(),
              observed.isZero()
                  ? DrawnRatios.none()
                  : bootstrap.run(observed.regressor(), observed.residual()),
              multipliers.isEnumerated(),
              question.alternative());
      rows.add(
          TermResult.of(target, curve, question)
              .withEstimate(curve.estimate())
              .withStdError(curve.stdError())
              .withStatistic(curve.statistic(target.nullValue())));
    }
    String vcov = clustered ? "cluster" : "hc1";
    if (!replaced.isEmpty()) {
      notes.warn(Variances.replacedNote(vcov, replaced, "\"cluster_sum\""));
    }
    if (!zero.isEmpty()) {
      notes.warn(Variances.zeroNote(vcov, zero));
    }
    String unit =
        clustered || bootstrapBy != null ? "cluster of " + Text.name(drawnBy.name()) : "row";
    return new TestResult(
            clustered ? "Wild cluster bootstrap" : "Wild bootstrap",
            "wild (" + Text.option(distribution) + ")",
            question,
            rows,
            notes)
        .on(model)
        .withSeed(seed)
        .withDraws(multipliers.count(), multipliers.smallestPValue(question.alternative()))
        .withDetail("Bootstrap weights", describeWeights(unit, multipliers))
        .withGuarantee(guarantee(design))
        .explainUnbounded(
            advice(multipliers, question),
            "too few clusters inform the coefficient for the bootstrap to reject distant nulls.");
  }

  private String describeWeights(String unit, Multipliers multipliers) {
    return (distribution == Distribution.WEBB ? "Webb" : "Rademacher")
        + ", one for each "
        + unit
        + (multipliers.isEnumerated() ? "; every combination is used" : "");
  }

  private static String guarantee(Design design) {
    return design.ids().isEmpty()
        ? "Asymptotic in the number of rows, if the errors are independent."
        : "Asymptotic in the number of clusters, if the tested regressor varies in more than a few of them and the errors of rows that share no cluster of "
            + Text.names(design.idNames())
            + " are independent.";
  }

  private String advice(Multipliers multipliers, Question question) {
    long total = question.level().leastTotal();
    if (!multipliers.isEnumerated()) {
      return "Use at least " + Text.count(total - 1) + " `draws`.";
    }
    int points = distribution.points().length;
    int clusters = 1;
    for (double reached = question.alternative() == Alternative.TWO_SIDED ? 1 : 2;
        reached < total;
        reached *= points) {
      clusters++;
    }
    return "These weights need at least "
        + clusters
        + " clusters"
        + (distribution == Distribution.WEBB ? "." : "; `distribution` = \"webb\" needs fewer.");
  }
}
