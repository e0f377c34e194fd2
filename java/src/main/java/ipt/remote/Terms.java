package ipt.remote;

import ipt.input.Language;
import ipt.input.Plan;
import ipt.remote.Tokens.Token;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A model divided between the database and the front end. Each of its columns is a function of
 * categories times a product of numeric variables, a <i>measure</i>. The database groups by the
 * categories, the <i>keys</i>, and sums the measures. The front end expands the formula on a row a
 * cell, with a column of ones in place of each numeric variable, so the names, reference levels and
 * contrasts are those of the call in memory.
 */
final class Terms {
  private static final Pattern PLACEHOLDER = Pattern.compile("ipt_\\d+_");
  private static final Pattern MAKES_CATEGORIES =
      Pattern.compile("C|i|factor|as\\.factor|as\\.character|ordered|relevel|interaction|addNA");

  /** Functions whose value in a row does not depend on how often any row occurs. */
  private static final Pattern BY_ROW =
      Pattern.compile(
          MAKES_CATEGORIES
              + "|I|c|as\\.(numeric|integer)|(np\\.)?(abs|exp|log|log1p|sqrt)|contr\\.\\w+|Treatment|Sum|Helmert|Diff|Poly");

  private final Table table;
  private final Plan plan;
  private final Language language;
  private final UnaryOperator<String> spelling;

  private final Set<String> keys = new LinkedHashSet<>();
  private final List<String> measures = new ArrayList<>();
  private final Set<String> summed = new LinkedHashSet<>();
  private final Set<String> inRegressors = new LinkedHashSet<>();
  private final List<String> inOutcome;
  private final Set<String> written = new LinkedHashSet<>();
  private final Map<String, String> placeholders = new LinkedHashMap<>();
  private final Map<String, String> sqlOfPlaceholder = new LinkedHashMap<>();
  private final Map<String, Integer> sideMeasures = new LinkedHashMap<>();
  private final Set<String> offsets = new LinkedHashSet<>();
  private final Bundle rewritten = new Bundle();
  private final String outcome;
  private final String weights;

  /**
   * @param spelling gives a variable as the language writes it in a coefficient's name
   * @param weights the column of weights, or null
   */
  Terms(Table table, Plan plan, Language language, UnaryOperator<String> spelling, String weights) {
    this.table = table;
    this.plan = plan;
    this.language = language;
    this.spelling = spelling;
    Bundle parts = plan.describe();
    keys.addAll(List.of(parts.texts("categories")));
    outcome = parts.text("outcome");
    String sql = sql(tokens(table.names().contains(outcome) ? "`" + outcome + "`" : outcome));
    inOutcome = List.copyOf(summed);
    measure(sql);
    rewritten.put("outcome", placeholder("", sql));
    for (String part : List.of("regressors", "endogenous", "instruments")) {
      if (parts.has(part)) {
        rewritten.put(part, rewrite(parts.text(part)));
      }
    }
    for (String column : parts.texts("numbers")) {
      if (table.is(column, "other")) {
        keys.add(column);
      } else {
        summed.add(column);
        sideMeasures.put(column, column.equals(weights) ? -1 : measure(table.number(column)));
      }
    }
    for (String column : keys) {
      if (PLACEHOLDER.matcher(column).find()) {
        throw new IptException(
            "ipt keeps names such as "
                + Text.name(column)
                + " for its own columns. Rename that column of the table.");
      }
    }
    this.weights = sideMeasures.containsKey(weights) ? weights : null;
  }

  private Tokens tokens(String text) {
    return Tokens.of(text, language);
  }

  private String rewrite(String part) {
    StringBuilder text = new StringBuilder(part);
    Map<String, Tokens> variables = new LinkedHashMap<>();
    Function<Tokens, String> replaceInText =
        variable -> {
          String replaced = replace(variable);
          int start = variable.start() + text.length() - part.length();
          text.replace(start, start + variable.text().length(), replaced);
          variables.put(replaced, variable);
          return replaced;
        };
    Set<String> byDegree = new LinkedHashSet<>();
    Interactions.of(tokens(part), replaceInText).stream()
        .sorted(Comparator.comparingInt(Set::size))
        .forEachOrdered(
            term -> {
              byDegree.addAll(term);
              measureOf(String.join(":", term));
            });
    // The languages differ on whether a variable that is only taken out still drops its rows.
    variables.forEach(
        (replaced, variable) -> {
          if (!byDegree.contains(replaced)) {
            throw Arithmetic.unsupported("- " + variable.text());
          }
        });
    // And on the order in which a note lists the columns with missing values.
    for (String replaced : language == Language.R ? variables.keySet() : byDegree) {
      inRegressors.addAll(columnsIn(variables.get(replaced)));
    }
    return text.toString();
  }

  /** Returns a variable as the front end should see it. */
  private String replace(Tokens variable) {
    Token head = variable.get(0);
    if (head.is(".")) {
      throw Arithmetic.unsupported(".");
    }
    List<Tokens> arguments = variable.arguments();
    if (head.is("offset") && arguments.size() == 1) {
      String placeholder = numeric(arguments.get(0));
      offsets.add(placeholder);
      return "offset(" + placeholder + ")";
    }
    if (head.is("i") && arguments.size() > 1) {
      Tokens second = arguments.get(1);
      boolean isNamed = second.get(0).is("var") && second.get(1).is("=");
      Tokens slope = second.slice(isNamed ? 2 : 0, second.size());
      if (isSlope(slope)) {
        addKeys(arguments.get(0), variable);
        String text = variable.text();
        return text.substring(0, slope.start() - variable.start())
            + numeric(slope)
            + text.substring(slope.end() - variable.start());
      }
    }
    if (isCategories(variable)) {
      addKeys(variable, variable);
      return variable.text();
    }
    return numeric(variable);
  }

