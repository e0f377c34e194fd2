package ipt.residual;

import ipt.inference.Combination;
import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.TermResult;
import ipt.runtime.Notes;
import java.util.List;

/**
 * What one call is asked, and the notes that it gathers.
 *
 * @param question the level, the side and the terms
 * @param hypotheses the terms' hypotheses, or the contrasts
 * @param isContrast whether they are contrasts
 * @param notes the result's notes
 */
record Inquiry(Question question, List<Combination> hypotheses, boolean isContrast, Notes notes) {
  boolean uses(int column) {
    return hypotheses.stream().anyMatch(hypothesis -> hypothesis.uses(column));
  }

  /** Starts a hypothesis's row of the result. {@code atNull} is the curve that holds at a0. */
  TermResult row(LinearEstimate statistic, PValueCurve curve, CrossingCurve atNull) {
    Combination hypothesis = statistic.hypothesis();
    double nullValue = hypothesis.nullValue();
    return new TermResult(hypothesis.name(), new double[] {nullValue}, curve, question)
        .withEstimate(statistic.estimate())
        .withStatistic(statistic.estimate() - nullValue)
        .with("reject_probability", atNull.rejectProbability(nullValue, question.level()));
  }

  /** Returns the least number of ranked values with which the test can reject. */
  long leastTotal() {
    return question.alternative().perTail(question.level()).leastTotal();
  }

  /** Returns the least number of signs with which the test can reject. */
  int leastSigns() {
    return Long.SIZE - Long.numberOfLeadingZeros(leastTotal() - 1);
  }
}
