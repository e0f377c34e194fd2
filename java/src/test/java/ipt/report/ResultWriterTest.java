package ipt.report;

import static ipt.report.Results.INFINITY;
import static ipt.report.Results.normal;
import static ipt.report.Results.withSet;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.inference.Interval;
import ipt.inference.TermResult;
import ipt.runtime.Bundle;
import org.junit.jupiter.api.Test;

class ResultWriterTest {
  private static Bundle written(TermResult... rows) {
    return Results.written(Results.of("y ~ x", rows));
  }

  @Test
  void setsThatAreNoIntervalPrintAsWhatTheyAre() {
    String rays =
        written(withSet("d", new Interval(-INFINITY, -1), new Interval(2, INFINITY))).text("text");
    assertTrue(rays.contains("95% set") && rays.contains("(-Inf, -1] U [2, Inf)"), rays);
    assertTrue(written(withSet("d")).text("text").contains("empty"));
    assertTrue(written(withSet("d", Interval.WHOLE_LINE)).text("text").contains("(-Inf, Inf)"));
    assertTrue(written(withSet("d", new Interval(1, 4))).text("text").contains("95% low"));
  }

  @Test
  void theOrdinaryEstimateIsPrintedWhereItDiffers() {
    Bundle same = written(normal("x", 1, 1).with("estimate.all", 1 + 1e-12));
    assertFalse(same.text("text").contains("estimate.all"));
    assertTrue(same.text("summary").contains("estimate.all"));
    String differs = written(normal("x", 1, 1).with("estimate.all", 1.75)).text("text");
    assertTrue(differs.contains("estimate  estimate.all") && differs.contains("1.75"), differs);
  }

  @Test
  void eachRowHasItsOwnMethodAndMayLackAColumn() {
    Bundle tidy =
        written(normal("x", 1, 1), normal("z", 1, 1).withMethod("sign").with("p.error", 0.25))
            .child("tidy");
    assertArrayEquals(new String[] {"robust", "sign"}, tidy.texts("method"));
    assertArrayEquals(new double[] {Double.NaN, 0.25}, tidy.doubles("p_error"));
    assertEquals("p_error", tidy.names().get(8));
  }

  @Test
  void rowsBeyondAnIntegerAreCounted() {
    Bundle glance =
        Results.written(Results.of("y ~ x", normal("x", 1, 1)).on("y ~ x", "", 5_000_000_000L))
            .child("glance");
    assertEquals(5e9, glance.number("nobs"));
    assertEquals(1173, written(normal("x", 1, 1)).child("glance").integer("nobs"));
  }
}
