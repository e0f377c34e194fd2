package ipt.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;

/** The arguments that a user gave, read with checks whose errors name the argument. */
public final class Options {
  private static final double LARGEST_SEED = 0x1p53;

  private static final Map<String, String> TAKEN_BY =
      Map.of(
          "weights", "weights are cluster_test, invariant_test, robust_test and wild_test",
          "contrast",
              "a contrast are cluster_test, invariant_test, residual_test, robust_test and wild_test",
          "family",
              "a family are cluster_test and robust_test (Poisson), and placebo_test (probit and logit)",
          "offset", "an offset are cluster_test and robust_test");

  private final Bundle given;

  public Options(Bundle given) {
    this.given = given;
  }

  public Bundle bundle() {
    return given;
  }

  public boolean has(String name) {
    return given.has(name);
  }

  /**
   * Tells whether the argument is the word, in any letter case, for one that takes a number or a
   * word.
   */
  public boolean is(String name, String word) {
    return given.get(name) instanceof String[] texts
        && texts.length == 1
        && texts[0].equalsIgnoreCase(word);
  }

  /** Refuses any argument but the known ones, on behalf of the named function. */
  public void allowOnly(String function, Collection<String> known) {
    for (String name : given.names()) {
      if (!known.contains(name)) {
        throw new IptException(
            function
                + " has no argument "
                + Text.name(name)
                + ". "
                + (TAKEN_BY.containsKey(name)
                    ? "The tests that take " + TAKEN_BY.get(name) + "."
                    : "See its help for the arguments that it takes."));
      }
    }
  }

  /** Reads an argument that must be of a type and pass a check; nothing if it is absent. */
  public <T> Optional<T> read(String name, Class<T> type, Predicate<T> isValid, String expected) {
    if (!has(name)) {
      return Optional.empty();
    }
    Object value = given.get(name);
    if (!type.isInstance(value) || !isValid.test(type.cast(value))) {
      throw invalid(name, expected);
    }
    return Optional.of(type.cast(value));
  }

  /** Reads one number that must pass a check. */
  public Optional<Double> number(String name, DoublePredicate isValid, String expected) {
    return read(name, double[].class, all -> all.length == 1 && isValid.test(all[0]), expected)
        .map(all -> all[0]);
  }

  public OptionalDouble number(String name) {
    return number(name, Double::isFinite, "one finite number")
        .map(OptionalDouble::of)
        .orElse(OptionalDouble.empty());
  }

  public Optional<Boolean> flag(String name) {
    return read(name, boolean[].class, all -> all.length == 1, "true or false").map(all -> all[0]);
  }

  public OptionalInt count(String name, int least, int most) {
    String expected = "a whole number from " + Text.count(least) + " to " + Text.count(most);
    return number(name, x -> x == Math.rint(x) && x >= least && x <= most, expected)
        .map(x -> OptionalInt.of(x.intValue()))
        .orElse(OptionalInt.empty());
  }

  /** Returns the user's seed, or a fresh one that is small enough to be an R integer. */
  public long seed() {
    String expected = "a whole number of at most 15 digits";
    return number("seed", x -> x == Math.rint(x) && Math.abs(x) < LARGEST_SEED, expected)
        .map(Double::longValue)
        .orElse((long) ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE));
  }

  public Optional<double[]> numbers(String name) {
    return read(
        name,
        double[].class,
        all -> all.length > 0 && Arrays.stream(all).allMatch(Double::isFinite),
        "one or more finite numbers");
  }

  /** Reads a named vector, list or dict of numbers. */
  public Optional<Map<String, Double>> namedNumbers(String name) {
    if (!has(name)) {
      return Optional.empty();
    }
    String expected = "finite numbers, each with a name";
    if (!(given.get(name) instanceof Bundle child)) {
      throw invalid(name, expected);
    }
    Map<String, Double> named = new LinkedHashMap<>();
    for (String key : child.names()) {
      if (!(child.get(key) instanceof double[] values)
          || values.length != 1
          || !Double.isFinite(values[0])) {
        throw invalid(name, expected);
      }
      named.put(key, values[0]);
    }
    return Optional.of(named);
  }

  public Optional<String> text(String name) {
    return read(name, String[].class, all -> all.length == 1, "one name, as text")
        .map(all -> all[0]);
  }

  /** Reads one or more names; none if the argument is absent. */
  public List<String> texts(String name) {
    return read(name, String[].class, all -> all.length > 0, "one or more names, as text")
        .map(List::of)
        .orElse(List.of());
  }

  /** Reads one of an enum's constants, written as its {@code toString} in lower case. */
  public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
    if (!has(name)) {
      return Optional.empty();
    }
    List<String> words = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      if (is(name, Text.option(constant))) {
        return Optional.of(constant);
      }
      words.add(Text.quote(Text.option(constant)));
    }
    throw invalid(name, "one of " + String.join(", ", words));
  }

  /** Builds the error for an argument that is not what it must be. */
  public IptException invalid(String name, String expected) {
    return new IptException(
        Text.name(name) + " must be " + expected + ", but is " + show(given.get(name)) + ".");
  }

  private static String show(Object value) {
    if (value instanceof double[] numbers) {
      return numbers.length == 0
          ? "empty"
          : Text.list(Arrays.stream(numbers).mapToObj(x -> Text.number(x, 15)).toList());
    }
    if (value instanceof String[] texts) {
      return texts.length == 0
          ? "empty"
          : Text.list(Arrays.stream(texts).map(Text::quote).toList());
    }
    if (value instanceof boolean[] flags) {
      return flags.length == 1
          ? Boolean.toString(flags[0])
          : Text.count(flags.length, "logical value");
    }
    return value == null ? "missing" : "a list";
  }
}
