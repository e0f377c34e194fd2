package ipt.wild;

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
import ipt.variance.WaldPaths;
import java.util.List;

/** {@code wild_test}. */
public final class WildProcedure implements Procedure {
  @Override
  public String name() {
    return "wild";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(
        Arguments.TERMS,
        Arguments.ALTERNATIVE,
        Arguments.WEIGHTS,
        Arguments.CONTRAST,
        WildTest.DISTRIBUTION,
        WildTest.DRAWS,
        WildTest.BOOTSTRAP_BY,
        Arguments.SEED);
  }

  @Override
  public boolean takesInstruments() {
    return true;
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    WildTest test = new WildTest(Settings.read(options, options()));
    return options
        .text(WildTest.BOOTSTRAP_BY.name())
        .map(column -> test.withBootstrapBy(model.side().factor(column)))
        .orElse(test)
        .test(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return WaldPaths.isSavedIn(saved) ? InstrumentCurve.restore(saved) : WildCurve.restore(saved);
  }
}
