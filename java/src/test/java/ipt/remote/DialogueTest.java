package ipt.remote;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.input.Call;
import ipt.input.Language;
import ipt.numeric.Matrices;
import ipt.runtime.Bundle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The SQL as text. The front ends' tests run it on each database. */
class DialogueTest {
  private final Bundle root = new Bundle().put("test", "robust");
  private final Bundle answers = root.child("remote");

  private void start(Dialect dialect, String formula, String number, String category, String id) {
    root.put("formula", formula).child("design").put("kind", "clustered").put("ids", id);
    answers
        .put("dialect", dialect.name().toLowerCase(Locale.ROOT))
        .put("operation", "test")
        .put("query", "SELECT * FROM source -- a comment")
        .put("names", "y", number, category, id, "unused")
        .put("kinds", "number", "integer", "other", "other", "other")
        .put("spelled", "first", "second");
  }

  private Call call() {
    return new Call(Language.R, root);
  }

  private Bundle next() {
    return Dialogue.orFetch(call(), () -> Dialogue.next(call()));
  }

  private List<String> everyQuery(Dialect dialect, String number, String category, String id) {
    String formula =
        "y ~ log(`%s`) * relevel(factor(`%s`), \"%s\")".formatted(number, category, id);
    start(dialect, formula, number, category, id);
    Table table = Table.read(answers);
    Queries queries = new Queries(table, new Dialogue(call()).terms());
    return List.of(
        Queries.countRows(table),
        Queries.rows(table, new int[] {0, 1}),
        queries.countCells(),
        queries.sample(),
        queries.sums(new double[2], j -> true, 10),
        queries.carefulSums(new double[2], Matrices.identity(2), 10));
  }

  @ParameterizedTest
  @EnumSource
  void noNameOrValueOfTheUsersReachesTheSql(Dialect dialect) {
    List<String> plain = everyQuery(dialect, "x", "g", "id");
    assertEquals(
        plain, everyQuery(dialect, "it's \"x\"; drop table t; --", "group by", "o'neil; %s {0}"));
    for (String sql : plain) {
      assertTrue(sql.startsWith("SELECT ") && !sql.contains(";"), sql);
      assertFalse(sql.replace("-- a comment\n", "").contains("--"), sql);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "R, -a^2, -(a^2)",
    "R, a^b^2, a^(b^2)",
    "R, a - b - 1, (a - b) - 1",
    "R, a * b %% 3, a * (b %% 3)",
    "R, -a %/% b, (-a) %/% b",
    "PYTHON, a * b % 3, (a * b) % 3",
    "PYTHON, a ** -b / 2, (a ** (-b)) / 2",
    "PYTHON, np.log(Q('a')), log(a)"
  })
  void operatorsBindAsInTheirLanguage(Language language, String written, String meant) {
    Table table = new Table(Dialect.DUCKDB, "", List.of("a", "b"), List.of("integer", "integer"));
    List<String> sql = new ArrayList<>();
    for (String term : List.of(written, meant)) {
      sql.add(Arithmetic.sql(Tokens.of(term, language), table, language, column -> column));
    }
    assertEquals(sql.get(1), sql.get(0));
  }

  @Test
  void cellsAreCountedFirstAndTooManyAreRefused() {
    start(Dialect.DUCKDB, "y ~ x + g", "x", "g", "id");
    assertEquals("count", next().text("name"));
    answers.child("count").put("n", 5e9).put("cells", 2_000_001);
    assertRefused("2,000,001 cells, or combinations of `id` and `g`", this::next);
  }

  @Test
  void onlyTheColumnsOfTheCallAreFetchedAndOnlyUpToAMillionRows() {
    start(Dialect.DUCKDB, "y ~ x", "x", "g", "id");
    root.child("options").put("vcov", "cr2");
    answers.child("count").put("n", 1_000_000);
    assertArrayEquals(new String[] {"y", "x", "id"}, next().child("fetch").texts("names"));
    answers.child("count").put("n", 1_000_001);
    assertRefused("needs the rows themselves", this::next);
  }
}
