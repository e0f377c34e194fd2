package ipt.qap;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;

class QapTestTest {
  private static final Work WORK = new Work(2);
  private static final QapTest TEST = QapTest.withDefaults().withDraws(199);

  private static double[][] matrix(int nodes, ToDoubleBiFunction<Integer, Integer> entry) {
    return IntStream.range(0, nodes)
        .mapToObj(
            i ->
                IntStream.range(0, nodes)
                    .mapToDouble(j -> i == j ? Double.NaN : entry.applyAsDouble(i, j))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static Model sample(int nodes) {
    return Networks.model(Networks.random(4, nodes, false, 0, new Rng(1)), false);
  }

  @Property(seed = "1", tries = 200)
  void agreesWithRefittingEachDraw(
      @ForAll long seed,
      @ForAll Permute permute,
      @ForAll boolean studentize,
      @ForAll boolean directed,
      @ForAll boolean joint,
      @ForAll Alternative asked) {
    Rng rng = new Rng(seed);
    int nodes = 9 + rng.nextInt(3);
    double[][][] data = Networks.random(4, nodes, directed, rng.nextInt(2) * 0.1, rng);
    Model model = Networks.model(data, directed);
    List<double[][]> controls = new ArrayList<>(List.of(data).subList(joint ? 3 : 2, 4));
    if (rng.nextInt(3) == 0) {
      List<Factor> ends = model.design().ids();
      model =
          model.withFixedEffects(
              List.of(
                  directed
                      ? FixedEffect.of(ends.get(0))
                      : FixedEffect.ofNodes(ends.get(0), ends.get(1))));
      IntStream.range(0, nodes)
          .forEach(
              node ->
                  controls.add(
                      matrix(nodes, (i, j) -> i == node || (!directed && j == node) ? 1 : 0)));
    } else {
      controls.add(matrix(nodes, (i, j) -> 1));
    }
    double[] nulls = rng.normals(joint ? 2 : 1);
    Vectors.scale(nulls, 0.3);
    double[][] shifted =
        matrix(
            nodes,
            (i, j) ->
                data[0][i][j] - nulls[0] * data[1][i][j] - (joint ? nulls[1] * data[2][i][j] : 0));
    LiteralQap literal =
        new LiteralQap(shifted, List.of(data).subList(1, 1 + nulls.length), controls);
    Alternative side = joint ? Alternative.TWO_SIDED : asked;
    Question question = (joint ? Question.about("x1", "x2") : Question.about("x1")).with(side);
    QapTest test =
        TEST.with(permute).withStudentize(studentize).withJoint(joint).withDraws(29).withSeed(seed);

    TermResult row = test.test(model, question.withNulls(nulls), WORK).rows().get(0);
    PValueCurve saved =
        new QapProcedure().restore(test.test(model, question, WORK).rows().get(0).curve().save());

    double observed = literal.statistic(permute, Vectors.sequence(nodes), studentize);
    assertEquals(observed, row.statistic(), 1e-8 * (1 + Math.abs(observed)));
    assertEquals(
        Networks.pValue(
            nodes, 29, seed, side, order -> literal.statistic(permute, order, studentize)),
        row.pValue());
    assertEquals(row.pValue(), saved.pValue(nulls));
    assertEquals(row.interval(), saved.interval(Level.DEFAULT));
  }

  @Test
  void standardErrorIsThePapers() {
    int n = 12;
    double[][][] data = Networks.random(2, n, false, 0, new Rng(2));
    TermResult row = TEST.test(Networks.model(data, false), Question.about(), WORK).rows().get(0);
    double meanY =
        Arrays.stream(Networks.column(data[0], Networks.pairs(data))).average().orElseThrow();
    double meanX =
        Arrays.stream(Networks.column(data[1], Networks.pairs(data))).average().orElseThrow();
    double sigma = 0;
    double[] phi = new double[n];
    for (int[] pair : Networks.pairs(data)) {
      double x = data[1][pair[0]][pair[1]] - meanX;
      sigma += x * x / (n * (n - 1));
      phi[pair[0]] += (data[0][pair[0]][pair[1]] - meanY - x * row.estimate()) * x / (n - 1);
    }
    double v = 4 * Vectors.dot(phi, phi) / n / (sigma * sigma);
    assertEquals(Math.sqrt(v / n), row.stdError(), 1e-12);
    assertEquals(row.estimate() + 1.959963984540054 * row.stdError(), row.interval().high(), 1e-12);
    double wald = n * row.estimate() * row.estimate() / v;
    assertEquals(
        1 - new ChiSquaredDistribution(1).cumulativeProbability(wald),
        (double) row.extras().get("p.chisq"),
        1e-12);
  }

  @Test
  void sixNodesAreEnumerated() {
    Draws all = Draws.of(720, 720, 0);
    Set<String> orders =
        IntStream.range(0, all.count())
            .mapToObj(draw -> Arrays.toString(all.choices(draw).permutation(6)))
            .collect(Collectors.toSet());
    assertEquals(719, orders.size());
    assertFalse(orders.contains("[0, 1, 2, 3, 4, 5]"));
    assertEquals(720, TEST.withDraws(999).test(sample(6), Question.about(), WORK).draws());
  }

  @Property(seed = "1", tries = 20)
  void symmetriesOfTheCovariateAreTiesInAnyUnit(
      @ForAll @IntRange(min = -30, max = 30) int power, @ForAll boolean studentize) {
    double[][] noise = Networks.random(1, 6, false, 0, new Rng(3))[0];
    double[][] sameHalf = matrix(6, (i, j) -> i / 3 == j / 3 ? 0.1 : 0.7);
    double[][] outcome =
        matrix(6, (i, j) -> (1e4 + 100 * sameHalf[i][j] + noise[i][j]) * Math.pow(10, power));
    Model model = Networks.model(new double[][][] {outcome, sameHalf}, false);
    // 72 of the 720 orders keep the two halves.
    assertEquals(
        0.1,
        TEST.withDraws(999)
            .withStudentize(studentize)
            .test(model, Question.about(), WORK)
            .rows()
            .get(0)
            .pValue());
  }

  @Test
  void rowOrderThreadsAndOtherTermsChangeNothing() {
    Model model = sample(15);
    TermResult among = TEST.test(model, Question.about(), WORK).rows().get(1);
    List<Factor> ends = model.design().ids();
    Model shuffled =
        model
            .withDesign(Design.dyadic(ends.get(1), ends.get(0)))
            .select(new Rng(4).permutation(model.rows()));
    TermResult alone = TEST.test(shuffled, Question.about("x2"), new Work(1)).rows().get(0);
    assertEquals(among.interval(), alone.interval());
    assertArrayEquals(
        among.curve().save().doubles("records"), alone.curve().save().doubles("records"));
  }

  @Test
  void aHugeJointTestKeepsOnlyItsOwnNull() {
    Model model = Networks.model(Networks.random(9, 14, false, 0, new Rng(5)), false);
    Question question = Question.about().withNulls(0.1);
    TermResult huge =
        TEST.withJoint(true).withDraws(1999).test(model, question, WORK).rows().get(0);
    TermResult full = TEST.withJoint(true).withDraws(99).test(model, question, WORK).rows().get(0);
    QapCurve curve = (QapCurve) huge.curve();
    double[] first = Arrays.copyOf(curve.records(), 99 * curve.layout().width());
    assertEquals(
        full.pValue(),
        new QapCurve(curve.estimates(), curve.anchor(), curve.layout(), first, true, curve.side())
            .pValue(huge.nullValue()));
    assertRefused("too many terms and draws", () -> curve.pValue(new double[8]));
  }

  @Test
  void drawsThatMakeTheCovariateCollinearCountAgainstRejection() {
    double[][] first = matrix(5, (i, j) -> i == 0 || j == 0 ? 1 : 0);
    double[][] second = matrix(5, (i, j) -> i == 1 || j == 1 ? 1 : 0);
    double[][] noise = Networks.random(1, 5, false, 0, new Rng(6))[0];
    Model model =
        Networks.model(
            new double[][][] {matrix(5, (i, j) -> noise[i][j] + 100 * first[i][j]), first, second},
            false);
    TestResult result = TEST.withStudentize(false).test(model, Question.about("x1"), WORK);
    assertEquals(0.4, result.rows().get(0).pValue());
    assertTrue(result.notes().warnings().get(0).contains("undefined in 24 draws"));
  }

  @Test
  void theDiagonalIsIgnoredAndAbsentPairsAreHeuristic() {
    double[][][] data = Networks.random(2, 10, true, 0.2, new Rng(7));
    TestResult without = TEST.test(Networks.model(data, true), Question.about(), WORK);
    data[0][3][3] = 99;
    data[1][3][3] = 5;
    TestResult with = TEST.test(Networks.model(data, true), Question.about(), WORK);
    assertEquals(without.rows().get(0).statistic(), with.rows().get(0).statistic());
    assertEquals(with.nobs() - 1, with.nobsUsed());
    assertTrue(with.guarantee().startsWith("Heuristic"));
  }

  @Test
  void badInputNamesTheCulprit() {
    Model model = sample(5);
    Question all = Question.about();
    assertRefused(
        "\"0\" and \"3\" of `i` and `j` is listed twice",
        () -> TEST.test(model.select(new int[] {0, 1, 2, 3, 4, 2}), all, WORK));
    assertRefused("`dyadic` design", () -> TEST.test(model.withDesign(Design.none()), all, WORK));
    assertRefused(
        "`time`",
        () ->
            TEST.test(model.withDesign(model.design().withTime(model.design().ids())), all, WORK));
    assertRefused("at least 3 nodes", () -> TEST.test(model.select(new int[] {0}), all, WORK));
    assertRefused(
        "cannot test the intercept", () -> TEST.test(model, Question.about("(Intercept)"), WORK));
    assertRefused(
        "needs an intercept",
        () -> TEST.test(model.withRegressors(model.regressors().subList(1, 3)), all, WORK));
    assertRefused(
        "no side", () -> TEST.withJoint(true).test(model, all.with(Alternative.LESS), WORK));
    Model wide = Networks.model(Networks.random(7, 6, true, 0, new Rng(8)), true);
    assertRefused(
        "cannot be estimated from these 6 nodes", () -> TEST.withJoint(true).test(wide, all, WORK));
  }
}
