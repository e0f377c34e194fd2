package ipt.invariant;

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

/** {@code invariant_test}. */
public final class InvariantProcedure implements Procedure {
  @Override
  public String name() {
    return "invariant";
  }

  @Override
  public List<Option<?>> options() {
    return InvariantOptions.ALL;
  }

  @Override
  public boolean takesInstruments() {
    return true;
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    return read(options).test(model, question, work);
  }

  @Override
  public Replicable prepare(Model model, Question question, Options options, Work work) {
    return read(options).prepare(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return InvariantCurve.restore(saved);
  }

  private InvariantTest read(Options options) {
    return InvariantTest.of(Settings.read(options, options()));
  }
}
