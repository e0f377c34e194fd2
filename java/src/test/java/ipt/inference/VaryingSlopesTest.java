package ipt.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.placebo.Family;
import ipt.placebo.PlaceboTest;
import ipt.placebo.Treatment;
import ipt.qap.Permute;
import ipt.qap.QapTest;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.regression.SideColumns;
import ipt.residual.Invariance;
import ipt.residual.ResidualTest;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The residual, QAP and placebo tests give for a varying slope what its dummies give. */
class VaryingSlopesTest {
  private static final Work WORK = new Work(1);
  private static final Question X = Question.about("x").with(new Level(0.8));

  private final Rng rng = new Rng(1);

  private static Factor factor(String name, int rows, IntUnaryOperator level) {
    return Factor.of(name, IntStream.range(0, rows).map(level).toArray());
  }

  private Model model(int rows, Design design) {
    return Model.of(
            rng.normals(rows),
            List.of(Regressor.intercept("(Intercept)", rows), Regressor.of("x", rng.normals(rows))))
        .withDesign(design);
  }

  private void assertAsDummies(
      Model model, FixedEffect effect, boolean beside, Function<Model, TestResult> test) {
    double[] values = rng.normals(model.rows());
    List<FixedEffect> plain = beside ? List.of(effect) : List.of();
    FixedEffect slope = effect.slopeAlone("t", values);
    List<Regressor> columns = new ArrayList<>(model.regressors());
    for (double[] dummy : slope.dummies()) {
      columns.add(Regressor.of("slope" + columns.size(), dummy));
    }
    TestResult expected = test.apply(model.withRegressors(columns).withFixedEffects(plain));
    TestResult actual =
        test.apply(
            model.withFixedEffects(Stream.concat(plain.stream(), Stream.of(slope)).toList()));
    TermResult row = expected.rows().get(0);
    assertEquals(row.estimate(), actual.rows().get(0).estimate(), 1e-8);
    assertEquals(row.pValue(), actual.rows().get(0).pValue());
    assertEquals(row.interval().low(), actual.rows().get(0).interval().low(), 1e-7);
    assertEquals(row.interval().high(), actual.rows().get(0).interval().high(), 1e-7);
    assertEquals(expected.method(), actual.method());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inTheResidualTest(boolean beside) {
    int rows = 168;
    Factor unit = factor("unit", rows, row -> row % 8);
    Factor other = factor("other", rows, row -> row / 8 % 7);
    Factor withinCells = factor("shift", rows, row -> (row / 56 + row % 2) % 3);
    Design panel = Design.clustered(unit).withTime(List.of(other));
    for (Factor levels : List.of(unit, withinCells)) {
      for (Design design :
          List.of(Design.none(), Design.clustered(unit), panel, Design.clustered(unit, other))) {
        for (Invariance invariance :
            List.of(Invariance.PERMUTE, Invariance.SIGN, Invariance.BOTH)) {
          if (invariance == Invariance.PERMUTE || design.ids().size() < 2) {
            ResidualTest test = ResidualTest.withDefaults().with(invariance).withDraws(99);
            assertAsDummies(
                model(rows, design),
                FixedEffect.of(levels),
                beside,
                each -> test.test(each, X, WORK));
          }
        }
      }
    }
  }

  @Test
  void clustersWithTheirOwnTrendsKeepTheSignTestExact() {
    Factor unit = factor("unit", 60, row -> row % 6);
    ResidualTest test = ResidualTest.withDefaults().with(Invariance.SIGN);
    FixedEffect effect = FixedEffect.of(unit);
    Model model = model(60, Design.clustered(unit));
    double[] values = rng.normals(60);
    FixedEffect shared = FixedEffect.of(factor("half", 60, row -> row % 2)).slopeAlone("t", values);
    Model own = model.withFixedEffects(List.of(effect, effect.slopeBeside("t", values)));
    assertEquals("residual (sign, exact)", test.test(own, X, WORK).method());
    assertEquals(
        "residual (sign)",
        test.test(model.withFixedEffects(List.of(effect, shared)), X, WORK).method());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inTheQapTest(boolean beside) {
    for (int absent : new int[] {0, 4}) {
      int[] cells =
          IntStream.range(0, 81)
              .filter(cell -> cell / 9 != cell % 9 && !(cell % 13 == 1 && cell / 13 < absent))
              .toArray();
      Factor from = factor("from", cells.length, row -> cells[row] / 9);
      Factor to = factor("to", cells.length, row -> cells[row] % 9);
      for (Permute permute : Permute.values()) {
        QapTest test = QapTest.withDefaults().with(permute).withDraws(49);
        assertAsDummies(
            model(cells.length, Design.dyadic(from, to)),
            FixedEffect.of(from),
            beside,
            each -> test.test(each, X, WORK));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inThePlaceboTest(boolean beside) {
    int rows = 640;
    Model model =
        model(rows, Design.clustered(factor("g", rows, row -> row / 80)))
            .withSide(
                new SideColumns(
                    Map.of(),
                    Map.of(
                        "d",
                            IntStream.range(0, rows)
                                .mapToDouble(row -> row < 320 ? 1 : 0)
                                .toArray(),
                        "post",
                            IntStream.range(0, rows)
                                .mapToDouble(row -> row % 80 < 40 ? 0 : 1)
                                .toArray())));
    Model binary =
        model.withOutcome(Arrays.stream(model.outcome()).map(y -> y > 0 ? 1 : 0).toArray());
    Treatment treatment = new Treatment("d", beside ? "post" : null, null);
    for (Family family : List.of(Family.GAUSSIAN, Family.LOGIT)) {
      PlaceboTest test = PlaceboTest.withDefaults().with(family);
      assertAsDummies(
          binary,
          FixedEffect.of(factor("kind", rows, row -> row % 2)),
          beside,
          each -> test.test(each, treatment, Question.about(), WORK));
    }
  }
}
