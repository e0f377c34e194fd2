package ipt.invariant;

import ipt.design.Design;
import ipt.group.DataPermutations;
import ipt.group.GroupSearch;
import ipt.group.RowGroup;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.List;
import java.util.Map;

/**
 * Puts the rows of a test into a result, with what explains them.
 *
 * @param statistic what was computed
 * @param groups the groups
 * @param repeats how many groups were drawn
 * @param model the model
 * @param question the question
 * @param notes the notes so far
 */
record ResultNotes(
    GroupTest statistic, Groups groups, int repeats, Model model, Question question, Notes notes) {
  TestResult write(List<TermResult> rows, Map<String, GroupTest.Obstacle> obstacles, long seed) {
    RowGroup group = groups.first();
    String form =
        Text.option(statistic.method()) + (statistic.studentized() ? ", studentized" : "");
    warnOfProjection(termsWith(GroupTest.Obstacle.PROJECTED_OUT, obstacles));
    warnOfUnmoved(termsWith(GroupTest.Obstacle.UNMOVED, obstacles));
    warnOfEmptyIntervals(rows);
    TestResult result =
        new TestResult(
                "Invariant permutation test (" + form + ")",
                "invariant (" + form + ")",
                question,
                rows,
                notes)
            .on(model.withDesign(groups.design()))
            .withRowsUsed(group.rows().length)
            .withDraws(group.order() - 1, 1.0 / group.order())
            .withSeed(seed)
            .withDetail("Group", describe(group))
            .withGuarantee(Guarantee.of(statistic.method(), repeats, groups, model));
    if (!question.level().rejects(1.0 / group.order())
        || rows.stream()
            .anyMatch(
                row ->
                    !obstacles.containsKey(row.term())
                        && row.interval().isUnbounded(Alternative.TWO_SIDED))) {
      result =
          result.explainUnbounded(
              howToReachLevel(),
              "too many of the permutations leave the term nearly as it was, so that no distant value can be rejected. "
                  + "This is usual when few clusters carry its variation.");
    }
    return question.wantsIntervals() ? result.withAttachments(attachments(group)) : result;
  }

  private String describe(RowGroup group) {
    int fixed = group.fixedRows();
    return Text.count(group.order(), "permutation")
        + (fixed > 0 ? " that move " + Text.count(group.rows().length - fixed, "row") : "")
        + (repeats > 1 ? ", median of " + Text.count(repeats) + " repeats" : "")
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

  private void warnOfUnmoved(List<String> terms) {
    if (!terms.isEmpty()) {
      notes.warn(
          "The test has no power for "
              + Text.names(terms)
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
            + Text.names(terms)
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
    if (question.wantsIntervals() && !statistic.joint() && !empty.isEmpty()) {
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
