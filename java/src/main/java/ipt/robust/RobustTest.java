package ipt.robust;

import ipt.design.Design;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.Estimator;
import ipt.variance.Sandwich;
import ipt.variance.WaldTests;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Wald tests from a sandwich covariance, V = (X'X)^-1 meat (X'X)^-1, for independent rows, clusters
 * and pairs of nodes. {@link Estimator} lists the estimators.
 *
 * <p>A coefficient's statistic is (estimate - null) / √V. It is compared with t on N - K degrees of
 * freedom for independent rows, on one less than the fewest clusters for clusters (Satterthwaite's
 * for CR2), and with the normal for pairs. A joint test compares Wald's statistic over q with F.
 *
 * <pre>{@code
 * RobustTest.withDefaults().with(Vcov.CR2).test(model, Question.about("x"), work);
 * }</pre>
 */
public final class RobustTest {

  private static final RobustTest DEFAULT = new RobustTest(null, Sandwich.BY_RULE, true, false);

  private final Vcov chosen;
  private final int bandwidth;
  private final boolean correct;
  private final boolean joint;

  private RobustTest(Vcov chosen, int bandwidth, boolean correct, boolean joint) {
    this.chosen = chosen;
    this.bandwidth = bandwidth;
    this.correct = correct;
    this.joint = joint;
  }

  /** Returns the test of each term alone, with the estimator that suits the design. */
  public static RobustTest withDefaults() {
    return DEFAULT;
  }

  public RobustTest with(Vcov vcov) {
    return new RobustTest(vcov, bandwidth, correct, joint);
  }

  /** Sets L for the dependent-node estimators, in place of the paper's rule. */
  public RobustTest withBandwidth(int nodes) {
    if (nodes < 1) {
      throw new IptException("`bandwidth` must be at least 1, but is " + nodes + ".");
    }
    return new RobustTest(chosen, nodes, correct, joint);
  }

  /** Says whether DN_HAC and DN_JACKKNIFE subtract the pairs that they count twice. */
  public RobustTest withCorrection(boolean subtracts) {
    return new RobustTest(chosen, bandwidth, subtracts, joint);
  }

  public RobustTest withJoint(boolean together) {
    return new RobustTest(chosen, bandwidth, correct, together);
  }

  public TestResult test(Model model, Question question, Work work) {
    Design design = model.design();
    Estimator vcov = chosen == null ? Estimator.defaultFor(design) : chosen.estimator();
    Notes notes = new Notes();
    check(vcov, design, question, notes);
    Sandwich sandwich = new Sandwich(model, vcov, bandwidth, correct, notes, work);
    List<Target> targets = question.targets(model, sandwich.fit(), notes);
    WaldTests tests = new WaldTests(sandwich, targets, question, joint, notes);
    List<TermResult> rows = tests.rows();
    int window = sandwich.bandwidth();
    double reported = vcov.needsOrder() ? window : Double.NaN;
    rows.forEach(row -> row.with("bandwidth", reported));
    double[] degrees = rows.stream().mapToDouble(row -> (Double) row.extras().get("df")).toArray();
    TestResult result =
        new TestResult(
                (joint ? "Joint Wald test" : "Wald test")
                    + " with "
                    + vcov.description()
                    + " standard errors ("
                    + Text.option(vcov)
                    + ")",
                "robust (" + Text.option(vcov) + ")",
                question,
                rows,
                notes)
            .on(model)
            .withGuarantee(vcov.guarantee(design))
            .withDetail("Degrees of freedom", describeDegrees(vcov, degrees, targets.size()))
            .withGlance("df", vcov == Estimator.CR2 && degrees.length > 1 ? Double.NaN : degrees[0])
            .withGlance("bandwidth", reported)
            .withVcov(tests.names(), tests.covariance());
    return vcov.needsOrder()
        ? result.withDetail("Bandwidth", describeBandwidth(vcov, window))
        : result;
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
              + ". It serves \"dn\", \"dn_hac\" and \"dn_jackknife\", which need `order` in dyadic().");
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
    if (vcov.kind() == Design.Kind.DYADIC) {
      return joint
          ? terms + " and Inf (F, which is chi-squared over " + terms + ")"
          : "Inf (normal)";
    }
    String range =
        Arrays.stream(degrees).filter(Double::isFinite).count() == 0
            ? "NA"
            : range(degrees, vcov == Estimator.CR2);
    return joint
        ? terms
            + " and "
            + range
            + (vcov == Estimator.CR2 ? " (F, Hotelling's approximation)" : " (F)")
        : range + (vcov == Estimator.CR2 ? " (t, Satterthwaite's for each term)" : " (t)");
  }

  private static String range(double[] degrees, boolean fractional) {
    DoubleSummaryStatistics known =
        Arrays.stream(degrees).filter(Double::isFinite).summaryStatistics();
    return DoubleStream.of(known.getMin(), known.getMax())
        .mapToObj(value -> fractional ? Text.number(value) : Text.count((long) value))
        .distinct()
        .collect(Collectors.joining(" to "));
  }
}
