package ipt.regression;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.numeric.Vectors;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ContrastTest {
  private static final Work WORK = new Work(1);

  private static double[] loading(Fit fit, int column) {
    return fit.expand(fit.rInverse()[fit.position(column)]);
  }

  @Property(seed = "1", tries = 100)
  void eachContrastIsACoefficientOfTheSameFit(@ForAll long seed) {
    Rng rng = new Rng(seed);
    Model model = InstrumentsTest.random(rng.nextInt(3), rng);
    int width = model.regressors().size();
    List<String> names = List.of("a", "x1", "c").subList(0, 1 + rng.nextInt(3));
    double[][] weights = new double[names.size()][];
    for (int c = 0; c < weights.length; c++) {
      int own = width - 1 - c;
      weights[c] =
          IntStream.range(0, width)
              .mapToDouble(j -> j == own || rng.nextInt(2) == 0 ? rng.nextNormal() : 0)
              .toArray();
    }
    Fit fit = Fit.of(model, WORK);
    Model rewritten = Contrast.jointly(model, fit, names, weights, new Notes());
    Fit refit = Fit.of(rewritten, WORK);

    assertArrayEquals(fit.residuals(), refit.residuals(), 1e-8);
    for (int c = 0; c < weights.length; c++) {
      double[] expected = new double[model.rows()];
      for (int j = 0; j < width; j++) {
        Vectors.addScaled(expected, weights[c][j], loading(fit, j));
      }
      int column = Regressor.names(rewritten.regressors()).indexOf(names.get(c));
      assertArrayEquals(expected, loading(refit, column), 1e-8);
    }
  }

  @Test
  void collinearColumnsAllowOnlyContrastsThatDoNotDependOnWhichIsDropped() {
    Rng rng = new Rng(1);
    double[][] dummies = FixedEffect.of(AbsorberTest.factor(30, row -> row % 3)).dummies();
    Model model =
        Model.of(
            rng.normals(30),
            List.of(
                Regressor.intercept("1", 30),
                Regressor.of("a", dummies[0]),
                Regressor.of("b", dummies[1]),
                Regressor.of("c", dummies[2])));
    Contrast gap = Contrast.of(model, "gap", new double[] {0, 1, 0, -1}, new Notes(), WORK);
    assertEquals(
        (Vectors.dot(dummies[0], model.outcome()) - Vectors.dot(dummies[2], model.outcome())) / 10,
        Fit.of(gap.model(), WORK).coefficient(gap.column()),
        1e-12);
    assertRefused(
        "`c` is collinear with `a` and `b`",
        () -> Contrast.of(model, "one", new double[] {0, 1, 0, 0}, new Notes(), WORK));
    assertRefused(
        "not all zero", () -> Contrast.of(model, "none", new double[4], new Notes(), WORK));
    double[][] circle = {{0, 0.1, -0.1, 0}, {0, 0, 0.3, -0.3}, {0, 0.7, 0, -0.7}};
    assertRefused(
        "`ac` follows from those before it",
        () ->
            Contrast.jointly(
                model, Fit.of(model, WORK), List.of("ab", "bc", "ac"), circle, new Notes()));
  }
}
