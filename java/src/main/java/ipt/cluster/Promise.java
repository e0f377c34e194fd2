package ipt.cluster;

import ipt.design.Design;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.Text;
import ipt.variance.Jackknife;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a row's p-value guarantees.
 *
 * @param isFiniteSample whether the level is proved, at twice α
 * @param condition the rest of the sentence, from its first comma or space on
 */
record Promise(boolean isFiniteSample, String condition) {
  private static final String PROVED =
      "Finite-sample at twice the level (2 x alpha; in simulations the size is close to alpha)";
  private static final String ASYMPTOTIC = "Asymptotic";

  static Promise of(Randomizations randomizations, Choice choice) {
    Grouping grouping = randomizations.grouping();
    Model model = randomizations.frame().model();
    Method method = choice.method();
    if (method == Method.JACKKNIFE) {
      String sentence = Jackknife.guarantee(grouping.named());
      return new Promise(false, sentence.substring(ASYMPTOTIC.length(), sentence.length() - 1));
    }
    List<FixedEffect> notRefitted =
        method.flipsSigns() ? randomizations.effects().notRefitted() : List.of();
    String because =
        model.isFromPoisson()
            ? ", since it tests the Poisson model's linear approximation"
            : notRefitted.isEmpty()
                ? ""
                : ", since the effects of "
                    + Text.names(notRefitted.stream().map(FixedEffect::name).toList())
                    + " are too many to refit in each half";
    String symmetric =
        method.flipsSigns()
            ? "the " + grouping.describeUnits() + " have independent, symmetric errors"
            : "";
    String exchangeable = method.permutes() ? exchangeable(randomizations, choice) : "";
    return new Promise(
        because.isEmpty(),
        because + ", if " + symmetric + (method == Method.BOTH ? ", or if " : "") + exchangeable);
  }

  private static String exchangeable(Randomizations randomizations, Choice choice) {
    RowMatching matching = randomizations.permutations().matching();
    Design design = matching.design();
    String ids = Text.names(design.idNames());
    return (randomizations.frame().model().hasUserWeights() ? "the unweighted" : "the")
        + " errors keep their joint distribution when "
        + (design.isDyadic()
            ? "the nodes of " + ids
            : randomizations.grouping().hasDesign() ? "the clusters of " + ids : "the rows")
        + " are permuted"
        + randomizations.strata().describe(choice.merges())
        + (design.time().isEmpty() ? "" : ", with " + Text.names(design.timeNames()) + " in place")
        + (matching.matchesAtRandom() ? ", their rows matched at random" : "");
  }

  /** Writes one sentence for all rows, the weakest guarantee first. */
  static String sentence(List<Finding> findings) {
    Map<Promise, List<String>> terms =
        findings.stream()
            .sorted(
                (a, b) ->
                    Boolean.compare(a.guarantee().isFiniteSample, b.guarantee().isFiniteSample))
            .collect(
                Collectors.groupingBy(
                    Finding::guarantee,
                    LinkedHashMap::new,
                    Collectors.mapping(finding -> finding.row().term(), Collectors.toList())));
    StringBuilder sentence = new StringBuilder();
    String last = "";
    for (Map.Entry<Promise, List<String>> entry : terms.entrySet()) {
      String holds = entry.getKey().isFiniteSample ? PROVED : ASYMPTOTIC;
      sentence
          .append(
              last.isEmpty()
                  ? holds
                  : holds.equals(last) ? "; the same" : "; f" + holds.substring(1))
          .append(terms.size() == 1 ? "" : " for " + Text.names(entry.getValue()))
          .append(entry.getKey().condition);
      last = holds;
    }
    return sentence + ".";
  }
}
