package ipt.variance;

import ipt.design.Design;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.Variances;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/** Wald tests from the design's jackknife: over rows, the clusters of every dimension, or nodes. */
public final class Jackknife {
  private Jackknife() {}

  /** Tests terms of a linear model. With instruments there is one row, Anderson and Rubin's. */
  public static List<TermResult> test(
      Model model, Question question, boolean joint, Notes notes, Work work) {
    Estimator vcov = Estimator.jackknifeFor(model.design());
    if (model.hasInstruments()) {
      return List.of(andersonRubin(model, vcov, question, notes, work));
    }
    Sandwich sandwich = new Sandwich(model, vcov, notes, work);
    return new WaldTests(
            sandwich, question.targets(model, sandwich.fit(), notes), question, joint, notes)
        .rows();
  }

  /** Rebuilds the curve of a row. */
  public static PValueCurve restore(Bundle saved) {
    return WaldPaths.isSavedIn(saved)
        ? AndersonRubinCurve.restore(saved)
        : WaldTests.restore(saved);
  }

  public static String guarantee(Design design) {
    return Estimator.jackknifeFor(design).guarantee(design);
  }

  /** The covariance is quadratic in the null, so three outcomes give it at every null. */
  private static TermResult andersonRubin(
      Model model, Estimator vcov, Question question, Notes notes, Work work) {
    ReducedForm form = ReducedForm.of(model, question, notes, work);
    Sandwich level = new Sandwich(form.atEstimate(), vcov, notes, work);
    Sandwich slope =
        new Sandwich(form.atEstimate().withOutcome(form.endogenous()), vcov, notes, work);
    // A step that makes both parts of the residual equally long loses no digits of their product.
    double spread = slope.fit().residualNorm();
    double step = spread == 0 ? 0 : level.fit().residualNorm() / spread;
    Sandwich both = new Sandwich(form.roles().at(form.estimate() - step), vcov, notes, work);
    List<Covariance> parts =
        List.of(
            level.covariance(List.of()), both.covariance(List.of()), slope.covariance(List.of()));

    int[] columns = form.roles().tested();
    int[] tested = Arrays.stream(columns).map(level.scores()::indexOf).toArray();
    Covariance own = parts.get(0);
    Fit fit = level.fit();
    double[][] lines = new double[columns.length][];
    double[][] variances =
        quadratics(parts.stream().map(Covariance::matrix).toList(), tested, step);
    double[][] unsubtracted =
        quadratics(parts.stream().map(Covariance::unsubtracted).toList(), tested, step);
    for (int j = 0; j < lines.length; j++) {
      double first = slope.fit().coefficient(columns[j]);
      boolean missing =
          own.undefined()[tested[j]]
              || Variances.isZero(own.unsubtracted()[tested[j]][tested[j]], fit, columns[j]);
      double sign = missing ? Double.NaN : lines.length == 1 && first < 0 ? -1 : 1;
      lines[j] = new double[] {sign * fit.coefficient(columns[j]), sign * first};
    }
    WaldPaths paths = new WaldPaths(form.estimate(), lines, variances, unsubtracted);
    double degrees = own.degrees().applyAsDouble(tested);
    return form.row(
        paths,
        new AndersonRubinCurve(paths, degrees, question.alternative()),
        vcov,
        question,
        notes);
  }

  /** Takes a covariance at the estimate, at one step below it, and for D as the outcome. */
  private static double[][] quadratics(List<double[][]> matrices, int[] tested, double step) {
    double[][] byPair = new double[WaldPaths.pair(tested.length, 0)][];
    for (int j = 0; j < tested.length; j++) {
      for (int k = 0; k <= j; k++) {
        double constant = matrices.get(0)[tested[j]][tested[k]];
        double rise = matrices.get(1)[tested[j]][tested[k]] - constant;
        double square = matrices.get(2)[tested[j]][tested[k]];
        byPair[WaldPaths.pair(j, k)] =
            new double[] {constant, step == 0 ? 0 : rise / step - step * square, square};
      }
    }
    return byPair;
  }
}
