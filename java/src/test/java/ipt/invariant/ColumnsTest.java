package ipt.invariant;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.RowGroup;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.invariant.Example.Kind;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Many tested columns, varying slopes, and the estimate from all rows. */
class ColumnsTest {
  private static final Work WORK = new Work(1);

  /** The dummies may be unrelated to the group, left in place by it, or turned into each other. */
  @Property(tries = 30, seed = "1")
  void eachDummyOfAFactorMatchesItsOwnProjection(
      @ForAll Method method, @ForAll @IntRange(max = 2) int relation, @ForAll long seed) {
    Model model = Example.noise(Example.clustered(Example.ids(cell -> 1, 7, 12)));
    Factor state = model.design().ids().get(0);
    Factor year = model.design().ids().get(1);
    Rng rng = new Rng(seed);
    int[] codes =
        relation == 0
            ? Arrays.stream(rng.permutation(model.rows())).map(row -> row % 4).toArray()
            : (relation == 1 ? year : state).codes();
    List<Regressor> columns = new ArrayList<>(model.regressors());
    double[][] dummies = FixedEffect.of(Factor.of("g", codes)).dummies();
    IntStream.range(1, dummies.length).forEach(j -> columns.add(Regressor.of("g" + j, dummies[j])));
    model =
        model
            .withOutcome(rng.normals(model.rows()))
            .withRegressors(columns)
            .withDesign(Design.clustered(state).withTime(List.of(year)));
    InvariantTest test = InvariantTest.withDefaults().with(method).withSeed(seed);
    TestResult all = test.test(model, Question.about(), WORK);
    for (int column : new int[] {1, 3}) {
      TermResult row = all.rows().get(column - 1);
      TermResult alone = test.test(model, Question.about(row.term()), WORK).rows().get(0);
      assertEquals(alone.statistic(), row.statistic());
      assertEquals(alone.set(), row.set());
      Twin twin =
          new Twin(
              model, Example.generators(all), List.of(column), new GroupTest(method, false, false));
      assertEquals(twin.statistic(0), row.statistic(), 1e-9);
      assertEquals(twin.pValue(0), row.pValue());
    }
  }

  /** A trend, an age (a trend with an origin for each cluster), and a column with no symmetry. */
  private static Model withSlope(Model model, int shape, boolean withLevels, Rng rng) {
    Factor state = model.design().ids().get(0);
    int[] year = model.design().time().get(0).codes();
    double[] born = rng.normals(state.levels());
    double[] values = rng.normals(model.rows());
    if (shape < 2) {
      Arrays.setAll(values, row -> 20 + year[row] - 5 * shape * born[state.codes()[row]]);
    }
    FixedEffect levels = FixedEffect.of(state);
    return model.withFixedEffects(
        withLevels
            ? List.of(levels, levels.slopeBeside("v", values))
            : List.of(levels.slopeAlone("v", values)));
  }

  @Property(tries = 24, seed = "2")
  void slopesMatchTheirDummies(
      @ForAll @IntRange(max = 2) int shape,
      @ForAll boolean withLevels,
      @ForAll boolean weights,
      @ForAll long seed) {
    Example example = Example.of(Kind.PANEL, seed);
    Rng rng = new Rng(seed + 1);
    Model model = withSlope(example.model(), shape, withLevels, rng);
    if (weights) {
      model = model.withWeights(Arrays.stream(rng.normals(model.rows())).map(Math::exp).toArray());
    }
    TestResult result = example.test().test(model, Question.about("d"), WORK);
    List<Integer> last = List.of(model.regressors().size() - 1);
    Twin twin =
        new Twin(
            model,
            Example.generators(result),
            last,
            new GroupTest(Method.MINORIZED, weights, false));
    TermResult row = result.rows().get(0);
    assertEquals(twin.statistic(0), row.statistic(), 1e-7 * (1 + row.statistic()));
    assertEquals(twin.pValue(0.2), row.curve().pValue(0.2));
  }

  @Test
  void slopesThatKeepTheirSpanNeedNoDummies() {
    Model panel = Example.of(Kind.PANEL, 1).model();
    List<int[]> generators = Example.generators(Example.of(Kind.PANEL, 1).run());
    RowGroup group = Groups.given(panel, generators, 0, WORK).first();
    for (int shape = 0; shape < 3; shape++) {
      Model model = withSlope(panel, shape, true, new Rng(1));
      assertEquals(shape < 2, GroupFit.of(model, null, group, WORK).tested().rank() == 2);
    }
  }

  @Test
  void estimateAllIsLeastSquaresOnEveryRow() {
    for (Kind kind : List.of(Kind.UNEQUAL_CLUSTERS, Kind.TWO_WAY)) {
      Example example = Example.of(kind, 1);
      Method method = kind == Kind.TWO_WAY ? Method.EXACT : Method.MINORIZED;
      TermResult row =
          new Example(example.model(), example.test().with(method)).run().rows().get(0);
      double ordinary = Fit.of(example.model(), WORK).coefficient(2);
      assertEquals(ordinary, (Double) row.extras().get("estimate.all"), 1e-12);
      assertNotEquals(ordinary, row.estimate(), 1e-6);
      TermResult joint =
          example
              .test()
              .withJoint(true)
              .test(example.model(), Question.about(), WORK)
              .rows()
              .get(0);
      assertTrue(((Double) joint.extras().get("estimate.all")).isNaN());
    }
  }
}
