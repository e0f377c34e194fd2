package ipt.cluster;

import ipt.design.Factor;
import ipt.inference.Arguments;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Settings;
import ipt.runtime.Work;
import ipt.variance.FirstStageF;
import java.util.List;

/**
 * A randomization test of coefficients under clustering. Each draw flips signs or permutes
 * clusters, and is compared with the data after both designs' controls are projected off:
 *
 * <pre>p(b) = (1 + draws that count at b) / (1 + draws)</pre>
 *
 * <p>The comparison is antisymmetric in the two designs, which proves the level 2α, as in Guan's "A
 * Conformal Test of Linear Models via Permutation-Augmented Regressions". With instruments it is an
 * Anderson-Rubin test.
 */
public final class ClusterTest {
  static final Option<Method> METHOD = Option.choice("method", Method.AUTO);
  static final Option<Integer> DRAWS = Option.draws();
  static final Option<String> STRATA = Option.text("strata");
  static final Option<Boolean> STUDENTIZE = Option.flag("studentize").orElse(true);
  static final Option<Boolean> HULLS = Option.<Boolean>unread("hulls").orElse(false);
  static final Option<String> ROW_NAME = Option.unread("row");

  /** The arguments that choose the draws, for a study that passes them on. */
  public static final List<Option<?>> DRAW_OPTIONS =
      List.of(METHOD, DRAWS, STRATA, STUDENTIZE, Arguments.SEED);

  private static final int MANY_TERMS = 20;

  private final Settings settings;

  private ClusterTest(Settings settings) {
    this.settings = settings;
  }

  public static ClusterTest withDefaults() {
    return new ClusterTest(Settings.DEFAULTS);
  }

  /** Reads the {@link #DRAW_OPTIONS} from a user's arguments. */
  public static ClusterTest from(Options options) {
    return new ClusterTest(Settings.read(options, DRAW_OPTIONS));
  }

  public ClusterTest with(Method method) {
    return new ClusterTest(settings.with(METHOD, method));
  }

  public ClusterTest withDraws(int draws) {
    return new ClusterTest(settings.with(DRAWS, draws));
  }

  /** Names the strata, among the model's side columns. */
  public ClusterTest withStrata(String column) {
    return new ClusterTest(settings.with(STRATA, column));
  }

  public ClusterTest withStudentize(boolean studentize) {
    return new ClusterTest(settings.with(STUDENTIZE, studentize));
  }

  public ClusterTest withJoint(boolean joint) {
    return new ClusterTest(settings.with(Arguments.JOINT, joint));
  }

  public ClusterTest withSeed(long seed) {
    return new ClusterTest(settings.with(Arguments.SEED, seed));
  }

  public TestResult test(Model model, Question question, Work work) {
    return test(model, question, null, work);
  }

  /** Chooses the methods once, for a simulation that changes only the outcome of a linear model. */
  public Procedure.Replicable prepare(Model model, Question question, Work work) {
    List<Choice> choices =
        Chooser.choose(setUp(model, question, new Notes(), work), settings.get(METHOD), work);
    return (outcome, seed, inner) ->
        withSeed(seed).test(model.withOutcome(outcome), question, choices, inner);
  }

  /** Tests rows of a study, each with one interval at most. A name, if not null, is the row's. */
  public Findings find(String name, Model model, Question question, Work work) {
    return new ClusterTest(settings.with(HULLS, true).with(ROW_NAME, name))
        .find(model, question, null, new Notes(), work);
  }

  /** Tells whether a test of stand-in rows might have chosen another method with the real ones. */
  public static boolean wantedRows(TestResult result) {
    return result.notes().warnings().stream().anyMatch(Reason::isAboutRows);
  }

  private TestResult test(Model given, Question question, List<Choice> choices, Work work) {
    Notes notes = new Notes();
    Model model = given.linear(notes, work);
    boolean instrumented = model.hasInstruments();
    TestResult result =
        find(model, question, choices, notes, work)
            .result(
                instrumented ? "Cluster test (Anderson-Rubin)" : "Cluster test",
                "cluster",
                model,
                question,
                !instrumented);
    if (!instrumented) {
      return result.withNotes(adviceOnTerms(question, result));
    }
    TermResult row = result.rows().get(0);
    if (!settings.get(Arguments.JOINT)) {
      // A level out of reach has had its warning, with the reason.
      result =
          result.isLevelOutOfReach()
              ? result.withRows(List.of(row.with("conf.set", row.set().text())))
              : result.explainSets("");
    }
    return FirstStageF.show(result, FirstStageF.of(model, work));
  }

  private static Notes adviceOnTerms(Question question, TestResult result) {
    Notes notes = new Notes();
    if (question.terms().isEmpty() && result.rows().size() > MANY_TERMS) {
      notes.add(
          "Every coefficient was tested. If most are dummies that serve as controls, name those"
              + " that matter in `terms`, or put the category after the bar: `y ~ x | state`. Both"
              + " are faster.");
    }
    return notes;
  }

  private Randomizations setUp(Model model, Question question, Notes notes, Work work) {
    Factor strata = settings.find(STRATA).map(model.side()::factor).orElse(null);
    Grouping grouping = Grouping.of(model, strata, notes);
    Frame frame = Frame.of(model, question, settings.get(Arguments.JOINT), notes, work);
    return new Randomizations(frame, grouping, work);
  }

  private Findings find(
      Model model, Question question, List<Choice> known, Notes notes, Work work) {
    Randomizations randomizations = setUp(model, question, notes, work);
    List<Choice> choices =
        known == null ? Chooser.choose(randomizations, settings.get(METHOD), work) : known;
    List<Finding> rows = new Rows(randomizations, choices, settings, question).find(notes, work);
    return new Findings(rows, randomizations.grouping(), notes, settings.seed());
  }
}
