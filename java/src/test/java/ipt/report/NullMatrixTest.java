package ipt.report;

import static ipt.report.Results.normal;
import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class NullMatrixTest {
  private final Notes notes = new Notes();

  private double[] firstPoint(String row, String... names) {
    return new NullMatrix(new double[] {1, 2, 3, 4, 5, 6}, 3, List.of(names))
        .joint(row, 3, notes)[0];
  }

  @Test
  void columnsGoByNameEvenWhereNamesHoldCommas() {
    assertArrayEquals(new double[] {2, 3, 1}, firstPoint("x, z, w", "w", "x", "z"));
    assertArrayEquals(
        new double[] {3, 1, 2},
        firstPoint("gAsia, East, gAsia, poly(x, 2)1", "gAsia", "poly(x,2)1", "gAsia, East"));
    assertEquals(List.of(), notes.all());
  }

  @Test
  void otherNamesGoByPositionWithAWarningUnlessTheyAreAutomatic() {
    assertArrayEquals(new double[] {1, 2, 3}, firstPoint("x, z, w", "Var1", "Var2", "Var3"));
    assertArrayEquals(new double[] {1, 2, 3}, firstPoint("x, z, w", "x", "", ""));
    assertEquals(List.of(), notes.all());
    assertArrayEquals(new double[] {1, 2, 3}, firstPoint("x, z, w", "a", "b", "c"));
    assertEquals(1, notes.warnings().size());
  }

  @Test
  void aNameOutOfPlaceAmongUnknownOnesIsRefused() {
    assertRefused("Name each column", () -> firstPoint("x, z, w", "z", "x", "typo"));
    assertRefused("Name each column", () -> firstPoint("x, z, w", "x", "x", "w"));
  }

  @Test
  void eachTermGetsTheNullWithItsName() {
    Bundle stored = Results.sentBack(Results.of("y ~ x + z", normal("x", 1, 1), normal("z", 5, 1)));
    Bundle options = new Bundle().put("null", 5, 1).put("null_names", "z", "x");
    Bundle answer =
        SavedCurves.of(Results.about(stored, options)).pValues(new Options(options), new Work(1));
    assertArrayEquals(new double[] {1, 1}, answer.doubles("p_values"), 1e-12);
  }
}
