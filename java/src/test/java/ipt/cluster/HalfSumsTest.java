package ipt.cluster;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import ipt.numeric.Vectors;
import ipt.runtime.Rng;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class HalfSumsTest {
  @Property(seed = "1", tries = 40)
  void eachHalfIsTheSumOfItsUnits(@ForAll long seed, @ForAll boolean isSparse) {
    Rng rng = new Rng(seed);
    double[][] arrays = new double[1 + rng.nextInt(30)][300];
    double[] signs = new double[arrays.length];
    double[][] expected = new double[2][300];
    for (int unit = 0; unit < arrays.length; unit++) {
      Arrays.setAll(arrays[unit], i -> isSparse && rng.nextInt(100) > 0 ? 0 : rng.nextDouble());
      int half = rng.nextInt(2);
      signs[unit] = 1 - 2 * half;
      Vectors.addScaled(expected[half], 1, arrays[unit]);
    }
    double[] kept = rng.normals(300);
    double[] flipped = rng.normals(300);
    HalfSums.of(arrays).sum(signs, kept, flipped);
    assertArrayEquals(expected[0], kept, 1e-12);
    assertArrayEquals(expected[1], flipped, 1e-12);
  }
}
