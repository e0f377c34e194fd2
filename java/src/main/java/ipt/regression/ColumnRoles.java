package ipt.regression;

import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A hypothesis, as the roles of columns. At the null b, the tested columns have no effect in the
 * regression of y less b times the shifted columns. The model's other regressors are controls.
 *
 * @param model a regression without instruments
 * @param tested places among its regressors
 * @param shifted the columns whose coefficients the null gives; with instruments they are not among
 *     the model's regressors
 */
public record ColumnRoles(Model model, int[] tested, List<Regressor> shifted) {
  /** Tests coefficients of a model without instruments: the null shifts the tested columns. */
  public static ColumnRoles of(Model model, int... columns) {
    if (model.hasInstruments()) {
      throw new IllegalArgumentException("A model with instruments is tested in its reduced form.");
    }
    return new ColumnRoles(
        model, columns, Arrays.stream(columns).mapToObj(model.regressors()::get).toList());
  }

  /** Returns the reduced form of a model with one endogenous regressor, and refuses more. */
  public static ColumnRoles andersonRubin(Model model, Notes notes, Work work) {
    List<String> endogenous = model.instruments().endogenous();
    if (endogenous.size() > 1) {
      throw new IptException(
          "This test takes one endogenous regressor, but the model has "
              + endogenous.size()
              + ": "
              + Text.names(endogenous)
              + ". Use robust_test, which takes any number.");
    }
    return reducedForm(model, notes, work);
  }

  /**
   * Returns the regression of y on the controls and then the instruments, which are tested, while
   * the null shifts the endogenous regressors. Redundant instruments are dropped with a note.
   */
  public static ColumnRoles reducedForm(Model model, Notes notes, Work work) {
    List<Regressor> usable = new FirstStage(model, null, effect -> true, work).usable(notes);
    Model reduced = FirstStage.onInstruments(model, usable);
    int width = reduced.regressors().size();
    return new ColumnRoles(
        reduced,
        IntStream.range(width - usable.size(), width).toArray(),
        Arrays.stream(model.endogenous()).mapToObj(model.regressors()::get).toList());
  }

  /** Tells whether the null shifts other columns than those tested. */
  public boolean isInstrumented() {
    return !shifted.equals(Arrays.stream(tested).mapToObj(model.regressors()::get).toList());
  }

  /**
   * Returns the model in which the tested coefficients are zero if the null is true. Beside a
   * constant, an endogenous column is measured from its first value, so that no digits are lost.
   */
  public Model at(double... nulls) {
    boolean hasFreeOrigin =
        isInstrumented()
            && (model.hasIntercept() || FixedEffect.spanConstant(model.fixedEffects()));
    double[] outcome = model.outcome().clone();
    for (int j = 0; j < shifted.size(); j++) {
      double[] values = shifted.get(j).values();
      double origin = hasFreeOrigin ? values[0] : 0;
      for (int row = 0; row < outcome.length; row++) {
        outcome[row] -= nulls[j] * (values[row] - origin);
      }
    }
    return model.withOutcome(outcome);
  }
}
