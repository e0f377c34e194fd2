package ipt.cluster;

import ipt.numeric.Vectors;

/** Lists the sums of every subset of a few neighbouring units, so that a draw adds one for all. */
final class SubsetSums implements HalfSums {
  private static final int MOST_BITS = 8;
  private static final double MOST_ENTRIES = 1 << 20;

  /** Past this many bits a larger table saves little, and pays only if it stays in the cache. */
  private static final int GAINFUL_BITS = 5;

  private static final double CACHED_ENTRIES = 1 << 17;

  private final int bits;
  private final int units;
  private final double[] ones;

  /** The sums, by block of units and by the subset's bits. */
  private final double[][][] subsets;

  SubsetSums(double[][] arrays) {
    units = arrays.length;
    int chosen = MOST_BITS;
    while (chosen > 1
        && (double) arrays[0].length * units * (1 << chosen) / chosen
            > (chosen > GAINFUL_BITS ? CACHED_ENTRIES : MOST_ENTRIES)) {
      chosen--;
    }
    bits = chosen;
    double[] nothing = new double[arrays[0].length];
    subsets = new double[(units + bits - 1) / bits][][];
    ones = Vectors.filled(subsets.length, 1);
    for (int block = 0; block < subsets.length; block++) {
      double[][] sums = new double[1 << Math.min(bits, units - block * bits)][];
      sums[0] = nothing;
      for (int subset = 1; subset < sums.length; subset++) {
        int rest = subset & (subset - 1);
        sums[subset] = arrays[block * bits + Integer.numberOfTrailingZeros(subset)];
        if (rest != 0) {
          sums[subset] = sums[subset].clone();
          Vectors.addScaled(sums[subset], 1, sums[rest]);
        }
      }
      subsets[block] = sums;
    }
  }

  @Override
  public void sum(double[] signs, double[] kept, double[] flipped) {
    double[][] inside = new double[subsets.length][];
    double[][] outside = new double[subsets.length][];
    for (int block = 0; block < subsets.length; block++) {
      int subset = 0;
      for (int unit = Math.min(units, (block + 1) * bits) - 1; unit >= block * bits; unit--) {
        subset = subset << 1 | (int) (Double.doubleToRawLongBits(signs[unit]) >>> 63);
      }
      inside[block] = subsets[block][subset];
      outside[block] = subsets[block][subsets[block].length - 1 - subset];
    }
    Vectors.combine(flipped, ones, inside, 0, flipped.length);
    Vectors.combine(kept, ones, outside, 0, kept.length);
  }
}
