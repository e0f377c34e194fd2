package ipt.input;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.OutcomeFamily;
import ipt.regression.Regressor;
import ipt.regression.RowSource;
import ipt.regression.SideColumns;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The last step before a test: the model, from the columns that the front end expanded. */
public final class ModelReader {
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final Call call;
  private final Bundle root;
  private final Formula formula;
  private final Optional<FittedModel> fitted;
  private final SideColumns side;
  private final RowSource source;
  private final Notes notes;

  /** Every column of numbers that has been read, to be checked together. */
  private final List<Regressor> read = new ArrayList<>();

  private ModelReader(Call call, SideColumns side, RowSource source, Notes notes) {
    this.call = call;
    this.notes = notes;
    root = call.root();
    notes.addAll(call.completeRows().notes());
    if (root.has("input_notes")) {
      Arrays.stream(root.texts("input_notes")).forEach(notes::add);
    }
    if (root.has("input_warnings")) {
      Arrays.stream(root.texts("input_warnings")).forEach(notes::warn);
    }
    formula = call.plan().formula();
    fitted = call.plan().fitted();
    this.side = side;
    this.source = source;
  }

  /** Returns the linear model on which tests run; for Poisson, the working model. */
  public static Model read(Call call, Notes notes, Work work) {
    return read(call, call.completeRows().side(), call.completeRows().source(), notes, work);
  }

  /** Reads a model whose columns are on other rows than the data's complete ones. */
  public static Model read(Call call, SideColumns side, RowSource source, Notes notes, Work work) {
    Model model = new ModelReader(call, side, source, notes).model(work).linear(notes, work);
    call.plan().fitted().ifPresent(fitted -> Refit.requireSame(fitted, model, work));
    return model;
  }

  private Model model(Work work) {
    Design design = design();
    Model model =
        new Model(
                SPACES.matcher(root.text("formula").strip()).replaceAll(" "),
                outcome(),
                regressors(),
                List.of(),
                List.of(),
                weights(),
                design,
                side,
                source)
            .withFamily(family())
            .withOffset(offset());
    if (root.has("endogenous_names")) {
      model = withInstruments(model);
    } else if (formula.hasInstruments()) {
      throw new IllegalStateException("the instruments were not sent");
    }
    for (EffectTerm effect : formula.effects()) {
      if (effect.hasSlope() && side.numbers().containsKey(effect.slope())) {
        read.add(Regressor.of(effect.slope(), side.numbers().get(effect.slope())));
      }
    }
    work.forEach(read.size(), j -> checkValues(read.get(j)));
    EffectReader effects = new EffectReader(formula.effects(), design, side);
    warnOfEffects(effects, design);
    if (call.test().equals("event")) {
      model = model.withSide(Timing.of(call, model).addedTo(side));
    }
    return model.withEffectColumns(effects.columns()).withFixedEffects(effects.read(work));
  }

  private Design design() {
    List<List<String>> clusters = fitted.map(FittedModel::designClusters).orElse(List.of());
    fitted.ifPresent(model -> model.noteClusters(notes));
    Design design =
        clusters.isEmpty()
            ? call.design().read(side, notes)
            : Design.clustered(
                clusters.stream()
                    .map(columns -> Factor.cross(columns.stream().map(side::factor).toList()))
                    .toArray(Factor[]::new));
    for (String column : side.factors().keySet()) {
      if (!design.isDyadic() || !design.idNames().contains(column)) {
        LabelChecks.warnOfNearDuplicates(
            "ids", Text.name(column), side.factor(column).labels(), notes);
      }
    }
    return design;
  }

  private void warnOfEffects(EffectReader effects, Design design) {
    for (Factor column : effects.columns()) {
      String name = column.name();
      boolean isDeclared =
          design.idNames().contains(name)
              || design.timeNames().contains(name)
              || Formula.declaresIn(root.text("formula"), name);
      if (!isDeclared) {
        LabelChecks.warnOfFractions(column, notes);
      }
    }
    if (effects.mergesEnds()) {
      call.design().warnOfGuess(design, side, notes);
    }
  }

  private double[] outcome() {
    if (!root.has("outcome")) {
      throw new IptException(
          "The outcome "
              + Text.name(outcomeName())
              + " must be one numeric or logical column. Convert it to numbers.");
    }
    return column(outcomeName(), outcomeName(), root.doubles("outcome")).values();
  }

  private String outcomeName() {
    return fitted.isEmpty() ? formula.outcome() : root.text("formula").split("~", 2)[0].strip();
  }

  private List<Regressor> regressors() {
    List<Regressor> regressors = new ArrayList<>();
    if (root.has("intercept")) {
      regressors.add(Regressor.intercept(root.text("intercept"), source.rows().length));
    }
    regressors.addAll(columns("regressor"));
    return regressors;
  }

  private List<Regressor> columns(String role) {
    String[] names = root.texts(role + "_names");
    String[] terms = root.texts(role + "_sources");
    Bundle values = root.child(role + "s");
    return IntStream.range(0, names.length)
        .mapToObj(j -> column(names[j], terms[j], values.doubles(Integer.toString(j))))
        .toList();
  }

