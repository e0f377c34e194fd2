package ipt.regression;

import static ipt.runtime.Refusals.assertRefused;
import static org.apache.commons.math3.linear.MatrixUtils.createRealMatrix;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.design.Clustering;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

class FitTest {
  private static final Work WORK = new Work(2);

  private static Factor groups(String name, int levels, int rows, Rng rng) {
    return Factor.of(name, IntStream.generate(() -> rng.nextInt(levels)).limit(rows).toArray());
  }

  private static Model model(double[] outcome, double[]... columns) {
    List<Regressor> regressors = new ArrayList<>(List.of(Regressor.intercept("1", outcome.length)));
    for (double[] column : columns) {
      regressors.add(Regressor.of("x" + regressors.size(), column));
    }
    return Model.of(outcome, regressors);
  }

  /** Weights, and none or up to three effects, of which the third is one of nodes. */
  private static Model random(int rows, Rng rng) {
    Model model = model(rng.normals(rows), rng.normals(rows), rng.normals(rows));
    List<FixedEffect> effects =
        List.of(
            FixedEffect.of(groups("a", 5, rows, rng)),
            FixedEffect.of(groups("b", 7, rows, rng)),
            FixedEffect.ofNodes(groups("i", 6, rows, rng), groups("j", 6, rows, rng)));
    double[] weights = Arrays.stream(rng.normals(rows)).map(Math::exp).toArray();
    return model
        .withFixedEffects(effects.subList(0, rng.nextInt(4)))
        .withWeights(rng.nextInt(2) == 0 ? weights : null);
  }

  @Property(seed = "1", tries = 60)
  void itIsWeightedLeastSquaresOnDummies(@ForAll long seed, @ForAll boolean absorbs) {
    Model model = random(60, new Rng(seed));
    double[] weights = model.isWeighted() ? model.weights() : Vectors.filled(60, 1);
    RealMatrix roots =
        MatrixUtils.createRealDiagonalMatrix(Arrays.stream(weights).map(Math::sqrt).toArray());
    double[][] columns =
        Stream.concat(
                model.regressors().stream().map(Regressor::values),
                model.fixedEffects().stream().flatMap(effect -> Stream.of(effect.dummies())))
            .toArray(double[][]::new);
    RealMatrix x = roots.multiply(createRealMatrix(columns).transpose());
    RealMatrix y = roots.multiply(MatrixUtils.createColumnRealMatrix(model.outcome()));
    SingularValueDecomposition peer = new SingularValueDecomposition(x);
    RealMatrix inverse = peer.getSolver().getInverse();
    RealMatrix beta = inverse.multiply(y);

    Fit fit = Fit.of(model, effect -> absorbs, WORK);
    assertArrayEquals(y.subtract(x.multiply(beta)).getColumn(0), fit.residuals(), 1e-9);
    for (int j = 0; j < model.regressors().size(); j++) {
      assertEquals(beta.getEntry(j, 0), fit.coefficient(j), 1e-9);
      assertArrayEquals(inverse.getRow(j), fit.expand(fit.rInverse()[fit.position(j)]), 1e-9);
    }
    assertEquals(60 - peer.getRank(), Freedom.residual(model, fit, new Notes(), WORK));
  }

  @Test
  void chosenRowsAndThreadsChangeNothing() {
    Rng rng = new Rng(1);
    for (int repeat = 0; repeat < 4; repeat++) {
      Model model = random(20_000, rng);
      double[] outcome = model.outcome().clone();
      int[] rows = Arrays.copyOf(rng.permutation(20_000), 18_000);
      assertArrayEquals(
          Fit.of(model.select(rows), new Work(1)).residuals(),
          Fit.of(model, rows, effect -> true, new Work(3)).residuals());
      Fit.of(model, WORK);
      assertArrayEquals(outcome, model.outcome());
    }
  }

  @Test
  void unitsAndHugeMeansDoNotMatter() {
    Rng rng = new Rng(1);
    double[] y = rng.normals(100);
    double[] x = IntStream.range(0, 100).mapToDouble(row -> rng.nextInt(50)).toArray();
    double slope = Fit.of(model(y, x), WORK).coefficient(1);
    for (double unit : new double[] {0x1p-150, 1, 0x1p150}) {
      double[] moved = Arrays.stream(x).map(value -> unit * (value + 1e12)).toArray();
      assertEquals(1, unit * Fit.of(model(y, moved), WORK).coefficient(1) / slope, 1e-12);
    }
  }

  @Test
  void theBasisStaysOrthonormalWhenColumnsAreNearlyCollinear() {
    Rng rng = new Rng(1);
    double[] x = rng.normals(200);
    double[] near = x.clone();
    Vectors.addScaled(near, 1e-6, rng.normals(200));
    RealMatrix basis =
        createRealMatrix(Fit.of(model(rng.normals(200), x, near), WORK).basisAndResidual());
    assertEquals(
        0,
        basis
            .multiply(basis.transpose())
            .subtract(MatrixUtils.createRealIdentityMatrix(4))
            .getNorm(),
        1e-13);
  }

  @Test
  void aCollinearColumnIsDroppedAndItsCauseKnown() {
    Rng rng = new Rng(1);
    double[] x = rng.normals(30);
    double[] copy = Arrays.stream(x).map(value -> 3 * value + 1).toArray();
    Fit fit =
        Fit.of(
            model(
                rng.normals(30),
                rng.normals(30),
                x,
                copy,
                Vectors.filled(30, 0.1),
                rng.normals(30)),
            WORK);
    assertArrayEquals(
        new int[] {0, 1, 2, -1, -1, 3}, IntStream.range(0, 6).map(fit::position).toArray());
    assertArrayEquals(new int[] {2}, fit.spanning(3));
    assertArrayEquals(new int[0], fit.spanning(4));
    assertRefused("fits the outcome exactly", Fit.of(model(copy, x), WORK)::requireResiduals);
  }

  @Test
  void standInsAreCountedAsTheRowsThatTheyStandFor() {
    Rng rng = new Rng(1);
    Model model =
        model(rng.normals(10), rng.normals(10))
            .withStandIns(new StandIns(5_000_000_000L, false, Vectors.filled(10, 5e8)));
    assertEquals(4_999_999_998L, Freedom.residual(model, Fit.of(model, WORK), new Notes(), WORK));
    assertEquals(1_000_000_000L, model.select(new int[] {1, 4}).observations());
  }

  @Test
  void effectsNestedInAClusterLeaveOnlyTheirConstantInTheCount() {
    Rng rng = new Rng(1);
    Factor state = groups("state", 5, 100, rng);
    Model model =
        model(rng.normals(100), rng.normals(100)).withFixedEffects(List.of(FixedEffect.of(state)));
    ToDoubleFunction<Factor> factor =
        id ->
            Freedom.clusterFactor(
                model, Fit.of(model, WORK), new Clustering(List.of(id)), new Notes(), WORK);
    assertEquals(99.0 / 98, factor.applyAsDouble(state));
    assertEquals(99.0 / 94, factor.applyAsDouble(groups("other", 5, 100, rng)));
  }
}
