package ipt.inference;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.compare.Procedures;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.OutcomeFamily;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every test gets from {@link Procedure#test}: contrasts, offsets and refusals. */
class ProcedureTest {
  private static final int ROWS = 96;
  private static final Work WORK = new Work(1);
  private static final Rng RNG = new Rng(1);
  private static final double[] Y = RNG.normals(ROWS);
  private static final double[] A = RNG.normals(ROWS);
  private static final double[] B = RNG.normals(ROWS);
  private static final double[] C = RNG.normals(ROWS);
  private static final Model MODEL = model(A, B, C);
  private static final Bundle GAP = new Bundle().put("a", 1.0).put("b", -1.0);
  private static final Bundle SUM = new Bundle().put("b", 1.0).put("c", 2.0);

  private static Model model(double[] a, double[] b, double[] c) {
    return Model.of(
            Y,
            List.of(
                Regressor.intercept("(Intercept)", ROWS),
                Regressor.of("a", a),
                Regressor.of("b", b),
                Regressor.of("c", c)))
        .withDesign(
            Design.clustered(
                Factor.of("g", IntStream.range(0, ROWS).map(row -> row / 4).toArray())));
  }

  private static double[] mix(double a, double b, double c) {
    return IntStream.range(0, ROWS).mapToDouble(i -> a * A[i] + b * B[i] + c * C[i]).toArray();
  }

  private static TestResult test(String name, Model model, Bundle arguments) {
    Procedure procedure = Procedures.named(name);
    Options options = new Options(arguments.copy());
    procedure.checkArguments(options, false);
    options.bundle().put("seed", 1.0).put("draws", 199.0);
    return procedure.test(model, Question.from(options), options, WORK);
  }

  private static Bundle both() {
    return new Bundle().put("contrast", new Bundle().put("gap", GAP).put("sum", SUM));
  }

  private static void assertSame(TermResult expected, TermResult actual) {
    assertEquals(expected.estimate(), actual.estimate(), 1e-9);
    assertEquals(expected.pValue(), actual.pValue(), 1e-9);
    assertEquals(expected.interval().low(), actual.interval().low(), 1e-7);
    assertEquals(expected.interval().high(), actual.interval().high(), 1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "invariant", "robust", "wild", "residual"})
  void eachContrastIsTheModelRewrittenByHand(String name) {
    TestResult several = test(name, MODEL, both().put("null", new Bundle().put("sum", 0.2)));
    assertEquals(List.of("gap", "sum"), several.rows().stream().map(TermResult::term).toList());
    assertSame(
        test(name, model(A, mix(1, 1, 0), C), new Bundle().put("terms", "a")).rows().get(0),
        several.rows().get(0));
    assertSame(
        test(name, model(A, B, mix(0, -2, 1)), new Bundle().put("terms", "b").put("null", 0.2))
            .rows()
            .get(0),
        several.rows().get(1));
    TermResult alone = test(name, MODEL, new Bundle().put("contrast", GAP)).rows().get(0);
    assertEquals("a - b", alone.term());
    assertSame(several.rows().get(0), alone);
    assertEquals(ROWS, several.nobs());
  }

  @ParameterizedTest
  @ValueSource(strings = {"cluster", "invariant", "robust"})
  void contrastsAreTestedJointly(String name) {
    Bundle joint = new Bundle().putFlags("joint", true).put("null", 0.1, -0.3);
    Model byHand = model(A, mix(1, 1, 0), mix(-2, -2, 1));
    TermResult row = test(name, MODEL, both().putAll(joint)).rows().get(0);
    assertEquals("gap, sum", row.term());
    assertSame(test(name, byHand, joint.put("terms", "a", "b")).rows().get(0), row);
  }

  @Test
  void theCovarianceIsThatOfTheContrasts() {
    Model byHand = model(A, mix(1, 1, 0), mix(-2, -2, 1));
    double[] all =
        test("robust", byHand, new Bundle()).attachments().child("vcov").doubles("values");
    Bundle vcov = test("robust", MODEL, both()).attachments().child("vcov");
    assertArrayEquals(new String[] {"gap", "sum"}, vcov.texts("names"));
    assertArrayEquals(
        new double[] {all[5], all[6], all[9], all[10]}, vcov.doubles("values"), 1e-12);
  }

  @Test
  void contrastsShareOneFreshSeed() {
    Options fresh = new Options(both().put("draws", 99.0));
    TestResult first = Procedures.named("wild").test(MODEL, Question.about(), fresh, WORK);
    fresh.bundle().put("seed", first.seed());
    TestResult again = Procedures.named("wild").test(MODEL, Question.about(), fresh, WORK);
    assertSame(first.rows().get(1), again.rows().get(1));
  }

  @Test
  void badContrastsAreRefused() {
    assertRefused(
        "either `contrast` or `terms`", () -> test("wild", MODEL, both().put("terms", "a")));
    assertRefused(
        "3 values for 2 contrasts", () -> test("wild", MODEL, both().put("null", 1, 2, 3)));
    assertRefused(
        "`a`, which is not a contrast", () -> test("wild", MODEL, both().put("null", GAP)));
    assertRefused(
        "`sum` has no weights by term name",
        () ->
            test(
                "wild",
                MODEL,
                new Bundle().put("contrast", new Bundle().put("gap", GAP).put("sum", 1, 2))));
    assertRefused("take a contrast are cluster_test", () -> test("qap", MODEL, both()));
  }

  @Test
  void anOffsetIsTakenFromTheOutcome() {
    double[] shifted = Y.clone();
    Vectors.addScaled(shifted, -1, mix(2, 0, 0));
    assertSame(
        test("residual", MODEL.withOutcome(shifted), new Bundle()).rows().get(0),
        test("residual", MODEL.withOffset(mix(2, 0, 0)), new Bundle()).rows().get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"residual", "qap", "mantel", "placebo"})
  void instrumentsAreRefusedByName(String name) {
    Model instrumented = MODEL.withInstruments(List.of("a"), List.of(Regressor.of("z", Y)));
    assertRefused(
        name + "_test takes no instruments, but the model has some for `a`. Use cluster_test",
        () -> test(name, instrumented, new Bundle()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"invariant", "wild", "residual", "qap", "placebo"})
  void poissonIsRefusedByName(String name) {
    String message = name + "_test does not take a Poisson model. Use cluster_test or robust_test.";
    assertRefused(message, () -> test(name, MODEL.withFamily(OutcomeFamily.POISSON), new Bundle()));
    assertRefused(message, () -> test(name, MODEL, new Bundle().put("family", "Poisson")));
  }

  @Test
  void aNearlyCollinearPowerIsNotCalledConstant() {
    List<Regressor> powers = new ArrayList<>(List.of(Regressor.intercept("(Intercept)", ROWS)));
    for (int power = 1; power <= 4; power++) {
      int exponent = power;
      powers.add(
          Regressor.of(
              "year" + power,
              IntStream.range(0, ROWS)
                  .mapToDouble(row -> Math.pow(2001 + row % 8, exponent))
                  .toArray()));
    }
    String notes = test("robust", Model.of(Y, powers), new Bundle()).notes().warnings().toString();
    assertTrue(notes.contains("`year4` is") && notes.contains("collinear with `year"), notes);
    assertFalse(notes.contains("constant"), notes);
  }
}
