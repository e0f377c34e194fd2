package ipt.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.compare.Contender;
import ipt.compare.Contenders;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.residual.ResidualTest;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.List;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static final Options NONE = new Options(new Bundle());

  private static List<Contender> tests(Bundle arguments, String... names) {
    return Contenders.read("study", new Options(arguments), List.of(), List.of(names));
  }

  private static Study.Source scenario(String name, List<Contender> tests) {
    return new RedrawnScenario(Scenario.named(name), NONE, Question.about(), tests);
  }

  @Test
  void countsWhatALoopOverTheTestCountsOnAnyNumberOfThreads() {
    int replications = 300;
    double[] effects = {0, 0.1};
    List<Contender> tests = tests(new Bundle().put("draws", 99), "residual");
    for (int threads : new int[] {1, 3}) {
      List<Study.Row> rows =
          new Study(tests, effects, replications, 7)
              .run(scenario("one_way", tests), new Notes(), new Work(threads));
      for (int e = 0; e < effects.length; e++) {
        double rejections = 0;
        double probabilities = 0;
        for (int replication = 0; replication < replications; replication++) {
          Rng rng = Rng.stream(7, replication);
          ResidualTest test =
              ResidualTest.withDefaults().withDraws(99).withSeed(rng.nextLong() >>> 15);
          Sample sample = Scenario.named("one_way").draw(NONE, effects[e], rng);
          TermResult row = test.test(sample.model(), sample.question(), new Work(1)).rows().get(0);
          rejections += row.pValue() <= 0.05 ? 1 : 0;
          probabilities += (Double) row.extras().get("reject_probability");
        }
        assertEquals(rejections / replications, rows.get(e).tally().rate());
        assertEquals(probabilities / replications, rows.get(e).tally().meanProbability(), 1e-12);
      }
    }
  }

  @Test
  void countsAndReportsTheReplicationsThatFail() {
    List<Contender> tests = tests(new Bundle(), "robust", "qap");
    Study.Source sound = scenario("one_way", tests);
    Study.Source flaky =
        (effect, rng) -> {
          if (rng.nextInt(4) > 0) {
            return sound.draw(effect, rng);
          }
          return (test, seed, work) -> {
            throw new IptException("Bad luck.");
          };
        };
    Notes notes = new Notes();
    List<Study.Row> rows =
        new Study(tests, new double[] {50}, 200, 1).run(flaky, notes, new Work(2));
    Tally robust = rows.get(0).tally();
    assertEquals(50, robust.failures(), 20);
    assertEquals(200, robust.finished() + robust.failures());
    assertEquals(1, robust.rate());
    assertTrue(notes.warnings().get(0).contains("failed in " + robust.failures() + " of 200 runs"));
    assertTrue(notes.warnings().get(0).endsWith("Bad luck."));
    assertEquals(200, rows.get(1).tally().failures());
    assertEquals(Double.NaN, rows.get(1).tally().rate());
    assertTrue(notes.warnings().get(1).startsWith("\"qap\" could not run."));
  }

  @Test
  void aStudyInWhichNothingRunsIsAnError() {
    List<Contender> tests = tests(new Bundle(), "qap");
    Study study = new Study(tests, new double[] {0}, 3, 1);
    assertThrows(
        IptException.class, () -> study.run(scenario("one_way", tests), new Notes(), new Work(1)));
  }

  @Test
  void sharedArgumentsReachTheTestsThatTakeThemAndYieldToATestsOwn() {
    Bundle arguments = new Bundle().put("draws", 19).put("vcov", "hc0");
    arguments
        .child("tests")
        .put("1", "wild")
        .child("mine")
        .put("test", "robust")
        .put("vcov", "hc3");
    List<Contender> tests = tests(arguments);
    assertEquals(List.of("", "mine"), tests.stream().map(Contender::label).toList());
    assertEquals(List.of("draws"), tests.get(0).arguments().names());
    assertEquals(List.of("vcov"), tests.get(1).arguments().names());
    assertEquals("hc3", tests.get(1).arguments().text("vcov"));
  }
}
