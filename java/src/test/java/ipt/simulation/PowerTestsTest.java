package ipt.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.compare.Contender;
import ipt.regression.Model;
import ipt.regression.OutcomeFamily;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PowerTestsTest {
  private final Options none = new Options(new Bundle());
  private final Work work = new Work(1);
  private final Notes notes = new Notes();
  private final Model panel = Scenario.named("panel").draw(none, 0, new Rng(1)).model();

  private List<Study.Row> study(List<Contender> tests) {
    Study study = new Study(tests, new double[] {0, 0.5}, 30, 1);
    Options options = new Options(new Bundle().put("term", "d"));
    return study.run(
        new RedrawnErrors(panel, options, notes, work).source(study, work), notes, work);
  }

  @Test
  void theClusterTestComesLastAndLeavesTheOthersRates() {
    List<Contender> tests = PowerTests.read(panel, none, notes);
    assertEquals(199, tests.get(2).arguments().number("draws"));
    List<Study.Row> rows = study(tests);
    assertEquals(
        study(tests.subList(0, 2)).stream().map(row -> row.tally().rate()).toList(),
        rows.stream().limit(4).map(row -> row.tally().rate()).toList());
    assertTrue(rows.get(4).name().startsWith("cluster"));
    assertTrue(rows.get(4).tally().rate() < 0.25 && rows.get(5).tally().rate() > 0.9);
  }

  @Test
  void itsDrawsFollowTheUserAndTheLevel() {
    Options own = new Options(new Bundle().put("draws", 49));
    assertEquals(49, PowerTests.read(panel, own, notes).get(2).arguments().number("draws"));
    Options strict = new Options(new Bundle().put("conf_level", 0.99));
    assertEquals(999, PowerTests.read(panel, strict, notes).get(2).arguments().number("draws"));
  }

  @Test
  void crossedClustersGetItOnlyByName() {
    Model grid = Scenario.named("two_way").draw(none, 0, new Rng(1)).model();
    assertEquals(2, PowerTests.read(grid, none, notes).size());
    assertTrue(notes.all().get(0).contains("only if `tests` names it"));
  }

  @Test
  void poissonIsRefusedAndInstrumentsGetAWarning() {
    Model counts =
        panel
            .withOutcome(Arrays.stream(panel.outcome()).map(Math::exp).toArray())
            .withFamily(OutcomeFamily.POISSON)
            .linear(notes, work);
    assertTrue(
        assertThrows(IptException.class, () -> new RedrawnErrors(counts, none, notes, work))
            .getMessage()
            .contains("Poisson"));
    Model instrumented =
        panel.withInstruments(
            List.of("d"), List.of(Regressor.of("z", new Rng(2).normals(panel.rows()))));
    assertEquals("d", new RedrawnErrors(instrumented, none, notes, work).question().terms().get(0));
    assertTrue(notes.warnings().get(0).contains("independent of `d`"));
  }
}
