package ipt.invariant;

import ipt.numeric.Fourier;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.primes.Primes;

/** The sum over cycles of one length of conj(a) b at each frequency, for every pair of columns. */
final class CrossSpectrum {
  /**
   * Short cycles are laid side by side up to this many frequencies, so that the loop vectorises.
   */
  private static final int LOOP_LENGTH = 256;

  private static final int CACHED_SUMS = 1 << 15;
  private static final int LARGEST_QUICK_PRIME = 31;

  private final double[][] columns;
  private final int[] rightRows;
  private final int length;
  private final int paddedLength;
  private final Fourier fourier;
  private final int lanes;
  private final double[][][] real;
  private final double[][][] imaginary;

  /** Pairs the columns with their rows {@code rightRows}, or if that is null with themselves. */
  CrossSpectrum(double[][] columns, int[] rightRows, int length, Fourier fourier) {
    this.columns = columns;
    this.rightRows = rightRows;
    this.length = length;
    paddedLength = padded(length);
    this.fourier = fourier;
    int width = columns.length;
    lanes = Math.max(1, Math.min(LOOP_LENGTH, CACHED_SUMS / width / width) / fourier.frequencies());
    real = new double[width][width][];
    imaginary = new double[width][width][];
    for (int i = 0; i < width; i++) {
      for (int j = firstPartner(i); j < width; j++) {
        real[i][j] = new double[lanes * fourier.frequencies()];
        imaginary[i][j] = new double[lanes * fourier.frequencies()];
      }
    }
  }

  /**
   * Returns the length to transform. The library's cost grows with a length's largest prime factor,
   * so a cycle with a large one is padded with zeros, far enough that no shift wraps around.
   */
  static int padded(int length) {
    int power = Integer.highestOneBit(2 * length - 1);
    return length == 1 || Collections.max(Primes.primeFactors(length)) <= LARGEST_QUICK_PRIME
        ? length
        : 5 * power / 4 >= 2 * length ? 5 * power / 4 : 2 * power;
  }

  /** Returns the first column paired with column i; by symmetry the earlier ones may be skipped. */
  int firstPartner(int i) {
    return rightRows == null ? i : 0;
  }

  /** Adds the consecutive cycles that start at a row. */
  CrossSpectrum add(int start, int cycles, Work work) {
    double[][][] left = new double[2][columns.length][lanes * fourier.frequencies()];
    double[][][] right =
        rightRows == null ? left : new double[2][columns.length][left[0][0].length];
    for (int done = 0; done < cycles; done += lanes) {
      int batch = Math.min(lanes, cycles - done);
      transform(start + done * length, batch, null, left);
      if (rightRows != null) {
        transform(start + done * length, batch, rightRows, right);
      }
      int used = batch * fourier.frequencies();
      for (int i = 0; i < columns.length; i++) {
        work.check();
        for (int j = firstPartner(i); j < columns.length; j++) {
          addProduct(
              left[0][i], left[1][i], right[0][j], right[1][j], real[i][j], imaginary[i][j], used);
        }
      }
    }
    return this;
  }

  private void transform(int start, int batch, int[] rows, double[][][] spectra) {
    double[] values = new double[paddedLength];
    for (int j = 0; j < columns.length; j++) {
      for (int lane = 0; lane < batch; lane++) {
        int first = start + lane * length;
        if (rows == null) {
          System.arraycopy(columns[j], first, values, 0, length);
        } else {
          for (int x = 0; x < length; x++) {
            values[x] = columns[j][rows[first + x]];
          }
        }
        Arrays.fill(values, length, paddedLength, 0);
        fourier.forward(values, spectra[0][j], spectra[1][j], lane * fourier.frequencies());
      }
    }
  }

  private static void addProduct(
      double[] aReal,
      double[] aImaginary,
      double[] bReal,
      double[] bImaginary,
      double[] sumReal,
      double[] sumImaginary,
      int count) {
    for (int f = 0; f < count; f++) {
      sumReal[f] += aReal[f] * bReal[f] + aImaginary[f] * bImaginary[f];
    }
    for (int f = 0; f < count; f++) {
      sumImaginary[f] += aReal[f] * bImaginary[f] - aImaginary[f] * bReal[f];
    }
  }

  /** Returns, for each shift, the product of column i with column j shifted, over all the parts. */
  static double[] correlation(List<CrossSpectrum> parts, int i, int j) {
    Fourier fourier = parts.get(0).fourier;
    double[] real = new double[fourier.frequencies()];
    double[] imaginary = new double[real.length];
    for (CrossSpectrum part : parts) {
      for (int offset = 0; offset < part.lanes * real.length; offset += real.length) {
        for (int f = 0; f < real.length; f++) {
          real[f] += part.real[i][j][offset + f];
          imaginary[f] += part.imaginary[i][j][offset + f];
        }
      }
    }
    double[] byShift = fourier.inverse(real, imaginary);
    int length = parts.get(0).length;
    // A padded transform holds the shifts that wrap around as negative ones, at its end.
    for (int k = 1; byShift.length > length && k < length; k++) {
      byShift[k] += byShift[byShift.length - length + k];
    }
    return Arrays.copyOf(byShift, length);
  }
}
