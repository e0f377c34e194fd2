package ipt.inference;

import ipt.regression.Model;
import ipt.regression.OutcomeFamily;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A test as the front ends and the simulations call it: by name, with the user's arguments. */
public interface Procedure {
  /** Returns the function's name without "_test", such as "invariant". */
  String name();

  /** Returns the name that users call it by. */
  default String function() {
    return name() + "_test";
  }

  /** Lists what it takes beside the arguments that every test has, with the defaults. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** Lists the names of what it takes beside {@code null} and {@code conf_level}. */
  default Set<String> arguments() {
    Set<String> names = new HashSet<>(List.of("threads", "progress"));
    options().forEach(option -> names.add(option.name()));
    return names;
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

  /** Tells whether {@link #run} reads {@code contrast} itself, and wants no rewritten model. */
  default boolean readsContrast() {
    return false;
  }

  /**
   * Runs the test on any model. It refuses what the test does not take, and hands {@link #run} a
   * linear model in which each contrast is a coefficient.
   */
  default TestResult test(Model model, Question question, Options options, Work work) {
    checkModel(model);
    Notes notes = new Notes();
    Model linear = model.linear(notes, work);
    if (readsContrast() || !options.has("contrast")) {
      return run(linear, question, options, work).withNotes(notes);
    }
    Options plain = new Options(options.bundle().copy().remove("contrast"));
    if (arguments().contains("seed")) {
      plain.bundle().put("seed", (double) options.seed());
    }
    return Contrasts.test(
            linear,
            question,
            Combination.all(linear, question, Arguments.CONTRAST.get(options)),
            Arguments.JOINT.get(options),
            (rewritten, asked) -> run(rewritten, asked, plain, work),
            work)
        .withNotes(notes);
  }

  /** Is to {@link #prepare} what {@link #test} is to {@link #run}. */
  default Replicable replicable(Model model, Question question, Options options, Work work) {
    checkModel(model);
    return model.isLinear() && !options.has("contrast")
        ? prepare(model, question, options, work)
        : afresh(model, question, options);
  }

  /** Runs the test on a linear model, which already holds the weights. */
  TestResult run(Model model, Question question, Options options, Work work);

  /** Rebuilds a curve that one of this test's results saved. */
  PValueCurve restore(Bundle saved);

  /** Does once the work that does not depend on the outcome, for a simulation. */
  default Replicable prepare(Model model, Question question, Options options, Work work) {
    return afresh(model, question, options);
  }

  private Replicable afresh(Model model, Question question, Options options) {
    return (outcome, seed, inner) ->
        test(
            model.withOutcome(outcome),
            question,
            new Options(new Bundle().putAll(options.bundle()).put("seed", (double) seed)),
            inner);
  }

  /** Refuses instruments or a Poisson model, if this test does not take them. */
  default void checkModel(Model model) {
    if (model.hasInstruments() && !takesInstruments()) {
      throw new IptException(
          function()
              + " takes no instruments, but the model has some for "
              + Text.names(model.instruments().endogenous())
              + ". Use cluster_test, invariant_test, robust_test or wild_test.");
    }
    if ((model.family() == OutcomeFamily.POISSON || model.isFromPoisson()) && !takesPoisson()) {
      throw refusalOfPoisson();
    }
  }

  private IptException refusalOfPoisson() {
    return new IptException(
        function() + " does not take a Poisson model. Use cluster_test or robust_test.");
  }

  /** Refuses the arguments, weights included, that this test does not take. */
  default void checkArguments(Options options, boolean weighted) {
    Set<String> known = new HashSet<>(arguments());
    known.addAll(List.of("null", "conf_level"));
    if (options.is("family", "poisson") && !takesPoisson()) {
      throw refusalOfPoisson();
    }
    if (options.is("family", "gaussian")) {
      known.add("family");
    }
    options.allowOnly(function(), known);
    if (weighted) {
      new Options(new Bundle().put("weights", "")).allowOnly(function(), known);
    }
  }

  /** A test that is ready to run on many outcomes, from several threads at once. */
  interface Replicable {
    /** Runs the test with a seed of at most 15 digits. */
    TestResult run(double[] outcome, long seed, Work work);
  }
}
