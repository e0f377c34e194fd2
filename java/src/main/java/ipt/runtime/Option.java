package ipt.runtime;

import java.util.Optional;
import java.util.function.BiFunction;

/**
 * One argument of a test: its name, how a user's value is read and checked, and its default.
 *
 * @param name the name in R and Python
 * @param reader gives the value from the user's arguments and the name; nothing if it is absent
 * @param usual the default, or nothing where the front ends show NULL or None
 */
public record Option<T>(
    String name, BiFunction<Options, String, Optional<T>> reader, Optional<T> usual) {
  /** A user who gives no seed gets a fresh one. See {@link Settings#seed}. */
  public static final Option<Long> SEED = of("seed", (given, name) -> Optional.of(given.seed()));

  public static <T> Option<T> of(String name, BiFunction<Options, String, Optional<T>> reader) {
    return new Option<>(name, reader, Optional.empty());
  }

  /** Declares an argument that is read before the test runs, or that only Java code can set. */
  public static <T> Option<T> unread(String name) {
    return of(name, (given, unused) -> Optional.empty());
  }

  public static Option<Boolean> flag(String name) {
    return of(name, Options::flag);
  }

  public static Option<String> text(String name) {
    return of(name, Options::text);
  }

  public static Option<Integer> count(String name, int least, int most) {
    return of(name, (given, key) -> given.count(key, least, most).stream().boxed().findFirst());
  }

  public static Option<Integer> draws() {
    return count("draws", 1, Limits.DRAWS);
  }

  /** Declares a choice among an enum's constants, with no default. */
  public static <E extends Enum<E>> Option<E> choice(String name, Class<E> type) {
    return of(name, (given, key) -> given.choice(key, type));
  }

  public static <E extends Enum<E>> Option<E> choice(String name, E usual) {
    return choice(name, usual.getDeclaringClass()).orElse(usual);
  }

  /** Returns this option with a default. */
  public Option<T> orElse(T value) {
    return new Option<>(name, reader, Optional.of(value));
  }

  /** Returns the user's value, or else the default. */
  public Optional<T> read(Options given) {
    return reader.apply(given, name).or(() -> usual);
  }

  /** Reads an option that has a default, or that the user is known to have given. */
  public T get(Options given) {
    return read(given).orElseThrow();
  }

  /** Adds the default, if there is one, as a user would write it. */
  public void showDefault(Bundle defaults) {
    Object value = usual.orElse(null);
    if (value instanceof Boolean flag) {
      defaults.putFlags(name, flag);
    } else if (value instanceof Number number) {
      defaults.put(name, number.doubleValue());
    } else if (value != null) {
      defaults.put(name, value instanceof Enum<?> word ? Text.option(word) : value.toString());
    }
  }
}
