package ipt.wild;

import ipt.design.Clustering;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.FirstStageF;
import java.util.List;
import java.util.Optional;

/**
 * The wild cluster bootstrap-t, with the null imposed (Cameron, Gelbach and Miller,
 * "Bootstrap-Based Improvements for Inference with Clustered Errors").
 *
 * <p>A draw multiplies the residuals of the restricted fit by one random weight for each cluster,
 * refits, and computes t* with the clustered variance (HC1 for independent rows). The p-value is (1
 * + #{|t*| ≥ |t|}) / (1 + draws), or the share of all vectors of weights where there are no more of
 * them than draws. The interval is the hull of the nulls that are not rejected.
 *
 * <p>With instruments it is the Anderson-Rubin test: the same test of their coefficients, jointly
 * if they are several, in the regression of y - bD.
 *
 * <pre>{@code
 * WildTest.withDefaults().with(Distribution.WEBB).withSeed(1).test(model, Question.about("x"), work);
 * }</pre>
 */
public final class WildTest {
  static final Option<Integer> DRAWS = Option.draws().orElse(9999);
  static final Option<Distribution> DISTRIBUTION =
      Option.choice("distribution", Distribution.RADEMACHER);
  static final Option<Factor> BOOTSTRAP_BY = Option.unread("bootstrap_by");

  private final Settings settings;
  private final Distribution distribution;

  WildTest(Settings settings) {
    this.settings = settings;
    distribution = settings.get(DISTRIBUTION);
  }

  /** Returns 9,999 Rademacher draws by the column with the fewest clusters, from seed 0. */
  public static WildTest withDefaults() {
    return new WildTest(Settings.DEFAULTS);
  }

  public WildTest with(Distribution weights) {
    return new WildTest(settings.with(DISTRIBUTION, weights));
  }

  public WildTest withDraws(int count) {
    if (count < 1 || count > Limits.DRAWS) {
      throw new IptException(
          "`draws` must be from 1 to " + Text.count(Limits.DRAWS) + ", but is " + count + ".");
    }
    return new WildTest(settings.with(DRAWS, count));
  }

  /** Draws one weight for each level of this column. */
  public WildTest withBootstrapBy(Factor column) {
    Clustering.requireTwoClusters(column);
    return new WildTest(settings.with(BOOTSTRAP_BY, column));
  }

  public WildTest withSeed(long value) {
    return new WildTest(settings.with(Option.SEED, value));
  }

  public TestResult test(Model given, Question question, Work work) {
    Notes notes = new Notes();
    Model model = given.linear(notes, work);
    Design design = model.design();
    if (design.isDyadic()) {
      throw new IptException(
          "wild_test takes independent rows or a clustered() design, not a dyadic one. Use cluster_test, robust_test or invariant_test for pairs of nodes.");
    }
    if (model.isFromPoisson()) {
      throw new IptException("wild_test takes no Poisson model. Use cluster_test or robust_test.");
    }
    boolean clustered = design.kind() == Design.Kind.CLUSTERED;
    if (!clustered && model.standIns() != null) {
      throw new IptException(
          "With no design, wild_test needs the rows themselves, and only sums were fetched from the database. Give clustered(...) as `design`.");
    }
    if (!clustered && model.rows() < 2) {
      throw new IptException("wild_test needs at least two complete rows, but the data has one.");
    }
    Clustering clustering =
        new Clustering(
            clustered ? design.ids() : List.of(Factor.of("row", Vectors.sequence(model.rows()))));
    Optional<Factor> bootstrapBy = settings.find(BOOTSTRAP_BY);
    Factor drawnBy = bootstrapBy.orElse(clustering.coarsest());
    Multipliers multipliers =
        Multipliers.of(distribution, drawnBy.levels(), settings.get(DRAWS), settings.seed());
    WildRows tests = new WildRows(clustering, drawnBy, multipliers, question, notes, work);
    List<TermResult> rows =
        model.hasInstruments() ? List.of(tests.andersonRubin(model)) : tests.eachTerm(model);
    String unit =
        clustered || bootstrapBy.isPresent() ? "cluster of " + Text.name(drawnBy.name()) : "row";
    TestResult result =
        new TestResult(
                (clustered ? "Wild cluster bootstrap" : "Wild bootstrap")
                    + (model.hasInstruments() ? " (Anderson-Rubin)" : ""),
                "wild (" + Text.option(distribution) + ")",
                question,
                rows,
                notes)
            .on(model)
            .withSeed(settings.seed())
            .withDraws(multipliers.count(), multipliers.smallestPValue(question.alternative()))
            .withDetail("Bootstrap weights", describeWeights(unit, multipliers))
            .withGuarantee(guarantee(model, bootstrapBy));
    return model.hasInstruments()
        ? FirstStageF.show(result, FirstStageF.of(model, work))
            .explainSets(advice(multipliers, question))
        : result.explainUnbounded(
            advice(multipliers, question),
            "too few clusters inform the coefficient for the bootstrap to reject distant nulls.");
  }

  private String describeWeights(String unit, Multipliers multipliers) {
    return (distribution == Distribution.WEBB ? "Webb" : "Rademacher")
        + ", one for each "
        + unit
        + (multipliers.isEnumerated() ? "; every combination is used" : "");
  }

  private static String guarantee(Model model, Optional<Factor> bootstrapBy) {
    List<String> ids = model.design().idNames();
    String ending =
        model.hasInstruments()
            ? " are independent, and the instruments are valid, however weak."
            : " are independent.";
    if (ids.isEmpty() && bootstrapBy.isEmpty()) {
      return "Asymptotic in the number of rows, if the errors" + ending;
    }
    return "Asymptotic in the number of clusters"
        + bootstrapBy
            .map(
                column ->
                    (ids.isEmpty() ? " of " : ", both the design's and those of ")
                        + Text.name(column.name())
                        + " (`bootstrap_by`)")
            .orElse("")
        + (model.hasInstruments() ? ", if each instrument" : ", if the tested regressor")
        + " varies in more than a few of them and the errors of rows that share no cluster of "
        + Text.names(ids.isEmpty() ? List.of(bootstrapBy.get().name()) : ids)
        + ending;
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
