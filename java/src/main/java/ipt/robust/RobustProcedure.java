package ipt.robust;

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
import ipt.variance.WaldTests;
import java.util.List;

/** {@code robust_test}. */
public final class RobustProcedure implements Procedure {
  @Override
  public String name() {
    return "robust";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Arguments.TERMS,
        Arguments.ALTERNATIVE,
        Arguments.WEIGHTS,
        Arguments.CONTRAST,
        Arguments.FAMILY,
        Arguments.OFFSET,
        RobustTest.VCOV,
        RobustTest.BANDWIDTH,
        RobustTest.CORRECT,
        Arguments.JOINT);
  }

  @Override
  public boolean takesInstruments() {
    return true;
  }

  @Override
  public boolean takesPoisson() {
    return true;
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    return new RobustTest(Settings.read(options, options())).test(model, question, work);
  }

  /** Tells whether these arguments ask for a {@code vcov} that stand-in rows cannot serve. */
  public static boolean needsRows(Options options) {
    return RobustTest.VCOV.read(options).map(vcov -> vcov.estimator().needsRows()).orElse(false);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return WaldTests.restore(saved);
  }
}
