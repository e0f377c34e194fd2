package ipt.regression;

import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The projection on a model's controls and instruments, and two-stage least squares from it. */
final class FirstStage {
  private final Model model;
  private final int controls;
  private final Fit fit;
  private final Work work;

  /** Fits the given rows, or all of them if that is null. */
  FirstStage(Model model, int[] rows, Predicate<FixedEffect> absorbs, Work work) {
    this.model = rows == null ? model : model.select(rows);
    this.work = work;
    controls = model.regressors().size() - model.endogenous().length;
    fit = Fit.of(onInstruments(this.model, this.model.instruments().excluded()), absorbs, work);
  }

  /** Returns the regression on the controls, and after them these instruments. */
  static Model onInstruments(Model model, List<Regressor> instruments) {
    List<Regressor> columns = new ArrayList<>();
    IntStream.range(0, model.regressors().size())
        .filter(j -> !model.isEndogenous(j))
        .forEach(j -> columns.add(model.regressors().get(j)));
    columns.addAll(instruments);
    return model.withoutInstruments().withRegressors(columns);
  }

  /**
   * Returns the instruments that add to the span. Some dummies of a term may be redundant, but a
   * whole term that the controls and effects absorb is a mistake.
   */
  List<Regressor> usable(Notes notes) {
    List<Regressor> all = model.instruments().excluded();
    List<Regressor> usable = new ArrayList<>();
    List<Regressor> redundant = new ArrayList<>();
    for (int z = 0; z < all.size(); z++) {
      (fit.position(controls + z) >= 0 ? usable : redundant).add(all.get(z));
    }
    redundant.stream().map(Regressor::source).distinct().forEach(this::requireVariation);
    List<String> endogenous = model.instruments().endogenous();
    if (!redundant.isEmpty()) {
      String names = Text.names(Regressor.names(redundant));
      if (usable.size() < endogenous.size()) {
        throw Instruments.tooFew(endogenous, usable, ", without the collinear " + names);
      }
      notes.warn("Instruments that the others span were dropped: " + names + ".");
    }
    return usable;
  }

  private void requireVariation(String term) {
    List<Regressor> all = model.instruments().excluded();
    List<Regressor> columns = onInstruments(model, all).regressors();
    List<String> spanning = new ArrayList<>();
    for (int j = controls; j < columns.size(); j++) {
      if (columns.get(j).source().equals(term)) {
        int[] others = fit.position(j) >= 0 ? new int[] {j} : fit.spanning(j);
        if (Arrays.stream(others).anyMatch(other -> other >= controls)) {
          return;
        }
        Arrays.stream(others).forEach(other -> spanning.add(columns.get(other).name()));
      }
    }
    throw new IptException(
        "The instrument "
            + Text.name(term)
            + (!spanning.isEmpty()
                ? " is collinear with " + Text.names(spanning.stream().distinct().toList())
                : model.fixedEffects().isEmpty()
                    ? " is constant"
                    : " is absorbed by the fixed effects")
            + " in the rows used, so it says nothing about "
            + Text.names(model.instruments().endogenous())
            + ". Use an instrument that varies beside the controls and fixed effects.");
  }

  /** Returns the fit on the projected regressors, with the structural residuals. */
  Fit secondStage(Predicate<FixedEffect> absorbs) {
    double[][] unexplained = new double[model.regressors().size()][];
    for (int j : model.endogenous()) {
      unexplained[j] = fit.residualOf(model.regressors().get(j).values(), work);
    }
    return Fit.structural(model, unexplained, absorbs, fit, work);
  }

  /** Refuses a second stage that lost a column which ordinary least squares would keep. */
  void requireIdentified(Fit second) {
    if (keptRegressors(second) < model.regressors().size()
        && keptRegressors(second) < keptRegressors(Fit.of(model.withoutInstruments(), work))) {
      throw new IptException(
          "The instruments "
              + Text.names(Regressor.names(model.instruments().excluded()))
              + " do not identify "
              + Text.names(model.instruments().endogenous())
              + ": beside the controls and fixed effects, the first stage predicts nothing of its own for an endogenous regressor. Use other instruments.");
    }
  }

  private long keptRegressors(Fit of) {
    return IntStream.range(0, model.regressors().size()).filter(j -> of.position(j) >= 0).count();
  }
}
