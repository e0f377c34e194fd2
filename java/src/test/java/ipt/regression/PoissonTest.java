package ipt.regression;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.numeric.Vectors;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

class PoissonTest {
  private static final Work WORK = new Work(1);

  private static double[] column(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  private static Model model(double[] outcome, double[]... columns) {
    List<Regressor> regressors = new ArrayList<>(List.of(Regressor.intercept("1", outcome.length)));
    for (double[] column : columns) {
      regressors.add(Regressor.of("x" + regressors.size(), column));
    }
    return Model.of(outcome, regressors).withFamily(OutcomeFamily.POISSON);
  }

  private static RealMatrix withDummies(Model model) {
    return MatrixUtils.createRealMatrix(
            Stream.concat(
                    model.regressors().stream().map(Regressor::values),
                    model.fixedEffects().stream().flatMap(effect -> Stream.of(effect.dummies())))
                .toArray(double[][]::new))
        .transpose();
  }

  /** The textbook's iteratively reweighted least squares, with the effects as dummies. */
  private static double[] literalCoefficients(Model model) {
    RealMatrix x = withDummies(model);
    double[] y = model.outcome();
    double[] eta = column(y.length, row -> Math.log(y[row] + 1));
    double[] beta = {};
    for (int step = 0; step < 15; step++) {
      double[] roots =
          column(y.length, row -> Math.sqrt(model.weights()[row] * Math.exp(eta[row])));
      double[] z =
          column(y.length, row -> eta[row] - model.offset()[row] + y[row] / Math.exp(eta[row]) - 1);
      Vectors.multiply(z, roots);
      beta =
          new SingularValueDecomposition(MatrixUtils.createRealDiagonalMatrix(roots).multiply(x))
              .getSolver()
              .solve(MatrixUtils.createRealVector(z))
              .toArray();
      double[] fitted = x.operate(beta);
      Arrays.setAll(eta, row -> fitted[row] + model.offset()[row]);
    }
    return beta;
  }

  /**
   * The definition, where the first few outcomes are zero: a set of those rows is separated if the
   * span holds a column that is positive there and zero elsewhere. The smallest such sets, for
   * which that column is unique, cover all others.
   */
  private static int[] literalKept(Model model, int zeros) {
    RealMatrix x = withDummies(model);
    RealMatrix residualMaker =
        MatrixUtils.createRealIdentityMatrix(model.rows())
            .subtract(x.multiply(InstrumentsTest.inverse(x)));
    BitSet separated = new BitSet();
    for (long subset = 1; subset < 1 << zeros; subset++) {
      BitSet set = BitSet.valueOf(new long[] {subset});
      int[] rows = set.stream().toArray();
      SingularValueDecomposition parts =
          new SingularValueDecomposition(residualMaker.getSubMatrix(rows, rows));
      double[] column = parts.getV().getColumn(rows.length - 1);
      if (Arrays.stream(parts.getSingularValues()).filter(value -> value < 1e-12).count() == 1
          && Arrays.stream(column).allMatch(value -> value * Math.signum(column[0]) > 1e-8)) {
        separated.or(set);
      }
    }
    return IntStream.range(0, model.rows()).filter(row -> !separated.get(row)).toArray();
  }

  @Property(seed = "1", tries = 30)
  void theWorkingModelGivesTheMaximumLikelihoodEstimate(@ForAll long seed) {
    Rng rng = new Rng(seed);
    int rows = 90;
    double[] x = rng.normals(rows);
    double[] y = column(rows, row -> Math.max(0, 1 + rng.nextNormal()) * Math.exp(x[row]));
    Model model =
        model(y, x, rng.normals(rows))
            .withFixedEffects(
                rng.nextInt(4) > 0 ? AbsorberTest.anyEffects(rows, 4, rng) : List.of())
            .withWeights(column(rows, row -> Math.exp(rng.nextNormal())))
            .withOffset(rng.normals(rows));
    Model working = model.linear(new Notes(), WORK);
    double[] expected = literalCoefficients(model);
    double[] eta = withDummies(model).operate(expected);
    Fit fit = Fit.of(working, WORK);
    for (int j = 0; j < model.regressors().size(); j++) {
      assertEquals(expected[j], fit.coefficient(j), 1e-9);
    }
    for (int row = 0; row < rows; row++) {
      double mean = Math.exp(eta[row] + model.offset()[row]);
      assertEquals(1, working.weights()[row] / (model.weights()[row] * mean), 1e-9);
    }
  }

  @Property(seed = "1", tries = 200)
  void theSeparatedRowsAreThoseOfTheDefinition(@ForAll long seed) {
    Rng rng = new Rng(seed);
    int zeros = 1 + rng.nextInt(7);
    int rows = zeros + 1 + rng.nextInt(8);
    double[] y = column(rows, row -> row < zeros ? 0 : 1 + rng.nextInt(9));
    double[][] columns = new double[1 + rng.nextInt(3)][];
    Arrays.setAll(columns, j -> column(rows, row -> rng.nextInt(3) == 0 ? rng.nextInt(5) - 1 : 0));
    Model model =
        model(y, columns)
            .withFixedEffects(
                rng.nextInt(3) > 0 ? AbsorberTest.anyEffects(rows, 3, rng) : List.of());
    Model working = model.linear(new Notes(), WORK);
    assertArrayEquals(literalKept(model, zeros), working.source().rows());
    assertEquals(rows - working.rows(), working.poisson().separatedRows());
  }

  @Test
  void aTermThatSeparationLeavesWithoutAnEstimateSaysSo() {
    Rng rng = new Rng(1);
    double[] x = rng.normals(60);
    double[] y = column(60, row -> row < 12 ? 0 : 1 + rng.nextInt(5));
    double[] shifted = column(60, row -> x[row] + (row < 3 ? Math.pow(1e3, 1 - row) : 0));
    Notes notes = new Notes();
    Model working = model(y, x, shifted, x).linear(notes, WORK);
    Fit fit = Fit.of(working, WORK);
    assertEquals(List.of("x2"), working.poisson().separatingTerms());
    assertEquals(
        "`x2` has no estimate because of separation: it is collinear with `x1` in the rows that are not separated",
        fit.whyDropped(working, 2));
    assertEquals("`x3` is collinear with `x1` in the rows used", fit.whyDropped(working, 3));
    assertTrue(
        notes.warnings().get(0).startsWith("Dropped 3 separated rows"), notes.all()::toString);
  }

  @Test
  void unitsAndGroupsOfVeryDifferentSizesDoNotMatter() {
    Rng rng = new Rng(1);
    double[] small = column(200, row -> row % 2);
    double[] noise = column(200, row -> rng.nextInt(4));
    double ratio = Vectors.dot(noise, small) / (Vectors.sum(noise) - Vectors.dot(noise, small));
    for (double unit : new double[] {1e-40, 1, 1e40}) {
      for (double gap : new double[] {1e-12, 1e-6, 1e9}) {
        double[] y = column(200, row -> unit * noise[row] * (small[row] > 0 ? gap : 1));
        Fit fit = Fit.of(model(y, small).linear(new Notes(), WORK), WORK);
        assertEquals(Math.log(ratio * gap), fit.coefficient(1), 1e-6);
      }
    }
  }

  @Test
  void anOutlierWhoseMeanUnderflowsStillCounts() {
    Rng rng = new Rng(1);
    for (double outcome : new double[] {0, 0.01}) {
      double[] x = column(500, row -> row == 0 ? -2000 : rng.nextNormal());
      double[] y = column(500, row -> row == 0 ? outcome : Math.exp(x[row]) * rng.nextInt(3));
      Fit fit = Fit.of(model(y, x).linear(new Notes(), WORK), WORK);
      double[] errors =
          column(500, row -> y[row] - Math.exp(fit.coefficient(0) + fit.coefficient(1) * x[row]));
      assertEquals(0, Vectors.sum(errors), 1e-6);
      assertEquals(0, Vectors.dot(errors, x), 1e-6);
    }
  }

  @Test
  void threadsChangeNothing() {
    Rng rng = new Rng(1);
    int rows = 20_000;
    Model model =
        model(column(rows, row -> rng.nextInt(4)), rng.normals(rows), rng.normals(rows))
            .withFixedEffects(
                List.of(
                    FixedEffect.of(AbsorberTest.factor(rows, row -> row / 4)),
                    FixedEffect.of(AbsorberTest.factor(rows, row -> (row + rng.nextInt(12)) / 8))));
    assertArrayEquals(
        model.linear(new Notes(), WORK).outcome(),
        model.linear(new Notes(), new Work(3)).outcome());
  }

  @Test
  void whatCannotBeFittedIsNamed() {
    double[] x = {1, 2, 3, 5};
    Model model = model(new double[] {1, 0, 2, 4}, x);
    assertRefused(
        "`y` is negative in 1 row, such as -2",
        () -> model.withOutcome(new double[] {1, 0, -2, 4}).linear(new Notes(), WORK));
    assertRefused(
        "zero in every row", () -> model.withOutcome(new double[4]).linear(new Notes(), WORK));
    assertRefused(
        "did not converge. The offset",
        () -> model.withOffset(new double[] {1e6, 3e6, 2e5, 9e6}).linear(new Notes(), WORK));
    assertRefused(
        "cannot have instruments",
        () ->
            model
                .withInstruments(List.of("x1"), List.of(Regressor.of("z", x)))
                .linear(new Notes(), WORK));
  }
}
