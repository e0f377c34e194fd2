package ipt.wild;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Examples.assertWarns;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.design.Clustering.Crossing;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.robust.Examples;
import ipt.robust.Literal;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class AndersonRubinTest {
  private static final int DRAWS = 99;
  private static final WildTest TEST = WildTest.withDefaults().withSeed(1).withDraws(DRAWS);

  private static TermResult row(WildTest test, Model model, Question question) {
    return test.test(model, question, WORK).rows().get(0);
  }

  @Property(seed = "1", tries = 100)
  void thePValueIsThatOfTheInstrumentOnTheShiftedOutcome(
      @ForAll long seed,
      @ForAll @IntRange(max = 2) int ways,
      @ForAll @IntRange(max = 4) int effects,
      @ForAll Distribution distribution,
      @ForAll Alternative side) {
    Rng rng = new Rng(seed);
    Model plain = WildBootstrapTest.model(rng, rng.nextInt(2) == 0, ways, effects);
    Model model = Examples.instrumented(plain, 1, rng.nextInt(5) / 2.0 - 1, rng);
    WildTest test = TEST.with(distribution);
    Level level = new Level(0.9);
    TermResult row = row(test, model, Question.about().with(side).with(level));
    PValueCurve saved = new WildProcedure().restore(row.curve().save());
    double[] x = model.regressors().get(model.endogenous()[0]).values();
    Model first = Examples.reducedForm(model, 0).withOutcome(x);
    boolean turns =
        side != Alternative.TWO_SIDED && row(test, first, Question.about("w0")).estimate() < 0;
    Alternative ofInstrument =
        !turns ? side : side == Alternative.LESS ? Alternative.GREATER : Alternative.LESS;
    for (double b : new double[] {0, -0.7, 2, 300}) {
      assertEquals(
          row(test, Examples.reducedForm(model, b), Question.about("w0").with(ofInstrument))
              .pValue(),
          saved.pValue(b));
    }
    assertEquals(row.set(), saved.set(level));
    Examples.assertSetInverts(row, level);
  }

  /** Wald's statistic of the last regressors from a refit, less the factor that all draws share. */
  private static double wald(Literal fit, int count, List<Crossing> crossings) {
    int from = fit.size() - count;
    int rows = fit.y().getDimension();
    double[] residuals = fit.residuals().toArray();
    RealMatrix all = MatrixUtils.createRealMatrix(count, count);
    RealMatrix oneWay = all;
    for (Crossing crossing : crossings) {
      RealMatrix sums = MatrixUtils.createRealMatrix(count, crossing.clusters().levels());
      for (int j = 0; j < count; j++) {
        for (int row = 0; row < rows; row++) {
          double score = fit.solver().getEntry(from + j, row) * residuals[row];
          sums.addToEntry(j, crossing.clusters().codes()[row], score);
        }
      }
      RealMatrix part = sums.multiply(sums.transpose()).scalarMultiply(crossing.inflation());
      all = all.add(part.scalarMultiply(crossing.sign()));
      oneWay = crossing.columns() == 1 ? oneWay.add(part) : oneWay;
    }
    boolean definite = new EigenDecomposition(all).getRealEigenvalue(count - 1) > 0;
    RealVector tested = fit.coefficients().getSubVector(from, count);
    return tested.dotProduct(MatrixUtils.inverse(definite ? all : oneWay).operate(tested));
  }

  @Property(seed = "1", tries = 30)
  void severalInstrumentsGiveTheJointTestOfRefits(
      @ForAll long seed,
      @ForAll @IntRange(max = 2) int ways,
      @ForAll @IntRange(max = 4) int effects,
      @ForAll @IntRange(min = 2, max = 3) int count,
      @ForAll Distribution distribution) {
    Rng rng = new Rng(seed);
    Model plain = WildBootstrapTest.model(rng, rng.nextInt(2) == 0, ways, effects);
    Model model = Examples.instrumented(plain, count, rng.nextInt(2), rng);
    double b = rng.normals(1)[0];
    Model reduced = Examples.reducedForm(model, b);
    Literal fit = Literal.of(reduced);
    RealVector errors =
        Literal.of(reduced.withRegressors(reduced.regressors().subList(0, fit.size() - count)))
            .residuals();
    List<Crossing> crossings = WildBootstrapTest.clustering(model).crossings();
    Factor drawnBy = WildBootstrapTest.clustering(model).coarsest();
    Multipliers multipliers = Multipliers.of(distribution, drawnBy.levels(), DRAWS, 1);
    double observed = wald(fit, count, crossings);
    double[] counted = {multipliers.isEnumerated() ? 0 : 1};
    multipliers.forEach(
        (draw, weights) -> {
          RealVector drawn = new ArrayRealVector(Vectors.gather(weights, drawnBy.codes()));
          Literal refit = fit.withOutcome(errors.ebeMultiply(drawn));
          counted[0] += wald(refit, count, crossings) >= observed * (1 - 1e-9) ? 1 : 0;
        },
        new Work(1));
    TermResult row = row(TEST.with(distribution), model, Question.about().withNulls(b));
    assertEquals(counted[0] / multipliers.draws().total(), row.pValue());
    Examples.assertSetInverts(row, Level.DEFAULT);
  }

  @Test
  void anExactFirstStageGivesTheOrdinaryIntervalInAnyUnits() {
    Model plain = WildBootstrapTest.model(new Rng(1), true, 1, 1);
    Regressor x = plain.regressors().get(0);
    Regressor copy = Regressor.of("w", Arrays.stream(x.values()).map(v -> 1 - 3 * v).toArray());
    WildTest test = TEST.with(Distribution.WEBB);
    Interval ordinary = row(test, plain, Question.about("x")).interval();
    for (double unit : new double[] {1e-20, 1, 1e20}) {
      Model model =
          plain
              .withOutcome(Arrays.stream(plain.outcome()).map(y -> unit * y).toArray())
              .withInstruments(List.of("x"), List.of(copy));
      Interval interval = row(test, model, Question.about()).interval();
      assertEquals(ordinary.low(), interval.low() / unit, 1e-8);
      assertEquals(ordinary.high(), interval.high() / unit, 1e-8);
    }
  }

  @Test
  void aNullAtWhichTheInstrumentFitsExactlyIsNotInTheSet() {
    for (int seed = 0; seed < 10; seed++) {
      Rng rng = new Rng(seed);
      Model model = Examples.instrumented(Examples.regression(200, false, rng), 1, 1, rng);
      double[] outcome = model.regressors().get(model.endogenous()[0]).values().clone();
      Vectors.addScaled(outcome, 3, model.instruments().excluded().get(0).values());
      assertEquals(
          1, row(TEST, model.withOutcome(outcome), Question.about()).set().pieces().size());
    }
  }

  @Test
  void asManyInstrumentsAsClustersGiveMissingResults() {
    Rng rng = new Rng(1);
    Model model =
        Examples.instrumented(Examples.regression(60, false, rng), 6, 1, rng)
            .withDesign(Design.clustered(Examples.factor("g", 60, 6, rng)));
    TestResult result = TEST.test(model, Question.about(), WORK);
    assertEquals(Double.NaN, result.rows().get(0).pValue());
    assertWarns(result, "fewer instruments than there are clusters");
  }
}
