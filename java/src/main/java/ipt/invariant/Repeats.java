package ipt.invariant;

import ipt.group.RowGroup;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Runs a statistic on each repeat's group, and writes the result of their median. */
final class Repeats {
  /** Up to this many rows, repeats run side by side; above it their copies would fill the heap. */
  private static final int MOST_ROWS_SIDE_BY_SIDE = 200_000;

  private final GroupTest statistic;
  private final Groups groups;
  private final int count;
  private final Model model;
  private final Question question;
  private final BiFunction<Integer, Work, RowGroup> groupOfRepeat;
  private final Notes notes = new Notes();

  Repeats(
      GroupTest statistic,
      Groups groups,
      int count,
      Model model,
      Question question,
      BiFunction<Integer, Work, RowGroup> groupOfRepeat) {
    this.groupOfRepeat = groupOfRepeat;
    this.statistic = statistic;
    this.groups = groups;
    this.count = count;
    this.model = model;
    this.question = question;
    notes.addAll(groups.notes());
  }

  TestResult run(long seed, Work work) {
    RowGroup first = groups.first();
    noteRows(first);
    Fit fit = fit(first, work);
    List<Target> targets = question.targets(model, fit, notes);
    fit.requireResiduals();
    List<List<Target>> hypotheses = statistic.hypotheses(targets);
    List<GroupTest.Finding> firstFindings =
        statistic.compute(fit, first, groups.design(), hypotheses, work);
    if (question.wantsIntervals() && !statistic.studentized()) {
      recommendStudentizing(UnequalVariances.among(targets, fit, work));
    }
    boolean sideBySide = model.rows() <= MOST_ROWS_SIDE_BY_SIDE;
    work.begin("Repeating", count - 1);
    List<Map<List<Target>, GroupTest.Finding>> others =
        (sideBySide ? work : work.serial())
            .map(
                count - 1,
                i -> {
                  Work inner = sideBySide ? work.serial() : work.quiet();
                  var found = repeat(groupOfRepeat.apply(i + 1, inner), hypotheses, inner);
                  work.advance(1);
                  return found;
                });
    List<TermResult> rows = new ArrayList<>();
    Map<String, GroupTest.Obstacle> obstacles = new LinkedHashMap<>();
    for (int h = 0; h < hypotheses.size(); h++) {
      work.check();
      List<Target> tested = hypotheses.get(h);
      List<GroupTest.Finding> findings = new ArrayList<>(List.of(firstFindings.get(h)));
      others.stream()
          .map(found -> found.get(tested))
          .filter(Objects::nonNull)
          .forEach(findings::add);
      rows.add(row(tested, findings));
      List<GroupTest.Obstacle> met =
          findings.stream()
              .map(GroupTest.Finding::obstacle)
              .filter(obstacle -> obstacle != GroupTest.Obstacle.NONE)
              .toList();
      if (2 * met.size() > count) {
        obstacles.put(rows.get(h).term(), met.get(0));
      }
    }
    return new ResultNotes(statistic, groups, count, model, question, notes)
        .write(rows, obstacles, seed);
  }

  private Fit fit(RowGroup group, Work work) {
    return Fit.of(model, group.rows(), effect -> Symmetry.preserves(group, effect, work), work);
  }

  /** Tests the hypotheses that this group's rows identify. */
  private Map<List<Target>, GroupTest.Finding> repeat(
      RowGroup group, List<List<Target>> hypotheses, Work work) {
    Fit fit = fit(group, work);
    List<List<Target>> identified =
        hypotheses.stream()
            .filter(
                targets ->
                    fit.residualNorm() > 0
                        && targets.stream().allMatch(target -> fit.position(target.column()) >= 0))
            .toList();
    Map<List<Target>, GroupTest.Finding> found = new HashMap<>();
    if (!identified.isEmpty()) {
      List<GroupTest.Finding> findings =
          statistic.compute(fit, group, groups.design(), identified, work);
      IntStream.range(0, findings.size())
          .forEach(h -> found.put(identified.get(h), findings.get(h)));
    }
    return found;
  }

  private TermResult row(List<Target> tested, List<GroupTest.Finding> findings) {
    List<Profile> profiles =
        new ArrayList<>(findings.stream().map(GroupTest.Finding::profile).toList());
    profiles.addAll(Collections.nCopies(count - findings.size(), profiles.get(0).uninformative()));
    InvariantCurve curve = new InvariantCurve(profiles);
    TermResult row =
        statistic.joint()
            ? TermResult.joint(tested, curve, question)
            : TermResult.of(tested.get(0), curve, question)
                .withEstimate(median(findings, GroupTest.Finding::estimate));
    if (findings.size() < count) {
      notes.warn(
          Text.name(row.term())
              + " is not identified by the rows of "
              + Text.count(count - findings.size(), "repeat")
              + ", whose p-value counts as 1.");
    }
    return row.withStatistic(
        median(findings, finding -> finding.profile().statistic(row.nullValue())));
  }

  private static double median(
      List<GroupTest.Finding> findings, ToDoubleFunction<GroupTest.Finding> value) {
    return Vectors.median(findings.stream().mapToDouble(value).toArray());
  }

  private void noteRows(RowGroup group) {
    int kept = group.rows().length;
    if (kept < model.rows()) {
      String sentence =
          "The test kept "
              + Text.count(kept)
              + " of "
              + Text.count(model.rows(), "row")
              + (groups.given()
                  ? ", those that `generators` use"
                  : ", those that the permutations map onto observed rows")
              + ", and the estimates come from them.";
      if (2L * kept < model.rows()) {
        notes.warn(
            sentence
                + " That is less than half, so they may differ from the estimates on all rows.");
      } else {
        notes.add(sentence);
      }
    }
    if (2L * group.fixedRows() > kept) {
      notes.warn(
          "The permutations move only "
              + Text.count(kept - group.fixedRows())
              + " of the "
              + Text.count(kept, "row")
              + " kept, and the test's power comes from those alone.");
    }
    if (model.source().missingOutcomes() > 0) {
      notes.add(
          "The outcome alone is missing in "
              + Text.count(model.source().missingOutcomes(), "row")
              + ". The test is valid only if which outcomes are missing does not depend on their errors.");
    }
  }

  private void recommendStudentizing(List<String> terms) {
    if (!terms.isEmpty()) {
      notes.add(
          "The spread of the errors seems to depend on "
              + Text.names(terms)
              + ", which can make this test reject too often. Turning `studentize` on guards against that"
              + (statistic.joint() || statistic.method() == Method.EXACT
                  ? ", for single terms with method \"minorized\" or \"paired\"."
                  : "."));
    }
  }
}
