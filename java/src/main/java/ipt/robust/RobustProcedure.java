package ipt.robust;

import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Options;
import ipt.runtime.Work;
import ipt.variance.WaldTests;
import java.util.OptionalInt;
import java.util.Set;

/** {@code robust_test}. */
public final class RobustProcedure implements Procedure {
  @Override
  public String name() {
    return "robust";
  }

  @Override
  public Set<String> arguments() {
    return Set.of(
        "terms",
        "alternative",
        "weights",
        "vcov",
        "bandwidth",
        "correct",
        "joint",
        "threads",
        "progress");
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    RobustTest test =
        RobustTest.withDefaults()
            .withCorrection(options.flag("correct").orElse(true))
            .withJoint(options.flag("joint").orElse(false));
    test = options.choice("vcov", Vcov.class).map(test::with).orElse(test);
    OptionalInt bandwidth = options.count("bandwidth", 1, Integer.MAX_VALUE);
    return (bandwidth.isPresent() ? test.withBandwidth(bandwidth.getAsInt()) : test)
        .test(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return WaldTests.restore(saved);
  }
}
