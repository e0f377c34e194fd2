package ipt.simulation;

import ipt.compare.Contender;
import ipt.compare.Contenders;
import ipt.inference.Level;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import java.util.ArrayList;
import java.util.List;

/** The tests that {@code simulate_power} runs. */
public final class PowerTests {
  /** On more rows, or with crossed clusters, cluster_test would take most of a study's time. */
  private static final int MOST_ROWS = 10_000;

  /** Enough for a rate, and 5% of the 200 values is a whole number. */
  private static final int DRAWS = 199;

  private PowerTests() {}

  /** Reads {@code tests}. By default cluster_test comes last, so the others keep their rows. */
  public static List<Contender> read(Model model, Options options, Notes notes) {
    List<String> own = new ArrayList<>(RedrawnErrors.ARGUMENTS);
    own.addAll(List.of("effects", "replications"));
    boolean quick = model.design().ids().size() < 2 && model.rows() <= MOST_ROWS;
    List<String> standard = List.of("invariant", "robust", "cluster").subList(0, quick ? 3 : 2);
    List<Contender> tests = Contenders.read("simulate_power", options, own, standard);
    if (options.has("tests")) {
      return tests;
    }
    if (!quick) {
      notes.add(
          "cluster_test is slow to simulate on this design, so it runs only if `tests` names it. Give it few `draws`, such as "
              + DRAWS
              + ".");
    }
    // At a higher confidence, the smallest p-value must stay well below the level.
    double draws = Math.max(DRAWS, 10.0 * Level.from(options, "conf_level").leastTotal() - 1);
    Bundle few = new Bundle().put("draws", Math.min(draws, Limits.DRAWS));
    return tests.stream().map(test -> test.withDefaults(few)).toList();
  }
}
