package ipt.runtime;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  private enum Colour {
    RED,
    DARK_BLUE
  }

  private static Options of(String name, double... values) {
    return new Options(new Bundle().put(name, values));
  }

  private static Options of(String name, String... values) {
    return new Options(new Bundle().put(name, values));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2.5, 1001, 1e300, Double.NaN, Double.POSITIVE_INFINITY})
  void aCountIsWholeAndInRange(double bad) {
    assertEquals(OptionalInt.of(1000), of("draws", 1000).count("draws", 1, 1000));
    assertRefused(
        "`draws` must be a whole number from 1 to 1,000",
        () -> of("draws", bad).count("draws", 1, 1000));
  }

  @Test
  void aSeedIsKeptExactlyOrRefused() {
    assertEquals(-999_999_999_999_999L, of("seed", -999_999_999_999_999.0).seed());
    assertRefused("`seed` must be a whole number", () -> of("seed", 0x1p53).seed());
    assertRefused("but is 1.5", () -> of("seed", 1.5).seed());
  }

  @Test
  void nothingIsRetyped() {
    assertRefused("true or false, but is 1.", () -> of("joint", 1).flag("joint"));
    assertRefused("but is \"1\"", () -> of("null", "1").number("null"));
    assertRefused("but is 1 and 2", () -> of("null", 1, 2).number("null"));
    assertRefused("but is 1 and NA", () -> of("null", 1, Double.NaN).numbers("null"));
    assertRefused("but is empty", () -> of("terms", new String[0]).texts("terms"));
    assertRefused("one name, as text", () -> of("post", "a", "b").text("post"));
    assertRefused("each with a name", () -> of("contrast", 1).namedNumbers("contrast"));
  }

  @Test
  void aChoiceListsItsWords() {
    assertEquals(Optional.of(Colour.DARK_BLUE), of("c", "dark_blue").choice("c", Colour.class));
    assertEquals(Optional.empty(), of("other", "red").choice("c", Colour.class));
    assertRefused(
        "one of \"red\", \"dark_blue\", but is \"dark\"",
        () -> of("c", "dark").choice("c", Colour.class));
  }

  @Test
  void anUnknownArgumentIsNamed() {
    assertRefused(
        "qap_test has no argument `drwas`",
        () -> of("drwas", 9).allowOnly("qap_test", Set.of("draws")));
  }
}
