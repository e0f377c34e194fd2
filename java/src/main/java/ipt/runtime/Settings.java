package ipt.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The values of a test's options, which never change. One that is not set has its default. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings(Map.of());

  private final Map<Option<?>, Object> values;

  private Settings(Map<Option<?>, Object> values) {
    this.values = values;
  }

  /** Reads and checks a user's arguments, in the order of the list. */
  public static Settings read(Options given, List<Option<?>> options) {
    Map<Option<?>, Object> values = new HashMap<>();
    options.forEach(option -> option.read(given).ifPresent(value -> values.put(option, value)));
    return new Settings(values);
  }

  /** Returns a copy with one value changed. Null puts the default back. */
  public <T> Settings with(Option<T> option, T value) {
    Map<Option<?>, Object> changed = new HashMap<>(values);
    changed.put(option, value);
    return new Settings(changed);
  }

  /** Returns the value of an option that may have no default. */
  @SuppressWarnings("unchecked") // Values are only ever stored under an option of their own type.
  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable((T) values.get(option)).or(option::usual);
  }

  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  /** Returns the seed, which is 0 for a Java caller who set none. */
  public long seed() {
    return find(Option.SEED).orElse(0L);
  }
}
