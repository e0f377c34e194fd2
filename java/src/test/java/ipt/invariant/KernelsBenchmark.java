package ipt.invariant;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.group.GroupRequest;
import ipt.group.GroupSearch;
import ipt.group.Missing;
import ipt.group.RowGroup;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The stages of a test of 14 terms on the directed pairs of 136 nodes, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class KernelsBenchmark {
  private final Work work = new Work(1);
  private final Design design =
      Example.dyadic(Example.ids(cell -> cell[0] != cell[1] ? 1 : 0, 136, 136));
  private final Model model =
      Model.of(
              new Rng(0).normals(136 * 135),
              IntStream.rangeClosed(1, 14)
                  .mapToObj(j -> Regressor.of("x" + j, new Rng(j).normals(136 * 135)))
                  .toList())
          .withDesign(design);
  private final RowGroup group = group();
  private final GroupFit fit = fit();
  private final List<List<Target>> terms =
      Question.about().targets(model).stream().map(List::of).toList();
  private final Collection<GroupTest.Finding> findings = plain();

  @Benchmark
  public RowGroup group() {
    GroupRequest request =
        new GroupRequest(
            false, Missing.ORBITS, OptionalInt.empty(), OptionalInt.empty(), 20, false, 0);
    return new GroupSearch(design, new Cells(design), model.rows(), request)
        .draw(1, new Notes(), work);
  }

  @Benchmark
  public GroupFit fit() {
    return GroupFit.of(model, null, group, work);
  }

  @Benchmark
  public double[][][] correlations() {
    return Correlations.of(fit.columns(), group, work);
  }

  @Benchmark
  public Collection<GroupTest.Finding> plain() {
    return new GroupTest(Method.MINORIZED, false, false)
        .compute(fit, group, design, terms, work)
        .values();
  }

  @Benchmark
  public Collection<GroupTest.Finding> studentized() {
    return new GroupTest(Method.MINORIZED, true, false)
        .compute(fit, group, design, terms, work)
        .values();
  }

  @Benchmark
  public List<Interval> intervals() {
    return findings.stream()
        .map(finding -> new InvariantCurve(List.of(finding.profile())).interval(Level.DEFAULT))
        .toList();
  }
}
