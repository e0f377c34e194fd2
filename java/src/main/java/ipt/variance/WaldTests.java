package ipt.variance;

import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.StudentCurve;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.Variances;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a covariance into the rows of a result. */
public final class WaldTests {
  private final Scores scores;
  private final Covariance estimate;
  private final Estimator vcov;
  private final Question question;
  private final Notes notes;
  private final int[] tested;
  private final UsableCovariance usable;
  private final List<TermResult> rows;
  private final List<Double> degreesOfRows = new ArrayList<>();

  /** Tests the targets together, or one by one. */
  public WaldTests(
      Sandwich sandwich, List<Target> targets, Question question, boolean joint, Notes notes) {
    this.question = question;
    this.notes = notes;
    sandwich.fit().requireResiduals();
    scores = sandwich.scores();
    vcov = sandwich.estimator();
    tested = targets.stream().mapToInt(Target::column).map(scores::indexOf).toArray();
    estimate =
        sandwich.covariance(
            joint ? List.of(tested) : Arrays.stream(tested).mapToObj(j -> new int[] {j}).toList());
    usable = new UsableCovariance(scores, estimate, vcov, tested, notes);
    rows = joint ? List.of(together(targets)) : targets.stream().map(this::alone).toList();
  }

  /** Rebuilds the curve of a row. */
  public static PValueCurve restore(Bundle saved) {
    return WaldCurve.isSavedIn(saved) ? WaldCurve.restore(saved) : StudentCurve.restore(saved);
  }

  public List<TermResult> rows() {
    return rows;
  }

  /** Returns each row's degrees of freedom. */
  public double[] degrees() {
    return degreesOfRows.stream().mapToDouble(value -> value).toArray();
  }

  /** Names the coefficients that the fit kept. */
  public List<String> names() {
    return scores.names(IntStream.range(0, scores.size()));
  }

  /** Returns their covariance, as the tests used it, and notes if it is indefinite. */
  public double[][] covariance() {
    if (usable.isIndefinite()) {
      notes.add(
          "The covariance matrix is not positive semi-definite, as can happen when "
              + vcov.argument()
              + " has few "
              + vcov.unit()
              + "s. Each variance is positive, but that of a combination of coefficients may not be: test one with `contrast` or `joint`, not from vcov().");
    }
    return usable.block(Vectors.sequence(scores.size()));
  }

  private TermResult alone(Target target) {
    int j = scores.indexOf(target.column());
    double stdError = Math.sqrt(usable.entry(j, j));
    double degrees =
        vcov == Estimator.CR2 && Double.isNaN(stdError)
            ? Double.NaN
            : estimate.degrees().applyAsDouble(new int[] {j});
    degreesOfRows.add(degrees);
    StudentCurve curve =
        new StudentCurve(
            scores.fit().coefficient(target.column()), stdError, degrees, question.alternative());
    return TermResult.of(target, curve, question)
        .withEstimate(curve.estimate())
        .withStdError(stdError)
        .withStatistic(curve.statistic(target.nullValue()));
  }

  private TermResult together(List<Target> targets) {
    List<String> names = scores.names(Arrays.stream(tested));
    if (usable.isAnyReplaced(tested) || !usable.isPositiveDefinite(tested)) {
      usable.replace(tested);
      if (usable.isPositiveDefinite(tested)) {
        notes.warn(Variances.replacedNote(Text.option(vcov), names, vcov.replacement()));
      }
    }
    double[][] block = usable.block(tested);
    double degrees = estimate.degrees().applyAsDouble(tested);
    if (vcov == Estimator.CR2) {
      // Hotelling's T² on η degrees of freedom is a multiple of F on η - q + 1.
      double wishart = degrees;
      degrees -= tested.length - 1;
      Covariance.scaled(block, wishart / degrees);
    }
    if (!usable.isPositiveDefinite(tested) || !(degrees > 0)) {
      degrees = Double.NaN;
      notes.warn(
          "The joint test's results are missing, because the "
              + Text.quote(Text.option(vcov))
              + " covariance of "
              + Text.names(names)
              + " is singular or has too few degrees of freedom. Test fewer terms than there are clusters or nodes, and none that are nearly collinear.");
    }
    degreesOfRows.add(degrees);
    double[] estimates =
        targets.stream().mapToInt(Target::column).mapToDouble(scores.fit()::coefficient).toArray();
    WaldCurve curve = new WaldCurve(estimates, block, degrees);
    TermResult row = TermResult.joint(targets, curve, question);
    return row.withStatistic(curve.statistic(row.nullValue()));
  }
}
