package ipt.qap;

import ipt.runtime.Rng;
import ipt.runtime.Work;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** 999 draws on a complete undirected network of 200 nodes, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class DrawsBenchmark {
  private static final int NODES = 200;

  private final Network network =
      new Network(
          NODES,
          false,
          IntStream.range(0, NODES)
              .flatMap(i -> IntStream.range(i + 1, NODES).map(j -> i))
              .toArray(),
          IntStream.range(0, NODES).flatMap(i -> IntStream.range(i + 1, NODES)).toArray());
  private final double[] a = new Rng(1).normals(network.pairs());
  private final double[] b = new Rng(2).normals(network.pairs());

  @Param({"false", "true"})
  public boolean studentize;

  @Benchmark
  public double[] mantel() {
    return MantelDraws.of(network, a, b, studentize, network.orders(999, 1), new Work(1));
  }
}