  private Regressor column(String name, String term, double[] sent) {
    double[] values = fitted.map(model -> model.take(term, sent, source.rows())).orElse(sent);
    requireLength(term, values, source.rows().length);
    read.add(new Regressor(name, term, values, false));
    return read.get(read.size() - 1);
  }

  private Model withInstruments(Model model) {
    List<String> endogenous = List.of(root.texts("endogenous_names"));
    List<String> names = Regressor.names(model.regressors());
    if (endogenous.isEmpty()) {
      throw new Syntax(model.formula())
          .refuse("names nothing to instrument; write y ~ x | d ~ z to instrument d by z");
    }
    for (String name : endogenous) {
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw new IptException(
            Text.name(name)
                + " is both instrumented and among the other regressors. Name it only after the last bar, as in y ~ x | d ~ z, or y ~ 1 | d ~ z.");
      }
    }
    List<Regressor> instruments = columns("instrument");
    for (Regressor instrument : instruments) {
      if (endogenous.contains(instrument.name()) || instrument.name().equals(outcomeName())) {
        throw new IptException(
            Text.name(instrument.name())
                + " cannot be an instrument, since it is the outcome or is itself instrumented.");
      }
    }
    // A regressor is its own instrument already, and ivreg's users list it again.
    return model.withInstruments(
        endogenous, instruments.stream().filter(column -> !names.contains(column.name())).toList());
  }

  private double[] weights() {
    Optional<String> column = call.options().text("weights");
    Optional<double[]> weights =
        fitted
            .flatMap(FittedModel::weights)
            .map(byDataRow -> Vectors.gather(byDataRow, source.rows()))
            .or(() -> column.map(name -> side.numbers(name, "weights")));
    weights.ifPresent(values -> read.add(Regressor.of(column.orElse("weights"), values)));
    return weights.orElse(null);
  }

  /** Adds the formula's offset() terms and the argument's column, as glm does; null if neither. */
  private double[] offset() {
    double[] terms =
        root.has("offset") ? column("offset()", "offset()", root.doubles("offset")).values() : null;
    Optional<String> column = call.options().text("offset");
    if (column.isEmpty()) {
      return terms;
    }
    double[] values = side.numbers(column.get(), "offset");
    read.add(Regressor.of(column.get(), values));
    if (terms == null) {
      return values;
    }
    double[] sum = values.clone();
    Vectors.addScaled(sum, 1, terms);
    return sum;
  }

  /** A signature's default, "gaussian", cannot be told from a choice, so a fitted model decides. */
  private OutcomeFamily family() {
    Options options = call.options();
    // The placebo test has families of its own, which it fits cluster by cluster.
    boolean isOurs =
        call.test().isEmpty() ? options.is("family", "poisson") : !call.test().equals("placebo");
    OutcomeFamily asked =
        isOurs
            ? options.choice("family", OutcomeFamily.class).orElse(OutcomeFamily.GAUSSIAN)
            : OutcomeFamily.GAUSSIAN;
    OutcomeFamily family = fitted.map(FittedModel::family).orElse(asked);
    if (asked == OutcomeFamily.POISSON && family != asked) {
      throw new IptException(
          "`family` is \"poisson\", but the fitted model is linear. Fit a Poisson model, or give the formula in its place.");
    }
    return family;
  }

  static void requireLength(String term, double[] values, int rows) {
    if (values.length != rows) {
      throw new IptException(
          Text.name(term)
              + " gives "
              + Text.count(values.length, "value")
              + " for "
              + Text.count(rows, "row")
              + ". A term must give one value a row.");
    }
  }

  private void checkValues(Regressor column) {
    double[] values = column.values();
    double size = Vectors.norm(values);
    if (size < Limits.MAGNITUDE && size > 1 / Limits.MAGNITUDE) {
      return;
    }
    int[] undefined =
        IntStream.range(0, values.length).filter(row -> !Double.isFinite(values[row])).toArray();
    if (undefined.length > 0) {
      int first = source.rows()[undefined[0]] + call.language().firstIndex();
      throw undefined(column.source(), undefined.length, " (the first is row " + first + ")");
    }
    requireModerate(column.source(), Arrays.stream(values).map(Math::abs).max().orElse(0));
  }

  public static IptException undefined(String term, long rows, String where) {
    return new IptException(
        Text.name(term)
            + " is infinite or undefined in "
            + Text.count(rows, "row")
            + where
            + ". Dropping such rows could select on the outcome, so change the term (log1p in place of log, say) or remove them yourself.");
  }

  /** Refuses a term whose largest value is too large or too small to square. */
  public static void requireModerate(String term, double largest) {
    if (largest > Limits.MAGNITUDE || (largest > 0 && largest < 1 / Limits.MAGNITUDE)) {
      throw new IptException(
          Text.name(term)
              + " has values of size "
              + Text.number(largest)
              + ", too extreme to compute with. Change its unit.");
    }
  }
}
