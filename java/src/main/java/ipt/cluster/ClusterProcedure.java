package ipt.cluster;

import ipt.inference.Arguments;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Work;
import ipt.variance.Jackknife;
import java.util.List;
import java.util.stream.Stream;

/** {@code cluster_test}. */
public final class ClusterProcedure implements Procedure {
  @Override
  public String name() {
    return "cluster";
  }

  @Override
  public List<Option<?>> options() {
    return Stream.concat(
            ClusterTest.DRAW_OPTIONS.stream(),
            Stream.of(
                Arguments.TERMS,
                Arguments.ALTERNATIVE,
                Arguments.WEIGHTS,
                Arguments.CONTRAST,
                Arguments.FAMILY,
                Arguments.OFFSET,
                Arguments.JOINT))
        .toList();
  }

  @Override
  public boolean takesInstruments() {
    return true;
  }

  @Override
  public boolean takesPoisson() {
    return true;
  }

  private static ClusterTest configured(Options options) {
    return ClusterTest.from(options).withJoint(Arguments.JOINT.read(options).orElseThrow());
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    return configured(options).test(model, question, work);
  }

  @Override
  public Replicable prepare(Model model, Question question, Options options, Work work) {
    return configured(options).prepare(model, question, work);
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return ClusterCurve.isSavedIn(saved) ? ClusterCurve.restore(saved) : Jackknife.restore(saved);
  }
}
