package ipt.simulation;

import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A simulated design.
 *
 * @param name its name in {@code simulate_data}
 * @param parameters the arguments that it takes beside {@code effect}
 * @param generator draws one data set
 */
public record Scenario(String name, Set<String> parameters, Generator generator) {
  /** Draws a data set in which the tested coefficient is its null plus the effect. */
  public interface Generator {
    Sample draw(Options parameters, double effect, Rng rng);
  }

  /** Finds a scenario by name. */
  public static Scenario named(String name) {
    List<Scenario> all =
        Stream.of(
                InvariantScenarios.all(),
                List.of(OrderedNodeScenarios.SCENARIO),
                ResidualScenarios.all(),
                QapScenarios.all(),
                PlaceboScenarios.all())
            .flatMap(List::stream)
            .toList();
    for (Scenario scenario : all) {
      if (scenario.name.equals(name)) {
        return scenario;
      }
    }
    String names =
        all.stream().map(scenario -> Text.quote(scenario.name)).collect(Collectors.joining(", "));
    throw new IptException(
        "There is no scenario named " + Text.quote(name) + ". The scenarios are " + names + ".");
  }

  /** Draws one data set, refusing parameters that the scenario does not have. */
  public Sample draw(Options given, double effect, Rng rng) {
    for (String parameter : given.bundle().names()) {
      if (!parameters.contains(parameter)) {
        throw new IptException(
            "The scenario "
                + Text.quote(name)
                + " has no parameter "
                + Text.name(parameter)
                + ". It takes "
                + Text.names(new TreeSet<>(parameters))
                + ".");
      }
    }
    return generator.draw(given, effect, rng);
  }

  /** Names the scenario with the parameters that were given, which a draw has checked. */
  public String describe(Options given) {
    Bundle values = given.bundle();
    return Stream.concat(
            Stream.of(name), values.names().stream().map(key -> key + " = " + show(values, key)))
        .collect(Collectors.joining(", "));
  }

  private static String show(Bundle values, String parameter) {
    if (values.get(parameter) instanceof double[] numbers) {
      return Text.number(numbers[0], 7);
    }
    return values.get(parameter) instanceof boolean[] flags
        ? Boolean.toString(flags[0])
        : values.text(parameter);
  }

  /** Reads a parameter that must lie in a closed range. */
  static double number(
      Options given, String parameter, double standard, double least, double most) {
    double value = given.number(parameter).orElse(standard);
    if (value < least || value > most) {
      throw given.invalid(parameter, "from " + Text.number(least) + " to " + Text.number(most));
    }
    return value;
  }

  /** Refuses a data set that cannot fit the heap, and returns its row count. */
  static int rows(long rows, int columns) {
    Limits.requireMemory(
        3.0 * Double.BYTES * rows * columns, "A data set of " + Text.count(rows, "row"));
    if (rows > Integer.MAX_VALUE / 2) {
      throw new IptException(
          "A data set of " + Text.count(rows, "row") + " is too large. Choose smaller sizes.");
    }
    return (int) rows;
  }
}
