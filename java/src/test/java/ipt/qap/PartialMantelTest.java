package ipt.qap;

import static ipt.qap.Networks.square;
import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.inference.Alternative;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

class PartialMantelTest {
  private static final Work WORK = new Work(1);
  private static final MantelTest TEST = MantelTest.withDefaults().withDraws(99);

  private static TestResult test(MantelTest test, Question question, double[][]... matrices) {
    List<SquareMatrix> controls =
        IntStream.range(2, matrices.length).mapToObj(m -> square("c" + m, matrices[m])).toList();
    return test.test(square("a", matrices[0]), square("b", matrices[1]), controls, question, WORK);
  }

  /** The textbook recursion, which takes out the last of {@code count} columns. */
  private static double partial(double[][] columns, int one, int other, int count) {
    if (count == 2) {
      return new PearsonsCorrelation().correlation(columns[one], columns[other]);
    }
    double first = partial(columns, one, count - 1, count - 1);
    double second = partial(columns, other, count - 1, count - 1);
    return (partial(columns, one, other, count - 1) - first * second)
        / Math.sqrt((1 - first * first) * (1 - second * second));
  }

  @Property(seed = "1", tries = 24)
  void itIsThePartialCorrelationWithQapsPValue(
      @ForAll long seed,
      @ForAll boolean directed,
      @ForAll boolean studentize,
      @ForAll Alternative side) {
    Rng rng = new Rng(seed);
    double[][][] matrices =
        Networks.random(3 + rng.nextInt(2), 9, directed, rng.nextInt(2) / 8.0, rng);
    List<int[]> pairs = Networks.pairs(matrices);
    double[][] columns =
        Arrays.stream(matrices)
            .map(matrix -> Networks.column(matrix, pairs))
            .toArray(double[][]::new);
    MantelTest test = TEST.withStudentize(studentize).withSeed(seed);
    TermResult row = test(test, Question.about().with(side), matrices).rows().get(0);
    TermResult slope =
        QapTest.withDefaults()
            .withDraws(99)
            .withStudentize(studentize)
            .withSeed(seed)
            .test(Networks.model(matrices, directed), Question.about("x1").with(side), WORK)
            .rows()
            .get(0);
    assertEquals(partial(columns, 0, 1, columns.length), row.estimate(), 1e-12);
    assertEquals(slope.pValue(), row.pValue());
    assertEquals(slope.estimate() / slope.stdError(), row.estimate() / row.stdError(), 1e-9);
    PValueCurve saved = new MantelProcedure().restore(row.curve().save());
    assertEquals(slope.curve().pValue(0.1 * slope.estimate() / row.estimate()), saved.pValue(0.1));
    assertEquals(row.interval(), saved.interval(Level.DEFAULT));
    assertTrue(row.interval().low() >= -1 && row.interval().high() <= 1);
  }

  @Test
  void controlsThatLeaveNothingAreRefusedAndRepeatedOnesDropped() {
    double[][][] m = Networks.random(3, 8, false, 0, new Rng(1));
    assertRefused("explain `a` exactly", () -> test(TEST, Question.about(), m[0], m[1], m[0]));
    assertRefused(
        "explain `b` exactly", () -> test(TEST, Question.about(), m[0], m[1], m[2], m[1]));
    TestResult twice = test(TEST, Question.about(), m[0], m[1], m[2], m[2]);
    assertEquals(
        test(TEST, Question.about(), m).rows().get(0).pValue(), twice.rows().get(0).pValue());
    assertTrue(twice.notes().warnings().get(0).startsWith("`c3` is collinear with `c2`"));
  }

  @Test
  void aTriangleOfZerosIsAWarning() {
    for (int zeroed = 0; zeroed < 3; zeroed++) {
      double[][][] m = Networks.random(3, 8, false, 0, new Rng(1));
      assertFalse(test(TEST, Question.about(), m).notes().all().toString().contains("triangle"));
      for (int i = 0; i < 8; i++) {
        Arrays.fill(m[zeroed][i], zeroed == 0 ? 0 : i, zeroed == 0 ? i : 8, 0);
      }
      String warning = test(TEST, Question.about(), m).notes().warnings().get(0);
      assertTrue(
          warning.startsWith("One triangle of `" + List.of("a", "b", "c2").get(zeroed)), warning);
    }
  }

  @Test
  void aDisagreementOfPValueAndIntervalSaysWhichToTrust() {
    int disagreements = 0;
    for (int seed = 0; seed < 30; seed++) {
      double[][][] m = Networks.random(2, 8, false, 0, new Rng(seed));
      boolean studentize = seed % 2 == 0;
      for (TestResult result :
          List.of(
              test(TEST.withStudentize(studentize), Question.about(), m),
              QapTest.withDefaults()
                  .withDraws(99)
                  .withStudentize(studentize)
                  .test(Networks.model(m, false), Question.about(), WORK))) {
        TermResult row = result.rows().get(0);
        boolean disagree =
            (row.pValue() <= 0.05) != (row.interval().low() > 0 || row.interval().high() < 0);
        String advice = studentize ? "Trust the p-value: it" : "set `studentize` to true";
        assertEquals(disagree, result.notes().warnings().toString().contains(advice));
        disagreements += disagree ? 1 : 0;
      }
    }
    assertTrue(disagreements > 0 && disagreements < 60);
  }
}
