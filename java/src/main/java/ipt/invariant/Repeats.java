package ipt.invariant;

import ipt.group.RowGroup;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.invariant.GroupTest.Finding;
import ipt.invariant.GroupTest.Obstacle;
import ipt.numeric.Vectors;
import ipt.regression.ColumnRoles;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Runs a statistic on each repeat's group, and takes their median.
 *
 * @param statistic what to compute
 * @param groups the groups
 * @param model the model
 * @param roles its reduced form, or null where it has no instruments
 * @param question the question
 * @param notes those that hold for any outcome
 */
record Repeats(
    GroupTest statistic,
    Groups groups,
    Model model,
    ColumnRoles roles,
    Question question,
    Notes notes) {
  /** Up to this many rows, repeats run side by side; above it their copies would fill the heap. */
  private static final int MOST_ROWS_SIDE_BY_SIDE = 200_000;

  Repeats withGroupsDrawn(Work work) {
    return new Repeats(statistic, groups.allDrawn(work), model, roles, question, notes);
  }

  TestResult run(double[] outcome, Work work) {
    Model sample = model.withOutcome(outcome);
    ResultNotes writer = new ResultNotes(statistic, groups, sample, question, new Notes());
    writer.notes().addAll(notes);
    writer.noteRows();
    Map<List<Target>, List<Finding>> findings = new LinkedHashMap<>();
    first(sample, writer, work)
        .forEach((tested, found) -> findings.put(tested, new ArrayList<>(List.of(found))));
    List<List<Target>> hypotheses = List.copyOf(findings.keySet());
    for (var repeat : others(sample, hypotheses, work)) {
      repeat.forEach((tested, found) -> findings.get(tested).add(found));
    }
    boolean refits = question.wantsIntervals() && groups.first().rows().length < model.rows();
    Fit allRows = refits ? Fit.of(sample, groups.rowOrder(), effect -> true, work) : null;
    List<TermResult> rows =
        (question.wantsIntervals() ? work : work.serial())
            .map(
                hypotheses.size(),
                h -> row(hypotheses.get(h), findings.get(hypotheses.get(h)), allRows));
    Map<String, Obstacle> obstacles = new LinkedHashMap<>();
    for (int h = 0; h < rows.size(); h++) {
      List<Finding> found = findings.get(hypotheses.get(h));
      writer.noteUnidentified(rows.get(h).term(), groups.count() - found.size());
      List<Obstacle> met =
          found.stream().map(Finding::obstacle).filter(one -> one != Obstacle.NONE).toList();
      if (2 * met.size() > groups.count()) {
        obstacles.put(rows.get(h).term(), met.get(0));
      }
    }
    return writer.write(rows, obstacles, work);
  }

  /** Tests the first group, whose rows decide which terms have a result. */
  private Map<List<Target>, Finding> first(Model sample, ResultNotes writer, Work work) {
    GroupFit fit = GroupFit.of(sample, roles, groups.first(), work);
    List<Target> targets = question.targets(sample, fit.estimates(), writer.notes());
    fit.estimates().requireResiduals();
    if (roles != null) {
      writer.noteLostInstruments(roles, fit.tested());
    }
    if (question.wantsIntervals() && !statistic.studentized()) {
      writer.recommendStudentizing(UnequalVariances.among(targets, fit.estimates(), work));
    }
    return statistic.compute(
        fit, groups.first(), groups.design(), statistic.hypotheses(targets), work);
  }

  /** Tests, with each further group, the hypotheses that its rows identify. */
  private List<Map<List<Target>, Finding>> others(
      Model sample, List<List<Target>> hypotheses, Work work) {
    boolean sideBySide = model.rows() <= MOST_ROWS_SIDE_BY_SIDE;
    work.begin("Repeating", groups.count() - 1);
    return (sideBySide ? work : work.serial())
        .map(
            groups.count() - 1,
            i -> {
              Work inner = sideBySide ? work.serial() : work.quiet();
              RowGroup group = groups.ofRepeat(i + 1, inner);
              GroupFit fit = GroupFit.of(sample, roles, group, inner);
              var identified = hypotheses.stream().filter(fit::identifies).toList();
              var found = statistic.compute(fit, group, groups.design(), identified, inner);
              work.advance(1);
              return found;
            });
  }

  /** The fit on all rows is null where the first group keeps them all. */
  private TermResult row(List<Target> tested, List<Finding> findings, Fit allRows) {
    List<Profile> profiles = new ArrayList<>(findings.stream().map(Finding::profile).toList());
    profiles.addAll(
        Collections.nCopies(groups.count() - findings.size(), profiles.get(0).uninformative()));
    InvariantCurve curve = new InvariantCurve(profiles);
    double[] nulls = tested.stream().mapToDouble(Target::nullValue).toArray();
    double observed = median(findings, finding -> finding.profile().statistic(nulls));
    if (statistic.joint() && roles == null) {
      return TermResult.joint(tested, curve, question)
          .withStatistic(observed)
          .with("estimate.all", Double.NaN);
    }
    int column = tested.get(0).column();
    double ordinary =
        allRows == null
            ? findings.get(0).leastSquares()
            : allRows.position(column) < 0 ? Double.NaN : allRows.coefficient(column);
    return TermResult.of(tested.get(0), curve, question)
        .withEstimate(median(findings, Finding::estimate))
        .withStatistic(observed)
        .with("estimate.all", ordinary);
  }

  private static double median(List<Finding> findings, ToDoubleFunction<Finding> value) {
    return Vectors.median(findings.stream().mapToDouble(value).toArray());
  }
}
