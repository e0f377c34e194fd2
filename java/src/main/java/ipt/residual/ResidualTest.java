package ipt.residual;

import ipt.group.Draws;
import ipt.inference.Arguments;
import ipt.inference.Combination;
import ipt.inference.Level;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Toulis's residual randomization test of a'β = a0. With w = X (X'X)^-1 a and e the residuals of
 * the fit restricted to the null, it compares T = a'b - a0, for the least-squares b, with w'Ge over
 * a group of transformations G. A two-sided p-value is twice the smaller tail.
 *
 * <p>Instances are immutable: {@code ResidualTest.withDefaults().with(Invariance.SIGN).test(...)}.
 */
public final class ResidualTest {
  private static final int DEFAULT_SEGMENTS = 6;
  private static final int MOST_SEGMENTS = 1000;

  static final Option<Invariance> INVARIANCE = Option.choice("invariance", Invariance.PERMUTE);
  static final Option<Integer> DRAWS = Option.draws().orElse(1999);
  static final Option<String> ORDER_BY = Option.text("order_by");
  static final Option<Integer> SEGMENTS =
      Option.count("segments", 1, MOST_SEGMENTS).orElse(DEFAULT_SEGMENTS);

  /** λ, which is empty where cross-validation chooses it. */
  static final Option<OptionalDouble> PENALTY = Option.of("penalty", ResidualTest::readPenalty);

  private final Settings settings;
  private final Invariance invariance;

  ResidualTest(Settings settings) {
    this.settings = settings;
    invariance = settings.get(INVARIANCE);
  }

  private static Optional<OptionalDouble> readPenalty(Options given, String name) {

    if (given.is(name, "cv")) {
      return Optional.of(OptionalDouble.empty());
    }
    String expected = "one positive number up to " + Text.number(Limits.MAGNITUDE) + ", or \"cv\"";
    return given
        .number(name, x -> x > 0 && x <= Limits.MAGNITUDE, expected)
        .map(OptionalDouble::of);
  }

  /** Returns the test with permutations, 1,999 draws and the seed 0. */
  public static ResidualTest withDefaults() {
    return new ResidualTest(Settings.DEFAULTS);
  }

  public ResidualTest with(Invariance value) {
    return new ResidualTest(settings.with(INVARIANCE, value));
  }

  /** Sets the number of draws. A group with no more elements than that is enumerated. */
  public ResidualTest withDraws(int count) {
    return new ResidualTest(settings.with(DRAWS, count));
  }

  public ResidualTest withSeed(long value) {
    return new ResidualTest(settings.with(Arguments.SEED, value));
  }

  /** Tests one weighted sum of coefficients, given by name, in place of the question's terms. */
  public ResidualTest withContrast(Map<String, Double> weights) {
    return new ResidualTest(
        settings.with(
            Arguments.CONTRAST, Map.of(Combination.UNNAMED, new LinkedHashMap<>(weights))));
  }

  /** Names the side column that orders the series of the reflection test. */
  public ResidualTest withOrderBy(String column) {
    return new ResidualTest(settings.with(ORDER_BY, column));
  }

  /** Sets the number of pieces between the reflection test's first cut and its last. */
  public ResidualTest withSegments(int count) {
    return new ResidualTest(settings.with(SEGMENTS, count));
  }

  /** Uses the ridge and lasso form, with this λ in X'X + λI. */
  public ResidualTest withPenalty(double lambda) {
    return new ResidualTest(settings.with(PENALTY, OptionalDouble.of(lambda)));
  }

  /** Uses the ridge and lasso form, with λ chosen by generalised cross-validation. */
  public ResidualTest withCrossValidatedPenalty() {
    return new ResidualTest(settings.with(PENALTY, OptionalDouble.empty()));
  }

  /** Runs the test on an unweighted model. */
  public TestResult test(Model model, Question question, Work work) {
    new ResidualProcedure().checkModel(model);
    boolean penalised = settings.find(PENALTY).isPresent();
    String orderBy = settings.find(ORDER_BY).orElse(null);
    int segments = settings.get(SEGMENTS);
    checkOptions(model, orderBy, segments, penalised);
    Optional<List<Combination>> contrasts =
        settings.find(Arguments.CONTRAST).map(given -> Combination.all(model, question, given));
    Inquiry inquiry =
        new Inquiry(
            question,
            contrasts.orElseGet(
                () -> question.targets(model).stream().map(Combination::of).toList()),
            contrasts.isPresent(),
            new Notes());
    if (invariance == Invariance.REFLECT) {
      return Reflection.test(
              model, inquiry, orderBy, segments, draws(Math.scalb(1.0, segments + 2)), work)
          .withSeed(settings.seed());
    }
    Scheme scheme = Scheme.of(model, invariance, inquiry.notes());
    String wayOut = scheme.allowsSigns() ? "Use invariance = \"sign\"." : "Use robust_test.";
    if (model.hasIntercept() && inquiry.uses(0)) {
      if (penalised) {
        throw new IptException(
            "With `penalty` the intercept is removed first, so it cannot be tested. Test the other terms.");
      }
      if (invariance == Invariance.PERMUTE) {
        throw new IptException(
            "Permutations leave the errors' mean in place, so they cannot test the intercept. "
                + wayOut);
      }
    }
    Draws drawn = draws(scheme.group().order());
    TestResult result =
        penalised
            ? penalisedTest(model, scheme, inquiry, drawn, work)
            : leastSquaresTest(model, scheme, inquiry, drawn, wayOut, work);
    return result
        .on(model.withDesign(scheme.design()))
        .withSeed(settings.seed())
        .withDetail(
            "Transformations",
            scheme.action()
                + (drawn.isEnumerated() ? " (all " + Text.count(drawn.count()) + ")" : ""))
        .explainUnbounded(
            howToReachLevel(scheme.group(), inquiry),
            "too many transformations leave its statistic unchanged, because few rows or clusters bear on it.");
  }

  private Draws draws(double order) {
    return Draws.of(order, settings.get(DRAWS), settings.seed()).withIdentity();
  }

  private void checkOptions(Model model, String orderBy, int segments, boolean penalised) {
    if (model.isWeighted()) {
      throw new IptException(
          "residual_test takes no weights. Use cluster_test, invariant_test, robust_test or wild_test.");
    }
    if (invariance != Invariance.REFLECT) {
      if (orderBy != null || segments != DEFAULT_SEGMENTS) {
        throw new IptException(
            (orderBy != null ? "`order_by`" : "`segments`")
                + " belongs to the reflection test. Set invariance = \"reflect\", or leave it out.");
      }
    } else if (orderBy == null) {
      throw new IptException(
          "invariance = \"reflect\" needs `order_by`: name the column that puts the rows in time order.");
    } else if (penalised) {
      throw new IptException(
          "invariance = \"reflect\" cuts the series by least-squares residuals, so it takes no `penalty`. Use invariance = \"sign\" with blocks of periods as clusters.");
    }
  }

  private TestResult leastSquaresTest(
      Model model, Scheme scheme, Inquiry inquiry, Draws drawn, String wayOut, Work work) {
    LeastSquares fitted = LeastSquares.of(model, scheme.rows(), inquiry, wayOut, work);
    DrawProducts products =
        DrawProducts.of(
            drawn, scheme.group(), fitted.statistics(), fitted.fit().residuals(), true, work);
    List<TermResult> rows = rows(fitted.statistics(), products, inquiry, work);
    Overfit.check(fitted, scheme.group(), inquiry.notes(), work);
    boolean exact = Exactness.holds(fitted, scheme.group(), work);
    return start(exact ? ", exact" : "", rows, inquiry)
        .withDraws(drawn.count(), inquiry.question().alternative().smallestPValue(drawn.total()))
        .withGuarantee(
            exact
                ? "Finite-sample: the sign test is exact in this balanced design, if the errors are "
                    + scheme.assumption()
                    + "."
                : "Asymptotic: valid "
                    + scheme.limit()
                    + ", if the errors are "
                    + scheme.assumption()
                    + ".");
  }

  private TestResult penalisedTest(
      Model model, Scheme scheme, Inquiry inquiry, Draws drawn, Work work) {
    Penalised fitted =
        Penalised.of(model, scheme, inquiry, settings.get(PENALTY), settings.seed(), work);
    DrawProducts products =
        DrawProducts.of(
            drawn, scheme.group(), fitted.statistics(), fitted.residuals(), false, work);
    List<TermResult> rows = rows(fitted.statistics(), products, inquiry, work);
    rows.replaceAll(row -> row.with("p.bonferroni", Math.min(1, rows.size() * row.pValue())));
    double smallest = inquiry.question().alternative().smallestPValue(drawn.count() + 1);
    Level level = inquiry.question().level();
    if (level.rejects(smallest) && !level.rejects(rows.size() * smallest)) {
      inquiry
          .notes()
          .add(
              "With "
                  + Text.count(rows.size(), "term")
                  + ", `p.bonferroni` cannot fall to "
                  + Text.number(level.alpha())
                  + " with fewer than "
                  + Text.count(rows.size() * inquiry.leastTotal() - 1)
                  + " `draws`.");
    }
    return start(", penalised", rows, inquiry)
        .withDraws(drawn.count(), smallest)
        .withDetail(
            "Penalties",
            "ridge "
                + Text.number(fitted.ridgePenalty())
                + "; lasso "
                + Text.number(fitted.lassoPenalty())
                + ", which keeps "
                + Text.count(fitted.selected(), "column"))
        .withGlance("penalty", fitted.ridgePenalty())
        .withGlance("lasso.penalty", fitted.lassoPenalty())
        .withGuarantee(
            "Heuristic: nothing is proved; it asks that the lasso be close to the true coefficients, and that the errors be "
                + scheme.assumption()
                + ".");
  }

  private static List<TermResult> rows(
      List<LinearEstimate> statistics, DrawProducts products, Inquiry inquiry, Work work) {
    List<TermResult> rows = new ArrayList<>();
    List<String> flat = new ArrayList<>();
    for (int h = 0; h < statistics.size(); h++) {
      work.check();
      CrossingCurve curve = products.curve(h, statistics.get(h), inquiry.question().alternative());
      rows.add(inquiry.row(statistics.get(h), curve, curve));
      if (curve.isFlat()) {
        flat.add(statistics.get(h).hypothesis().name());
      }
    }
    if (!flat.isEmpty()) {
      inquiry
          .notes()
          .warn(
              "The transformed residuals say nothing about the error of "
                  + Text.names(flat)
                  + ", so the p-value is 1. That happens when a term is fitted cluster by cluster, as a cluster's own dummy is.");
    }
    return rows;
  }

  private TestResult start(String form, List<TermResult> rows, Inquiry inquiry) {
    String variant = " (" + Text.option(invariance) + form + ")";
    return new TestResult(
        "Residual randomization test" + variant,
        "residual" + variant,
        inquiry.question(),
        rows,
        inquiry.notes());
  }

  private static String howToReachLevel(Transformations group, Inquiry inquiry) {
    if (group.order() >= inquiry.leastTotal()) {
      return "Raise `draws` to at least " + Text.count(inquiry.leastTotal() - 1) + ".";
    }
    return (group.permutes()
            ? "It needs enough rows or clusters for "
                + Text.count(inquiry.leastTotal(), "transformation")
            : "It needs at least " + Text.count(inquiry.leastSigns(), "cluster"))
        + "; `reject_probability` gives the randomized decision.";
  }
}
