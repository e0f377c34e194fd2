package ipt.inference;

import ipt.numeric.Matrices;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a test found. A test fills it in and returns it; what is not set is missing. */
public final class TestResult {
  private final String title;
  private final String method;
  private final Question question;
  private List<TermResult> rows;
  private final Notes notes;
  private final Map<String, String> details = new LinkedHashMap<>();
  private final Bundle glanceExtras = new Bundle();
  private final Bundle attachments = new Bundle();
  private String formula = "";
  private String design = "";
  private String guarantee = "";
  private long nobs;
  private long nobsUsed;
  private double draws = Double.NaN;
  private double minPValue = Double.NaN;
  private double seed = Double.NaN;

  /**
   * Starts a result.
   *
   * @param title the heading of the print, such as "Invariant permutation test (minorized)"
   * @param method the short name in the tables, such as "invariant (minorized)"
   */
  public TestResult(
      String title, String method, Question question, List<TermResult> rows, Notes notes) {
    this.title = title;
    this.method = method;
    this.question = question;
    this.rows = rows;
    this.notes = notes;
  }

  /** Takes the formula, the design and the row counts from a model. */
  public TestResult on(Model model) {
    long separated = model.isFromPoisson() ? model.poisson().separatedRows() : 0;
    return on(model.formula(), model.design().describe(), model.observations() + separated)
        .withRowsUsed(model.observations());
  }

  public TestResult on(String formulaText, String designText, int completeRows) {
    return on(formulaText, designText, (long) completeRows);
  }

  public TestResult on(String formulaText, String designText, long completeRows) {
    formula = formulaText;
    design = designText;
    nobs = completeRows;
    nobsUsed = completeRows;
    return this;
  }

  public TestResult withRowsUsed(int count) {
    return withRowsUsed((long) count);
  }

  public TestResult withRowsUsed(long count) {
    nobsUsed = count;
    return this;
  }

  public TestResult withDraws(long count, double smallestPValue) {
    draws = (double) count;
    minPValue = smallestPValue;
    return this;
  }

  public TestResult withSeed(long value) {
    seed = (double) value;
    return this;
  }

  /** Sets the one sentence that says what holds, and then under which assumption. */
  public TestResult withGuarantee(String sentence) {
    guarantee = sentence;
    return this;
  }

  /** Adds a line to the head of the print, such as "Bandwidth: 7". */
  public TestResult withDetail(String label, String text) {
    details.put(label, text);
    return this;
  }

  /** Adds a column to {@code glance}, under its R name. */
  public TestResult withGlance(String column, double value) {
    glanceExtras.put(column, value);
    return this;
  }

  /** Replaces the rows. */
  public TestResult withRows(List<TermResult> others) {
    rows = List.copyOf(others);
    return this;
  }

  /** Adds notes and warnings after those that the result has. */
  public TestResult withNotes(Notes more) {
    notes.addAll(more);
    return this;
  }

  public TestResult withWarning(String sentence) {
    notes.warn(sentence);
    return this;
  }

  /** Attaches further arrays for the front end, each under its name in the bundle. */
  public TestResult withAttachments(Bundle arrays) {
    attachments.putAll(arrays);
    return this;
  }

  /** Attaches the covariance matrix of the named coefficients. */
  public TestResult withVcov(List<String> names, double[][] matrix) {
    attachments
        .child("vcov")
        .put("names", names.toArray(String[]::new))
        .put("values", Matrices.flatten(matrix));
    return this;
  }

  /** Tells whether even the smallest possible p-value is above α. */
  public boolean isLevelOutOfReach() {
    return !Double.isNaN(minPValue) && !question.level().rejects(minPValue);
  }

  /** Warns if no p-value can reach the level, in a sentence that the given text ends. */
  public TestResult explainLevel(String ending) {
    return isLevelOutOfReach() ? withWarning(outOfReach(ending)) : this;
  }

  /**
   * Adds the warning of {@link #explainLevel} to this very result, and tells whether it did. It
   * serves programs written for the first release.
   */
  public boolean warnIfLevelIsOutOfReach(String ending) {
    if (isLevelOutOfReach()) {
      notes.warn(outOfReach(ending));
    }
    return isLevelOutOfReach();
  }

  private String outOfReach(String ending) {
    return "The smallest possible p-value is "
        + Text.number(minPValue)
        + ", so the test cannot reject at the "
        + Text.percent(question.level().alpha())
        + " level"
        + ending;
  }

  /**
   * Adds the column {@code conf.set} to a test with instruments, and warns of each set that is not
   * one bounded interval. It takes the place of {@link #explainUnbounded}.
   */
  public TestResult explainSets(String howToReachLevel) {
    TestResult result =
        withRows(rows.stream().map(row -> row.with("conf.set", row.set().text())).toList());
    return isLevelOutOfReach()
        ? result.explainLevel(" and the interval is the whole line. " + howToReachLevel)
        : result.withNotes(SetNotes.of(rows, question.alternative()));
  }

  /** Warns of each interval that is unbounded, with the advice if the level is out of reach. */
  public TestResult explainUnbounded(String howToReachLevel, String otherReason) {
    if (isLevelOutOfReach()) {
      return explainLevel(" and the interval is the whole line. " + howToReachLevel);
    }
    List<String> unbounded =
        rows.stream()
            .filter(row -> row.interval().isUnbounded(question.alternative()))
            .map(TermResult::term)
            .toList();
    return unbounded.isEmpty()
        ? this
        : withWarning(
            "The interval is unbounded for " + Text.names(unbounded) + ": " + otherReason);
  }

  public String title() {
    return title;
  }

  public String method() {
    return method;
  }

  public Question question() {
    return question;
  }

  public List<TermResult> rows() {
    return rows;
  }

  public Notes notes() {
    return notes;
  }

  public Map<String, String> details() {
    return details;
  }

  public Bundle glanceExtras() {
    return glanceExtras;
  }

  /** Returns the further arrays that the result carries to the front end, for a test to add to. */
  public Bundle attachments() {
    return attachments;
  }

  public String formula() {
    return formula;
  }

  public String design() {
    return design;
  }

  public String guarantee() {
    return guarantee;
  }

  /** Counts the complete rows, which in a database may be more than an int holds. */
  public long rowCount() {
    return nobs;
  }

  public long usedRowCount() {
    return nobsUsed;
  }

  /** Returns {@link #rowCount}, and fails if that is too large. */
  public int nobs() {
    return Math.toIntExact(nobs);
  }

  public int nobsUsed() {
    return Math.toIntExact(nobsUsed);
  }

  public double draws() {
    return draws;
  }

  public double minPValue() {
    return minPValue;
  }

  public double seed() {
    return seed;
  }
}
