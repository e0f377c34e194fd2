package ipt.input;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.regression.RowSource;
import ipt.regression.SideColumns;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The last step before a test: the model, from the columns that the front end expanded. */
public final class ModelReader {
  private ModelReader() {}

  public static Model read(Call call, Notes notes, Work work) {
    Bundle root = call.root();
    CompleteRows complete = call.completeRows();
    notes.addAll(complete.notes());
    SideColumns side = complete.side();
    Formula formula = complete.formula();
    Design design = DesignReader.read(root.child("design"), side, notes);
    side.factors()
        .forEach(
            (column, factor) -> {
              if (!design.isDyadic() || !design.idNames().contains(column)) {
                LabelChecks.warnOfNearDuplicates("ids", Text.name(column), factor.labels(), notes);
              }
            });
    if (!root.has("outcome")) {
      throw new IptException(
          "The outcome "
              + Text.name(formula.outcome())
              + " must be one numeric or logical column. Convert it to numbers.");
    }
    List<Regressor> regressors = regressors(root, complete.source().rows().length);
    List<Regressor> checked =
        new ArrayList<>(List.of(Regressor.of(formula.outcome(), root.doubles("outcome"))));
    checked.addAll(regressors);
    Optional<String> weightColumn = call.options().text("weights");
    double[] weights =
        complete
            .fitted()
            .flatMap(FittedModel::weights)
            .map(byDataRow -> Vectors.gather(byDataRow, complete.source().rows()))
            .or(() -> weightColumn.map(column -> side.numbers(column, "weights")))
            .orElse(null);
    if (weights != null) {
      checked.add(Regressor.of(weightColumn.orElse("weights"), weights));
    }
    work.forEach(
        checked.size(), j -> checkValues(checked.get(j), complete.source(), call.language()));
    List<Factor> effectColumns =
        formula.effects().stream().flatMap(List::stream).distinct().map(side::factor).toList();
    Model model =
        new Model(
                root.text("formula").strip().replaceAll("\\s+", " "),
                root.doubles("outcome"),
                regressors,
                List.of(),
                effectColumns,
                weights,
                design,
                side,
                complete.source())
            .withFixedEffects(fixedEffects(formula.effects(), design, side, work));
    complete.fitted().ifPresent(fitted -> fitted.requireSameFit(model, work));
    return model;
  }

  private static List<Regressor> regressors(Bundle root, int rows) {
    List<Regressor> regressors = new ArrayList<>();
    if (root.has("intercept")) {
      regressors.add(Regressor.intercept(root.text("intercept"), rows));
    }
    String[] names = root.texts("regressor_names");
    String[] sources = root.texts("regressor_sources");
    for (int j = 0; j < names.length; j++) {
      regressors.add(
          new Regressor(
              names[j], sources[j], root.child("regressors").doubles(Integer.toString(j)), false));
    }
    return regressors;
  }

  private static void checkValues(Regressor column, RowSource source, Language language) {
    double[] values = column.values();
    if (values.length != source.rows().length) {
      throw new IptException(
          Text.name(column.source())
              + " gives "
              + Text.count(values.length, "value")
              + " for "
              + Text.count(source.rows().length, "row")
              + ". A term must give one value a row.");
    }
    double size = Vectors.norm(values);
    if (size < Limits.MAGNITUDE && size > 1 / Limits.MAGNITUDE) {
      return;
    }
    int[] undefined =
        IntStream.range(0, values.length).filter(row -> !Double.isFinite(values[row])).toArray();
    if (undefined.length > 0) {
      throw new IptException(
          Text.name(column.source())
              + " is infinite or undefined in "
              + Text.count(undefined.length, "row")
              + " (the first is row "
              + (source.rows()[undefined[0]] + language.firstIndex())
              + "). Dropping such rows could select on the outcome, so change the term (log1p in place of log, say) or remove them yourself.");
    }
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    if (largest > Limits.MAGNITUDE || (largest > 0 && largest < 1 / Limits.MAGNITUDE)) {
      throw new IptException(
          Text.name(column.source())
              + " has values of size "
              + Text.number(largest)
              + ", too extreme to compute with. Change its unit.");
    }
  }

  /** In an undirected design, an effect and its mirror image are one effect for each node. */
  private static List<FixedEffect> fixedEffects(
      List<List<String>> terms, Design design, SideColumns side, Work work) {
    List<Supplier<FixedEffect>> effects = new ArrayList<>();
    Set<Set<String>> done = new HashSet<>();
    Function<List<String>, Factor> cross =
        columns -> Factor.cross(columns.stream().map(side::factor).toList());
    for (List<String> term : terms) {
      List<String> mirror = design.isUndirected() ? mirror(term, design.idNames()) : term;
      if (!done.add(Set.copyOf(term))) {
        continue;
      }
      if (design.isUndirected() && term.containsAll(design.idNames())) {
        List<Factor> factors =
            new ArrayList<>(
                List.of(Factor.unorderedPairs(design.ids().get(0), design.ids().get(1))));
        term.stream()
            .filter(column -> !design.idNames().contains(column))
            .map(side::factor)
            .forEach(factors::add);
        effects.add(() -> FixedEffect.of(Factor.cross(factors)));
      } else if (!mirror.equals(term)
          && terms.stream().anyMatch(other -> Set.copyOf(other).equals(Set.copyOf(mirror)))) {
        done.add(Set.copyOf(mirror));
        effects.add(() -> FixedEffect.ofNodes(cross.apply(term), cross.apply(mirror)));
      } else {
        effects.add(() -> FixedEffect.of(cross.apply(term)));
      }
    }
    return work.map(effects.size(), e -> effects.get(e).get());
  }

  private static List<String> mirror(List<String> term, List<String> ends) {
    return term.stream()
        .map(column -> ends.contains(column) ? ends.get(1 - ends.indexOf(column)) : column)
        .toList();
  }
}
