package ipt.compare;

import ipt.design.Design;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Several tests of one model. Each gives what its own function would with the same seed. */
public final class Comparison {
  private Comparison() {}

  /**
   * One test's part of a comparison.
   *
   * @param name what tells its rows from the others'
   * @param procedure what restores its curves
   * @param result its result, with missing numbers if it could not run
   * @param reason why it could not run; empty if it ran
   */
  public record Entry(String name, Procedure procedure, TestResult result, String reason) {
    public boolean ran() {
      return reason.isEmpty();
    }
  }

  /** Lists the tests that take a model. The placebo test needs a {@code treatment} too. */
  public static List<String> suiting(Model model, Options options) {
    Design design = model.design();
    List<String> names = new ArrayList<>(List.of("cluster", "invariant", "robust"));
    if (!design.isDyadic()) {
      names.add("wild");
    }
    names.add("residual");
    if (design.isDyadic() && design.time().isEmpty()) {
      names.add("qap");
    }
    if (options.has("treatment")) {
      names.add("placebo");
    }
    names.removeIf(
        name ->
            (model.hasInstruments() && !Procedures.named(name).takesInstruments())
                || (model.isFromPoisson() && !Procedures.named(name).takesPoisson()));
    return names;
  }

  /** Runs the tests in turn. It is an error if none of them can run. */
  public static List<Entry> run(
      Model model, Question question, List<Contender> tests, long seed, Work work) {
    TestResult[] results = new TestResult[tests.size()];
    String[] reasons = new String[tests.size()];
    List<String> names = new ArrayList<>();
    for (int t = 0; t < tests.size(); t++) {
      try {
        results[t] = tests.get(t).run(model, question, seed, work);
        names.add(tests.get(t).name(results[t].method()));
      } catch (IptException e) {
        reasons[t] = e.getMessage();
        names.add(tests.get(t).name(""));
      }
    }
    List<String> distinct = Contenders.distinct(names);
    TestResult first =
        Arrays.stream(results)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(() -> noneRan(distinct, List.of(reasons)));
    List<Entry> entries = new ArrayList<>();
    for (int t = 0; t < tests.size(); t++) {
      entries.add(
          results[t] == null
              ? new Entry(distinct.get(t), NotRun.INSTANCE, NotRun.INSTANCE.like(first), reasons[t])
              : new Entry(distinct.get(t), tests.get(t).procedure(), results[t], ""));
    }
    return entries;
  }

  /** Gives the one reason, or each test's where they differ. */
  public static IptException noneRan(List<String> names, List<String> reasons) {
    return new IptException(
        reasons.stream().distinct().count() == 1
            ? reasons.get(0)
            : IntStream.range(0, names.size())
                .mapToObj(t -> Text.quote(names.get(t)) + ": " + reasons.get(t))
                .collect(Collectors.joining(" ", "None of the tests can run. ", "")));
  }
}
