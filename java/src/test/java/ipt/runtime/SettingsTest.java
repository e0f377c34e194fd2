package ipt.runtime;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SettingsTest {
  private enum Kind {
    PLAIN,
    DYADIC_JACKKNIFE
  }

  private static final Option<Kind> KIND = Option.choice("kind", Kind.PLAIN);
  private static final Option<Integer> DRAWS = Option.draws().orElse(99);
  private static final Option<Boolean> FLAG = Option.flag("flag");
  private static final List<Option<?>> ALL = List.of(KIND, DRAWS, FLAG);

  private static Settings read(Bundle given) {
    return Settings.read(new Options(given), ALL);
  }

  @Test
  void whatIsNotGivenHasItsDefault() {
    Settings settings = read(new Bundle().put("kind", "Dyadic_JACKKNIFE"));
    assertEquals(Kind.DYADIC_JACKKNIFE, settings.get(KIND));
    assertEquals(99, settings.get(DRAWS));
    assertEquals(Optional.empty(), settings.find(FLAG));
    assertRefused("`draws` must be a whole number", () -> read(new Bundle().put("draws", 0.0)));
  }

  @Test
  void aChangeGivesACopy() {
    Settings changed = Settings.DEFAULTS.with(DRAWS, 5).with(Option.SEED, 3L);
    assertEquals(5, changed.get(DRAWS));
    assertEquals(3, changed.seed());
    assertEquals(99, changed.with(DRAWS, null).get(DRAWS));
    assertEquals(99, Settings.DEFAULTS.get(DRAWS));
    assertEquals(0, Settings.DEFAULTS.seed());
  }

  @Test
  void defaultsAreShownAsAUserWritesThem() {
    Bundle shown = new Bundle();
    ALL.forEach(option -> option.showDefault(shown));
    assertEquals(List.of("kind", "draws"), shown.names());
    assertEquals("plain", shown.text("kind"));
    assertEquals(99, shown.number("draws"));
  }
}
