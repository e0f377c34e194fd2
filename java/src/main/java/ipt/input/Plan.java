package ipt.input;

import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The first step of a call: which of the data's columns must cross, and in which form. */
public final class Plan {
  private static final List<String> CATEGORY_ARGUMENTS = List.of("bootstrap_by", "pair", "by");
  private static final List<String> NUMBER_ARGUMENTS =
      List.of("weights", "order_by", "treatment", "post");

  private final Call call;
  private final List<String> available;
  private final Formula formula;
  private final Set<String> categories = new LinkedHashSet<>();
  private final Set<String> numbers = new LinkedHashSet<>();

  public Plan(Call call) {
    this.call = call;
    Bundle root = call.root();
    available = List.of(root.child("data").texts("names"));
    formula =
        root.has("formula") ? Formula.parse(root.text("formula")) : new Formula("", "", List.of());
    if (dataRows() == 0) {
      throw new IptException("`data` has no rows.");
    }
    DesignReader.columns(root.child("design"))
        .forEach(column -> categories.add(require(column, "The design")));
    formula
        .effects()
        .forEach(
            effect -> effect.forEach(column -> categories.add(require(column, "The formula"))));
    addNamedColumns(call.options());
    if (call.options().bundle().get("tests") instanceof Bundle tests) {
      tests.names().stream()
          .filter(name -> tests.get(name) instanceof Bundle)
          .forEach(name -> addNamedColumns(new Options(tests.child(name))));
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
  String require(String column, String user) {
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

  public Bundle describe() {
    boolean python = call.language() == Language.PYTHON;
    return new Bundle()
        .put("outcome", python ? Formula.withPythonPowers(formula.outcome()) : formula.outcome())
        .put(
            "regressors",
            python ? Formula.withPythonPowers(formula.regressors()) : formula.regressors())
        .put("categories", categories.toArray(String[]::new))
        .put("numbers", numbers.toArray(String[]::new));
  }
}
