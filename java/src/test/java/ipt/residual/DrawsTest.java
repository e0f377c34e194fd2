package ipt.residual;

import static ipt.residual.Examples.grid;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.group.Draws;
import ipt.group.Draws.Choices;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.BundleCodec;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;

/** Sampled groups: uniform draws, exact interval ends, and one answer for one seed. */
class DrawsTest {
  private record Case(ResidualTest test, Model model) {
    TestResult run(Question question, int threads) {
      return test.test(model, question, new Work(threads));
    }
  }

  private static List<Case> cases(long seed) {
    Rng rng = new Rng(seed);
    List<Case> cases = new ArrayList<>();
    for (Invariance invariance : List.of(Invariance.PERMUTE, Invariance.SIGN, Invariance.BOTH)) {
      ResidualTest test = Examples.test(invariance).withSeed(seed);
      cases.add(new Case(test, Examples.model(200, Design.none(), rng)));
      cases.add(new Case(test, Examples.clustered(grid(14, 20), rng)));
      cases.add(new Case(test, Examples.panel(grid(14, 5), rng)));
    }
    ResidualTest permute = ResidualTest.withDefaults().withSeed(seed);
    cases.add(new Case(permute, Examples.crossed(grid(9, 8), rng)));
    cases.add(
        new Case(
            permute, Examples.dyadic(Examples.where(grid(9, 9), row -> row[0] != row[1]), rng)));
    cases.add(new Case(permute.withCrossValidatedPenalty(), Examples.crossed(grid(9, 8), rng)));
    cases.add(new Case(Examples.test(Invariance.REFLECT), Examples.series(80, rng)));
    cases.add(
        new Case(
            Examples.test(Invariance.REFLECT).withSegments(12).withDraws(199).withSeed(seed),
            Examples.series(80, rng)));
    return cases;
  }

  @Test
  void everyElementIsEquallyLikely() {
    Map<String, Long> counts = new HashMap<>();
    Draws draws = Draws.of(Double.POSITIVE_INFINITY, 96_000, 1);
    for (int draw = 0; draw < draws.count(); draw++) {
      Choices choices = draws.choices(draw);
      double[] signs = new double[66];
      int[] places = choices.insertedPermutation(4);
      choices.flip(signs);
      counts.merge(Arrays.toString(places) + signs[0] + signs[63] + signs[64], 1L, Long::sum);
    }
    assertEquals(24 * 8, counts.size());
    long[] observed = counts.values().stream().mapToLong(count -> count).toArray();
    assertTrue(
        new ChiSquareTest().chiSquareTest(Vectors.filled(observed.length, 1), observed) > 1e-3);
  }

  @Test
  void aSampleCountsTheObservedValueOnce() {
    Model model = Examples.model(200, Design.none(), new Rng(1));
    TestResult result =
        ResidualTest.withDefaults().withDraws(99).test(model, Question.about("z"), Examples.WORK);
    assertEquals(0.02, result.rows().get(0).pValue());
    assertEquals(0.02, result.minPValue());
    assertEquals(99, result.draws());
  }

  @Property(seed = "1", tries = 3)
  void theIntervalEndsWhereThePValueCrossesAlpha(@ForAll long seed) {
    for (Case each : cases(seed)) {
      PValueCurve curve = each.run(Question.about("x"), 1).rows().get(0).curve();
      for (double confidence : new double[] {0.8, 0.9, 0.95}) {
        Level level = new Level(confidence);
        Interval interval = curve.interval(level);
        double step = 1e-9 * (interval.high() - interval.low());
        assertFalse(level.rejects(curve.pValue(interval.low() + step)));
        assertFalse(level.rejects(curve.pValue(interval.high() - step)));
        assertTrue(level.rejects(curve.pValue(interval.low() - step)));
        assertTrue(level.rejects(curve.pValue(interval.high() + step)));
      }
    }
  }

  @Test
  void threadsOtherTermsAndSavingChangeNothing() {
    for (Case each : cases(1)) {
      TermResult alone = each.run(Question.about("x"), 1).rows().get(0);
      TermResult beside = each.run(Question.about("z", "x"), 3).rows().get(1);
      PValueCurve restored =
          new ResidualProcedure()
              .restore(BundleCodec.decode(BundleCodec.encode(alone.curve().save())));
      assertEquals(alone.interval(), beside.interval());
      assertEquals(alone.interval(), restored.interval(Level.DEFAULT));
      assertEquals(alone.pValue(), beside.pValue());
      assertEquals(alone.pValue(), restored.pValue(0));
    }
  }

  @Test
  void rowOrderChangesNothingWhereEachRowHasItsOwnCell() {
    for (Case each : cases(2)) {
      Model model = each.model;
      boolean ownCells =
          model.design().kind() == Design.Kind.NONE
              ? !model.side().numbers().isEmpty()
              : !new Cells(model.design()).hasReplicates();
      if (ownCells) {
        assertEquals(
            Examples.row(each.test, model).interval(),
            Examples.row(each.test, model.select(new Rng(3).permutation(model.rows()))).interval());
      }
    }
  }

  @Test
  void theModelIsLeftUnchanged() {
    for (Case each : cases(3)) {
      double[] outcome = each.model.outcome().clone();
      double[] column = each.model.regressors().get(1).values().clone();
      each.run(Question.about(), 2);
      assertArrayEquals(outcome, each.model.outcome());
      assertArrayEquals(column, each.model.regressors().get(1).values());
    }
  }
}
