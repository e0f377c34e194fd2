package ipt.cluster;

import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Notes;
import java.util.List;
import java.util.stream.Stream;

/** The rows of one or more cluster tests on the same data, before their notes are written. */
public final class Findings {
  private final List<Finding> findings;
  private final Grouping grouping;
  private final Notes notes;
  private final long seed;

  Findings(List<Finding> findings, Grouping grouping, Notes notes, long seed) {
    this.findings = findings;
    this.grouping = grouping;
    this.notes = notes;
    this.seed = seed;
  }

  /** Appends the rows of another test of the same design. */
  public Findings and(Findings other) {
    Notes all = new Notes();
    all.addAll(notes);
    all.addAll(other.notes);
    return new Findings(
        Stream.concat(findings.stream(), other.findings.stream()).toList(), grouping, all, seed);
  }

  /** Builds a result whose rows each have one interval. */
  public TestResult result(String title, String method, Model model, Question question) {
    return result(title, method, model, question, true);
  }

  TestResult result(String title, String method, Model model, Question question, boolean hulls) {
    List<TermResult> rows = findings.stream().map(Finding::row).toList();
    TestResult result =
        new TestResult(
                title, method, question, rows, Remarks.of(findings, grouping, question, hulls))
            .withNotes(notes)
            .on(model)
            .withSeed(seed)
            .withGuarantee(Promise.sentence(findings));
    List<Finding> drawn = findings.stream().filter(finding -> finding.limit() != null).toList();
    return drawn.isEmpty()
        ? result
        : result.withDraws(
            drawn.stream().mapToInt(Finding::draws).max().orElseThrow(),
            drawn.stream().mapToDouble(finding -> finding.limit().floor()).min().orElseThrow());
  }
}
