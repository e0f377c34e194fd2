package ipt.invariant;

import ipt.numeric.Fourier;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The projection off every permuted copy of the controls at once. For a cyclic group it acts on
 * each frequency alone, where a complex matrix A + iB is held as the real one [A, -B; B, A].
 */
final class CyclicProjection {
  private final int order;
  private final int width;
  private final Fourier fourier;
  private final double[][][] real;
  private final double[][][] imaginary;

  CyclicProjection(double[][][] correlations, Work work) {
    order = correlations.length;
    width = correlations[0].length;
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

  /** Returns t_0 beside t_k, for k from 1. */
  List<StatisticPair> compare(TestedColumns hypothesis, Work work) {
    double[][] outside = hypothesis.outside().vectors();
    Directions bothParts = embed(outside);
    int numbers = hypothesis.size() * outside.length;
    double[][][] spectra = new double[2][numbers][fourier.frequencies()];
    for (int f = 0; f < fourier.frequencies(); f++) {
      work.check();
      double[][] gram = gram(f);
      PivotedCholesky solver =
          new PivotedCholesky(bothParts.removeFrom(gram(f)), Directions.IN_SPAN);
      for (int l = 0; l < hypothesis.size(); l++) {
        double[] residual = bothParts.vectors()[l].clone();
        double[] fitted = solver.solve(bothParts.removeFrom(Matrices.times(gram, residual)));
        Vectors.addScaled(residual, -1, bothParts.removeFrom(fitted));
        double[] products = Matrices.times(bothParts.vectors(), Matrices.times(gram, residual));
        for (int c = 0; c < outside.length; c++) {
          spectra[0][l * outside.length + c][f] = order * products[c];
          spectra[1][l * outside.length + c][f] = -order * products[outside.length + c];
        }
      }
    }
    double[][] byShift = new double[numbers][];
    Arrays.setAll(byShift, i -> fourier.inverse(spectra[0][i], spectra[1][i]));
    for (int l = 0; l < hypothesis.size(); l++) {
      if (byShift[l * outside.length + l][0] <= Directions.IN_SPAN) {
        Arrays.fill(byShift, l * outside.length, (l + 1) * outside.length, new double[order]);
      }
    }
    double[][] statistics = Matrices.transpose(byShift);
    return IntStream.range(1, order)
        .mapToObj(k -> new StatisticPair(statistics[0], statistics[k]))
        .toList();
  }

  /** Returns the vectors as real parts, and then as imaginary parts. */
  private Directions embed(double[][] vectors) {
    double[][] embedded = new double[2 * vectors.length][2 * width];
    for (int c = 0; c < vectors.length; c++) {
      System.arraycopy(vectors[c], 0, embedded[c], 0, width);
      System.arraycopy(vectors[c], 0, embedded[vectors.length + c], width, width);
    }
    return new Directions(embedded);
  }

  private double[][] gram(int frequency) {
    double[][] gram = new double[2 * width][2 * width];
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        gram[i][j] = real[i][j][frequency];
        gram[width + i][width + j] = real[i][j][frequency];
        gram[width + i][j] = imaginary[i][j][frequency];
        gram[i][width + j] = -imaginary[i][j][frequency];
      }
    }
    return gram;
  }
}
