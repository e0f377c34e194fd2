package ipt.residual;

import static ipt.residual.Examples.WORK;
import static ipt.residual.Examples.factor;
import static ipt.residual.Examples.grid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.inference.Alternative;
import ipt.inference.Crossings;
import ipt.inference.Level;
import ipt.inference.Question;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExactnessTest {
  private static final ResidualTest SIGN = Examples.test(Invariance.SIGN);
  private static final int[][] LABELS = grid(5, 6);

  /** Every cluster has the same values of x and z. */
  private static Model balanced(Rng rng) {
    Model model = Examples.clustered(LABELS, rng);
    int[] places = factor(LABELS, 1).codes();
    return model.withRegressors(
        List.of(
            model.regressors().get(0),
            Regressor.of("x", Vectors.gather(rng.normals(6), places)),
            Regressor.of("z", Vectors.gather(rng.normals(6), places))));
  }

  private static boolean isCalledExact(ResidualTest test, Model model) {
    return test.test(model, Question.about("x"), WORK).guarantee().startsWith("Finite-sample");
  }

  /** Averages the decision over every flip of the errors, which is the size given their orbit. */
  private static double size(Model model, Alternative side, Rng rng) {
    double[] errors = rng.normals(model.rows());
    double[] mean =
        model.regressors().get(model.regressors().size() - 1).name().equals("z")
            ? model.regressors().get(model.regressors().size() - 1).values()
            : new double[model.rows()];
    return Twin.flips(factor(LABELS, 0)).stream()
        .mapToDouble(
            flip -> {
              double[] outcome = flip.apply(errors);
              Vectors.addScaled(outcome, 3, mean);
              return (double)
                  SIGN.test(model.withOutcome(outcome), Question.about("x").with(side), WORK)
                      .rows()
                      .get(0)
                      .extras()
                      .get("reject_probability");
            })
        .average()
        .orElseThrow();
  }

  @Property(seed = "1", tries = 10)
  void whatIsCalledExactHasExactSize(@ForAll long seed, @ForAll Alternative side) {
    Rng rng = new Rng(seed);
    Model uneven = Examples.clustered(LABELS, rng);
    Model oneRegressorWithin =
        uneven
            .withRegressors(uneven.regressors().subList(0, 2))
            .withFixedEffects(List.of(FixedEffect.of(factor(LABELS, 0))));
    for (Model model : List.of(balanced(rng), oneRegressorWithin)) {
      assertTrue(isCalledExact(SIGN, model));
      assertEquals(0.05, size(model, side, rng), 1e-12);
    }
  }

  @Test
  void otherDesignsAreNotCalledExact() {
    Rng rng = new Rng(1);
    Model uneven = Examples.clustered(LABELS, rng);
    assertFalse(isCalledExact(SIGN, uneven));
    assertFalse(
        isCalledExact(
            SIGN,
            uneven
                .withRegressors(uneven.regressors().subList(0, 2))
                .withFixedEffects(List.of(FixedEffect.of(factor(LABELS, 1))))));
    Model nearly = balanced(rng);
    assertFalse(isCalledExact(Examples.test(Invariance.BOTH), nearly));
    nearly.regressors().get(1).values()[0] += 1e-5;
    assertFalse(isCalledExact(SIGN, nearly));
  }

  @Test
  void theRandomizedDecisionSharesTheLevelAmongTies() {
    CrossingCurve curve =
        new CrossingCurve(
            new Crossings(new double[] {-3, -2, -2, -1, 1, 2, 3, 4, 5}, 10, 0),
            Alternative.GREATER);
    assertEquals(0.5, curve.rejectProbability(-4, new Level(0.95)), 1e-12);
    assertEquals(1.0 / 3, curve.rejectProbability(-2, new Level(0.8)), 1e-12);
    assertEquals(1, curve.rejectProbability(-4, new Level(0.9)));
    assertEquals(0, curve.rejectProbability(-2.5, new Level(0.9)));
  }
}
