package ipt.regression;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A regression on complete, finite rows. Its arrays are shared and must not be changed.
 *
 * @param formula the formula, for printing
 * @param outcome y
 * @param regressors the model matrix, endogenous columns included; it has no intercept where the
 *     fixed effects span one
 * @param fixedEffects the effects after the bar
 * @param effectColumns the data's columns from which those effects are made
 * @param weights positive weights, or null
 * @param design how the rows hang together
 * @param side the other columns that arguments name
 * @param source where the rows stand in the user's data
 * @param instruments which regressors are instrumented, and by what
 * @param family the link between the regressors and the outcome
 * @param offset a column whose coefficient is one, or null
 * @param poisson the Poisson fit of which this is the working model, or null
 * @param standIns the real rows that these stand for, or null
 */
public record Model(
    String formula,
    double[] outcome,
    List<Regressor> regressors,
    List<FixedEffect> fixedEffects,
    List<Factor> effectColumns,
    double[] weights,
    Design design,
    SideColumns side,
    RowSource source,
    Instruments instruments,
    OutcomeFamily family,
    double[] offset,
    PoissonFit poisson,
    StandIns standIns) {

  /** Builds a model for least squares. */
  public Model(
      String formula,
      double[] outcome,
      List<Regressor> regressors,
      List<FixedEffect> fixedEffects,
      List<Factor> effectColumns,
      double[] weights,
      Design design,
      SideColumns side,
      RowSource source) {
    this(
        formula,
        outcome,
        regressors,
        fixedEffects,
        effectColumns,
        weights,
        design,
        side,
        source,
        Instruments.NONE,
        OutcomeFamily.GAUSSIAN,
        null,
        null,
        null);
  }

  /** Builds an unweighted model of independent rows on exactly these regressors. */
  public static Model of(double[] outcome, List<Regressor> regressors) {
    return new Model(
        "y ~ " + String.join(" + ", Regressor.names(regressors)),
        outcome,
        regressors,
        List.of(),
        List.of(),
        null,
        Design.none(),
        SideColumns.none(),
        RowSource.all(outcome.length));
  }

  public Model withOutcome(double[] values) {
    return with(draft -> draft.outcome = values);
  }

  public Model withRegressors(List<Regressor> columns) {
    return with(draft -> draft.regressors = columns);
  }

  /** Sets the fixed effects, which take the intercept's place unless they are all slopes. */
  public Model withFixedEffects(List<FixedEffect> effects) {
    return with(
        draft -> {
          draft.fixedEffects = effects;
          if (FixedEffect.spanConstant(effects)) {
            draft.regressors = regressors.stream().filter(column -> !column.isIntercept()).toList();
          }
        });
  }

  public Model withEffectColumns(List<Factor> columns) {
    return with(draft -> draft.effectColumns = columns);
  }

  public Model withWeights(double[] values) {
    return with(draft -> draft.weights = values);
  }

  public Model withDesign(Design other) {
    return with(draft -> draft.design = other);
  }

  public Model withSide(SideColumns columns) {
    return with(draft -> draft.side = columns);
  }

  /** Instruments the regressors of these names. */
  public Model withInstruments(List<String> endogenous, List<Regressor> excluded) {
    if (!Regressor.names(regressors).containsAll(endogenous)) {
      throw new IllegalArgumentException("Not all of " + endogenous + " are regressors.");
    }
    return with(draft -> draft.instruments = new Instruments(endogenous, excluded));
  }

  public Model withoutInstruments() {
    return with(draft -> draft.instruments = Instruments.NONE);
  }

  public Model withFamily(OutcomeFamily other) {
    return with(draft -> draft.family = other);
  }

  public Model withOffset(double[] values) {
    return with(draft -> draft.offset = values);
  }

  /** Says that the rows, with the weights that they have, stand for other rows. */
  public Model withStandIns(StandIns real) {
    return with(draft -> draft.standIns = real);
  }

  Model withPoisson(PoissonFit fit) {
    return with(draft -> draft.poisson = fit);
  }

  /** Returns the model of the given rows, in that order. */
  public Model select(int[] rows) {
    return new Model(
        formula,
        Vectors.gather(outcome, rows),
        regressors.stream().map(column -> column.select(rows)).toList(),
        fixedEffects.stream().map(effect -> effect.select(rows)).toList(),
        effectColumns.stream().map(column -> column.select(rows)).toList(),
        isWeighted() ? Vectors.gather(weights, rows) : null,
        design.select(rows),
        side.select(rows),
        new RowSource(
            source.dataRows(), Vectors.gather(source.rows(), rows), source.missingOutcomes()),
        instruments.select(rows),
        family,
        offset == null ? null : Vectors.gather(offset, rows),
        poisson == null ? null : poisson.select(rows),
        standIns == null ? null : standIns.select(rows));
  }

  /**
   * Returns the linear model on which tests run: this one with its offset taken from the outcome
   * or, for Poisson, the working model at the estimate, without the separated rows.
   */
  public Model linear(Notes notes, Work work) {
    if (family == OutcomeFamily.POISSON) {
      return Poisson.workingModel(this, notes, work);
    }
    if (offset == null) {
      return this;
    }
    double[] shifted = outcome.clone();
    Vectors.addScaled(shifted, -1, offset);
    return withOutcome(shifted).withOffset(null);
  }

  /** Tells whether least squares applies as the model stands, with no call to {@link #linear}. */
  public boolean isLinear() {
    return family == OutcomeFamily.GAUSSIAN && offset == null;
  }

  public boolean isFromPoisson() {
    return poisson != null;
  }

  /** Returns the length of the columns. Counts and corrections use {@link #observations}. */
  public int rows() {
    return outcome.length;
  }

  /** Returns the number of real rows. */
  public long observations() {
    return standIns == null ? rows() : standIns.observations();
  }

  /** Returns how many real rows one row is for. */
  public double observationsOf(int row) {
    return standIns == null ? 1 : standIns.counts()[row];
  }

  public boolean isWeighted() {
    return weights != null;
  }

  /** Tells whether the user gave weights; stand-ins and working models have weights anyway. */
  public boolean hasUserWeights() {
    if (isFromPoisson()) {
      return poisson.priorWeights() != null;
    }
    return standIns == null ? isWeighted() : standIns.hasUserWeights();
  }

  public boolean hasIntercept() {
    return !regressors.isEmpty() && regressors.get(0).isIntercept();
  }

  public boolean hasInstruments() {
    return !instruments.endogenous().isEmpty();
  }

  public boolean isEndogenous(int column) {
    return instruments.endogenous().contains(name(column));
  }

  /** Returns the places of the endogenous regressors. */
  public int[] endogenous() {
    return IntStream.range(0, regressors.size()).filter(this::isEndogenous).toArray();
  }

  public String name(int column) {
    return regressors.get(column).name();
  }

  private Model with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return draft.build();
  }

  /** A copy of the model whose parts can be set. */
  private final class Draft {
    double[] outcome = Model.this.outcome;
    List<Regressor> regressors = Model.this.regressors;
    List<FixedEffect> fixedEffects = Model.this.fixedEffects;
    List<Factor> effectColumns = Model.this.effectColumns;
    double[] weights = Model.this.weights;
    Design design = Model.this.design;
    SideColumns side = Model.this.side;
    Instruments instruments = Model.this.instruments;
    OutcomeFamily family = Model.this.family;
    double[] offset = Model.this.offset;
    PoissonFit poisson = Model.this.poisson;
    StandIns standIns = Model.this.standIns;

    Model build() {
      return new Model(
          formula,
          outcome,
          regressors,
          fixedEffects,
          effectColumns,
          weights,
          design,
          side,
          source,
          instruments,
          family,
          offset,
          poisson,
          standIns);
    }
  }
}
