package ipt.cluster;

import static ipt.cluster.Samples.WORK;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import ipt.cluster.Samples.Array;
import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.regression.ColumnRoles;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.OutcomeFamily;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class TwinTest {
  private static final Level LEVEL = new Level(0.6);

  /** What is tested. */
  enum Hypothesis {
    ONE_TERM,
    JOINT,
    ONE_INSTRUMENT,
    TWO_INSTRUMENTS,
    POISSON
  }

  private record Case(Model model, ColumnRoles roles, Question question, Twin twin, boolean joint) {
    static Case of(Model plain, Hypothesis hypothesis, Rng rng) {
      boolean joint = hypothesis == Hypothesis.JOINT;
      Model model =
          switch (hypothesis) {
            case ONE_INSTRUMENT -> Samples.instrumented(plain, 1, rng);
            case TWO_INSTRUMENTS -> Samples.instrumented(plain, 2, rng);
            case POISSON ->
                plain
                    .withOutcome(Arrays.stream(plain.outcome()).map(Math::exp).toArray())
                    .withFamily(OutcomeFamily.POISSON)
                    .linear(new Notes(), WORK);
            default -> plain;
          };
      int d = plain.regressors().size() - 2;
      ColumnRoles roles =
          model.hasInstruments()
              ? ColumnRoles.andersonRubin(model, new Notes(), WORK)
              : joint ? ColumnRoles.of(model, d, d + 1) : ColumnRoles.of(model, d);
      Alternative side =
          List.of(Alternative.values()).get(roles.tested().length > 1 ? 0 : rng.nextInt(3));
      Question question =
          model.hasInstruments()
              ? Question.about()
              : joint ? Question.about("d", "x") : Question.about("d");
      boolean turns =
          side != Alternative.TWO_SIDED
              && Fit.of(roles.model().withOutcome(roles.shifted().get(0).values()), WORK)
                      .coefficient(roles.tested()[0])
                  < 0;
      Alternative ofTested =
          !turns ? side : side == Alternative.LESS ? Alternative.GREATER : Alternative.LESS;
      return new Case(
          model, roles, question.with(side).with(LEVEL), new Twin(roles, ofTested, joint), joint);
    }

    /** Compares p-values, and checks that the twin's verdict turns within 1e-8 of each end. */
    void assertAgrees(ClusterTest test, ToDoubleFunction<double[]> literal, Rng rng) {
      TermResult row = test.withJoint(joint).test(model, question, WORK).rows().get(0);
      PValueCurve saved = new ClusterProcedure().restore(row.curve().save());
      assertEquals(literal.applyAsDouble(row.nullValue()), row.pValue(), 1e-12);
      for (double spread : new double[] {0.2, 1, 30}) {
        double[] nulls =
            Arrays.stream(rng.normals(roles.shifted().size())).map(b -> b * spread).toArray();
        double expected = literal.applyAsDouble(nulls);
        assertEquals(expected, saved.pValue(nulls), 1e-12);
        if (model.hasInstruments()) {
          assertEquals(!LEVEL.rejects(expected), row.set().contains(nulls[0]));
        }
      }
      for (Interval piece : row.set().pieces()) {
        for (double end :
            Arrays.stream(new double[] {piece.low(), piece.high()})
                .filter(Double::isFinite)
                .toArray()) {
          double step = 1e-8 * Math.max(1, end * end);
          assertNotEquals(
              LEVEL.rejects(literal.applyAsDouble(new double[] {end - step})),
              LEVEL.rejects(literal.applyAsDouble(new double[] {end + step})),
              piece.toString());
        }
      }
    }
  }

  @Property(seed = "1", tries = 120, shrinking = ShrinkingMode.OFF)
  void signsEqualARefitInEachHalf(
      @ForAll long seed, @ForAll Hypothesis hypothesis, @ForAll boolean isPanel) {
    Rng rng = new Rng(seed);
    Model plain =
        Samples.random(isPanel ? Array.PANEL : Array.UNEQUAL_CLUSTERS, 5 + rng.nextInt(5), rng);
    Case example = Case.of(plain, hypothesis, rng);
    example.assertAgrees(
        ClusterTest.withDefaults().with(Method.SIGN),
        example.twin.signs(plain.design().ids().get(0)),
        rng);
  }

  @Property(seed = "2", tries = 120, shrinking = ShrinkingMode.OFF)
  void permutationsEqualARefitOfBothDesigns(
      @ForAll long seed, @ForAll Hypothesis hypothesis, @ForAll Array array) {
    Rng rng = new Rng(seed);
    Model plain = Samples.random(array, array == Array.TWO_WAY ? 4 : 5, rng);
    Case example = Case.of(plain, hypothesis, rng);
    boolean studentize = rng.nextInt(4) > 0;
    List<int[]> moves =
        array == Array.UNEQUAL_CLUSTERS ? matchedByNumber(plain) : Twin.moves(plain.design());
    example.assertAgrees(
        ClusterTest.withDefaults().with(Method.PERMUTE).withStudentize(studentize),
        example.twin.permutations(moves, studentize, hypothesis != Hypothesis.POISSON),
        rng);
  }

  /** The rows' numbers are random, so the twin takes them from the engine. */
  private static List<int[]> matchedByNumber(Model model) {
    RowMatching matching =
        new RowMatching(
            model, Grouping.of(model, null, new Notes()), Randomizations.FIXED_STREAM, new Notes());
    return Samples.permutations(model.design().ids().get(0).levels()).stream()
        .map(
            images -> {
              int[] sources = new int[model.rows()];
              matching.match(new int[][] {images}, sources);
              return sources;
            })
        .toList();
  }

  @Property(seed = "3", tries = 15, shrinking = ShrinkingMode.OFF)
  void bothIsTheLargerOfTheTwo(@ForAll long seed, @ForAll Hypothesis hypothesis) {
    Rng rng = new Rng(seed);
    Model plain = Samples.random(Array.PANEL, 5, rng);
    Case example = Case.of(plain, hypothesis, rng);
    ToDoubleFunction<double[]> signs = example.twin.signs(plain.design().ids().get(0));
    ToDoubleFunction<double[]> permutations =
        example.twin.permutations(
            Twin.moves(plain.design()), true, hypothesis != Hypothesis.POISSON);
    example.assertAgrees(
        ClusterTest.withDefaults().with(Method.BOTH),
        nulls -> Math.max(signs.applyAsDouble(nulls), permutations.applyAsDouble(nulls)),
        rng);
  }
}
