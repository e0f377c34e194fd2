package ipt.variance;

import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TestResult;
import ipt.regression.ColumnRoles;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.List;

/** The instruments' Wald statistic in the first stage, under the design's default covariance. */
public final class FirstStageF {
  private FirstStageF() {}

  /** Adds the statistic to a result's print and to {@code glance}. */
  public static TestResult show(TestResult result, double value) {
    return result
        .withGlance("first.stage.f", value)
        .withDetail("First-stage F", Text.number(value));
  }

  /**
   * Returns the statistic over the number of instruments, and the smallest if several regressors
   * are endogenous. It is infinite for an exact fit, and missing for a singular covariance.
   */
  public static double of(Model model, Work work) {
    return of(ColumnRoles.reducedForm(model, new Notes(), work), work);
  }

  /** Does the same from the model's reduced form. */
  public static double of(ColumnRoles roles, Work work) {
    Notes unsaid = new Notes();
    List<Target> instruments = ReducedForm.instruments(roles);
    double least = Double.POSITIVE_INFINITY;
    for (Regressor column : roles.shifted()) {
      Model first = roles.model().withOutcome(column.values());
      Sandwich sandwich = new Sandwich(first, Estimator.defaultFor(first.design()), unsaid, work);
      if (sandwich.fit().residualNorm() != 0) {
        WaldTests joint = new WaldTests(sandwich, instruments, Question.about(), true, unsaid);
        least = Math.min(least, joint.rows().get(0).statistic());
      }
    }
    return least;
  }
}
