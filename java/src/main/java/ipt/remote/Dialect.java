package ipt.remote;

/**
 * Where the databases' SQL differs. A function of an argument outside its domain gives null,
 * because most databases would stop the query, and the rows could then not be counted.
 */
enum Dialect {
  DUCKDB,
  SPARK,
  POSTGRES,
  SQLITE;

  /** Gives a query's columns new names, by position. */
  String renamed(String query, String names) {
    return this == SQLITE
        ? "(WITH ipt_named(" + names + ") AS (" + query + "\n) SELECT * FROM ipt_named) AS t"
        : "(" + query + "\n) AS t(" + names + ")";
  }

  /** Holds for two nulls too. PostgreSQL could not hash a join on IS NOT DISTINCT FROM. */
  String isSame(String left, String right) {
    return switch (this) {
      case DUCKDB, SPARK -> "(" + left + " IS NOT DISTINCT FROM " + right + ")";
      case POSTGRES -> "ARRAY[" + left + "] = ARRAY[" + right + "]";
      case SQLITE -> left + " IS " + right;
    };
  }

  String asDouble(String value) {
    return "CAST(" + value + (this == SPARK ? " AS DOUBLE)" : " AS DOUBLE PRECISION)");
  }

  String constant(double value) {
    String digits = Double.toString(value);
    return asDouble(digits.contains("E") ? digits : digits + "E0");
  }

  /** SQLite lets any column hold text, which a cast would read as zero. */
  String number(String column) {
    return this == SQLITE
        ? where("typeof(" + column + ") IN ('integer', 'real')", asDouble(column))
        : asDouble(column);
  }

  String flag(String column) {
    return asDouble("CASE WHEN %1$s THEN 1 WHEN NOT %1$s THEN 0 END".formatted(column));
  }

  /** NaN equals itself in SQL, and SQLite stores it as null. */
  String isMissing(String column, String number) {
    return column
        + " IS NULL"
        + (this == SQLITE ? "" : " OR " + number + " = " + asDouble("'NaN'"));
  }

  /** NaN is larger than every number in SQL. */
  String isFinite(String size) {
    return size + " < 1E308";
  }

  /** SQLite's log is natural or decimal, depending on how it was built. */
  String log(String value) {
    return where(
        value + " > 0",
        this == SQLITE ? "log(" + value + ") / log(" + Math.E + ")" : "ln(" + value + ")");
  }

  /** Scaling by x / ((1 + x) - 1) undoes the rounding of the sum. */
  String log1p(String value) {
    String sum = "(1 + " + value + ")";
    return "CASE WHEN %s = 1 THEN %s ELSE %s * %s END"
        .formatted(sum, value, log(sum), divide(value, "(" + sum + " - 1)"));
  }

  /** PostgreSQL stops at an underflow too. */
  String exp(String value) {
    return "CASE WHEN %1$s < -708 THEN 0 WHEN %1$s < 709.78 THEN exp(%1$s) END".formatted(value);
  }

  String sqrt(String value) {
    return where(value + " >= 0", "sqrt(" + value + ")");
  }

  String divide(String above, String below) {
    return "(" + above + " / NULLIF(" + below + ", 0))";
  }

  String power(String base, String exponent) {
    return where(
        "%1$s > 0 OR (%1$s = 0 AND %2$s >= 0) OR (%1$s < 0 AND %2$s = %3$s)"
            .formatted(base, exponent, floor(exponent)),
        "power(" + base + ", " + exponent + ")");
  }

  /** Spark and SQLite go through a 64-bit integer. Larger doubles are whole already. */
  String floor(String value) {
    return "CASE WHEN abs(%1$s) < 1E16 THEN %2$s ELSE %1$s END"
        .formatted(value, asDouble("floor(" + value + ")"));
  }

  private static String where(String condition, String value) {
    return "CASE WHEN " + condition + " THEN " + value + " END";
  }
}
