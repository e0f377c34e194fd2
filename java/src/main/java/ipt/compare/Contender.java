package ipt.compare;

import ipt.inference.Alternative;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One of the tests in a comparison or a simulation.
 *
 * @param label the user's name for it; empty where its result's method should name it
 * @param procedure the test
 * @param arguments its own arguments, and those that it shares with the others
 */
public record Contender(String label, Procedure procedure, Bundle arguments) {
  /** Runs the test once. */
  public TestResult run(Model model, Question question, long seed, Work work) {
    return procedure.test(adapt(model), question, options(model, question, seed), work);
  }

  /** Does the work that does not depend on the outcome. */
  public Procedure.Replicable prepare(Model model, Question question, long seed, Work work) {
    return procedure.replicable(adapt(model), question, options(model, question, seed), work);
  }

  /** Adds those of the given arguments that the test takes and does not have yet. */
  public Contender withDefaults(Bundle defaults) {
    Bundle merged = new Bundle().putAll(defaults);
    defaults.names().stream().filter(name -> !takes(name)).forEach(merged::remove);
    return new Contender(label, procedure, merged.putAll(arguments));
  }

  boolean takes(String argument) {
    return procedure.arguments().contains(argument);
  }

  /** Tells whether the test takes an argument with this very value. */
  boolean accepts(String argument, Options given) {
    try {
      procedure.options().stream()
          .filter(option -> option.name().equals(argument))
          .forEach(option -> option.read(given));
      return takes(argument);
    } catch (IptException e) {
      return false;
    }
  }

  /** Names the test in a table, given its result's method, which is empty if it never ran. */
  public String name(String method) {
    return !label.isEmpty() ? label : method.isEmpty() ? procedure.name() : method;
  }

  /** Refuses a question that the test would answer as if it were another. */
  private Options options(Model model, Question question, long seed) {
    if (question.alternative() != Alternative.TWO_SIDED && !takes("alternative")) {
      throw new IptException(
          procedure.function() + " is always two-sided. Leave out `alternative` to run it.");
    }
    for (String argument : Contenders.OF_THE_QUESTION) {
      if (arguments.has(argument) && !takes(argument)) {
        String lack = argument.equals("joint") ? " has no joint form" : " takes no contrast";
        throw new IptException(
            procedure.function() + lack + ". Leave out `" + argument + "` to run it.");
      }
    }
    Options options = new Options(new Bundle().putAll(arguments));
    procedure.checkArguments(options, model.hasUserWeights());
    options.bundle().put("seed", (double) seed);
    return options;
  }

  /**
   * The other tests need the treatment among the regressors. A test that is given it as an argument
   * needs the controls alone.
   */
  private Model adapt(Model model) {
    Options options = new Options(arguments);
    List<double[]> given = new ArrayList<>();
    for (String argument : List.of("treatment", "post")) {
      options.text(argument).map(model.side().numbers()::get).ifPresent(given::add);
    }
    if (given.size() == 2) {
      double[] product = given.get(0).clone();
      Vectors.multiply(product, given.get(1));
      given.add(product);
    }
    List<Regressor> controls = new ArrayList<>(model.regressors());
    for (double[] mark : given) {
      controls.removeIf(column -> !column.isIntercept() && Arrays.equals(mark, column.values()));
    }
    return model.withRegressors(controls);
  }
}
