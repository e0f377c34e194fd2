package ipt.input;

import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The first step of a call: which of the data's columns must cross, and in which form. */
public final class Plan {
  private static final List<String> CATEGORY_ARGUMENTS =
      List.of("bootstrap_by", "pair", "by", "strata", "unit", "time");
  private static final List<String> NUMBER_ARGUMENTS =
      List.of("weights", "offset", "order_by", "treatment", "post");

  private final Call call;
  private final List<String> available;
  private final Optional<FittedModel> fitted;
  private final Formula formula;
  private final Set<String> categories = new LinkedHashSet<>();
  private final Set<String> numbers = new LinkedHashSet<>();
  private final Set<String> mayBeMissing = new LinkedHashSet<>();
  private final Notes notes = new Notes();
  private final Bundle parts = new Bundle();

  public Plan(Call call) {
    this.call = call;
    Bundle root = call.root();
    available = List.of(root.child("data").texts("names"));
    fitted = root.has("fitted") ? Optional.of(new FittedModel(call, dataRows())) : Optional.empty();
    if (fitted.isEmpty() && root.has("formula")) {
      formula = Formula.parse(root.text("formula"));
      describeParts();
    } else {
      formula = Formula.unread(fitted.map(FittedModel::effects).orElse(List.of()));
    }
    if (dataRows() == 0) {
      throw new IptException("`data` has no rows.");
    }
    call.design().columns().forEach(column -> categories.add(require(column, "The design")));
    String user = fitted.isPresent() ? "The fitted model" : "The formula";
    for (EffectTerm effect : formula.effects()) {
      effect.columns().forEach(column -> addUnlessOwn(categories, "categories", column, user));
      if (effect.hasSlope()) {
        addUnlessOwn(numbers, "numbers", effect.slope(), user);
      }
    }
    fitted.map(FittedModel::designClusters).orElse(List.of()).stream()
        .flatMap(List::stream)
        .forEach(column -> addUnlessOwn(categories, "categories", column, user));
    addNamedColumns(call.options());
    if (call.options().bundle().get("tests") instanceof Bundle tests) {
      tests.names().stream()
          .filter(name -> tests.get(name) instanceof Bundle)
          .forEach(name -> addNamedColumns(new Options(tests.child(name))));
    }
    call.options()
        .text("start")
        .filter(column -> categories.add(require(column, "`start`")))
        .ifPresent(mayBeMissing::add);
  }

  private void describeParts() {
    Bundle data = call.root().child("data");
    Predicate<String> isCategories =
        column ->
            available.contains(column)
                && data.has("numeric")
                && !data.flags("numeric")[available.indexOf(column)];
    Powers powers = new Powers(call.language(), formula.hasBar(), isCategories);
    parts.put("outcome", powers.spelled(formula.outcome()));
    parts.put("regressors", powers.rewrite(formula.regressors(), notes));
    if (formula.hasInstruments()) {
      parts.put("endogenous", powers.rewrite(formula.endogenous(), notes));
      parts.put("instruments", powers.rewrite(formula.instruments(), notes));
    }
  }

  /** Asks for a column of the data, unless a fitted model has brought its own. */
  private void addUnlessOwn(Set<String> wanted, String form, String column, String user) {
    if (fitted.isEmpty() || !fitted.get().has(form, column)) {
      wanted.add(require(column, user));
    }
  }

  private void addNamedColumns(Options options) {
    for (String argument : CATEGORY_ARGUMENTS) {
      options
          .texts(argument)
          .forEach(column -> categories.add(require(column, Text.name(argument))));
    }
    for (String argument : NUMBER_ARGUMENTS) {
      options.text(argument).ifPresent(column -> numbers.add(require(column, Text.name(argument))));
    }
  }

  /** Returns the column's name if the data has exactly one column of that name. */
  public String require(String column, String user) {
    int matches = Collections.frequency(available, column);
    if (matches > 1) {
      throw new IptException(
          user
              + " names "
              + Text.name(column)
              + ", but `data` has "
              + matches
              + " columns of that name. Rename them.");
    }
    if (matches == 0 && fitted.map(FittedModel::hasLostData).orElse(false)) {
      throw new IptException(
          user
              + " names "
              + Text.name(column)
              + ", which the fitted model does not hold, and its data is gone or has changed since the fit. Give it as `data`, or fit the model again.");
    }
    if (matches == 0) {
      throw new IptException(
          user
              + " names "
              + Text.name(column)
              + ", which is not a column of `data`. "
              + (available.isEmpty()
                  ? "It has no columns."
                  : "The columns found are " + Text.names(available) + ".")
              + hint(column));
    }
    return column;
  }

  private String hint(String column) {
    if (available.size() == 1
        || available.stream()
            .anyMatch(name -> name.contains(column) && name.matches("(?s).*[;,\t].*"))) {
      return " Was the file read with the wrong separator?";
    }
    return available.stream()
        .filter(name -> name.strip().equalsIgnoreCase(column.strip()))
        .findFirst()
        .map(name -> " Did you mean " + Text.name(name) + "?")
        .orElse("");
  }

  public int dataRows() {
    return (int) call.root().child("data").number("rows");
  }

  Formula formula() {
    return formula;
  }

  Optional<FittedModel> fitted() {
    return fitted;
  }

  /** Tells whether a missing value in the column leaves its row in the model. */
  boolean mayBeMissing(String column) {
    return mayBeMissing.contains(column);
  }

  Notes notes() {
    return notes;
  }

  public Bundle describe() {
    return new Bundle()
        .putAll(parts)
        .putFlags("has_effects", formula.effects().stream().anyMatch(effect -> !effect.hasSlope()))
        .put("categories", categories.toArray(String[]::new))
        .put("numbers", numbers.toArray(String[]::new));
  }
}
