package ipt.report;

import static ipt.report.Results.normal;
import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.TestResult;
import ipt.input.Call;
import ipt.input.Language;
import ipt.runtime.Bundle;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultsTableTest {
  private static final TestResult SHORT = Results.of("y ~ x", normal("x", 1, 0.5));
  private static final TestResult LONG =
      Results.of("y ~ x + z", normal("x", -0.25, 0.01), normal("z", 0.1, 1));

  private static Bundle answer(Bundle options, TestResult... results) {
    Bundle root =
        new Bundle()
            .put("options", options)
            .put("fit_names", Collections.nCopies(results.length, "").toArray(String[]::new));
    for (int i = 0; i < results.length; i++) {
      root.child("fits").put(Integer.toString(i), Results.sentBack(results[i]));
    }
    return ResultsTable.write(new Call(Language.PYTHON, root));
  }

  private static String table(Bundle options, TestResult... results) {
    return answer(options, results).text("table");
  }

  private static Bundle labels(String term, String label) {
    return new Bundle().put("labels", new Bundle().put(term, label));
  }

  @Test
  void eachEstimateStandsOverItsIntervalAndPValue() {
    assertEquals(
        """
        --------------------------------------------
                        (1)               (2)
                         y                 y
        --------------------------------------------
        x             1.000**          -0.250***
                   [0.020, 1.980]   [-0.270, -0.230]
                     p = 0.046         p < 0.001
        z                                0.100
                                    [-1.860, 2.060]
                                       p = 0.920
        --------------------------------------------
        Rows           1,173             1,173
        Clusters     state (51)        state (51)
        Test           robust            robust
        --------------------------------------------
        95% confidence intervals in brackets.
        * p <= 0.1, ** p <= 0.05, *** p <= 0.01.
        """,
        table(new Bundle().putFlags("stars", true), SHORT, LONG));
  }

  @Test
  void raysAreSetInEachFormatsOwnSymbols() {
    String rays = "(-Inf, -1.0] U [2.0, Inf)";
    assertEquals(rays, Markup.TEXT.numbers(rays));
    assertEquals("(-∞, -1.0] ∪ [2.0, ∞)", Markup.MARKDOWN.numbers(rays));
    assertEquals("(-&#8734;, -1.0] &#8746; [2.0, &#8734;)", Markup.HTML.numbers(rays));
    assertEquals("$(-\\infty, -1.0] \\cup [2.0, \\infty)$", Markup.LATEX.numbers(rays));
  }

  @Test
  void termsChooseAndOrderTheRows() {
    String table = table(new Bundle().put("terms", "z", "x"), LONG);
    assertTrue(table.indexOf("\nz ") < table.indexOf("\nx "));
    assertFalse(table(new Bundle().put("terms", "x"), LONG).contains("\nz "));
    assertRefused("no result tested", () -> table(new Bundle().put("terms", "w"), LONG));
    assertRefused("no term in common", () -> table(new Bundle().put("terms", "z"), SHORT, LONG));
  }

  @Test
  void resultsNeedATermInCommonWhichALabelCanGive() {
    TestResult other = Results.of("y ~ w", normal("w", 2, 1));
    assertRefused("no term in common", () -> table(new Bundle(), SHORT, other));
    assertTrue(table(labels("w", "x"), SHORT, other).matches("(?s).*\nx +1.000 +2.000\n.*"));
    assertTrue(table(new Bundle().put("terms", "x", "w"), SHORT, other).contains("\nw "));
    assertRefused("would share the row", () -> table(labels("z", "x"), LONG));
  }

  @Test
  void whatTheTableCannotHonourIsAWarning() {
    assertTrue(answer(labels("w", "W"), SHORT).text("warnings").contains("`w`"));
    assertTrue(answer(new Bundle().put("file", "a.tex"), SHORT).text("warnings").contains("latex"));
    assertTrue(
        answer(labels("x", "価").put("format", "latex"), SHORT)
            .text("warnings")
            .contains("xelatex"));
    assertEquals(
        0, answer(labels("x", "é β").put("format", "latex"), SHORT).texts("warnings").length);
  }

  @Test
  void aSmallEffectIsNotRoundedAway() {
    TestResult small = Results.of("y ~ x", normal("x", 4e-7, 1e-7));
    assertTrue(table(new Bundle(), small).contains("[2e-7, 6e-7]"));
    assertTrue(table(new Bundle().put("format", "latex"), small).contains("$4 \\times 10^{-7}$"));
  }

  @Test
  void aMethodIsNamedForEachTermWhereTheyDiffer() {
    String table =
        table(
            new Bundle(),
            Results.of(
                "y ~ x + z",
                normal("x", 1, 0.5).withMethod("sign"),
                normal("z", 1, 0.5).withMethod("both")));
    assertTrue(table.contains("p = 0.046 (both)") && table.contains("robust (sign, both)"), table);
  }

  @Test
  void wordsStayTextInEveryFormat() {
    String words = "[a_b] & 50% <i>\n|$--";
    assertEquals("[a_b] & 50% <i> |$--", Markup.TEXT.escape(words));
    assertEquals("\\[a\\_b\\] &amp; 50% &lt;i&gt; \\|\\$-\\-", Markup.MARKDOWN.escape(words));
    assertEquals(
        "{}[a\\_b] \\& 50\\% \\textless{}i\\textgreater{} \\textbar{}\\$-{}-",
        Markup.LATEX.escape(words));
    assertEquals("[a_b] &amp; 50% &lt;i&gt; |<span>$</span>--", Markup.HTML.escape(words));
    assertEquals("$\\lambda$$\\Delta$", Markup.LATEX.escape("λΔ"));
  }

  @Test
  void theClustersOfEveryDesignAreRead() {
    Factor from = Factor.of("from", new int[] {0, 1, 2});
    Factor to = Factor.of("to", new int[] {1, 1, 0});
    List<Design> designs =
        List.of(
            Design.none(),
            Design.clustered(from, to),
            Design.dyadic(from, to).withTime(List.of(to)));
    assertEquals(
        List.of("", "from (3) and to (2)", "3 nodes"),
        designs.stream()
            .map(design -> Results.sentBack(SHORT.on("y ~ x", design.describe(), 3)))
            .map(stored -> new SavedResult(stored, Language.R).clusters(0))
            .toList());
  }

  @Test
  void formatOneHasItsFixedEffectsInThePrint() {
    String wide = "y ~ " + "x + ".repeat(30) + "I(a | b)";
    assertEquals(List.of(), formatOne(wide).effects());
    assertEquals(
        List.of("state", "`a+b`", "c^d"), formatOne(wide + " | state + `a+b` + c^d").effects());
    assertEquals(wide, formatOne(wide).formula());
  }

  private static SavedResult formatOne(String formula) {
    Bundle stored = Results.sentBack(Results.of(formula, normal("x", 1, 1))).remove("formula");
    return new SavedResult(stored.put("format_version", 1), Language.R);
  }
}
