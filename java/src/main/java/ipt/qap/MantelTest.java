package ipt.qap;

import ipt.group.Draws;
import ipt.inference.Arguments;
import ipt.inference.Question;
import ipt.inference.Tails;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Ranks;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Mantel test of the correlation r of two matrices, studentized as in section 3.1 of Shi and
 * Ding, "Asymptotic theory for the quadratic assignment procedure". For centred a and b on n nodes,
 *
 * <pre>
 * φ_i = mean over j ≠ i of a_ij b_ij      v = 4 mean(φ_i²) / (var a · var b)      t = r √(n / v)
 * </pre>
 *
 * A draw permutes the rows and columns of b together. With controls, r is the partial correlation
 * and the test is {@link QapTest} of b in the regression of a on b and the controls.
 */
public final class MantelTest {
  /** A spread below this share of a matrix's size is rounding. */
  private static final double ROUNDING = 2e-15;

  /** The controls explain a matrix when they leave less than this share of its spread. */
  private static final double EXPLAINED = 1e-7;

  private static final String TERM = "correlation";

  static final Option<Correlation> CORRELATION = Option.choice("correlation", Correlation.PEARSON);

  private final Settings settings;
  private final Correlation correlation;
  private final boolean studentize;

  MantelTest(Settings settings) {
    this.settings = settings;
    correlation = settings.get(CORRELATION);
    studentize = settings.get(QapTest.STUDENTIZE);
  }

  /** Returns the studentized test of Pearson's correlation with 999 draws, from seed 0. */
  public static MantelTest withDefaults() {
    return new MantelTest(Settings.DEFAULTS);
  }

  public MantelTest with(Correlation kind) {
    return new MantelTest(settings.with(CORRELATION, kind));
  }

  /** Chooses between the studentized statistic and the correlation itself. */
  public MantelTest withStudentize(boolean value) {
    return new MantelTest(settings.with(QapTest.STUDENTIZE, value));
  }

  public MantelTest withDraws(int count) {
    return new MantelTest(settings.with(QapTest.DRAWS, count));
  }

  public MantelTest withSeed(long value) {
    return new MantelTest(settings.with(Arguments.SEED, value));
  }

  /** Tests two matrices, on the pairs that have a value in both. */
  public TestResult test(SquareMatrix a, SquareMatrix b, Question question, Work work) {
    return test(a, b, List.of(), question, work);
  }

  /** Tests the partial correlation of two matrices, on the pairs that have a value in all. */
  public TestResult test(
      SquareMatrix a, SquareMatrix b, List<SquareMatrix> controls, Question question, Work work) {
    Notes notes = new Notes();
    List<SquareMatrix> matrices = Stream.concat(Stream.of(a, b), controls.stream()).toList();
    PairTable table = PairTable.of(matrices, notes, work).complete();
    Network network = table.network();
    List<String> names = table.names();
    List<Regressor> columns =
        IntStream.range(0, names.size())
            .mapToObj(m -> Regressor.of(names.get(m), table.columns()[m]))
            .toList();
    return test(network, columns, question, notes, work)
        .on(
            a.name() + " ~ " + String.join(" + ", names.subList(1, names.size())),
            "dyadic, "
                + (network.directed() ? "directed" : "undirected")
                + " pairs ("
                + Text.count(network.nodes(), "node")
                + ")",
            network.pairs());
  }

  /** Tests the outcome of a dyadic model against its one regressor. */
  public TestResult test(Model model, Question question, Work work) {
    new MantelProcedure().checkModel(model);
    Notes notes = new Notes();
    EdgeList edges = EdgeList.of(model, "mantel_test", notes);
    List<Regressor> covariates =
        edges.model().regressors().stream().filter(column -> !column.isIntercept()).toList();
    if (covariates.size() != 1 || !model.fixedEffects().isEmpty()) {
      throw new IptException(
          "On a formula, mantel_test compares the outcome with one covariate, and takes no controls or fixed effects. Use qap_test.");
    }
    String outcome = model.formula().split("~", 2)[0].strip();
    List<Regressor> columns =
        List.of(Regressor.of(outcome, edges.model().outcome()), covariates.get(0));
    return test(edges.network(), columns, question, notes, work)
        .on(model)
        .withRowsUsed(edges.network().pairs());
  }

  private TestResult test(
      Network network, List<Regressor> columns, Question question, Notes notes, Work work) {
    double nullValue = question.singleNull();
    MantelCurve.requireCorrelation(nullValue);
    List<Regressor> standardized =
        work.map(columns.size(), m -> columns.get(m).withValues(standardize(columns.get(m))));
    network.noteAbsentPairs(notes);
    Draws draws = network.orders(settings.get(QapTest.DRAWS), settings.seed());
    work.begin("Permuting nodes", draws.count());
    boolean partial = columns.size() > 2;
    TermResult row =
        partial
            ? partialRow(network, standardized, draws, question, notes, work)
            : row(network, standardized, draws, question, notes, work);
    notes.add(
        "The interval is the normal one from the standard error, which is derived for a correlation near zero. It does not invert the permutation test.");
    String variant = Text.option(correlation) + (studentize ? ", studentized" : "");
    TestResult result =
        new TestResult(
                (partial ? "Partial Mantel test (" : "Mantel test (") + variant + ")",
                (partial ? "partial mantel (" : "mantel (") + variant + ")",
                question,
                List.of(row),
                notes)
            .withGuarantee(guarantee(network, Regressor.names(columns), nullValue));
    return DrawnStatistics.describe(result, draws, studentize);
  }

