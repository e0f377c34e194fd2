package ipt.cluster;

import ipt.inference.Level;
import ipt.inference.Question;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The notes on a result's rows. Rows that get the same remark share one sentence. */
final class Remarks {
  private static final int ENOUGH_CARRIERS = 6;

  /** A sentence, with the place of the terms' names between its two parts. */
  private record Remark(String before, String after, boolean isWarning) {}

  private final Map<Remark, List<String>> terms = new LinkedHashMap<>();
  private final Grouping grouping;
  private final Question question;

  private Remarks(Grouping grouping, Question question) {
    this.grouping = grouping;
    this.question = question;
  }

  static Notes of(List<Finding> findings, Grouping grouping, Question question, boolean hulls) {
    Remarks remarks = new Remarks(grouping, question);
    findings.forEach(remarks::choice);
    findings.forEach(remarks::assumptions);
    findings.forEach(finding -> remarks.reach(finding, hulls));
    Notes notes = new Notes();
    remarks.terms.forEach(
        (remark, names) -> {
          String sentence = remark.before + Text.names(names) + remark.after;
          if (remark.isWarning) {
            notes.warn(sentence);
          } else {
            notes.add(sentence);
          }
        });
    return notes;
  }

  private void add(Finding finding, String before, String after, boolean isWarning) {
    terms
        .computeIfAbsent(new Remark(before, after, isWarning), unused -> new ArrayList<>())
        .add(finding.row().term());
  }

  private void choice(Finding finding) {
    Choice choice = finding.choice();
    String permutations = "permutations of the " + grouping.noun() + "s";
    String signs =
        choice.method().flipsSigns() ? "sign flips of the " + grouping.describeUnits() : "";
    String what =
        switch (choice.method()) {
          case SIGN -> signs;
          case PERMUTE -> permutations;
          case BOTH -> "the larger p-value of " + signs + " and of " + permutations;
          default -> "the jackknife";
        };
    if (choice.reason() != Reason.ASKED) {
      boolean wantedRows = choice.reason().wantedRows();
      add(
          finding,
          "For ",
          " the test chose "
              + what
              + ", because "
              + choice.reason().words(grouping.noun())
              + (wantedRows
                  ? ". The effective number of clusters is "
                      + Text.number(choice.carriers().effective(), 2)
                      + ", and with few the test can reject too often."
                  : "."),
          wantedRows);
    }
    if (choice.method().flipsSigns() && grouping.hasGroupedUnits()) {
      add(
          finding,
          "The sign flips for ",
          " keep each level of "
              + Text.name(grouping.units().name())
              + " whole, since a level holds few "
              + grouping.noun()
              + "s.",
          false);
    }
  }

  private void assumptions(Finding finding) {
    Method method = finding.choice().method();
    Carriers carriers = finding.choice().carriers();
    String noun = grouping.noun();
    if (method == Method.PERMUTE && carriers.clusters().getAsLong() < ENOUGH_CARRIERS) {
      add(
          finding,
          "Fewer than six " + noun + "s carry ",
          ", so the test takes their errors to be like those of the other "
              + noun
              + "s. If they are noisier, it rejects too often.",
          true);
    }
    if (!method.permutes() && grouping.allowsSigns() && carriers.commonToPeriods() > 0.5) {
      List<String> time = grouping.named().timeNames();
      add(
          finding,
          "Most of the information on ",
          " is common to the periods of "
              + Text.names(time)
              + ", and the test takes the clusters to be independent. A shock that all of them"
              + " share makes it reject far too often. Add fixed effects for "
              + Text.names(time)
              + ", or name it as a second cluster column instead of as `time`.",
          true);
    }
  }

  private void reach(Finding finding, boolean hulls) {
    Verdicts.Tally limit = finding.limit();
    Level level = question.level();
    if (limit == null) {
      return;
    }
    if (!level.rejects(limit.floor())) {
      add(
          finding,
          "The test of ",
          " cannot reject at the "
              + Text.percent(level.alpha())
              + " level"
              + (Double.isNaN(finding.row().interval().low())
                  ? ""
                  : ", and the interval is the whole line")
              + ": "
              + whyOutOfReach(limit),
          true);
    } else if (hulls && finding.row().interval().isUnbounded(question.alternative())) {
      add(
          finding,
          "The interval is unbounded for ",
          ": so few "
              + grouping.noun()
              + "s carry the regressor that too many draws look as extreme as the data, however far"
              + " the null lies.",
          true);
    }
    double gap = Math.abs(finding.row().pValue() - level.alpha());
    if (gap < 2 * finding.error()) {
      add(
          finding,
          "The p-value of ",
          " is within two Monte Carlo errors of "
              + Text.number(level.alpha())
              + ", so another seed could change the verdict. About "
              + Text.count(drawsToSettle(finding, gap))
              + " `draws` would settle it, unless the exact p-value is nearer still.",
          true);
    }
  }

  private String whyOutOfReach(Verdicts.Tally limit) {
    int total = limit.draws().total();
    String noun = grouping.noun();
    if (!limit.draws().isEnumerated() && !question.level().rejects(1.0 / total)) {
      return "there are too few draws. Raise `draws` to at least "
          + Text.count(question.level().leastTotal() - 1)
          + ".";
    }
    if (limit.floor() == 1) {
      return "no draw can see the term, since each one leaves its regressor as it was or cannot"
          + " estimate it. It needs a regressor that varies across several "
          + noun
          + "s; an intercept or a series that all of them share does not, under permutations.";
    }
    return "the smallest possible p-value is "
        + Text.number(limit.floor(), 2)
        + (limit.draws().isEnumerated()
            ? ", among the " + Text.count(total, "assignment") + " that the design allows"
            : "")
        + ". Too few "
        + noun
        + "s carry the regressor, or can be compared with those that do.";
  }

  /** Puts α three errors from the p-value, and rounds up to one digit. */
  private static long drawsToSettle(Finding finding, double gap) {
    double errors = Math.max(gap / finding.error(), 0.3);
    double needed = finding.draws() * 9 / (errors * errors);
    double unit = Math.pow(10, Math.floor(Math.log10(needed)));
    return (long) Math.min(Limits.DRAWS, Math.ceil(needed / unit) * unit);
  }
}
