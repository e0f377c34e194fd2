package ipt.cluster;

import ipt.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums the units' arrays over each half of a split. */
interface HalfSums {
  /** Below this share of entries that are not zero, adding only those is faster. */
  double SPARSE = 0.04;

  /** Sets the sums over the units whose sign is kept, and over those whose sign is flipped. */
  void sum(double[] signs, double[] kept, double[] flipped);

  static HalfSums of(double[][] arrays) {
    long entries =
        Arrays.stream(arrays).flatMapToDouble(Arrays::stream).filter(v -> v != 0).count();
    return entries < SPARSE * arrays.length * arrays[0].length
        ? sparse(arrays)
        : new SubsetSums(arrays);
  }

  /** With hundreds of dummies, each unit meets only a few. */
  private static HalfSums sparse(double[][] arrays) {
    int[][] places = new int[arrays.length][];
    double[][] values = new double[arrays.length][];
    for (int unit = 0; unit < arrays.length; unit++) {
      double[] all = arrays[unit];
      places[unit] = IntStream.range(0, all.length).filter(i -> all[i] != 0).toArray();
      values[unit] = Vectors.gather(all, places[unit]);
    }
    return (signs, kept, flipped) -> {
      Arrays.fill(kept, 0);
      Arrays.fill(flipped, 0);
      for (int unit = 0; unit < places.length; unit++) {
        double[] half = signs[unit] > 0 ? kept : flipped;
        for (int i = 0; i < places[unit].length; i++) {
          half[places[unit][i]] += values[unit][i];
        }
      }
    };
  }
}
