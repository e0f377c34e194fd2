package ipt.report;

import static ipt.report.Results.normal;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.runtime.Bundle;
import ipt.runtime.Work;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlotDataTest {
  private static TestResult result(String formula, String... terms) {
    return Results.of(
        formula, Stream.of(terms).map(term -> normal(term, 1, 0.5)).toArray(TermResult[]::new));
  }

  private static Bundle plot(TestResult result, String type) {
    return PlotData.describe(
        Results.about(Results.sentBack(result), new Bundle().put("type", type)), new Work(1));
  }

  private static Bundle firstPanel(TestResult result) {
    return plot(result, "estimates").child("panels").child("0");
  }

  @Test
  void termsOverNumbersRunAlongTheirColumn() {
    TestResult result = result("y ~ i(k, d, ref = -1) + x", "k::-2:d", "k::0:d", "k::1.5:d", "x");
    assertArrayEquals(new double[] {-2, 0, 1.5}, firstPanel(result).doubles("places"));
    assertEquals("k", firstPanel(result).text("axis"));
    assertEquals("Not shown: x.", plot(result, "estimates").text("caption"));
    assertEquals("estimates", plot(result, "terms").text("type"));
  }

  @Test
  void wordsAndLoneLevelsKeepALineEach() {
    assertEquals("estimates", plot(result("y ~ i(g)", "g::a", "g::b"), "estimates").text("type"));
    assertEquals("estimates", plot(result("y ~ i(g) + x", "g::1", "x"), "estimates").text("type"));
  }

  @Test
  void eachInteractionHasItsOwnPanel() {
    TestResult result = result("y ~ i(k, a) + i(k, b)", "k::1:a", "k::2:a", "k::1:b", "k::2:b");
    assertEquals("k:b", plot(result, "estimates").child("panels").child("1").text("title"));
  }

  @Test
  void theReferenceIsReadHoweverItIsWritten() {
    Map<String, double[]> expected =
        Map.of(
            "i(k, ref = -1)", new double[] {-1},
            "i(k, -1)", new double[] {-1},
            "i(k, d, -1)", new double[] {-1},
            "i(k, log(d), ref=-1)", new double[] {-1},
            "i(k, ref = c(-1, -1000))", new double[] {-1},
            "i(k, ref=[-3, -1])", new double[] {-3, -1},
            "i(k, ref = base)", new double[0],
            "i(k) + i(j, ref = -1)", new double[0],
            "i(k, keep = c(-1, 3))", new double[0]);
    expected.forEach(
        (call, reference) ->
            assertArrayEquals(
                reference,
                firstPanel(result("y ~ " + call, "k::-2", "k::0", "k::1")).doubles("reference"),
                call));
  }

  @Test
  void anEventStudyHasItsAverageAndLeadsInTheCaption() {
    TestResult event =
        result("y ~ 1", "time::-2", "time::0", "average", "leads")
            .withAttachments(new Bundle().put("event", new Bundle().put("reference", -1)));
    assertArrayEquals(new String[] {"-2", "-1", "0"}, firstPanel(event).texts("labels"));
    assertEquals(-0.5, firstPanel(event).number("adoption"));
    assertEquals(
        List.of(
            "Average effect 1.000, 95% interval [0.020, 1.980], p = 0.046.",
            "Joint test that the leads are zero: p = 0.046.",
            "The open circle is the reference period."),
        List.of(plot(event, "estimates").texts("caption")));
  }
}
