package ipt.inference;

import ipt.runtime.CheckReturnValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * One row of a result: a coefficient, a contrast or a joint test. What is not set is missing. It
 * never changes: each {@code with} returns a copy.
 */
@CheckReturnValue
public final class TermResult {
  private final String term;
  private final double[] nullValue;
  private final PValueCurve curve;
  private final double pValue;
  private final ConfidenceSet set;
  private final Map<String, Object> extras = new LinkedHashMap<>();
  private double estimate = Double.NaN;
  private double stdError = Double.NaN;
  private double statistic = Double.NaN;
  private String method;

  /** Reads the p-value and the interval off the curve. */
  public TermResult(String term, double[] nullValue, PValueCurve curve, Question question) {
    this.term = term;
    this.nullValue = nullValue.clone();
    this.curve = curve;
    pValue = curve.pValue(nullValue);
    set = question.wantsIntervals() ? curve.set(question.level()) : ConfidenceSet.MISSING;
  }

  private TermResult(TermResult other) {
    term = other.term;
    nullValue = other.nullValue;
    curve = other.curve;
    pValue = other.pValue;
    set = other.set;
    extras.putAll(other.extras);
    estimate = other.estimate;
    stdError = other.stdError;
    statistic = other.statistic;
    method = other.method;
  }

  private TermResult copy(Consumer<TermResult> change) {
    TermResult copy = new TermResult(this);
    change.accept(copy);
    return copy;
  }

  public static TermResult of(Target target, PValueCurve curve, Question question) {
    return new TermResult(target.name(), new double[] {target.nullValue()}, curve, question);
  }

  /** Builds the one row of a joint test. */
  public static TermResult joint(List<Target> targets, PValueCurve curve, Question question) {
    return new TermResult(
        targets.stream().map(Target::name).collect(Collectors.joining(", ")),
        targets.stream().mapToDouble(Target::nullValue).toArray(),
        curve,
        question);
  }

  public TermResult withEstimate(double value) {
    return copy(row -> row.estimate = value);
  }

  public TermResult withStdError(double value) {
    return copy(row -> row.stdError = value);
  }

  public TermResult withStatistic(double value) {
    return copy(row -> row.statistic = value);
  }

  /** Adds a column of the test's own, under its R name. Every row must have the same ones. */
  public TermResult with(String column, double value) {
    return copy(row -> row.extras.put(column, value));
  }

  public TermResult with(String column, boolean value) {
    return copy(row -> row.extras.put(column, value));
  }

  public TermResult with(String column, String value) {
    return copy(row -> row.extras.put(column, value));
  }

  /** Names this row's method, in a test that chooses one for each term. */
  public TermResult withMethod(String name) {
    return copy(row -> row.method = name);
  }

  public String term() {
    return term;
  }

  public double[] nullValue() {
    return nullValue.clone();
  }

  public PValueCurve curve() {
    return curve;
  }

  public double pValue() {
    return pValue;
  }

  public Interval interval() {
    return set.hull();
  }

  public ConfidenceSet set() {
    return set;
  }

  /** Returns the row's own method, if it is not the result's. */
  public Optional<String> method() {
    return Optional.ofNullable(method);
  }

  public double estimate() {
    return estimate;
  }

  public double stdError() {
    return stdError;
  }

  public double statistic() {
    return statistic;
  }

  /** Returns the test's own columns, each a Double, a Boolean or a String. */
  public Map<String, Object> extras() {
    return Collections.unmodifiableMap(extras);
  }
}
