package ipt.compare;

import ipt.regression.OutcomeFamily;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Reads the argument {@code tests}, and hands each test the further arguments that it takes. */
public final class Contenders {
  /** These set the question or the job, and are read by whatever runs the tests. */
  private static final Set<String> FOR_THE_CALL =
      Set.of(
          "terms",
          "null",
          "conf_level",
          "alternative",
          "weights",
          "offset",
          "seed",
          "threads",
          "progress");

  /** Every test must answer the same question, or say that it cannot. */
  static final List<String> OF_THE_QUESTION = List.of("joint", "contrast");

  private static final Set<String> GIVEN_ONCE = Set.of("joint", "generators");

  private Contenders() {}

  /**
   * Reads the tests of a call.
   *
   * @param function the function's name, for messages
   * @param options all of its arguments
   * @param own the arguments that are not meant for the tests
   * @param standard the tests to run if the user named none
   */
  public static List<Contender> read(
      String function, Options options, Collection<String> own, List<String> standard) {
    List<Contender> chosen =
        options.bundle().get("tests") instanceof Bundle entries
            ? entries.names().stream().map(key -> fromEntry(entries, key)).toList()
            : names(options, standard).stream()
                .map(name -> new Contender("", Procedures.named(name), new Bundle()))
                .toList();
    Bundle shared = new Bundle().putAll(options.bundle()).remove("tests");
    own.forEach(shared::remove);
    FOR_THE_CALL.forEach(shared::remove);
    for (String argument : shared.names()) {
      if (chosen.stream().noneMatch(test -> test.takes(argument))) {
        List<String> names =
            chosen.stream().map(test -> Text.quote(test.procedure().name())).distinct().toList();
        throw new IptException(
            function
                + " has no argument "
                + Text.name(argument)
                + ", and nor has any of the tests chosen ("
                + Text.list(names)
                + "). Check its spelling, or add a test that takes it to `tests`.");
      }
    }
    // The model is read once, for all tests. Only the placebo test fits families of its own.
    if (shared.has("family") && chosen.stream().noneMatch(test -> test.takes("treatment"))) {
      options.choice("family", OutcomeFamily.class);
    }
    List<Contender> tests =
        chosen.stream().map(test -> test.withDefaults(meantFor(test, shared, chosen))).toList();
    Bundle question = shared.copy();
    shared.names().stream()
        .filter(name -> !OF_THE_QUESTION.contains(name))
        .forEach(question::remove);
    if (!options.flag("joint").orElse(false)) {
      question.remove("joint");
    }
    tests.forEach(test -> test.arguments().putAll(question));
    return tests;
  }

  /** Several tests have a {@code method}, and one test's word should not stop the others. */
  private static Bundle meantFor(Contender test, Bundle shared, List<Contender> all) {
    Options given = new Options(shared);
    boolean forAnother =
        !test.accepts("method", given)
            && all.stream().anyMatch(other -> other.accepts("method", given));
    return forAnother ? shared.copy().remove("method") : shared;
  }

  private static List<String> names(Options options, List<String> standard) {
    if (!options.has("tests")) {
      return standard;
    }
    if (options.bundle().get("tests") instanceof String[] names && names.length > 0) {
      return List.of(names);
    }
    throw options.invalid("tests", "the names of tests, or a list of their arguments");
  }

  /** An entry is a test's name or its arguments. A front end keys an unnamed one by its place. */
  private static Contender fromEntry(Bundle entries, String key) {
    boolean named = !key.equals(Integer.toString(entries.names().indexOf(key) + 1));
    Object entry = entries.get(key);
    Bundle arguments = new Bundle();
    if (entry instanceof Bundle given) {
      arguments.putAll(given);
    } else if (entry instanceof String[] texts && texts.length == 1) {
      arguments.put("test", texts);
    } else if (!isEmpty(entry)) {
      throw new IptException(
          "The entry "
              + Text.name(key)
              + " of `tests` must be a test's name, or its arguments by name.");
    }
    if (!named && !arguments.has("test")) {
      throw new IptException(
          "Entry " + key + " of `tests` does not say which test it is. Give it a `test`.");
    }
    String name = new Options(arguments).text("test").orElse(key);
    Contender test =
        new Contender(named ? key : "", Procedures.named(name), arguments.remove("test"));
    for (String argument : arguments.names()) {
      if (FOR_THE_CALL.contains(argument)
          || GIVEN_ONCE.contains(argument)
          || (argument.equals("family") && test.procedure().takesPoisson())) {
        throw new IptException(
            Text.name(argument)
                + " is the same for every test. Give it once, as an argument outside `tests`.");
      }
    }
    test.procedure().checkArguments(new Options(arguments), false);
    return test;
  }

  private static boolean isEmpty(Object entry) {
    return (entry instanceof String[] texts && texts.length == 0)
        || (entry instanceof double[] numbers && numbers.length == 0);
  }

  /** Numbers the names that repeat, so that a table's rows can be told apart. */
  public static List<String> distinct(List<String> names) {
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String candidate = name;
      for (int copy = 2; distinct.contains(candidate); copy++) {
        candidate = name + " " + copy;
      }
      distinct.add(candidate);
    }
    return distinct;
  }
}
