package ipt.remote;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.numeric.Vectors;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandInRowsTest {
  private static final int[] ONLY = {0};

  private final Random random = new Random(1);

  private double[][] cell(int rows, DoubleSupplier... measures) {
    double[][] cell = new double[rows][measures.length + 1];
    for (double[] row : cell) {
      Arrays.setAll(
          row, j -> j < measures.length ? measures[j].getAsDouble() : 0.1 + random.nextDouble());
    }
    return cell;
  }

  private static Moments moments(double[][] cell, boolean hasBounds, double... origin) {
    return new Cells(List.<double[][]>of(cell)).moments(origin, hasBounds);
  }

  private static double[][] rowsOf(StandInRows all, int cell) {
    int size = all.values().length;
    return IntStream.range(0, all.cells().length)
        .filter(row -> all.cells()[row] == cell)
        .mapToObj(
            row ->
                IntStream.rangeClosed(0, size)
                    .mapToDouble(j -> j < size ? all.values()[j][row] : all.weights()[row])
                    .toArray())
        .toArray(double[][]::new);
  }

  /** Lists the weighted cross-products of a constant and the measures less an origin. */
  private static double[] crossProducts(double[][] rows, double[] origin) {
    int size = origin.length;
    double[] products = new double[(size + 1) * (size + 1)];
    for (double[] row : rows) {
      double[] z = new double[size + 1];
      Arrays.setAll(z, j -> j < size ? row[j] - origin[j] : 1);
      for (int at = 0; at < products.length; at++) {
        products[at] += row[size] * z[at / z.length] * z[at % z.length];
      }
    }
    return products;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e3, 1e9})
  void standInsHaveTheCountWeightMeansAndProductsOfTheRealRows(double far) {
    for (int draw = 0; draw < 50; draw++) {
      List<double[][]> real =
          Stream.of(1, 2, 3, 4, 5, 60)
              .map(
                  rows ->
                      cell(
                          rows,
                          random::nextGaussian,
                          () -> far + random.nextGaussian(),
                          () -> random.nextInt(2),
                          () -> 0.3,
                          () -> 0))
              .toList();
      real.forEach(cell -> Arrays.stream(cell).forEach(row -> row[4] = row[0] - 2 * row[2]));
      double[] origin = {0.1, far + 0.5, 0.4, 0, -1};
      StandInRows all =
          StandInRows.of(
              new Cells(real).moments(origin, true), Vectors.sequence(real.size()), new Work(1));
      for (int cell = 0; cell < real.size(); cell++) {
        double[][] standIns = rowsOf(all, cell);
        int count = real.get(cell).length;
        assertArrayEquals(
            crossProducts(real.get(cell), origin), crossProducts(standIns, origin), 1e-9 * count);
        assertTrue(standIns.length <= StandInRows.mostRowsPerCell(origin.length));
        assertTrue(Arrays.stream(standIns).allMatch(row -> row[3] == 0.3 && row[5] > 0));
        double counted = 0;
        for (int row = 0; row < all.cells().length; row++) {
          counted += all.cells()[row] == cell ? all.counts()[row] : 0;
        }
        assertEquals(count, counted, 1e-12);
      }
    }
  }

  @Test
  void boundsAreNeededWhereAMeasureMayBeConstantZeroOrExtreme() {
    assertFalse(moments(cell(50, random::nextGaussian), false, 0.1).needsBounds(ONLY));
    assertFalse(moments(cell(1, () -> 3), false, 0.1).needsBounds(ONLY));
    for (double[][] cell :
        List.of(
            cell(50, () -> 0.7),
            cell(2, () -> 0.1),
            cell(1, () -> 0),
            cell(50, () -> 1e70 * random.nextGaussian()))) {
      assertTrue(moments(cell, false, 0.1).needsBounds(ONLY));
      assertFalse(moments(cell, true, 0.1).needsBounds(ONLY));
    }
  }

  @Test
  void carefulSumsAreAskedForWherePlainOnesLoseDigits() {
    double[][] cell = cell(50, random::nextGaussian, random::nextGaussian);
    assertNull(moments(cell, true, 0, 0).betterMixing(ONLY));
    assertNotNull(moments(cell, true, 0, 1e4).betterMixing(ONLY));

    Arrays.stream(cell).forEach(row -> row[1] = 3 * row[0] + 1e-5 * row[1]);
    double[][] mixing = moments(cell, true, 0, 0).betterMixing(ONLY);
    assertArrayEquals(new double[] {-3, 1}, Moments.inverse(mixing)[1], 1e-4);
  }
}
