package ipt.qap;

import ipt.group.Draws;
import ipt.inference.Alternative;
import ipt.inference.Arguments;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.Tails;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The quadratic assignment procedure for a regression on pairs of nodes (Shi and Ding, "Asymptotic
 * theory for the quadratic assignment procedure"). A draw permutes the rows and columns of a matrix
 * together and fits the model again. With s_i the sum of residual times regressors over the pairs
 * of node i,
 *
 * <pre>V / n = (X'X)^-1 (Σ s_i s_i') (X'X)^-1      W = n β' (V's tested block)^-1 β</pre>
 *
 * which in a complete undirected network is their equation 4.12.
 */
public final class QapTest {
  static final Option<Permute> PERMUTE = Option.choice("permute", Permute.COVARIATE);
  static final Option<Boolean> STUDENTIZE = Option.flag("studentize").orElse(true);
  static final Option<Integer> DRAWS = Option.draws().orElse(999);

  private final Settings settings;
  private final Permute permute;
  private final boolean studentize;
  private final boolean joint;

  QapTest(Settings settings) {
    this.settings = settings;
    permute = settings.get(PERMUTE);
    studentize = settings.get(STUDENTIZE);
    joint = settings.get(Arguments.JOINT);
  }

  /**
   * Returns the studentized test of each term that permutes its covariate 999 times, from seed 0.
   */
  public static QapTest withDefaults() {
    return new QapTest(Settings.DEFAULTS);
  }

  public QapTest with(Permute strategy) {
    return new QapTest(settings.with(PERMUTE, strategy));
  }

  /** Chooses between the studentized statistic and the coefficient itself. */
  public QapTest withStudentize(boolean value) {
    return new QapTest(settings.with(STUDENTIZE, value));
  }

  /** Chooses one test of all the terms in place of one for each. */
  public QapTest withJoint(boolean value) {
    return new QapTest(settings.with(Arguments.JOINT, value));
  }

  public QapTest withDraws(int count) {
    return new QapTest(settings.with(DRAWS, count));
  }

  public QapTest withSeed(long value) {
    return new QapTest(settings.with(Arguments.SEED, value));
  }

  /** Tests a dyadic model that has one row for each pair. */
  public TestResult test(Model model, Question question, Work work) {
    new QapProcedure().checkModel(model);
    Notes notes = new Notes();
    EdgeList edges = EdgeList.of(model, "qap_test", notes);
    check(model, question);
    Network network = edges.network();
    Fit fit = Fit.of(edges.model(), work);
    List<Target> targets = question.targets(edges.model(), fit, notes);
    fit.requireResiduals();
    network.noteAbsentPairs(notes);
    Draws draws = network.orders(settings.get(DRAWS), settings.seed());
    List<List<Target>> groups = joint ? List.of(targets) : targets.stream().map(List::of).toList();
    work.begin("Permuting nodes", (long) groups.size() * draws.count());
    List<TermResult> rows = new ArrayList<>();
    for (List<Target> group : groups) {
      QapCurve curve = curve(edges, fit, group, draws, question.alternative(), notes, work);
      rows.add(row(group, curve, curve.estimates(), question));
    }
    if (!joint) {
      notes.add(
          "The interval is the normal one from the standard error, as is the chi-squared p-value. It does not invert the permutation test.");
    } else if (!studentize && targets.size() > 1) {
      notes.add(
          "The joint statistic is the sum of the squared coefficients, so it depends on the covariates' units.");
    }
    String variant = Text.option(permute) + (studentize ? ", studentized" : "");
    boolean hasControls = fit.rank() > groups.get(0).size() + 1 || !model.fixedEffects().isEmpty();
    return DrawnStatistics.describe(
        new TestResult("QAP test (" + variant + ")", "qap (" + variant + ")", question, rows, notes)
            .on(model)
            .withRowsUsed(network.pairs())
            .withVcov(
                targets.stream().map(Target::name).toList(),
                Estimates.of(fit, network, targets).covariance())
            .withGuarantee(guarantee(edges, hasControls)),
        draws,
        studentize);
  }

  private void check(Model model, Question question) {
    if (!model.hasIntercept() && !FixedEffect.spanConstant(model.fixedEffects())) {
      throw new IptException(
          "qap_test needs an intercept, because permuting the nodes keeps each matrix's mean. Take the `0 +` or `- 1` out of the formula.");
    }
    if (model.hasIntercept()
        && question.targets(model).stream().anyMatch(target -> target.column() == 0)) {
      throw new IptException(
          "qap_test cannot test the intercept, which no permutation changes. Test a covariate, or use robust_test.");
    }
    if (joint && question.alternative() != Alternative.TWO_SIDED) {
      throw new IptException("A joint test has no side. Leave out `alternative` or `joint`.");
    }
  }

  QapCurve curve(
      EdgeList edges,
      Fit fit,
      List<Target> group,
      Draws draws,
      Alternative side,
      Notes notes,
      Work work) {
    Model model = edges.model();
    Estimates estimates = Estimates.of(fit, edges.network(), group);
    String names = Text.names(group.stream().map(Target::name).toList());
    if (estimates.isSingular()) {
      String cause =
          "The variance of "
              + names
              + " cannot be estimated from these "
              + Text.count(edges.network().nodes(), "node");
      if (studentize) {
        throw new IptException(
            cause + ". Test fewer terms together, or set `studentize` to false.");
      }
      notes.warn(cause + ", so there is no standard error, interval or chi-squared p-value.");
    }
    DrawLayout layout = DrawLayout.of(group.size(), studentize, draws.count());
    // Anchoring at the estimate keeps nulls near it accurate however well the model fits.
    double[] anchor =
        layout.responses() > 1
            ? estimates.values()
            : group.stream().mapToDouble(Target::nullValue).toArray();
    double[][] tested =
        group.stream()
            .map(target -> model.regressors().get(target.column()).values())
            .toArray(double[][]::new);
    double[] outcome = PermutedRegression.centred(model.outcome());
    for (int term = 0; term < tested.length; term++) {
      Vectors.addScaled(outcome, -anchor[term], PermutedRegression.centred(tested[term]));
    }
    Fit controls = Fit.of(model.withRegressors(controls(model, fit, group)), work);
    double[] records =
        new PermutedRegression(edges.network(), controls, tested, outcome, permute, layout, work)
            .draw(draws, edges.network().nodes(), work);
    QapCurve curve = new QapCurve(estimates, anchor, layout, records, joint, side);
    DrawnStatistics.noteUndefined(curve.undefinedDraws(), names, notes);
    return curve;
  }

  private static List<Regressor> controls(Model model, Fit fit, List<Target> group) {
    return IntStream.range(0, model.regressors().size())
        .filter(column -> fit.position(column) >= 0)
        .filter(column -> group.stream().noneMatch(target -> target.column() == column))
        .mapToObj(model.regressors()::get)
        .toList();
  }

  TermResult row(List<Target> group, PValueCurve curve, Estimates estimates, Question question) {
    TermResult row =
        joint
            ? TermResult.joint(group, curve, question)
            : TermResult.of(group.get(0), curve, question);
    double[] gaps = estimates.minus(row.nullValue());
    double root = estimates.studentized(row.nullValue());
    double limit =
        group.size() == 1
            ? Tails.pValue(root, Tails.LIMIT, question.alternative())
            : Tails.aboveF(root * root / group.size(), group.size(), Tails.LIMIT);
    row = row.with("p.chisq", limit);
    if (joint) {
      return row.withStatistic(studentize ? root * root : Vectors.dot(gaps, gaps));
    }
    return row.withEstimate(estimates.values()[0])
        .withStdError(estimates.stdError())
        .withStatistic(studentize ? root : gaps[0]);
  }

  private String guarantee(EdgeList edges, boolean hasControls) {
    String permuted =
        "the nodes of "
            + Text.names(edges.model().design().idNames())
            + " are permuted in "
            + permute.moved();
    if (!edges.network().isComplete()) {
      return "Heuristic: " + permuted + ", and absent pairs change the rows that each draw uses.";
    }
    String independence =
        "the nodes are exchangeable and the tested covariate is independent of the errors and the controls";
    String uncorrelated =
        "the nodes are independent draws and the errors are uncorrelated with the regressors";
    if (permute == Permute.COVARIATE || !hasControls) {
      return "Finite-sample if "
          + independence
          + (studentize ? ", and asymptotic if " + uncorrelated : "")
          + "; "
          + permuted
          + ".";
    }
    if (permute == Permute.OUTCOME && !studentize) {
      return "Heuristic: "
          + permuted
          + ", which without studentizing is valid only if the controls have no effect.";
    }
    return "Asymptotic if " + (studentize ? uncorrelated : independence) + "; " + permuted + ".";
  }
}
