package ipt.residual;

import ipt.inference.Arguments;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Settings;
import ipt.runtime.Work;
import java.util.List;

/** {@code residual_test}: reads the user's arguments into a {@link ResidualTest}. */
public final class ResidualProcedure implements Procedure {
  @Override
  public String name() {
    return "residual";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Arguments.TERMS,
        Arguments.ALTERNATIVE,
        ResidualTest.INVARIANCE,
        ResidualTest.DRAWS,
        Arguments.CONTRAST,
        ResidualTest.ORDER_BY,
        ResidualTest.SEGMENTS,
        ResidualTest.PENALTY,
        Arguments.SEED);
  }

  /** The test needs only X (X'X)^-1 a, and a rewritten model would change what is penalised. */
  @Override
  public boolean readsContrast() {
    return true;
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    return new ResidualTest(Settings.read(options, options())).test(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return switch (saved.text("kind")) {
      case CrossingCurve.KIND -> CrossingCurve.restore(saved);
      case ReflectionCurve.KIND -> ReflectionCurve.restore(saved);
      default ->
          throw new IptException(
              "This result was saved by a later version of ipt. Update the package to open it.");
    };
  }
}
