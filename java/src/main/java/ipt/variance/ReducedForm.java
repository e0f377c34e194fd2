package ipt.variance;

import ipt.inference.Alternative;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.Variances;
import ipt.regression.ColumnRoles;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/**
 * An Anderson-Rubin test of a model's one endogenous regressor D, set up around its estimate.
 *
 * @param roles the regression on the controls and the instruments
 * @param target D, and its null
 * @param estimate D's coefficient by two-stage least squares
 */
public record ReducedForm(ColumnRoles roles, Target target, double estimate) {
  /** Refuses a question about another term, or a side where there are several instruments. */
  public static ReducedForm of(Model model, Question question, Notes notes, Work work) {
    ColumnRoles roles = ColumnRoles.andersonRubin(model, notes, work);
    Fit fit = Fit.of(model, work);
    fit.requireResiduals();
    String name = roles.shifted().get(0).name();
    Question asked = question.terms().isEmpty() ? question.withTerms(List.of(name)) : question;
    List<Target> targets = asked.targets(model, fit, notes);
    if (targets.size() > 1 || !model.isEndogenous(targets.get(0).column())) {
      throw new IptException(
          "With instruments, this test takes only the coefficient of the endogenous regressor "
              + Text.name(name)
              + ". Leave out `terms` and `contrast`, or use robust_test for the others.");
    }
    if (question.alternative() != Alternative.TWO_SIDED) {
      if (roles.tested().length > 1) {
        throw new IptException(
            "With several instruments the Anderson-Rubin test is a joint one, which has no side. Leave out `alternative`, or use one instrument.");
      }
      notes.add(
          "The side of the test rests on the estimated sign of the first stage. If the instrument is so weak that this sign is in doubt, the test can reject up to twice as often as its level.");
    }
    return new ReducedForm(roles, targets.get(0), fit.coefficient(targets.get(0).column()));
  }

  /** Returns the instruments as terms whose null is zero. */
  public static List<Target> instruments(ColumnRoles roles) {
    return Arrays.stream(roles.tested())
        .mapToObj(column -> new Target(column, roles.model().name(column), 0))
        .toList();
  }

  /** Returns the regression of y less the estimate times D. */
  public Model atEstimate() {
    return roles.at(estimate);
  }

  public double[] endogenous() {
    return roles.shifted().get(0).values();
  }

  /** Builds the row from the sample's statistics and their curve, and warns of their variance. */
  public TermResult row(
      WaldPaths paths, PValueCurve curve, Estimator vcov, Question question, Notes notes) {
    List<String> names = instruments(roles).stream().map(Target::name).toList();
    double statistic = paths.observed(target.nullValue());
    if (paths.isReplaced(target.nullValue())) {
      notes.warn(Variances.replacedNote(Text.option(vcov), names, vcov.replacement()));
    } else if (Double.isNaN(statistic)) {
      notes.warn(
          "The results for "
              + Text.name(target.name())
              + " are missing, because the "
              + Text.quote(Text.option(vcov))
              + " covariance of "
              + Text.names(names)
              + " is singular or does not exist. Use fewer instruments than there are "
              + vcov.unit()
              + "s, and none that varies in only one of them.");
    }
    return TermResult.of(target, curve, question).withEstimate(estimate).withStatistic(statistic);
  }
}
