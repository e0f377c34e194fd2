package ipt.residual;

import ipt.inference.Combination;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The least-squares fit of an arrangement, and the hypotheses that it identifies.
 *
 * @param fit the fit
 * @param statistics the estimates, with w = X (X'X)^-1 a, less any collinear term that was not
 *     named
 */
record LeastSquares(Fit fit, List<LinearEstimate> statistics) {
  /** Fits the arrangement of the user's model. {@code wayOut} names what can test a lost term. */
  static LeastSquares of(Model model, Arrangement rows, Inquiry inquiry, String wayOut, Work work) {
    Fit fit = Fit.of(rows.model(), work);
    if (fit.residualNorm() == 0 && rows.model().regressors().size() >= fit.rows()) {
      throw new IptException(
          "The model has "
              + Text.count(rows.model().regressors().size(), "coefficient")
              + " for "
              + Text.count(fit.rows(), "row")
              + ", so least squares leaves no residuals. Give `penalty` (a number, or \"cv\") for the ridge and lasso form.");
    }
    boolean absorbsIntercept =
        model.hasIntercept() && FixedEffect.spanConstant(rows.model().fixedEffects());
    int[] lost =
        IntStream.range(absorbsIntercept ? 1 : 0, model.regressors().size())
            .filter(column -> fit.position(column + rows.shift()) < 0)
            .toArray();
    List<Combination> hypotheses =
        lost.length == 0
            ? inquiry.hypotheses()
            : withoutLost(model, rows, fit, lost, inquiry, wayOut, work);
    fit.requireResiduals();
    List<LinearEstimate> statistics = new ArrayList<>();
    for (Combination hypothesis : hypotheses) {
      work.check();
      double[] weights =
          hypothesis.spread(fit.rank(), column -> fit.position(column + rows.shift()));
      statistics.add(
          LinearEstimate.of(
              hypothesis,
              Vectors.dot(weights, fit.coefficients()),
              fit.expand(Matrices.transposeTimes(fit.rInverse(), weights)),
              fit.residualNorm()));
    }
    return new LeastSquares(fit, statistics);
  }

  /** Tells the columns that the user's model cannot identify from those that the test removed. */
  private static List<Combination> withoutLost(
      Model model,
      Arrangement rows,
      Fit fit,
      int[] lost,
      Inquiry inquiry,
      String wayOut,
      Work work) {
    Fit own = rows.changes().isEmpty() ? fit : Fit.of(model, work);
    List<String> absorbed = new ArrayList<>();
    String cause = " once " + Text.list(rows.changes());
    for (int column : lost) {
      String name = Text.name(model.name(column));
      if (own.position(column) < 0) {
        if (inquiry.isContrast() && inquiry.uses(column)) {
          throw new IptException(
              name
                  + " is collinear with the rest of the model, so `contrast` cannot use it. Take it out, or change the model.");
        }
      } else if (inquiry.uses(column)) {
        throw new IptException(
            name
                + " has no variation of its own left"
                + cause
                + ", so it cannot be tested by permuting. "
                + wayOut
                + " To test only the other terms, name them in `terms`.");
      } else if (fit.spanning(column + rows.shift()).length > 0) {
        inquiry
            .notes()
            .warn(
                name
                    + " is collinear with other regressors"
                    + cause
                    + ", and was dropped. Its effect is mixed into theirs.");
      } else {
        absorbed.add(model.name(column));
      }
    }
    if (!absorbed.isEmpty()) {
      inquiry
          .notes()
          .add("Nothing is left of " + Text.names(absorbed) + cause + ", so the fit goes without.");
    }
    if (inquiry.isContrast()) {
      // Asking for one of its terms warns of the collinear columns.
      Question.about(model.name(inquiry.hypotheses().get(0).columns()[0]))
          .targets(model, own, inquiry.notes());
      return inquiry.hypotheses();
    }
    List<Target> identified = inquiry.question().targets(model, own, inquiry.notes());
    return inquiry.hypotheses().stream()
        .filter(
            hypothesis -> identified.stream().anyMatch(target -> hypothesis.uses(target.column())))
        .toList();
  }
}
