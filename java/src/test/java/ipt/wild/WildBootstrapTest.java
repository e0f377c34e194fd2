package ipt.wild;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Examples.assertRefuses;
import static ipt.robust.Examples.assertWarns;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Clustering;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.robust.Examples;
import ipt.robust.Literal;
import ipt.robust.RobustTest;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import ipt.variance.ClusterVariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class WildBootstrapTest {
  private static final int ROWS = 48;
  private static final WildTest TEST = WildTest.withDefaults().withSeed(1);

  /**
   * Draws a model with 0, 1 or 2 cluster columns, and no effects, nested ones, crossed ones or
   * trends.
   */
  static Model model(Rng rng, boolean weighted, int ways, int effects) {
    Factor first = Examples.factor("g", ROWS, 5 + rng.nextInt(5), rng);
    Factor second = Examples.factor("h", ROWS, 6, rng);
    Model model =
        Examples.regression(ROWS, weighted, rng)
            .withDesign(
                ways == 0
                    ? Design.none()
                    : ways == 1 ? Design.clustered(first) : Design.clustered(first, second));
    if (effects > 2) {
      return Examples.withTrends(model, effects == 3 ? first : second, rng.nextInt(2) == 0, rng);
    }
    return effects == 0
        ? model
        : effects == 1
            ? Examples.absorbing(model, first)
            : Examples.absorbing(model, first, second);
  }

  static Clustering clustering(Model model) {
    return new Clustering(
        model.design().ids().isEmpty()
            ? List.of(Factor.of("row", Vectors.sequence(ROWS)))
            : model.design().ids());
  }

  /** The t statistic from a refit, less the factor (N - 1) / (N - K) that all draws share. */
  private static double statistic(
      Literal fit, int term, double nullValue, List<Clustering.Crossing> crossings) {
    double[] scores = fit.solver().getRowVector(term).ebeMultiply(fit.residuals()).toArray();
    double variance = 0;
    double unsubtracted = 0;
    for (Clustering.Crossing crossing : crossings) {
      double[] sums =
          CrossProducts.sums(scores, crossing.clusters().codes(), crossing.clusters().levels());
      double part = Vectors.dot(sums, sums) * sums.length / (sums.length - 1);
      variance += crossing.columns() == 1 ? part : -part;
      unsubtracted += crossing.columns() == 1 ? part : 0;
    }
    return (fit.coefficients().getEntry(term) - nullValue)
        / Math.sqrt(variance > 0 ? variance : unsubtracted);
  }

  private static double literalPValue(
      Model model, Factor drawnBy, Multipliers multipliers, double nullValue, Alternative side) {
    Literal fit = Literal.of(model);
    int term = fit.size() - 2;
    List<Clustering.Crossing> crossings = clustering(model).crossings();
    int[] others =
        IntStream.range(0, fit.x().getColumnDimension()).filter(j -> j != term).toArray();
    RealVector errors =
        Literal.of(
                fit.x().getSubMatrix(Vectors.sequence(ROWS), others),
                fit.y().subtract(fit.x().getColumnVector(term).mapMultiply(nullValue)),
                1)
            .residuals();
    DoubleUnaryOperator extreme =
        t -> side == Alternative.TWO_SIDED ? Math.abs(t) : side == Alternative.LESS ? -t : t;
    double observed = extreme.applyAsDouble(statistic(fit, term, nullValue, crossings));
    AtomicInteger count = new AtomicInteger();
    multipliers.forEach(
        (draw, weights) -> {
          RealVector y =
              fit.y()
                  .subtract(errors)
                  .add(
                      errors.ebeMultiply(
                          new ArrayRealVector(Vectors.gather(weights, drawnBy.codes()))));
          if (extreme.applyAsDouble(statistic(fit.withOutcome(y), term, nullValue, crossings))
              >= observed - 1e-9) {
            count.incrementAndGet();
          }
        },
        new Work(1));
    int own = multipliers.isEnumerated() ? 0 : 1;
    return (own + count.get()) / (double) (own + multipliers.count());
  }

  @Property(seed = "1", tries = 100)
  void pValuesAndIntervalsEqualThoseOfRefits(
      @ForAll long seed,
      @ForAll @IntRange(max = 2) int ways,
      @ForAll @IntRange(max = 4) int effects,
      @ForAll Distribution distribution,
      @ForAll Alternative side) {
    Rng rng = new Rng(seed);
    Model model = model(rng, rng.nextInt(2) == 0, ways, effects);
    boolean ownColumn = rng.nextInt(4) == 0;
    Factor drawnBy = ownColumn ? Examples.factor("b", ROWS, 12, rng) : clustering(model).coarsest();
    WildTest test =
        (ownColumn ? TEST.withBootstrapBy(drawnBy) : TEST).with(distribution).withDraws(199);
    Level level = new Level(rng.nextInt(4) == 0 ? 0.3 : 0.9);
    Question question = Question.about("x").withNulls(0.1).with(side).with(level);
    TermResult row = test.test(model, question, WORK).rows().get(0);
    Multipliers multipliers = Multipliers.of(distribution, drawnBy.levels(), 199, 1);
    DoubleUnaryOperator literal = value -> literalPValue(model, drawnBy, multipliers, value, side);
    assertEquals(literal.applyAsDouble(0.1), row.pValue());
    assertEquals(
        RobustTest.withDefaults().test(model, question, WORK).rows().get(0).stdError(),
        row.stdError(),
        1e-10);

    double step = 1e-6 * row.stdError();
    double[] ends = {row.interval().low(), row.interval().high()};
    for (int end = 0; end < 2; end++) {
      double outward = 2 * end - 1;
      if (Double.isInfinite(ends[end])) {
        assertFalse(level.rejects(row.curve().pValue(outward * 1e6)));
        continue;
      }
      assertFalse(level.rejects(literal.applyAsDouble(ends[end] - outward * step)));
      assertTrue(level.rejects(literal.applyAsDouble(ends[end] + outward * step)));
      for (double gap = step; gap < 1e3; gap *= 1.1) {
        assertTrue(level.rejects(row.curve().pValue(ends[end] + outward * gap)));
      }
    }
  }

  @Property(seed = "1", tries = 30)
  void everyRouteGivesTheSameVariance(
      @ForAll long seed, @ForAll @IntRange(max = 2) int ways, @ForAll boolean unsubtracted) {
    Rng rng = new Rng(seed);
    Model model = model(rng, true, ways, 2);
    Factor drawnBy = clustering(model).coarsest();
    ClusterVariance variance = new ClusterVariance(clustering(model).crossings(), 1.1);
    double[] weights = rng.normals(drawnBy.levels());
    List<double[]> quadratics = new ArrayList<>();
    for (Fit fit : List.of(Fit.of(model, WORK), Fit.of(model, effect -> false, WORK))) {
      Observed observed = Observed.of(fit, 0, variance);
      DrawVariance maps =
          new Bootstrap(fit, variance, drawnBy, null, WORK)
              .drawVariance(observed.regressor(), observed.residual(), observed.regressor());
      quadratics.add(maps.direct(unsubtracted).apply(weights));
      quadratics.add(maps.tabulated(unsubtracted, WORK).apply(weights));
    }
    quadratics.forEach(quadratic -> assertArrayEquals(quadratics.get(0), quadratic, 1e-8));
  }

  @Test
  void weightsAreEnumeratedOnceEachOrDrawnEvenly() {
    for (Distribution distribution : Distribution.values()) {
      Set<String> vectors = new HashSet<>();
      Multipliers.of(distribution, 3, 216, 1)
          .forEach(
              (draw, weights) -> assertTrue(vectors.add(Arrays.toString(weights))), new Work(1));
      assertEquals(distribution == Distribution.WEBB ? 216 : 8, vectors.size());
      double[][] columns = new double[70][4000];
      Multipliers.of(distribution, 70, 4000, 1)
          .forEach(
              (draw, weights) -> IntStream.range(0, 70).forEach(g -> columns[g][draw] = weights[g]),
              WORK);
      double[][] moments = CrossProducts.of(columns, WORK);
      for (int g = 0; g < 70; g++) {
        Vectors.scale(moments[g], 1 / 4000.0);
        assertArrayEquals(Matrices.identity(70)[g], moments[g], 5 / Math.sqrt(4000));
      }
    }
  }

  @Test
  void fiveClustersCannotRejectWithRademacherWeights() {
    Rng rng = new Rng(1);
    Model model =
        Examples.regression(ROWS, false, rng)
            .withDesign(Design.clustered(Examples.factor("g", ROWS, 5, rng)));
    TestResult result = TEST.test(model, Question.about("z"), WORK);
    assertEquals(32, result.draws());
    assertEquals(2.0 / 32, result.rows().get(0).curve().pValue(1e15));
    assertEquals(2.0 / 32, result.minPValue());
    assertEquals(Interval.WHOLE_LINE, result.rows().get(0).interval());
    assertWarns(result, "at least 6 clusters");
    assertFalse(
        TEST.with(Distribution.WEBB)
            .test(model, Question.about("z"), WORK)
            .rows()
            .get(0)
            .interval()
            .isUnbounded(Alternative.TWO_SIDED));
  }

  @Test
  void aRegressorThatVariesInTwoClustersGivesAnUnboundedInterval() {
    Model plain =
        model(new Rng(1), false, 1, 1)
            .withDesign(Design.clustered(Examples.factor("g", ROWS, 8, new Rng(2))));
    Factor clusters = plain.design().ids().get(0);
    Model model =
        Examples.adding(
            Examples.absorbing(plain, clusters).withRegressors(List.of()),
            "d",
            row -> clusters.codes()[row] < 2 ? row % 3 : 0);
    TestResult result = TEST.test(model, Question.about(), WORK);
    assertEquals(Interval.WHOLE_LINE, result.rows().get(0).interval());
    assertWarns(result, "too few clusters inform");
    assertWarns(result, "nine tenths of the information on `d`");
  }

  @Test
  void theAnswerDependsOnTheSeedAloneAndSurvivesSaving() {
    Model model = model(new Rng(1), true, 2, 1);
    WildTest test = TEST.with(Distribution.WEBB);
    TermResult row = test.test(model, Question.about("z").withNulls(-1), new Work(1)).rows().get(0);
    TermResult other =
        test.test(
                model.select(new Rng(2).permutation(ROWS)),
                Question.about().withNulls(-1),
                new Work(3))
            .rows()
            .get(1);
    assertEquals(row.pValue(), other.pValue());
    assertEquals(row.interval().low(), other.interval().low(), 1e-9);
    assertNotEquals(
        row.interval(),
        test.withSeed(2).test(model, Question.about("z"), WORK).rows().get(0).interval());
    PValueCurve restored = new WildProcedure().restore(row.curve().save());
    assertEquals(row.pValue(), restored.pValue(-1));
    assertEquals(row.interval(), restored.interval(Level.DEFAULT));
    assertEquals(1, restored.pValue(row.estimate()));
  }

  @Test
  void theGuaranteeNamesTheColumnThatGetsTheWeights() {
    WildTest test = TEST.withDraws(19).withBootstrapBy(Examples.factor("b", ROWS, 12, new Rng(2)));
    for (int ways = 0; ways < 2; ways++) {
      String guarantee =
          test.test(model(new Rng(1), false, ways, 0), Question.about(), WORK).guarantee();
      assertTrue(guarantee.contains("of `b` (`bootstrap_by`)"), guarantee);
      assertTrue(guarantee.contains("share no cluster of `" + "bg".charAt(ways)), guarantee);
    }
  }

  @Test
  void unsuitableRequestsNameTheirCause() {
    Model model = model(new Rng(1), false, 2, 0);
    Factor one = Factor.of("all", new int[ROWS]);
    List<Factor> ids = model.design().ids();
    assertRefuses(
        () -> TEST.test(model.withDesign(Design.clustered(one)), Question.about(), WORK),
        "`all` has only one cluster");
    assertRefuses(() -> TEST.withBootstrapBy(one), "`all` has only one cluster");
    assertRefuses(
        () ->
            TEST.test(
                model.withDesign(Design.dyadic(ids.get(0), ids.get(1))), Question.about(), WORK),
        "robust_test");
    Model saturated =
        Examples.adding(model.withRegressors(model.regressors().subList(0, 1)), "d", row -> row % 2)
            .withDesign(
                Design.clustered(
                    Factor.of("g", IntStream.range(0, ROWS).map(row -> row % 2).toArray())));
    TestResult result = TEST.test(saturated, Question.about(), WORK);
    assertEquals(Double.NaN, result.rows().get(0).pValue());
    assertWarns(result, "is zero for `d`");
  }
}
