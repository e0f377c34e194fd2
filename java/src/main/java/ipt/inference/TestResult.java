package ipt.inference;

import ipt.numeric.Matrices;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.CheckReturnValue;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a test found; what is not set is missing. Each {@code with}, {@code on} and {@code explain}
 * returns a copy, and the notes and bundles that it hands out are copies too.
 */
@CheckReturnValue
public final class TestResult {
  private final String title;
  private final String method;
  private final Question question;
  private List<TermResult> rows;
  private final Notes notes = new Notes();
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
    this.rows = List.copyOf(rows);
    this.notes.addAll(notes);
  }

  private TestResult copy(Consumer<TestResult> change) {
    TestResult copy = new TestResult(title, method, question, rows, notes);
    copy.details.putAll(details);
    copy.glanceExtras.putAll(glanceExtras);
    copy.attachments.putAll(attachments);
    copy.formula = formula;
    copy.design = design;
    copy.guarantee = guarantee;
    copy.nobs = nobs;
    copy.nobsUsed = nobsUsed;
    copy.draws = draws;
    copy.minPValue = minPValue;
    copy.seed = seed;
    change.accept(copy);
    return copy;
  }

  /** Takes the formula, the design and the row counts from a model. Separated rows are not used. */
  public TestResult on(Model model) {
    long separated = model.isFromPoisson() ? model.poisson().separatedRows() : 0;
    return on(model.formula(), model.design().describe(), model.observations() + separated)
        .withRowsUsed(model.observations());
  }

  public TestResult on(String formulaText, String designText, int completeRows) {
    return on(formulaText, designText, (long) completeRows);
  }

  public TestResult on(String formulaText, String designText, long completeRows) {
    return copy(
        result -> {
          result.formula = formulaText;
          result.design = designText;
          result.nobs = completeRows;
          result.nobsUsed = completeRows;
        });
  }

  public TestResult withRowsUsed(int count) {
    return withRowsUsed((long) count);
  }

  public TestResult withRowsUsed(long count) {
    return copy(result -> result.nobsUsed = count);
  }

  public TestResult withDraws(long count, double smallestPValue) {
    return copy(
        result -> {
          result.draws = (double) count;
          result.minPValue = smallestPValue;
        });
  }

  public TestResult withSeed(long value) {
    return copy(result -> result.seed = (double) value);
  }

  /** Sets the one sentence that says what holds, and then under which assumption. */
  public TestResult withGuarantee(String sentence) {
    return copy(result -> result.guarantee = sentence);
  }

  /** Adds a line to the head of the print, such as "Bandwidth: 7". */
  public TestResult withDetail(String label, String text) {
    return copy(result -> result.details.put(label, text));
  }

  /** Adds a column to {@code glance}, under its R name. */
  public TestResult withGlance(String column, double value) {
    return copy(result -> result.glanceExtras.put(column, value));
  }

  /** Replaces the rows. */
  public TestResult withRows(List<TermResult> others) {
    return copy(result -> result.rows = List.copyOf(others));
  }

  /** Adds notes and warnings after those that the result has. */
  public TestResult withNotes(Notes more) {
    return copy(result -> result.notes.addAll(more));
  }

  public TestResult withWarning(String sentence) {
    return copy(result -> result.notes.warn(sentence));
  }

  /** Attaches further arrays for the front end, each under its name in the bundle. */
  public TestResult withAttachments(Bundle arrays) {
    return copy(result -> result.attachments.putAll(arrays.copy()));
  }

  /** Attaches the covariance matrix of the named coefficients. */
  public TestResult withVcov(List<String> names, double[][] matrix) {
    Bundle vcov =
        new Bundle()
            .put("names", names.toArray(String[]::new))
            .put("values", Matrices.flatten(matrix));
    return withAttachments(new Bundle().put("vcov", vcov));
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
   * Adds the warning of {@link #explainLevel} to this very result, and tells whether it did. It is
   * the one method that changes a result, and stays only for programs written for the first
   * release.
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
    Notes copy = new Notes();
    copy.addAll(notes);
    return copy;
  }

  public Map<String, String> details() {
    return Collections.unmodifiableMap(details);
  }

  public Bundle glanceExtras() {
    return glanceExtras.copy();
  }

  /** Returns the further arrays that the result carries to the front end. */
  public Bundle attachments() {
    return attachments.copy();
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
