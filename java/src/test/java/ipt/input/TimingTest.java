package ipt.input;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import org.junit.jupiter.api.Test;

class TimingTest {
  private static Categories column(boolean hasOwnOrder, String... labels) {
    return new Categories(Vectors.sequence(labels.length), labels, hasOwnOrder);
  }

  private static Timing timing(Categories time, String... starts) {
    return Timing.of("time", time, "start", column(false, starts), Vectors.sequence(starts.length));
  }

  @Test
  void numbersKeepTheirGaps() {
    Timing timing = timing(column(false, "2010", "2000", "2004"), "2002", "", "Inf");
    assertArrayEquals(new double[] {2010, 2000, 2004}, timing.time());
    assertArrayEquals(new double[] {2002, Double.NaN, Double.POSITIVE_INFINITY}, timing.start());
  }

  @Test
  void aStartBetweenDatesIsTheNextPeriod() {
    Categories dates = column(false, "2020-03-01", "2020-01-01", "2020-02-01");
    Timing timing = timing(dates, "2020-01-15", "2020-01-01", "2021-01-01");
    assertArrayEquals(new double[] {3, 1, 2}, timing.time());
    assertArrayEquals(new double[] {2, 1, Double.POSITIVE_INFINITY}, timing.start());
  }

  @Test
  void levelsKeepTheirOwnOrder() {
    Categories months = column(true, "Jan", "Feb", "Mar");
    assertArrayEquals(new double[] {2, 1, 3}, timing(months, "Feb", "Jan", "Mar").start());
    assertArrayEquals(new int[] {1, 0, 2}, months.factor("month", null).ownOrder());
    assertThrows(IptException.class, () -> timing(months, "2", "Jan", "Jan"));
    assertArrayEquals(
        new double[] {2, 1}, timing(column(false, "2001m10", "2001m9"), "", "").time());
  }
}
