package ipt.residual;

import ipt.group.Draws.Choices;
import ipt.runtime.Rng;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The steps of one draw on 5,000 rows in 50 clusters. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class DrawsBenchmark {
  private static final int ROWS = 5000;

  private final Rng rng = new Rng(1);
  private final double[] vector = rng.normals(ROWS);
  private final double[] residuals = rng.normals(ROWS);
  private final double[] pair = new double[2];
  private final Transformations.Element element =
      new Transformations(
          new WithinBlocks(IntStream.rangeClosed(0, 50).map(block -> 100 * block).toArray()),
          null,
          0)
      .new Element(ROWS);

  public DrawsBenchmark() {
    shuffle();
  }

  @Benchmark
  public final void shuffle() {
    element.draw(Choices.random(rng));
  }

  @Benchmark
  public double[] multiply() {
    element.multiply(vector, residuals, pair);
    return pair;
  }
}
