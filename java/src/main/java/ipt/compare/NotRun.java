package ipt.compare;

import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.List;

/** Stands in a comparison for a test that could not run. Every number it gives is missing. */
final class NotRun implements Procedure, PValueCurve {
  static final NotRun INSTANCE = new NotRun();

  private NotRun() {}

  /** Returns a result with the rows of another, and no numbers. */
  TestResult like(TestResult other) {
    Question question = other.question();
    List<TermResult> rows =
        other.rows().stream()
            .map(row -> new TermResult(row.term(), row.nullValue(), this, question))
            .toList();
    return new TestResult("", "", question, rows, new Notes())
        .on(other.formula(), other.design(), other.rowCount());
  }

  @Override
  public String name() {
    return "not run";
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    throw new IptException("\"not run\" is not a test. Take it out of `tests`.");
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return this;
  }

  @Override
  public double pValue(double... nullValue) {
    return Double.NaN;
  }

  @Override
  public Interval interval(Level level) {
    return Interval.NONE;
  }

  @Override
  public Bundle save() {
    return new Bundle();
  }
}