  /**
   * Once the controls leave a and b of one length, the slope of a on b is their partial
   * correlation. No p-value depends on that scale.
   */
  private TermResult partialRow(
      Network network,
      List<Regressor> columns,
      Draws draws,
      Question question,
      Notes notes,
      Work work) {
    List<Regressor> regressors = new ArrayList<>(columns.subList(2, columns.size()));
    regressors.add(0, Regressor.intercept("the constant", network.pairs()));
    Model controlled = Model.of(columns.get(0).values(), List.copyOf(regressors));
    Fit controls = Fit.of(controlled, work);
    for (int control = 1; control < regressors.size(); control++) {
      if (controls.position(control) < 0) {
        notes.warn(controls.whyDropped(controlled, control) + ", and was dropped.");
      }
    }
    for (Regressor column : columns.subList(0, 2)) {
      double left = Vectors.norm(controls.residualOf(column.values(), work));
      if (left <= EXPLAINED) {
        throw new IptException(
            "`controls` explain "
                + Text.name(column.name())
                + " exactly, so it has no partial correlation. Take it out of `controls`, or use fewer of them.");
      }
      Vectors.scale(column.values(), 1 / left);
    }
    regressors.add(columns.get(1));
    Model model = controlled.withRegressors(regressors);
    Fit fit = Fit.of(model, work);
    fit.requireResiduals();
    int last = regressors.size() - 1;
    List<Target> tested = List.of(new Target(last, TERM, question.singleNull()));
    QapTest qap = new QapTest(settings);
    QapCurve slope =
        qap.curve(
            new EdgeList(model, network), fit, tested, draws, question.alternative(), notes, work);
    return qap.row(tested, new PartialCurve(slope), slope.estimates(), question);
  }

  private TermResult row(
      Network network,
      List<Regressor> columns,
      Draws draws,
      Question question,
      Notes notes,
      Work work) {
    double nullValue = question.singleNull();
    double[] a = columns.get(0).values();
    double[] b = columns.get(1).values();
    List<String> names = Regressor.names(columns);
    double[] variance = MantelCurve.variance(network, a, b);
    boolean hasVariance = variance[0] > MantelDraws.NO_VARIANCE;
    if (!hasVariance) {
      String cause =
          "The products of "
              + Text.names(names)
              + " sum to zero at every node, so the correlation has no standard error.";
      if (studentize) {
        throw new IptException(cause + " Set `studentize` to false.");
      }
      notes.warn(cause);
    }
    MantelCurve curve =
        new MantelCurve(
            Math.max(-1, Math.min(1, Vectors.dot(a, b))),
            variance,
            studentize,
            MantelDraws.of(network, a, b, studentize, draws, work),
            question.alternative());
    DrawnStatistics.noteUndefined(
        Arrays.stream(curve.draws()).filter(Double::isNaN).count(), Text.names(names), notes);
    return new TermResult(TERM, new double[] {nullValue}, curve, question)
        .withEstimate(curve.correlation())
        .withStdError(curve.stdError())
        .withStatistic(curve.statistic(nullValue))
        .with(
            "p.chisq",
            hasVariance
                ? Tails.pValue(curve.tStatistic(nullValue), Tails.LIMIT, question.alternative())
                : Double.NaN);
  }

  private double[] standardize(Regressor column) {
    double[] scores =
        correlation == Correlation.SPEARMAN ? Ranks.of(column.values()) : column.values();
    double[] centred = PermutedRegression.centred(scores);
    double length = Vectors.norm(centred);
    if (length <= ROUNDING * Vectors.norm(scores)) {
      throw new IptException(
          Text.name(column.name())
              + " is constant off the diagonal ("
              + Text.number(column.values()[0])
              + " in every pair used), so it has no correlation. Give a matrix that varies.");
    }
    Vectors.scale(centred, 1 / length);
    return centred;
  }

  private String guarantee(Network network, List<String> names, double nullValue) {
    String permuted = "the nodes of " + Text.name(names.get(1)) + " are permuted";
    boolean limitHolds = studentize && correlation == Correlation.PEARSON;
    if (!network.isComplete()) {
      return "Heuristic: " + permuted + ", and absent pairs change the pairs that each draw uses.";
    }
    boolean partial = names.size() > 2;
    if (nullValue != 0) {
      return limitHolds && !partial
          ? "Asymptotic if the nodes are independent draws; " + permuted + "."
          : "Heuristic: " + permuted + ", which imitates a correlation of zero and not the null.";
    }
    return "Finite-sample if the nodes are exchangeable and "
        + (partial
            ? Text.name(names.get(1))
                + " is independent of "
                + Text.name(names.get(0))
                + " and the controls"
            : Text.names(names) + " are independent")
        + (limitHolds
            ? ", and asymptotic if the nodes are independent draws and the matrices are uncorrelated"
                + (partial ? " beside the controls" : "")
            : "")
        + "; "
        + permuted
        + ".";
  }
}
