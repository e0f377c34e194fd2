package ipt.robust;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Examples.assertWarns;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.design.Design;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class TwoStageTest {
  private static final RobustTest TEST = RobustTest.withDefaults();
  private static final int ROWS = 90;

  /** Returns the regression on the projected x whose residuals are the structural ones. */
  private static Model secondStage(Model model) {
    int at = model.endogenous()[0];
    Regressor x = model.regressors().get(at);
    RealVector unexplained =
        MatrixUtils.inverse(Literal.rootWeights(model))
            .operate(
                Literal.of(Examples.reducedForm(model, 0).withOutcome(x.values())).residuals());
    List<Regressor> columns = new ArrayList<>(model.regressors());
    columns.set(at, x.withValues(new ArrayRealVector(x.values()).subtract(unexplained).toArray()));
    Model projected = model.withoutInstruments().withRegressors(columns);
    double estimate = Literal.of(projected).coefficients().getEntry(at);
    return projected.withOutcome(
        new ArrayRealVector(model.outcome()).combine(1, -estimate, unexplained).toArray());
  }

  @Property(seed = "1", tries = 6)
  void everyEstimatorSeesProjectedRegressorsAndStructuralResiduals(
      @ForAll long seed, @ForAll boolean weighted, @ForAll boolean absorbs) {
    Rng rng = new Rng(seed);
    Model plain = Examples.network(12, ROWS, weighted, rng);
    Model network =
        Examples.instrumented(
            absorbs ? Examples.absorbing(plain, Examples.factor("year", ROWS, 4, rng)) : plain,
            2,
            0.7,
            rng);
    Model clustered = network.withDesign(Design.clustered(network.design().ids().get(0)));
    for (Vcov vcov : Vcov.values()) {
      Model model = vcov.estimator().kind() == Design.Kind.DYADIC ? network : clustered;
      TestResult result = TEST.with(vcov).test(model, Question.about(), WORK);
      TestResult expected = TEST.with(vcov).test(secondStage(model), Question.about(), WORK);
      assertArrayEquals(
          expected.attachments().child("vcov").doubles("values"),
          result.attachments().child("vcov").doubles("values"),
          1e-8);
      assertEquals(expected.rows().get(0).pValue(), result.rows().get(0).pValue(), 1e-8);
    }
  }

  @Test
  void theFirstStageFIsTheInstrumentsJointTestAndWarnsBelowTen() {
    for (double strength : new double[] {0, 2}) {
      Rng rng = new Rng(1);
      Model model =
          Examples.instrumented(Examples.regression(ROWS, true, rng), 2, strength, rng)
              .withDesign(Design.clustered(Examples.factor("g", ROWS, 15, rng)));
      Model first = Examples.reducedForm(model, 0).withOutcome(model.regressors().get(1).values());
      TestResult result = TEST.with(Vcov.IID).test(model, Question.about(), WORK);
      assertEquals(
          TEST.withJoint(true)
              .test(first, Question.about("w0", "w1"), WORK)
              .rows()
              .get(0)
              .statistic(),
          result.glanceExtras().number("first.stage.f"),
          1e-9);
      assertEquals(strength == 0, result.notes().warnings().toString().contains("cluster_test"));
    }
  }

  @Test
  void theFirstStageFIsInfiniteIfExactAndMissingIfSingular() {
    Rng rng = new Rng(1);
    Model plain = Examples.regression(ROWS, false, rng);
    double[] twice = Arrays.stream(plain.regressors().get(1).values()).map(x -> 2 * x).toArray();
    Model exact = plain.withInstruments(List.of("x"), List.of(Regressor.of("w", twice)));
    assertEquals(
        Double.POSITIVE_INFINITY,
        TEST.test(exact, Question.about(), WORK).glanceExtras().number("first.stage.f"));
    Model many =
        Examples.instrumented(plain, 5, 1, rng)
            .withDesign(Design.clustered(Examples.factor("g", ROWS, 5, rng)));
    assertWarns(TEST.test(many, Question.about(), WORK), "no F statistic");
  }
}
