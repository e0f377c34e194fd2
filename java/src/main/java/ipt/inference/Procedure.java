package ipt.inference;

import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A test as the front ends and the simulations call it: by name, with the user's arguments. */
public interface Procedure {
  /** Returns the function's name without "_test", such as "invariant". */
  String name();

  /** Lists what it takes beside {@code null} and {@code conf_level}, with the defaults. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** Lists the names of its {@link #options}. */
  default Set<String> arguments() {
    return options().stream().map(Option::name).collect(Collectors.toSet());
  }

  /** Returns every default that is not NULL or None, as a signature must show it. */
  default Bundle defaults() {
    Bundle defaults = new Bundle();
    Arguments.NULL.showDefault(defaults);
    Arguments.CONF_LEVEL.showDefault(defaults);
    options().forEach(option -> option.showDefault(defaults));
    return defaults;
  }

  default boolean takesInstruments() {
    return false;
  }

  default boolean takesPoisson() {
    return false;
  }

  /** Runs the test. The model already holds the weights, and the work the threads. */
  TestResult run(Model model, Question question, Options options, Work work);

  /** Rebuilds a curve that one of this test's results saved. */
  PValueCurve restore(Bundle saved);

  /** Does once the work that does not depend on the outcome, for a simulation. */
  default Replicable prepare(Model model, Question question, Options options, Work work) {
    return (outcome, seed, inner) ->
        run(
            model.withOutcome(outcome),
            question,
            new Options(new Bundle().putAll(options.bundle()).put("seed", (double) seed)),
            inner);
  }

  /** Refuses the arguments, weights included, that this test does not take. */
  default void checkArguments(Options options, boolean weighted) {
    Set<String> known = new HashSet<>(arguments());
    known.addAll(List.of("null", "conf_level"));
    options.allowOnly(name() + "_test", known);
    if (weighted) {
      new Options(new Bundle().put("weights", "")).allowOnly(name() + "_test", known);
    }
  }

  /** A test that is ready to run on many outcomes, from several threads at once. */
  interface Replicable {
    /** Runs the test with a seed of at most 15 digits. */
    TestResult run(double[] outcome, long seed, Work work);
  }
}
