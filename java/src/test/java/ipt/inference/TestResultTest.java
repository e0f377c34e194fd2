package ipt.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.runtime.Notes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TestResultTest {
  private static TermResult row(ConfidenceSet set) {
    return TermResult.of(
        new Target(0, "x", 0), CountingCurve.of(99, draw -> set, 0, 0), Question.about());
  }

  private static TestResult result(ConfidenceSet set) {
    return new TestResult("Test", "test", Question.about(), List.of(row(set)), new Notes());
  }

  @Test
  void aChangeGivesACopy() {
    TestResult plain = result(ConfidenceSet.WHOLE_LINE);
    TestResult full =
        plain
            .withSeed(7)
            .on("y ~ x", "none", 5_000_000_000L)
            .withDraws(99, 0.01)
            .withWarning("Look.")
            .withDetail("Label", "text")
            .withGlance("df", 3)
            .withVcov(List.of("x"), new double[][] {{2}})
            .withGuarantee("None.");
    assertEquals(Double.NaN, plain.seed());
    assertEquals(List.of(), plain.notes().all());
    assertEquals(Map.of(), plain.details());
    assertEquals(List.of(), plain.glanceExtras().names());
    assertEquals(List.of(), plain.attachments().names());
    full.notes().warn("More.");
    full.attachments().child("vcov").remove("values");
    assertEquals(7, full.seed());
    assertEquals(5_000_000_000L, full.usedRowCount());
    assertEquals(List.of("Look."), full.notes().all());
    assertEquals(2, full.attachments().child("vcov").number("values"));

    TermResult row = plain.rows().get(0);
    TermResult changed =
        row.withEstimate(1).with("kind", "text").withMethod("sign").withStdError(2);
    assertEquals(Double.NaN, row.estimate());
    assertEquals(Map.of(), row.extras());
    assertEquals(Optional.empty(), row.method());
    assertEquals(1, changed.estimate());
    assertEquals(Map.of("kind", "text"), changed.extras());
    assertEquals(Optional.of("sign"), changed.method());
  }

  @Test
  void aSetThatIsNoIntervalIsSpelledOutAndExplained() {
    ConfidenceSet rays =
        ConfidenceSet.between(Double.NEGATIVE_INFINITY, -1)
            .union(ConfidenceSet.between(2, Double.POSITIVE_INFINITY));
    Map.of(
            rays,
            "two rays",
            ConfidenceSet.EMPTY,
            "empty",
            ConfidenceSet.WHOLE_LINE,
            "the whole line")
        .forEach(
            (set, words) -> {
              TestResult explained = result(set).explainSets("");
              assertEquals(set.text(), explained.rows().get(0).extras().get("conf.set"));
              assertTrue(explained.notes().warnings().get(0).contains("`x` is " + words));
            });
    assertEquals(List.of(), result(ConfidenceSet.between(1, 2)).explainSets("").notes().all());
  }
}
