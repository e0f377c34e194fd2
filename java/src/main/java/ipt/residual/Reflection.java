package ipt.residual;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.Draws;
import ipt.inference.Combination;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.SideColumns;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The reflection test for one time series (Toulis, section 6.2). */
final class Reflection {
  /** Above this first autocorrelation of the residuals, the test can reject too often. */
  private static final double NEAR_UNIT_ROOT = 0.9;

  private static final Pattern YEAR_FIRST =
      Pattern.compile("0000([-/. ]?[QMW]?0+){1,2}([T ][0:]+Z?)?", Pattern.CASE_INSENSITIVE);

  private Reflection() {}

  static TestResult test(
      Model model, Inquiry inquiry, String orderBy, int segments, Draws draws, Work work) {
    if (model.design().kind() != Design.Kind.NONE) {
      throw new IptException(
          "invariance = \"reflect\" is for one time series and takes no design. For a panel, use invariance = \"sign\" with the units as clusters.");
    }
    int[] order = timeOrder(model.side(), orderBy);
    if (order.length < segments + 2) {
      throw new IptException(
          "`segments` = "
              + Text.count(segments)
              + " needs at least "
              + Text.count(segments + 2, "row")
              + ", but the series has "
              + Text.count(order.length)
              + ". Lower `segments`.");
    }
    LeastSquares fitted =
        LeastSquares.of(model, Arrangement.inOrder(model, order), inquiry, "", work);
    double[] residuals = fitted.fit().residuals();
    Question question = inquiry.question();
    List<TermResult> rows = new ArrayList<>();
    List<String> inconclusive = new ArrayList<>();
    work.begin("Reflecting residuals", fitted.statistics().size());
    for (LinearEstimate unscaled : fitted.statistics()) {
      Combination hypothesis = unscaled.hypothesis();
      // The scale is found as a restored curve will find it, so that the two agree to the last bit.
      LinearEstimate statistic =
          LinearEstimate.of(
              hypothesis, unscaled.estimate(), unscaled.vector(), Vectors.norm(residuals));
      ReflectionCurve curve =
          new ReflectionCurve(statistic, residuals, segments, draws, question.alternative(), work);
      int[] cuts = curve.cuts(hypothesis.nullValue());
      boolean conclusive = ReflectionCurve.isConclusive(cuts);
      rows.add(inquiry.row(statistic, curve, curve.signTest(cuts)).with("conclusive", conclusive));
      if (!conclusive) {
        inconclusive.add(hypothesis.name());
      }
      work.advance(1);
    }
    warn(inconclusive, residuals, inquiry.notes());
    return new TestResult(
            "Residual randomization test (reflect)",
            "residual (reflect)",
            question,
            rows,
            inquiry.notes())
        .on(model)
        .withDetail(
            "Transformations",
            "sign flips of "
                + Text.count(segments + 2, "piece")
                + " of the series in "
                + Text.name(orderBy))
        .withGuarantee(
            "Heuristic: nothing is proved; it asks that the errors, in the order of "
                + Text.name(orderBy)
                + ", be a first-order autoregression with independent shocks that are symmetric about zero.")
        .withDraws(draws.count(), question.alternative().smallestPValue(draws.total()))
        .explainUnbounded(
            "It needs `segments` of at least "
                + Math.max(1, inquiry.leastSigns() - 2)
                + " and `draws` of at least "
                + Text.count(inquiry.leastTotal())
                + ".",
            "too few pieces of the series bear on it. Raise `segments`.");
  }

  private static void warn(List<String> inconclusive, double[] residuals, Notes notes) {
    if (!inconclusive.isEmpty()) {
      notes.warn(
          "The reflection test is not conclusive for "
              + Text.names(inconclusive)
              + ": two cuts are neighbours, which leaves too few real pieces. The p-value is given, but Toulis's test withholds a decision.");
    }
    double lagged = 0;
    for (int row = 1; row < residuals.length; row++) {
      lagged += residuals[row] * residuals[row - 1];
    }
    double correlation = lagged / Vectors.dot(residuals, residuals);
    if (correlation > NEAR_UNIT_ROOT) {
      notes.warn(
          "The residuals' first autocorrelation is "
              + Text.number(correlation, 3)
              + ". So near a unit root the reflection test can reject too often. Consider a model in differences.");
    }
  }

  /** Returns the rows sorted by a column that has no ties. */
  private static int[] timeOrder(SideColumns side, String column) {
    Factor text = side.numbers().containsKey(column) ? null : side.factors().get(column);
    boolean byLabel = text != null && sortsByTime(text.labels());
    double[] times =
        byLabel
            ? Arrays.stream(text.codes()).asDoubleStream().toArray()
            : side.numbers(column, "order_by");
    int[] order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> times[row]))
            .mapToInt(row -> row)
            .toArray();
    for (int i = 1; i < order.length; i++) {
      if (times[order[i]] == times[order[i - 1]]) {
        throw new IptException(
            "The `order_by` column "
                + Text.name(column)
                + " has tied values, such as "
                + (byLabel
                    ? Text.quote(text.labelOfRow(order[i]))
                    : Text.number(times[order[i]], 15))
                + ", but the reflection test needs one row for each time. Average the tied rows or, for a panel, use invariance = \"sign\" with the units as clusters.");
      }
    }
    return order;
  }

  /** Tells whether labels such as "2001-03" or "2001Q1" share one form that sorts by time. */
  private static boolean sortsByTime(List<String> labels) {
    Pattern digit = Pattern.compile("\\d");
    List<String> forms =
        labels.stream().map(label -> digit.matcher(label).replaceAll("0")).distinct().toList();
    return forms.size() == 1 && YEAR_FIRST.matcher(forms.get(0)).matches();
  }
}