  /** The second argument of i() may also be a reference level, or more categories. */
  private boolean isSlope(Tokens argument) {
    return !argument.get(1).is("=")
        && !columnsIn(argument).isEmpty()
        && !(argument.get(0).text().startsWith("i.") || isCategories(argument));
  }

  private boolean isCategories(Tokens variable) {
    if (variable.size() == 1) {
      return !table.holdsNumbers(plan.require(variable.get(0).column(), "The formula"));
    }
    boolean compares = false;
    for (int place = 0; place < variable.size(); place++) {
      compares |= variable.get(place).is("<", ">", "<=", ">=", "==", "!=", "%in%", "!");
    }
    return compares || MAKES_CATEGORIES.matcher(variable.get(0).text()).matches();
  }

  private void addKeys(Tokens part, Tokens variable) {
    for (int place = 0; place < part.size(); place++) {
      Token token = part.get(place);
      Token following = part.get(place + 1);
      boolean isCall = token.isName() && following.is("(") && !token.is("and", "or", "not", "in");
      boolean isIndexed = (token.isName() || token.nesting() < 0) && following.is("[", "$");
      variable.require(!isIndexed && (!isCall || BY_ROW.matcher(token.text()).matches()));
    }
    List<String> columns = columnsIn(part);
    if (columns.isEmpty()) {
      plan.require(part.get(Math.min(2, part.size() - 1)).column(), "The formula");
    }
    keys.addAll(columns);
  }

  private List<String> columnsIn(Tokens part) {
    List<String> columns = new ArrayList<>();
    for (int place = 0; place < part.size(); place++) {
      if (part.get(place).isName() && !part.get(place + 1).is("(", "=")) {
        String name = part.get(place).column();
        columns.add(table.names().contains(name) ? name : name.replaceFirst("^i\\.", ""));
      }
    }
    return columns.stream()
        .filter(table.names()::contains)
        .map(column -> plan.require(column, "The formula"))
        .toList();
  }

  private String numeric(Tokens variable) {
    String sql = sql(variable);
    if (variable.text().equals(outcome)) {
      throw new RowsNeeded(
          "The outcome "
              + Text.name(outcome)
              + " is also among the regressors. Leave it out of them.");
    }
    written.add(variable.text());
    return placeholder(spelling.apply(variable.text()), sql);
  }

  private String placeholder(String spelled, String sql) {
    String name =
        placeholders.computeIfAbsent(spelled, unused -> "ipt_" + placeholders.size() + "_");
    sqlOfPlaceholder.put(name, sql);
    return name;
  }

  private String sql(Tokens variable) {
    return Arithmetic.sql(
        variable,
        table,
        language,
        column -> {
          if (table.is(plan.require(column, "The formula"), "other")) {
            throw new RowsNeeded(
                Text.name(variable.text())
                    + " needs numbers, but the column "
                    + Text.name(column)
                    + " holds text, dates or other values. Convert it to numbers in the database.");
          }
          summed.add(column);
          return column;
        });
  }

  private int measure(String sql) {
    if (!measures.contains(sql)) {
      measures.add(sql);
    }
    return measures.indexOf(sql);
  }

  /** Finds the product of the numeric variables in a rewritten term; -1 if it has none. */
  int measureOf(String term) {
    String product =
        PLACEHOLDER
            .matcher(term)
            .results()
            .map(match -> sqlOfPlaceholder.get(match.group()))
            .filter(sql -> sql != null)
            .sorted()
            .collect(Collectors.joining(" * "));
    return product.isEmpty() ? -1 : measure(product);
  }

  /** Puts the numeric variables back into a name that the front end made. */
  String restore(String name) {
    Map<String, String> spelled = new LinkedHashMap<>();
    placeholders.forEach((text, placeholder) -> spelled.put(placeholder, text));
    return PLACEHOLDER
        .matcher(name)
        .replaceAll(
            match -> Matcher.quoteReplacement(spelled.getOrDefault(match.group(), match.group())));
  }

  /** Lists the columns that the rows are grouped by. */
  Set<String> keys() {
    return keys;
  }

  /** Lists the SQL of the measures. The outcome is the first. */
  List<String> measures() {
    return measures;
  }

  /** Lists the columns of which the measures and the weights are made. */
  List<String> summed() {
    return List.copyOf(summed);
  }

  /** Lists the columns that the regressors read, in the formula's order. */
  Set<String> inRegressors() {
    return inRegressors;
  }

  List<String> inOutcome() {
    return inOutcome;
  }

  /** Lists the numeric variables as the user wrote them. */
  Set<String> written() {
    return written;
  }

  Collection<String> placeholders() {
    return placeholders.values();
  }

  /** Maps the numeric columns that arguments and slopes name to measures; the weights to -1. */
  Map<String, Integer> sideMeasures() {
    return sideMeasures;
  }

  List<Integer> offsets() {
    return offsets.stream().map(this::measureOf).toList();
  }

  /** Returns the parts of the formula with their placeholders. */
  Bundle rewritten() {
    return rewritten;
  }

  String outcome() {
    return outcome;
  }

  /** Returns the numeric column of weights, or null. */
  String weights() {
    return weights;
  }
}
