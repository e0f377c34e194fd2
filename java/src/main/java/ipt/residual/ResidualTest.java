package ipt.residual;

import ipt.inference.Level;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * Toulis's residual randomization test of a'β = a0. With w = X (X'X)^-1 a and e the residuals of
 * the fit restricted to the null, it compares T = a'b - a0, for the least-squares b, with w'Ge over
 * a group of transformations G. A two-sided p-value is twice the smaller tail.
 *
 * <p>Instances are immutable: {@code ResidualTest.withDefaults().with(Invariance.SIGN).test(...)}.
 */
public final class ResidualTest {
  static final int DEFAULT_DRAWS = 1999;
  static final int DEFAULT_SEGMENTS = 6;
  static final int MOST_SEGMENTS = 1000;

  /** Set only between a copy's making and its return. */
  private Invariance invariance = Invariance.PERMUTE;

  private int draws = DEFAULT_DRAWS;
  private long seed;
  private Map<String, Double> contrast;
  private String orderBy;
  private int segments = DEFAULT_SEGMENTS;
  private boolean penalised;
  private OptionalDouble penalty = OptionalDouble.empty();

  private ResidualTest() {}

  /** Returns the test with permutations, 1,999 draws and the seed 0. */
  public static ResidualTest withDefaults() {
    return new ResidualTest();
  }

  private ResidualTest copy(Consumer<ResidualTest> change) {
    ResidualTest copy = new ResidualTest();
    copy.invariance = invariance;
    copy.draws = draws;
    copy.seed = seed;
    copy.contrast = contrast;
    copy.orderBy = orderBy;
    copy.segments = segments;
    copy.penalised = penalised;
    copy.penalty = penalty;
    change.accept(copy);
    return copy;
  }

  public ResidualTest with(Invariance value) {
    return copy(test -> test.invariance = value);
  }

  /** Sets the number of draws. A group with no more elements than that is enumerated. */
  public ResidualTest withDraws(int count) {
    return copy(test -> test.draws = count);
  }

  public ResidualTest withSeed(long value) {
    return copy(test -> test.seed = value);
  }

  /** Tests one weighted sum of coefficients, given by name, in place of the question's terms. */
  public ResidualTest withContrast(Map<String, Double> weights) {
    return copy(test -> test.contrast = new LinkedHashMap<>(weights));
  }

  /** Names the side column that orders the series of the reflection test. */
  public ResidualTest withOrderBy(String column) {
    return copy(test -> test.orderBy = column);
  }

  /** Sets the number of pieces between the reflection test's first cut and its last. */
  public ResidualTest withSegments(int count) {
    return copy(test -> test.segments = count);
  }

  /** Uses the ridge and lasso form, with this λ in X'X + λI. */
  public ResidualTest withPenalty(double lambda) {
    return withCrossValidatedPenalty().copy(test -> test.penalty = OptionalDouble.of(lambda));
  }

  /** Uses the ridge and lasso form, with λ chosen by generalised cross-validation. */
  public ResidualTest withCrossValidatedPenalty() {
    return copy(
        test -> {
          test.penalised = true;
          test.penalty = OptionalDouble.empty();
        });
  }

  /** Runs the test on an unweighted model. */
  public TestResult test(Model model, Question question, Work work) {
    checkOptions(model);
    Request request =
        new Request(
            question, Hypothesis.asked(model, question, contrast), contrast != null, new Notes());
    if (invariance == Invariance.REFLECT) {
      return Reflection.test(
              model,
              request,
              orderBy,
              segments,
              Draws.of(Math.scalb(1.0, segments + 2), draws, seed),
              work)
          .withSeed(seed);
    }
    Scheme scheme = Scheme.of(model, invariance, request.notes());
    String wayOut = scheme.allowsSigns() ? "Use invariance = \"sign\"." : "Use robust_test.";
    if (model.hasIntercept() && request.uses(0)) {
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
    Draws drawn = Draws.of(scheme.group().order(), draws, seed);
    TestResult result =
        penalised
            ? penalisedTest(model, scheme, request, drawn, work)
            : leastSquaresTest(model, scheme, request, drawn, wayOut, work);
    return result
        .on(model.withDesign(scheme.design()))
        .withSeed(seed)
        .withDetail(
            "Transformations",
            scheme.action()
                + (drawn.enumerated() ? " (all " + Text.count(drawn.count()) + ")" : ""))
        .explainUnbounded(
            howToReachLevel(scheme.group(), request),
            "too many transformations leave its statistic unchanged, because few rows or clusters bear on it.");
  }

  private void checkOptions(Model model) {
    if (model.isWeighted()) {
      throw new IptException(
          "residual_test takes no weights. Use invariant_test, robust_test or wild_test.");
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
      Model model, Scheme scheme, Request request, Draws drawn, String wayOut, Work work) {
    LeastSquares fitted = LeastSquares.of(model, scheme.rows(), request, wayOut, work);
    Draws.Products products =
        drawn.products(scheme.group(), fitted.statistics(), fitted.fit().residuals(), true, work);
    List<TermResult> rows =
        rows(
            fitted.hypotheses(),
            fitted.statistics(),
            h ->
                CrossingCurve.ofLeastSquares(
                    fitted.statistics().get(h),
                    products.onResiduals()[h],
                    products.onItself()[h],
                    drawn,
                    request.question().alternative()),
            request,
            work);
    Overfit.check(fitted, scheme.group(), request.notes(), work);
    boolean exact = Exactness.holds(fitted, scheme.group(), work);
    return start(exact ? ", exact" : "", rows, request)
        .withDraws(drawn.count(), request.smallestPValue(drawn.total()))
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
      Model model, Scheme scheme, Request request, Draws drawn, Work work) {
    Penalised fitted = Penalised.of(model, scheme, request, penalty, seed, work);
    Draws.Products products =
        drawn.products(scheme.group(), fitted.statistics(), fitted.residuals(), false, work);
    List<TermResult> rows =
        rows(
            fitted.hypotheses(),
            fitted.statistics(),
            h ->
                CrossingCurve.ofFixedDraws(
                    fitted.statistics().get(h),
                    products.onResiduals()[h],
                    request.question().alternative()),
            request,
            work);
    rows.replaceAll(row -> row.with("p.bonferroni", Math.min(1, rows.size() * row.pValue())));
    double smallest = request.smallestPValue(drawn.count() + 1);
    Level level = request.question().level();
    if (level.rejects(smallest) && !level.rejects(rows.size() * smallest)) {
      request
          .notes()
          .add(
              "With "
                  + Text.count(rows.size(), "term")
                  + ", `p.bonferroni` cannot fall to "
                  + Text.number(level.alpha())
                  + " with fewer than "
                  + Text.count(rows.size() * request.leastTotal() - 1)
                  + " `draws`.");
    }
    return start(", penalised", rows, request)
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
      List<Hypothesis> hypotheses,
      List<Statistic> statistics,
      IntFunction<CrossingCurve> curves,
      Request request,
      Work work) {
    List<TermResult> rows = new ArrayList<>();
    List<String> flat = new ArrayList<>();
    for (int h = 0; h < hypotheses.size(); h++) {
      work.check();
      CrossingCurve curve = curves.apply(h);
      rows.add(hypotheses.get(h).row(statistics.get(h), curve, curve, request.question()));
      if (curve.isFlat()) {
        flat.add(hypotheses.get(h).name());
      }
    }
    if (!flat.isEmpty()) {
      request
          .notes()
          .warn(
              "The transformed residuals say nothing about the error of "
                  + Text.names(flat)
                  + ", so the p-value is 1. That happens when a term is fitted cluster by cluster, as a cluster's own dummy is.");
    }
    return rows;
  }

  private TestResult start(String form, List<TermResult> rows, Request request) {
    String variant = " (" + Text.option(invariance) + form + ")";
    return new TestResult(
        "Residual randomization test" + variant,
        "residual" + variant,
        request.question(),
        rows,
        request.notes());
  }

  private static String howToReachLevel(Transformations group, Request request) {
    if (group.order() >= request.leastTotal()) {
      return "Raise `draws` to at least " + Text.count(request.leastTotal() - 1) + ".";
    }
    return (group.permutes()
            ? "It needs enough rows or clusters for "
                + Text.count(request.leastTotal(), "transformation")
            : "It needs at least " + Text.count(request.leastSigns(), "cluster"))
        + "; `reject_probability` gives the randomized decision.";
  }
}
