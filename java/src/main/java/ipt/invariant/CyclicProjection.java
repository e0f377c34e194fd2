package ipt.invariant;

import ipt.numeric.Fourier;
import ipt.numeric.Matrices;
import ipt.runtime.Work;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The projection off every permuted copy of the controls at once. For a cyclic group it acts on
 * each frequency alone. There the Gram matrix A + iB is held as the real one [A, -B; B, A], so the
 * imaginary parts stand where a {@link Projection} has the permuted columns.
 */
final class CyclicProjection {
  private final int order;
  private final Fourier fourier;
  private final double[][][] real;
  private final double[][][] imaginary;

  CyclicProjection(double[][][] correlations, Work work) {
    order = correlations.length;
    int width = correlations[0].length;
    fourier = new Fourier(order);
    real = new double[width][width][fourier.frequencies()];
    imaginary = new double[width][width][fourier.frequencies()];
    double[] byShift = new double[order];
    for (int i = 0; i < width; i++) {
      work.check();
      for (int j = 0; j < width; j++) {
        for (int k = 0; k < order; k++) {
          byShift[k] = correlations[k][i][j] / order;
        }
        fourier.forward(byShift, real[i][j], imaginary[i][j], 0);
      }
    }
  }

  int frequencies() {
    return fourier.frequencies();
  }

  Projection at(int frequency, int regressors) {
    double[][] a = new double[real.length][real.length];
    double[][] minusB = new double[real.length][real.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        a[i][j] = real[i][j][frequency];
        minusB[i][j] = -imaginary[i][j][frequency];
      }
    }
    return new Projection(a, minusB, a, regressors);
  }

  /** Turns one hypothesis's statistics at each frequency into t_0 beside t_k, for k from 1. */
  List<StatisticPair> byShift(List<StatisticPair> byFrequency) {
    double[][] byShift = new double[byFrequency.get(0).observed().length][];
    double[][] parts = new double[2][frequencies()];
    for (int number = 0; number < byShift.length; number++) {
      for (int f = 0; f < frequencies(); f++) {
        parts[0][f] = order * byFrequency.get(f).observed()[number];
        parts[1][f] = -order * byFrequency.get(f).permuted()[number];
      }
      byShift[number] = fourier.inverse(parts[0], parts[1]);
    }
    double[][] statistics = Matrices.transpose(byShift);
    return IntStream.range(1, order)
        .mapToObj(k -> new StatisticPair(statistics[0], statistics[k]))
        .toList();
  }
}
