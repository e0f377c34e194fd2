package ipt.regression;

import static ipt.runtime.Refusals.assertRefused;
import static org.apache.commons.math3.linear.MatrixUtils.createRealMatrix;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.numeric.Vectors;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

class InstrumentsTest {
  private static final Work WORK = new Work(1);
  private static final int ROWS = 70;

  /** An intercept, two controls and two more columns, of which the last few are instrumented. */
  static Model random(int endogenous, Rng rng) {
    List<Regressor> columns = new ArrayList<>(List.of(Regressor.intercept("1", ROWS)));
    List<Regressor> instruments = new ArrayList<>();
    for (int j = 1; j <= 4; j++) {
      double[] values = rng.normals(ROWS);
      columns.add(Regressor.of("x" + j, values));
      for (int count = j > 4 - endogenous ? 1 + rng.nextInt(2) : 0; count > 0; count--) {
        instruments.add(Regressor.of("z" + instruments.size(), rng.normals(ROWS)));
        Vectors.addScaled(values, 1, instruments.get(instruments.size() - 1).values());
      }
    }
    double[] weights = Arrays.stream(rng.normals(ROWS)).map(Math::exp).toArray();
    return Model.of(rng.normals(ROWS), columns)
        .withInstruments(Regressor.names(columns).subList(5 - endogenous, 5), instruments)
        .withWeights(rng.nextInt(2) == 0 ? weights : null)
        .withFixedEffects(rng.nextInt(2) == 0 ? AbsorberTest.anyEffects(ROWS, 4, rng) : List.of());
  }

  private static RealMatrix withDummies(Model model, double[] roots) {
    double[][] columns =
        Stream.concat(
                model.regressors().stream().map(Regressor::values),
                model.fixedEffects().stream().flatMap(effect -> Stream.of(effect.dummies())))
            .toArray(double[][]::new);
    return MatrixUtils.createRealDiagonalMatrix(roots)
        .multiply(createRealMatrix(columns).transpose());
  }

  static RealMatrix inverse(RealMatrix matrix) {
    SingularValueDecomposition parts = new SingularValueDecomposition(matrix);
    double[] inverted =
        Arrays.stream(parts.getSingularValues()).map(s -> s > 1e-9 ? 1 / s : 0).toArray();
    return parts
        .getV()
        .multiply(MatrixUtils.createRealDiagonalMatrix(inverted))
        .multiply(parts.getUT());
  }

  @Property(seed = "1", tries = 60)
  void theFitIsTwoStageLeastSquares(@ForAll long seed, @ForAll boolean absorbs) {
    Rng rng = new Rng(seed);
    Model model = random(1 + rng.nextInt(2), rng);
    Fit fit = Fit.of(model, effect -> absorbs, WORK);
    double[] roots = model.isWeighted() ? fit.rootWeights() : Vectors.filled(ROWS, 1);
    RealMatrix x = withDummies(model, roots);
    RealMatrix z = withDummies(ColumnRoles.reducedForm(model, new Notes(), WORK).model(), roots);
    RealMatrix loadings = inverse(z.multiply(inverse(z)).multiply(x));
    double[] y = model.outcome().clone();
    Vectors.multiply(y, roots);
    double[] beta = loadings.operate(y);
    Vectors.addScaled(y, -1, x.operate(beta));

    assertArrayEquals(y, fit.residuals(), 1e-8);
    for (int j = 0; j < model.regressors().size(); j++) {
      assertEquals(beta[j], fit.coefficient(j), 1e-8);
      assertArrayEquals(loadings.getRow(j), fit.expand(fit.rInverse()[fit.position(j)]), 1e-8);
    }
  }

  @Test
  void withOneInstrumentTheReducedFormVanishesAtTheEstimate() {
    Model model = random(1, new Rng(1)).withFixedEffects(List.of());
    Model exact =
        model.withInstruments(List.of("x4"), model.instruments().excluded().subList(0, 1));
    ColumnRoles roles = ColumnRoles.andersonRubin(exact, new Notes(), WORK);
    double estimate = Fit.of(exact, WORK).coefficient(exact.endogenous()[0]);
    assertTrue(roles.isInstrumented());
    assertEquals("z0", roles.model().name(roles.tested()[0]));
    assertEquals(0, Fit.of(roles.at(estimate), WORK).coefficient(roles.tested()[0]), 1e-12);
  }

  @Test
  void aHugeMeanCostsAWeightedEndogenousColumnNoDigits() {
    Model model = random(1, new Rng(1)).withWeights(Vectors.filled(ROWS, 0.3));
    int d = model.endogenous()[0];
    double[] estimates = new double[2];
    for (int i = 0; i < 2; i++) {
      double back = i * 1e9;
      List<Regressor> columns = new ArrayList<>(model.regressors());
      double[] values = Arrays.stream(columns.get(d).values()).map(x -> (x + 1e9) - back).toArray();
      columns.set(d, columns.get(d).withValues(values));
      estimates[i] = Fit.of(model.withRegressors(columns), WORK).coefficient(d);
    }
    assertEquals(estimates[1], estimates[0], 1e-13);
  }

  @Test
  void instrumentsThatCannotServeAreNamed() {
    Rng rng = new Rng(1);
    FixedEffect state = FixedEffect.of(AbsorberTest.factor(ROWS, row -> row / 7));
    Model model = random(0, rng).withFixedEffects(List.of(state));
    Regressor z = Regressor.of("z", rng.normals(ROWS));
    Regressor copy = Regressor.of("copy", z.values());
    Regressor byState = Regressor.of("size", state.combine(rng.normals(10)));
    List<String> two = List.of("x3", "x4");
    assertRefused("too few instruments", () -> model.withInstruments(two, List.of(z)));
    assertRefused(
        "without the collinear `copy`",
        () -> Fit.of(model.withInstruments(two, List.of(z, copy)), WORK));
    assertRefused(
        "`size` is absorbed by the fixed effects",
        () -> Fit.of(model.withInstruments(List.of("x4"), List.of(byState)), WORK));
    assertRefused(
        "takes one endogenous regressor",
        () -> ColumnRoles.andersonRubin(random(2, rng), new Notes(), WORK));

    double[] unrelated = Fit.of(model.withWeights(null), WORK).residuals();
    Model useless =
        model.withWeights(null).withInstruments(List.of("x4"), List.of(z.withValues(unrelated)));
    assertRefused("do not identify `x4`", () -> Fit.of(useless, WORK));
  }
}
