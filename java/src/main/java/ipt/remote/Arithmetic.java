package ipt.remote;

import ipt.input.Language;
import ipt.remote.Tokens.Token;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.function.UnaryOperator;

/** Translates a numeric term to SQL, with the precedence that its language gives the operators. */
record Arithmetic(Tokens tokens, Table table, Language language, UnaryOperator<String> useColumn) {
  /** The guards repeat their arguments, so the SQL grows fast with the depth of a term. */
  private static final int LONGEST_SQL = 100_000;

  /** Python has its own arithmetic for logicals: their sum is their "or", and minus is "not". */
  private record Value(String sql, boolean isWhole, boolean isPythonLogical) {
    Value(String sql, boolean isWhole) {
      this(sql, isWhole, false);
    }
  }

  /** Returns the SQL. Each column is first passed to {@code useColumn}, which checks it. */
  static String sql(Tokens term, Table table, Language language, UnaryOperator<String> useColumn) {
    Arithmetic parser = new Arithmetic(term.slice(0, term.size()), table, language, useColumn);
    Value value = parser.sum();
    parser.tokens.require(parser.tokens.atEnd());
    return value.sql();
  }

  static IptException unsupported(String term) {
    return new IptException(
        "The term "
            + Text.name(term)
            + " cannot be computed in the database. Terms there are columns, categories, their"
            + " interactions, and arithmetic with log, log1p, exp, sqrt and abs. Make it a column"
            + " of the table first, or bring the rows into memory.");
  }

  private void requireShort(int sqlLength) {
    if (sqlLength >= LONGEST_SQL) {
      throw new IptException(
          "The term "
              + Text.name(tokens.text())
              + " is nested too deeply to be computed in the database. Make it, or a part of it, a"
              + " column of the table first.");
    }
  }

  private Value sum() {
    Value value = product();
    while (tokens.peek().is("+", "-")) {
      value = combine(value, tokens.next(), product());
    }
    return value;
  }

  private Value product() {
    Value value = remainder();
    while (tokens.peek().is("*", "/", "//", "%")) {
      value = combine(value, tokens.next(), remainder());
    }
    return value;
  }

  /** R binds these two more tightly than a product. */
  private Value remainder() {
    Value value = signed();
    while (tokens.peek().is("%/%", "%%")) {
      value = combine(value, tokens.next(), signed());
    }
    return value;
  }

  private Value signed() {
    if (tokens.take("-")) {
      Value value = signed();
      tokens.require(!value.isPythonLogical());
      return new Value("(- " + value.sql() + ")", value.isWhole());
    }
    if (tokens.take("+")) {
      return signed();
    }
    Value base = single();
    return tokens.peek().is("^", "**") ? combine(base, tokens.next(), signed()) : base;
  }

  private Value combine(Value left, Token operator, Value right) {
    Dialect dialect = table.dialect();
    String a = left.sql();
    String b = right.sql();
    requireShort(a.length() + b.length());
    boolean areLogical = left.isPythonLogical() && right.isPythonLogical();
    tokens.require(!areLogical || operator.is("*"));
    boolean isWhole = left.isWhole() && right.isWhole();
    return switch (operator.text()) {
      case "+", "-", "*" ->
          new Value("(" + a + " " + operator.text() + " " + b + ")", isWhole, areLogical);
      case "/" -> new Value(dialect.divide(a, b), false);
      case "^", "**" -> new Value(dialect.power(a, b), false);
      default -> {
        // With a fractional divisor, the rounded quotient can fall on the wrong side: 1 // 0.1.
        tokens.require(right.isWhole());
        String quotient = dialect.floor(dialect.divide(a, b));
        yield operator.is("//", "%/%")
            ? new Value(quotient, true)
            : new Value("(" + a + " - " + b + " * " + quotient + ")", isWhole);
      }
    };
  }

  private Value single() {
    Token token = tokens.next();
    if (token.isNumber()) {
      double number = Double.parseDouble(token.text().replace("L", ""));
      tokens.require(Double.isFinite(number));
      return new Value(table.dialect().constant(number), number == Math.rint(number));
    }
    if (token.is("(") || (token.is("{") && language == Language.PYTHON)) {
      return enclosed();
    }
    tokens.require(token.isName());
    if (tokens.take("(")) {
      UnaryOperator<String> function = function(token.text());
      Value argument = enclosed();
      requireShort(argument.sql().length());
      boolean keepsType = token.is("I", "abs", "np.abs");
      return new Value(
          function.apply(argument.sql()),
          keepsType && argument.isWhole(),
          keepsType && argument.isPythonLogical());
    }
    tokens.require(tokens.atEnd() || !tokens.peek().is("$", "[", ":"));
    String column = useColumn.apply(token.column());
    return new Value(
        table.number(column),
        table.is(column, "integer"),
        language == Language.PYTHON && table.is(column, "flag"));
  }

  private Value enclosed() {
    Value value = sum();
    tokens.require(tokens.take(")", "}"));
    return value;
  }

  private UnaryOperator<String> function(String name) {
    return switch (language == Language.PYTHON ? name.replaceFirst("^np\\.", "") : name) {
      case "I" -> value -> value;
      case "abs" -> value -> "abs(" + value + ")";
      case "exp" -> table.dialect()::exp;
      case "log" -> table.dialect()::log;
      case "log1p" -> table.dialect()::log1p;
      case "sqrt" -> table.dialect()::sqrt;
      default -> throw unsupported(tokens.text());
    };
  }
}
