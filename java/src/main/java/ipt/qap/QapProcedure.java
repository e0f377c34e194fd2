package ipt.qap;

import ipt.inference.Arguments;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Settings;
import ipt.runtime.Work;
import java.util.List;

/** {@code qap_test}. */
public final class QapProcedure implements Procedure {
  @Override
  public String name() {
    return "qap";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Arguments.TERMS,
        Arguments.ALTERNATIVE,
        QapTest.PERMUTE,
        QapTest.STUDENTIZE,
        Arguments.JOINT,
        QapTest.DRAWS,
        Arguments.SEED);
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    return new QapTest(Settings.read(options, options())).test(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return QapCurve.restore(saved);
  }
}
