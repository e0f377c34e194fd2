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

/** {@code mantel_test}. */
public final class MantelProcedure implements Procedure {
  @Override
  public String name() {
    return "mantel";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Arguments.ALTERNATIVE,
        QapTest.STUDENTIZE,
        MantelTest.CORRELATION,
        QapTest.DRAWS,
        Arguments.SEED);
  }

  /** Returns the test that the arguments ask for, to run on matrices or on a model. */
  public static MantelTest configure(Options options) {
    return new MantelTest(Settings.read(options, new MantelProcedure().options()));
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    return configure(options).test(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return saved.has("records")
        ? new PartialCurve(QapCurve.restore(saved))
        : MantelCurve.restore(saved);
  }
}
