package ipt.robust;

import ipt.design.Design;
import ipt.inference.Alternative;
import ipt.inference.Arguments;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.ColumnRoles;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.Estimator;
import ipt.variance.FewClusters;
import ipt.variance.FirstStageF;
import ipt.variance.Sandwich;
import ipt.variance.WaldTests;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Wald tests from a sandwich covariance, V = (X'X)^-1 meat (X'X)^-1, for independent rows, clusters
 * and pairs of nodes. {@link Estimator} lists the estimators.
 *
 * <p>A coefficient's statistic is (estimate - null) / √V. It is compared with t on N - K degrees of
 * freedom for independent rows, on one less than the fewest clusters for clusters (Satterthwaite's
 * for CR2), and with the normal for pairs (t for the jackknife over nodes). A joint test compares
 * Wald's statistic over q with F.
 *
 * <pre>{@code
 * RobustTest.withDefaults().with(Vcov.CR2).test(model, Question.about("x"), work);
 * }</pre>
 */
public final class RobustTest {
  static final Option<Vcov> VCOV = Option.choice("vcov", Vcov.class);
  static final Option<Integer> BANDWIDTH = Option.count("bandwidth", 1, Integer.MAX_VALUE);
  static final Option<Boolean> CORRECT = Option.flag("correct").orElse(true);

  private static final double WEAK_FIRST_STAGE = 10;

  private final Settings settings;
  private final int bandwidth;
  private final boolean correct;
  private final boolean joint;

  RobustTest(Settings settings) {
    this.settings = settings;
    bandwidth = settings.find(BANDWIDTH).orElse(Sandwich.BY_RULE);
    correct = settings.get(CORRECT);
    joint = settings.get(Arguments.JOINT);
  }

  /** Returns the test of each term alone, with the estimator that suits the model. */
  public static RobustTest withDefaults() {
    return new RobustTest(Settings.DEFAULTS);
  }

  public RobustTest with(Vcov vcov) {
    return new RobustTest(settings.with(VCOV, vcov));
  }

  /** Sets L for the dependent-node estimators, in place of the paper's rule. */
  public RobustTest withBandwidth(int nodes) {
    if (nodes < 1) {
      throw new IptException("`bandwidth` must be at least 1, but is " + nodes + ".");
    }
    return new RobustTest(settings.with(BANDWIDTH, nodes));
  }

  /** Says whether DN_HAC and DN_JACKKNIFE subtract the pairs that they count twice. */
  public RobustTest withCorrection(boolean subtracts) {
    return new RobustTest(settings.with(CORRECT, subtracts));
  }

  public RobustTest withJoint(boolean together) {
    return new RobustTest(settings.with(Arguments.JOINT, together));
  }

  public TestResult test(Model given, Question question, Work work) {
    Notes notes = new Notes();
    Model model = given.linear(notes, work);
    Design design = model.design();
    Estimator vcov = settings.find(VCOV).map(Vcov::estimator).orElse(Estimator.defaultFor(model));
    check(vcov, design, question, notes);
    if (model.isFromPoisson() && settings.find(VCOV).isEmpty()) {
      notes.add(
          "For Poisson regression the default is a jackknife, "
              + vcov.argument()
              + ", because a few large outcomes carry most of the weight and the usual sandwich is"
              + " then too small.");
    }
    ColumnRoles reduced =
        model.hasInstruments() ? ColumnRoles.reducedForm(model, notes, work) : null;
    Sandwich sandwich = new Sandwich(model, vcov, bandwidth, correct, notes, work);
    List<Target> targets = question.targets(model, sandwich.fit(), notes);
    WaldTests tests = new WaldTests(sandwich, targets, question, joint, notes);
    double[][] covariance = tests.covariance();
    if (vcov.kind() == design.kind()) {
      FewClusters.warn(design, sandwich.fit(), targets, notes, work);
    }
    double window = vcov.needsOrder() ? sandwich.bandwidth() : Double.NaN;
    double[] degrees = tests.degrees();
    List<TermResult> rows =
        IntStream.range(0, degrees.length)
            .mapToObj(i -> tests.rows().get(i).with("df", degrees[i]).with("bandwidth", window))
            .toList();
    String kind = (joint ? "Joint Wald test" : "Wald test") + " with " + vcov.description();
    String name = "(" + Text.option(vcov) + ")";
    TestResult result =
        new TestResult(kind + " standard errors " + name, "robust " + name, question, rows, notes)
            .on(model)
            .withGuarantee(guarantee(vcov, model))
            .withDetail("Degrees of freedom", describeDegrees(vcov, degrees, targets.size()))
            .withGlance("df", vcov == Estimator.CR2 && degrees.length > 1 ? Double.NaN : degrees[0])
            .withGlance("bandwidth", window)
            .withVcov(tests.names(), covariance);
    if (vcov.needsOrder()) {
      result = result.withDetail("Bandwidth", describeBandwidth(vcov, sandwich.bandwidth()));
    }
    return reduced == null ? result : withFirstStage(result, FirstStageF.of(reduced, work));
  }

