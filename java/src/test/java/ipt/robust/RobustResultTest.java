package ipt.robust;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Examples.assertRefuses;
import static ipt.robust.Examples.assertWarns;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.regression.StandIns;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class RobustResultTest {
  private static final RobustTest TEST = RobustTest.withDefaults();

  private static Model clustered(int rows, long seed, int... clusters) {
    Rng rng = new Rng(seed);
    Factor[] ids =
        IntStream.range(0, clusters.length)
            .mapToObj(d -> Examples.factor("g" + d, rows, clusters[d], rng))
            .toArray(Factor[]::new);
    return Examples.regression(rows, false, rng).withDesign(Design.clustered(ids));
  }

  private static TestResult run(RobustTest test, Model model) {
    return test.test(model, Question.about(), WORK);
  }

  @Test
  void intervalsEndWhereTheSavedCurveReachesAlpha() {
    for (Alternative side : Alternative.values()) {
      TermResult row =
          TEST.with(Vcov.CR2)
              .test(clustered(60, 1, 8), Question.about("x").with(side).with(new Level(0.9)), WORK)
              .rows()
              .get(0);
      PValueCurve restored = new RobustProcedure().restore(row.curve().save());
      assertEquals(row.pValue(), restored.pValue(0));
      assertEquals(
          side == Alternative.LESS ? 1 : 0.1, restored.pValue(row.interval().low()), 1e-12);
      assertEquals(
          side == Alternative.GREATER ? 1 : 0.1, restored.pValue(row.interval().high()), 1e-12);
    }
  }

  @Test
  void aJointTestIsWaldsStatisticOverTheNumberOfTerms() {
    Model model = clustered(60, 1, 11);
    TestResult result = TEST.withJoint(true).test(model, Question.about().withNulls(0.1, -1), WORK);
    RealMatrix block =
        MatrixUtils.createRealMatrix(
                Matrices.unflatten(result.attachments().child("vcov").doubles("values"), 3))
            .getSubMatrix(1, 2, 1, 2);
    RealVector gap =
        Literal.of(model)
            .coefficients()
            .getSubVector(1, 2)
            .subtract(MatrixUtils.createRealVector(new double[] {0.1, -1}));
    double statistic = gap.dotProduct(MatrixUtils.inverse(block).operate(gap)) / 2;
    TermResult row = result.rows().get(0);
    assertEquals(statistic, row.statistic(), 1e-10);
    assertEquals(Math.pow(1 + statistic / 5, -5), row.pValue(), 1e-10);
    assertEquals(row.pValue(), new RobustProcedure().restore(row.curve().save()).pValue(0.1, -1));
  }

  @Test
  void aJointTestOfAsManyTermsAsClustersIsMissing() {
    TestResult result = run(TEST.withJoint(true), clustered(60, 1, 2));
    assertEquals(Double.NaN, result.rows().get(0).pValue());
    assertWarns(result, "singular");
  }

  @Test
  void aVarianceThatIsNotPositiveIsReplacedWithAWarning() {
    int[] replaced = new int[2];
    for (int seed = 0; seed < 100; seed++) {
      Model model = clustered(40, seed, 4, 4);
      for (int joint = 0; joint < 2; joint++) {
        Question question = joint == 1 ? Question.about() : Question.about("x");
        TestResult result = TEST.withJoint(joint == 1).test(model, question, WORK);
        double summed =
            TEST.withJoint(joint == 1)
                .with(Vcov.CLUSTER_SUM)
                .test(model, question, WORK)
                .rows()
                .get(0)
                .pValue();
        assertTrue(result.rows().get(0).pValue() > 0);
        boolean warns = result.notes().warnings().toString().contains("is not positive for");
        assertEquals(warns, summed == result.rows().get(0).pValue());
        replaced[joint] += warns ? 1 : 0;
      }
    }
    assertTrue(replaced[0] > 0 && replaced[1] > replaced[0]);
  }

  @Test
  void aZeroVarianceGivesMissingResults() {
    Model model = clustered(40, 1, 2);
    int[] codes = model.design().ids().get(0).codes();
    Model saturated =
        Examples.adding(
            model.withRegressors(model.regressors().subList(0, 1)), "d", row -> codes[row]);
    for (Vcov vcov : List.of(Vcov.CLUSTER, Vcov.CR2)) {
      TestResult result = run(TEST.with(vcov), saturated);
      assertEquals(Double.NaN, result.rows().get(0).pValue());
      assertEquals(Interval.NONE, result.rows().get(0).interval());
      assertWarns(result, "is zero for `d`");
    }
  }

  @Test
  void aTermThatRestsOnOneClusterOrRowHasNoJackknife() {
    Model model = clustered(40, 1, 6);
    for (Vcov vcov : List.of(Vcov.HC2, Vcov.HC3, Vcov.CR3)) {
      TestResult result =
          run(TEST.with(vcov), Examples.adding(model, "d", row -> row == 0 ? 1 : 0));
      assertTrue(result.rows().get(0).stdError() > 0);
      assertEquals(Double.NaN, result.rows().get(2).stdError());
      assertWarns(result, "does not exist for `d`,");
    }
  }

  @Test
  void aTermThatThreeClustersOrNodesCarryGetsAWarning() {
    Model model = clustered(400, 1, 20, 10);
    Model network = Examples.network(30, 400, false, new Rng(1));
    for (int carriers = 1; carriers < 6; carriers += 2) {
      for (Model plain : List.of(model, network)) {
        int[] codes = plain.design().ids().get(0).codes();
        int bound = carriers;
        Model dosed = Examples.adding(plain, "d", row -> codes[row] < bound ? row % 2 - 0.5 : 0);
        List<String> said =
            run(TEST, dosed).notes().warnings().stream()
                .filter(warning -> warning.contains("nine tenths"))
                .toList();
        assertEquals(carriers <= 3 ? 1 : 0, said.size(), said.toString());
        said.forEach(warning -> assertTrue(warning.matches(".* on `d`\\..*cluster_test.*")));
      }
    }
  }

  @Test
  void aCovarianceWithANegativeEigenvalueGetsANote() {
    int noted = 0;
    for (int seed = 0; seed < 60; seed++) {
      TestResult result = run(TEST, clustered(60, seed, 5, 6));
      double[][] matrix =
          Matrices.unflatten(result.attachments().child("vcov").doubles("values"), 3);
      double least =
          new EigenDecomposition(MatrixUtils.createRealMatrix(matrix)).getRealEigenvalue(2);
      assertEquals(least < 0, result.notes().all().toString().contains("semi-definite"));
      noted += least < 0 ? 1 : 0;
    }
    assertTrue(noted > 0 && noted < 60);
  }

  @Test
  void pastTheLimitOnDummiesTheJackknivesRemoveEffectsOnce() {
    Model model =
        Examples.absorbing(
            clustered(30_000, 1, 5),
            Examples.factor("worker", 30_000, 3000, new Rng(2)),
            Examples.factor("firm", 30_000, 2500, new Rng(3)));
    Fit fit = Fit.of(model, WORK);
    List<Regressor> demeaned = new ArrayList<>();
    for (Regressor column : model.regressors()) {
      demeaned.add(column.withValues(column.values().clone()));
      fit.absorber().absorb(demeaned.get(demeaned.size() - 1).values(), WORK);
    }
    TestResult result = run(TEST.with(Vcov.CR3), model);
    assertEquals(
        run(TEST.with(Vcov.CR3), Model.of(fit.residuals(), demeaned).withDesign(model.design()))
            .rows()
            .get(0)
            .stdError(),
        result.rows().get(0).stdError(),
        1e-9);
    assertTrue(result.notes().all().toString().contains("removed once"));
    assertTrue(run(TEST.with(Vcov.HC3), model).notes().all().toString().contains("removed once"));
  }

  @Test
  void standInsCountTheRowsThatTheyStandFor() {
    Model once = clustered(60, 1, 8);
    Model thrice = once.select(IntStream.range(0, 180).map(row -> row % 60).toArray());
    double[] counts = Vectors.filled(60, 3);
    Model standIns = once.withWeights(counts).withStandIns(new StandIns(180, false, counts));
    for (Vcov vcov : List.of(Vcov.IID, Vcov.CLUSTER, Vcov.CR3)) {
      TestResult result = run(TEST.with(vcov), standIns);
      assertEquals(
          run(TEST.with(vcov), thrice).rows().get(0).pValue(),
          result.rows().get(0).pValue(),
          1e-12);
      assertEquals(180, result.rowCount());
    }
    for (Vcov vcov : List.of(Vcov.HC0, Vcov.HC1, Vcov.HC2, Vcov.HC3, Vcov.CR2)) {
      assertRefuses(() -> run(TEST.with(vcov), standIns), "needs the rows themselves");
    }
  }

  @Test
  void threadsChangeNothing() {
    Model clustered = clustered(40_000, 1, 300);
    Model network = Examples.network(300, 40_000, true, new Rng(1));
    for (Vcov vcov : Vcov.values()) {
      Model model = vcov.estimator().kind() == Design.Kind.DYADIC ? network : clustered;
      assertEquals(
          TEST.with(vcov).test(model, Question.about("x"), new Work(1)).rows().get(0).pValue(),
          TEST.with(vcov).test(model, Question.about(), new Work(3)).rows().get(0).pValue());
    }
  }

  @Test
  void unsuitableRequestsNameTheirCause() {
    Model model = clustered(40, 1, 5, 4);
    Model network = Examples.network(6, 40, false, new Rng(1));
    assertRefuses(() -> run(TEST, clustered(40, 1, 5, 1)), "`g1` has only one cluster");
    assertRefuses(
        () -> run(TEST.with(Vcov.DYADIC), model), "needs a dyadic() design", "\"cluster\"");
    assertRefuses(() -> run(TEST.with(Vcov.CR3), network), "needs a clustered() design");
    assertRefuses(
        () -> run(TEST.with(Vcov.CLUSTER), model.withDesign(Design.none())), "none was given");
    assertRefuses(() -> run(TEST.with(Vcov.CR2), model), "one cluster column");
    assertRefuses(
        () -> run(TEST.with(Vcov.DN), network.withDesign(network.design().withOrder(List.of()))),
        "`order`");
    assertRefuses(() -> run(TEST, Examples.network(2, 40, false, new Rng(1))), "only 2 nodes");
    assertRefuses(
        () -> TEST.withJoint(true).test(model, Question.about().with(Alternative.LESS), WORK),
        "`alternative`");
    Model large =
        Examples.absorbing(
            clustered(9000, 1, 5), Examples.factor("worker", 9000, 3000, new Rng(2)));
    assertRefuses(() -> run(TEST.with(Vcov.CR2), large), "`worker`", "\"cluster\"");
    assertWarns(run(TEST.withBandwidth(2), model), "`bandwidth` has no effect");
    assertWarns(run(TEST.withCorrection(false), model), "`correct` has no effect");
  }
}
