package ipt.compare;

import static ipt.runtime.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.compare.Comparison.Entry;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Question;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final int ROWS = 100;
  private static final Model MODEL =
      Model.of(noise(1), List.of(column("x", 2), column("z", 3)))
          .withDesign(
              Design.clustered(Factor.of("g", IntStream.range(0, ROWS).map(i -> i / 5).toArray())));

  private static double[] noise(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, ROWS).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  private static Regressor column(String name, long seed) {
    return new Regressor(name, name, noise(seed), false);
  }

  private static List<Entry> compare(Bundle arguments) {
    Options options = new Options(arguments);
    List<Contender> tests =
        Contenders.read("compare_tests", options, List.of(), Comparison.suiting(MODEL, options));
    return Comparison.run(MODEL, Question.from(options), tests, 7, new Work(1));
  }

  private static List<String> names(List<Entry> entries) {
    return entries.stream().map(entry -> entry.procedure().name()).toList();
  }

  @Test
  void eachTestGivesWhatItWouldAlone() {
    List<Entry> entries = compare(new Bundle().put("draws", 99));
    assertEquals(List.of("cluster", "invariant", "robust", "wild", "residual"), names(entries));
    for (Entry entry : entries) {
      Options alone = new Options(new Bundle().put("draws", 99).put("seed", 7));
      assertEquals(
          entry.procedure().test(MODEL, Question.about(), alone, new Work(1)).rows().get(1).set(),
          entry.result().rows().get(1).set());
    }
  }

  @Test
  void aMethodGoesOnlyToTheTestThatHasIt() {
    List<Entry> paired = compare(new Bundle().put("draws", 99).put("method", "paired"));
    assertTrue(paired.stream().allMatch(Entry::ran));
    assertEquals("invariant (paired)", paired.get(1).name());
    List<Entry> jackknife = compare(new Bundle().put("draws", 99).put("method", "jackknife"));
    assertEquals("jackknife", jackknife.get(0).result().rows().get(0).method().orElseThrow());
    assertEquals("invariant (minorized)", jackknife.get(1).name());
  }

  @Test
  void aTestThatCannotAnswerTheQuestionSaysWhy() {
    Bundle contrast = new Bundle().put("x", 1).put("z", -1);
    List<Entry> entries =
        compare(new Bundle().put("tests", "robust", "qap").put("contrast", contrast));
    assertEquals(
        entries.get(0).result().rows().get(0).term(), entries.get(1).result().rows().get(0).term());
    assertTrue(entries.get(1).reason().contains("takes no contrast"));
    Entry oneSided =
        compare(new Bundle().put("tests", "invariant", "robust").put("alternative", "less")).get(0);
    assertFalse(oneSided.ran());
    assertTrue(Double.isNaN(oneSided.result().rows().get(0).pValue()));
  }

  @Test
  void aRefusalNamesTheFunctionThatUsersCall() {
    List<Entry> entries =
        compare(new Bundle().put("tests", "robust", "event_study").putFlags("joint", true));
    assertTrue(entries.get(1).reason().startsWith("event_study has no joint form"));
  }

  @Test
  void theUsualListLeavesOutTestsThatRefuseTheModel() {
    Model instrumented = MODEL.withInstruments(List.of("x"), List.of(column("w", 4)));
    assertEquals(
        List.of("cluster", "invariant", "robust", "wild"),
        Comparison.suiting(instrumented, new Options(new Bundle())));
  }

  @Test
  void mistakesInTheListAreRefused() {
    assertRefused("no test named", () -> compare(new Bundle().put("tests", "wald")));
    assertRefused("no argument `drawz`", () -> compare(new Bundle().put("drawz", 9)));
    assertRefused("dyadic", () -> compare(new Bundle().put("tests", "qap")));
    assertRefused("`family` must be", () -> compare(new Bundle().put("family", "probit")));
    Bundle entry = new Bundle().put("robust", new Bundle().put("family", "poisson"));
    assertRefused("the same for every test", () -> compare(new Bundle().put("tests", entry)));
    assertEquals(List.of("a", "b", "a 2"), Contenders.distinct(List.of("a", "b", "a")));
  }
}
