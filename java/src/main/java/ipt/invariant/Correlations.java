package ipt.invariant;

import ipt.group.RowGroup;
import ipt.numeric.Fourier;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;

/**
 * The matrices C_k = Z'Z_k for every element k of a group. Along a cycle of g a power of g is a
 * circular shift, so one pass of Fourier transforms serves a whole coset.
 */
final class Correlations {
  private static final int CHUNK_ROWS = 8192;
  private static final int MOST_CHUNKS = 8;

  /** Each chunk has sums of its own, so very wide models get fewer. */
  private static final double MOST_SUMS = 1 << 23;

  private Correlations() {}

  /** Returns C_k by element, for columns in the group's order of rows. */
  static double[][][] of(double[][] columns, RowGroup group, Work work) {
    int width = columns.length;
    Limits.requireMemory(
        Double.BYTES * 3.0 * width * (width + 4) * group.order(),
        "A test of "
            + Text.count(width - 1, "column")
            + " with "
            + Text.count(group.order(), "permutation"));
    double[][][] products = new double[group.order()][width][width];
    List<Fourier> transforms =
        group.cycles().stream()
            .map(run -> new Fourier(CrossSpectrum.padded(run.length())))
            .toList();
    for (int first = 0; first < group.order(); first += group.period()) {
      int[] representative = first == 0 ? null : group.permutation(first);
      double[][][] coset = Arrays.copyOfRange(products, first, first + group.period());
      for (int r = 0; r < transforms.size(); r++) {
        add(
            coset,
            spectra(columns, representative, group.cycles().get(r), transforms.get(r), work),
            work);
      }
    }
    return products;
  }

  private static List<CrossSpectrum> spectra(
      double[][] columns, int[] representative, RowGroup.Cycles run, Fourier fourier, Work work) {
    double affordable = MOST_SUMS / 2 / fourier.frequencies() / columns.length / columns.length;
    int wanted =
        Math.min(Math.min(MOST_CHUNKS, run.count()), run.count() * run.length() / CHUNK_ROWS);
    int chunks = Math.max(1, Math.min(wanted, (int) affordable));
    return work.map(
        chunks,
        chunk -> {
          int from = (int) ((long) run.count() * chunk / chunks);
          int to = (int) (run.count() * (chunk + 1L) / chunks);
          return new CrossSpectrum(columns, representative, run.length(), fourier)
              .add(run.start() + from * run.length(), to - from, work);
        });
  }

  private static void add(double[][][] coset, List<CrossSpectrum> parts, Work work) {
    int width = coset[0].length;
    for (int i = 0; i < width; i++) {
      work.check();
      for (int j = parts.get(0).firstPartner(i); j < width; j++) {
        double[] byShift = CrossSpectrum.correlation(parts, i, j);
        boolean mirrored = i < parts.get(0).firstPartner(j);
        for (int k = 0; k < coset.length; k++) {
          double product = byShift[k % byShift.length];
          coset[k][i][j] += product;
          if (mirrored) {
            coset[k == 0 ? 0 : coset.length - k][j][i] += product;
          }
        }
      }
    }
  }
}
