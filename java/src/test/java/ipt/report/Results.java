package ipt.report;

import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
import ipt.inference.CountingCurve;
import ipt.inference.Interval;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.StudentCurve;
import ipt.inference.Tails;
import ipt.inference.TermResult;
import ipt.inference.TestResult;
import ipt.input.Call;
import ipt.input.Language;
import ipt.robust.RobustProcedure;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import java.util.Arrays;
import java.util.List;

/** Results with known numbers, and the way that they come back from a front end. */
final class Results {
  static final Question QUESTION = Question.about();
  static final double INFINITY = Double.POSITIVE_INFINITY;

  private Results() {}

  /** Returns a row whose interval is the estimate plus or minus 1.96 standard errors. */
  static TermResult normal(String term, double estimate, double stdError) {
    PValueCurve curve = new StudentCurve(estimate, stdError, Tails.LIMIT, Alternative.TWO_SIDED);
    return new TermResult(term, new double[] {0}, curve, QUESTION).withEstimate(estimate);
  }

  /** Returns a row whose p-value is 1 on the pieces, and 0.01 elsewhere. */
  static TermResult withSet(String term, Interval... pieces) {
    CountingCurve curve = CountingCurve.of(99, draw -> ConfidenceSet.of(pieces), 0, 0);
    TermResult row = new TermResult(term, new double[] {0}, curve, QUESTION).withEstimate(3);
    return row.with("conf.set", row.set().text());
  }

  static TestResult of(String formula, TermResult... rows) {
    return new TestResult("A test", "robust", QUESTION, List.of(rows), new Notes())
        .on(formula, "clustered by state (51); time: year", 1173);
  }

  static Bundle written(TestResult result) {
    return ResultWriter.write(new RobustProcedure(), result, new Notes(), Language.PYTHON);
  }

  /** Front ends send whole numbers back as doubles. */
  static Bundle sentBack(TestResult result) {
    Bundle stored = written(result);
    for (Bundle part : List.of(stored, stored.child("glance"))) {
      for (String name : part.names()) {
        if (part.get(name) instanceof int[] counts) {
          part.put(name, Arrays.stream(counts).asDoubleStream().toArray());
        }
      }
    }
    return stored;
  }

  static Call about(Bundle stored, Bundle options) {
    return new Call(Language.PYTHON, new Bundle().put("result", stored).put("options", options));
  }
}