  private static String guarantee(Estimator vcov, Model model) {
    String sentence = vcov.guarantee(model.design());
    return model.hasInstruments()
        ? sentence.substring(0, sentence.length() - 1)
            + ", and the instruments are valid and strong."
        : sentence;
  }

  private static TestResult withFirstStage(TestResult result, double strength) {
    TestResult shown = FirstStageF.show(result, strength);
    if (strength >= WEAK_FIRST_STAGE) {
      return shown;
    }
    return shown.withWarning(
        (Double.isNaN(strength)
                ? "The first stage has no F statistic, because the covariance of the instruments is"
                    + " singular."
                : "The first-stage F statistic is "
                    + Text.number(strength)
                    + ", which is below 10.")
            + " With weak instruments, two-stage least squares is biased and its Wald tests"
            + " mislead. Use cluster_test, whose Anderson-Rubin test of one endogenous regressor"
            + " holds however weak they are.");
  }

  private void check(Estimator vcov, Design design, Question question, Notes notes) {
    if (joint && question.alternative() != Alternative.TWO_SIDED) {
      throw new IptException(
          "A `joint` test has no side. Leave out `alternative`, or test the terms one by one.");
    }
    if (bandwidth != Sandwich.BY_RULE && !vcov.needsOrder()) {
      notes.warn(
          "`bandwidth` has no effect on "
              + vcov.argument()
              + ". It serves \"dn\", \"dn_hac\" and \"dn_jackknife\", which need `order` in"
              + " dyadic().");
    }
    if (!correct && !vcov.takesCorrect()) {
      notes.warn(
          "`correct` has no effect on "
              + vcov.argument()
              + ". It serves \"dn_hac\" and \"dn_jackknife\".");
    }
    if (vcov.kind() != design.kind()) {
      notes.add(vcov.argument() + " takes the rows as independent, whatever the design.");
    }
  }

  private String describeBandwidth(Estimator vcov, int window) {
    return Text.count(window)
        + (bandwidth == Sandwich.BY_RULE ? " (chosen from the data)" : "")
        + (vcov.takesCorrect() && !correct ? ", without the correction" : "");
  }

  private String describeDegrees(Estimator vcov, double[] degrees, int terms) {
    if (Double.isInfinite(degrees[0])) {
      return joint
          ? terms + " and Inf (F, which is chi-squared over " + terms + ")"
          : "Inf (normal)";
    }
    boolean isCr2 = vcov == Estimator.CR2;
    String range = range(degrees, isCr2);
    return joint
        ? terms + " and " + range + (isCr2 ? " (F, Hotelling's approximation)" : " (F)")
        : range + (isCr2 ? " (t, Satterthwaite's for each term)" : " (t)");
  }

  private static String range(double[] degrees, boolean fractional) {
    DoubleSummaryStatistics known =
        Arrays.stream(degrees).filter(Double::isFinite).summaryStatistics();
    if (known.getCount() == 0) {
      return "NA";
    }
    return DoubleStream.of(known.getMin(), known.getMax())
        .mapToObj(value -> fractional ? Text.number(value) : Text.count((long) value))
        .distinct()
        .collect(Collectors.joining(" to "));
  }
}
