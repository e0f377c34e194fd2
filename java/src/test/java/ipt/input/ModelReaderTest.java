package ipt.input;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModelReaderTest {
  private final Notes notes = new Notes();
  private final Bundle root = new Bundle();

  /** Sends y ~ 0 + x on four of a data frame's five rows; the slope is 2. */
  private Model read(double lastOutcome) {
    root.put("formula", "y ~ 0 + x").put("outcome", 3, 1, 5, lastOutcome);
    root.put("regressor_names", "x").put("regressor_sources", "x");
    root.child("regressors").put("0", 1, 1, 2, 2);
    root.child("data").put("names", "y", "x", "id").put("rows", 5);
    return ModelReader.read(new Call(Language.R, root), notes, new Work(1));
  }

  private void assertRefused(double lastOutcome, String cause) {
    String message = assertThrows(IptException.class, () -> read(lastOutcome)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private Bundle fitted() {
    return root.child("fitted")
        .putInts("rows", 5, 4, 2, 1)
        .put("names", "x")
        .put("coefficients", 2);
  }

  @Test
  void missingRowsAreDroppedAndCounted() {
    root.child("missing_regressors").putInts("x", 2);
    assertArrayEquals(new int[] {0, 2, 3, 4}, read(3).source().rows());
    assertEquals(List.of("Dropped 1 row with a missing value in `x`."), notes.all());
  }

  @Test
  void anUndefinedValueIsReportedByItsRowInTheData() {
    root.child("missing_regressors").putInts("x", 2);
    assertRefused(Double.NaN, "`y` is infinite or undefined in 1 row (the first is row 5)");
  }

  @Test
  void aFittedModelsRowsAreMovedToTheDatasOrder() {
    fitted();
    assertArrayEquals(new double[] {3, 5, 1, 3}, read(3).outcome());
  }

  @Test
  void aFittedModelThatWeCannotReproduceIsRefused() {
    fitted();
    assertRefused(3.1, "where the fitted model has 2");
  }

  @Test
  void theClusterTestTakesAFittedModelsClusters() {
    fitted().put("clusters", "id");
    root.put("test", "cluster");
    root.child("categories").child("id").putInts("codes", 1, 1, 1, 2, 2).put("labels", "a", "b");
    assertEquals(List.of("id"), read(3).design().idNames());
    assertEquals(List.of(), notes.warnings());
  }

  @Test
  void otherTestsNameThem() {
    fitted().put("clusters", "id");
    root.put("test", "robust");
    assertEquals(List.of(), read(3).design().idNames());
    assertTrue(notes.warnings().get(0).contains("clustered by `id`"));
  }
}
