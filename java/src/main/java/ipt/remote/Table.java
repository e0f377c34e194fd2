package ipt.remote;

import ipt.runtime.Bundle;
import java.util.List;
import java.util.Locale;

/**
 * A table in a database. Its columns go by position, as c0, c1 and so on, so no name or value of
 * the user's ever stands in our SQL.
 *
 * @param dialect the database's SQL
 * @param query the query that gives the table
 * @param names its columns
 * @param kinds for each column "integer", "number", "flag" or "other"
 */
record Table(Dialect dialect, String query, List<String> names, List<String> kinds) {
  static Table read(Bundle described) {
    return new Table(
        Dialect.valueOf(described.text("dialect").toUpperCase(Locale.ROOT)),
        described.text("query"),
        List.of(described.texts("names")),
        List.of(described.texts("kinds")));
  }

  String from() {
    StringBuilder aliases = new StringBuilder("c0");
    for (int place = 1; place < names.size(); place++) {
      aliases.append(", c").append(place);
    }
    return dialect.renamed(query, aliases.toString());
  }

  String alias(String column) {
    return "c" + names.indexOf(column);
  }

  boolean is(String column, String kind) {
    return kinds.get(names.indexOf(column)).equals(kind);
  }

  boolean holdsNumbers(String column) {
    return is(column, "integer") || is(column, "number");
  }

  /** Reads a column as doubles, in which nothing overflows and division keeps its fraction. */
  String number(String column) {
    return is(column, "flag") ? dialect.flag(alias(column)) : dialect.number(alias(column));
  }

  String isMissing(String column) {
    return dialect.isMissing(alias(column), number(column));
  }
}
