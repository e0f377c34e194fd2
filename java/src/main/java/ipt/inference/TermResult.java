package ipt.inference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** One row of a result: a coefficient, a contrast or a joint test. What is not set is missing. */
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
    this.nullValue = nullValue;
    this.curve = curve;
    pValue = curve.pValue(nullValue);
    set = question.wantsIntervals() ? curve.set(question.level()) : ConfidenceSet.MISSING;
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
    estimate = value;
    return this;
  }

  public TermResult withStdError(double value) {
    stdError = value;
    return this;
  }

  public TermResult withStatistic(double value) {
    statistic = value;
    return this;
  }

  /** Adds a column of the test's own, under its R name. Every row must have the same ones. */
  public TermResult with(String column, double value) {
    extras.put(column, value);
    return this;
  }

  public TermResult with(String column, boolean value) {
    extras.put(column, value);
    return this;
  }

  public TermResult with(String column, String value) {
    extras.put(column, value);
    return this;
  }

  /** Names this row's method, in a test that chooses one for each term. */
  public TermResult withMethod(String name) {
    method = name;
    return this;
  }

  public String term() {
    return term;
  }

  public double[] nullValue() {
    return nullValue;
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
    return extras;
  }
}
