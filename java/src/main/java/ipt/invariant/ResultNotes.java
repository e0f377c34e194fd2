package ipt.invariant;

import ipt.design.Design;
import ipt.group.DataPermutations;
import ipt.group.GroupSearch;
import ipt.group.RowGroup;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.ColumnRoles;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.FirstStageF;
import java.util.List;
import java.util.Map;

/**
 * Puts the rows of a test into a result, with what explains them.
 *
 * @param statistic what was computed
 * @param groups the groups
 * @param model the model
 * @param question the question
 * @param notes the notes so far
 */
record ResultNotes(
    GroupTest statistic, Groups groups, Model model, Question question, Notes notes) {
  TestResult write(List<TermResult> rows, Map<String, GroupTest.Obstacle> obstacles, Work work) {
    RowGroup group = groups.first();
    String form =
        Text.option(statistic.method()) + (statistic.studentized() ? ", studentized" : "");
    warnOfProjection(termsWith(GroupTest.Obstacle.PROJECTED_OUT, obstacles));
    warnOfUnmoved(termsWith(GroupTest.Obstacle.UNMOVED, obstacles));
    warnOfEmptyIntervals(rows);
    TestResult result =
        new TestResult(
                "Invariant permutation test ("
                    + form
                    + (model.hasInstruments() ? ", Anderson-Rubin)" : ")"),
                "invariant (" + form + ")",
                question,
                rows,
                notes)
            .on(model.withDesign(groups.design()))
            .withRowsUsed(group.rows().length)
            .withDraws(group.order() - 1, 1.0 / group.order())
            .withSeed(groups.seed())
            .withDetail("Group", describe(group))
            .withGuarantee(Guarantee.of(statistic.method(), groups, model));
    String advice = result.isLevelOutOfReach() ? howToReachLevel() : "";
    if (model.hasInstruments()) {
      if (question.wantsIntervals()) {
        result = FirstStageF.show(result, FirstStageF.of(model, work));
      }
      result = result.explainSets(advice);
    } else if (result.isLevelOutOfReach()
        || rows.stream()
            .anyMatch(
                row ->
                    !obstacles.containsKey(row.term())
                        && row.interval().isUnbounded(Alternative.TWO_SIDED))) {
      result =
          result.explainUnbounded(
              advice,
              "too many of the permutations leave the term nearly as it was, so that no distant value can be rejected. "
                  + "This is usual when few clusters carry its variation.");
    }
    return question.wantsIntervals() ? result.withAttachments(attachments(group)) : result;
  }

  void noteRows() {
    RowGroup group = groups.first();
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

  void recommendStudentizing(List<String> terms) {
    if (!terms.isEmpty()) {
      notes.add(
          "The spread of the errors seems to depend on "
              + Text.names(terms)
              + ", which can make this test reject too often. Turning `studentize` on guards against that"
              + (statistic.joint() || statistic.method() == Method.EXACT
                  ? ", for single "
                      + (model.hasInstruments() ? "instruments" : "terms")
                      + " with method \"minorized\" or \"paired\"."
                  : "."));
    }
  }

  void noteUnidentified(String term, int repeats) {
    if (repeats > 0) {
      notes.warn(
          Text.name(term)
              + " is not identified by the rows of "
              + Text.count(repeats, "repeat")
              + ", whose p-value counts as 1.");
    }
  }

  void noteLostInstruments(ColumnRoles roles, Fit reduced) {
    for (int column : roles.tested()) {
      if (reduced.position(column) < 0) {
        notes.warn(
            "The instrument " + reduced.whyDropped(roles.model(), column) + ", and was dropped.");
      }
    }
  }

  private String describe(RowGroup group) {
    int fixed = group.fixedRows();
    return Text.count(group.order(), "permutation")
        + (fixed > 0 ? " that move " + Text.count(group.rows().length - fixed, "row") : "")
        + (groups.count() > 1 ? ", median of " + Text.count(groups.count()) + " repeats" : "")
        + "; smallest p-value "
        + Text.number(1.0 / group.order(), 3);
  }

  private String howToReachLevel() {
    long needed = question.level().leastTotal();
    if (needed > Limits.GROUP_ORDER) {
      return "No group may have more than "
          + Text.count(Limits.GROUP_ORDER)
          + " permutations: lower `conf_level`.";
    }
    return "A group of "
        + Text.count(needed)
        + " would be enough (permutations = "
        + (needed - 1)
        + " or more), which one column reaches with "
        + Text.count(GroupSearch.fewestClusters((int) needed, statistic.method() == Method.EXACT))
        + " clusters that are observed in the same cells.";
  }

  private static List<String> termsWith(
      GroupTest.Obstacle obstacle, Map<String, GroupTest.Obstacle> obstacles) {
    return obstacles.keySet().stream().filter(term -> obstacles.get(term) == obstacle).toList();
  }

  /** With instruments, it is they that the permutations and projections act on. */
  private String blamed(List<String> terms) {
    return Text.names(
        model.hasInstruments() ? Regressor.names(model.instruments().excluded()) : terms);
  }

  private void warnOfUnmoved(List<String> terms) {
    if (!terms.isEmpty()) {
      notes.warn(
          "The test has no power for "
              + blamed(terms)
              + ", and no distant value can be rejected: the permutations only swap rows on which it is equal. "
              + "For a term that varies by cluster alone, permute those clusters: name only their column in the design. "
              + "For an intercept or a term that varies by period alone, use robust_test.");
    }
  }

  private void warnOfProjection(List<String> terms) {
    if (terms.isEmpty()) {
      return;
    }
    notes.warn(
        "The test has no power for "
            + blamed(terms)
            + ", so the p-value is 1 and the interval is the whole line: "
            + (statistic.method() == Method.EXACT
                ? "the permuted copies of the other regressors together span it, as they do a cluster-level term beside cluster-level controls. "
                    + "The estimate is that of least squares. Use method = \"minorized\" or \"paired\", or fewer `permutations`."
                : "the other regressors and a permuted copy of them span it. "
                    + "That happens with few clusters, or with dummies that a permutation turns into one another. Put such dummies after the bar, or use fewer controls."));
  }

  private void warnOfEmptyIntervals(List<TermResult> rows) {
    List<String> empty =
        rows.stream()
            .filter(row -> Double.isNaN(row.interval().low()))
            .map(TermResult::term)
            .toList();
    if (question.wantsIntervals()
        && !statistic.joint()
        && !model.hasInstruments()
        && !empty.isEmpty()) {
      notes.warn(
          "Every value of "
              + Text.names(empty)
              + " is rejected at this level, so there is no interval. Raise `conf_level`.");
    }
  }

  private Bundle attachments(RowGroup group) {
    Bundle attachments = new Bundle();
    Bundle generators = attachments.child("generators");
    for (int[] generator : DataPermutations.write(group, model.source())) {
      generators.putInts(Integer.toString(generators.names().size()), generator);
    }
    if (groups.design().kind() != Design.Kind.NONE) {
      attachments.put("cells", CellPicture.of(groups.design(), group.rows()));
    }
    return attachments;
  }
}
