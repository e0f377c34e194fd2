package ipt.variance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BandwidthTest {
  @Test
  void theLargestBandwidthIsExactAtWholePowers() {
    assertEquals(
        List.of(1, 3, 4, 4, 5, 7, 8, 9, 100),
        Stream.of(3, 31, 32, 55, 56, 156, 242, 243, 100_000).map(Bandwidth::largest).toList());
  }
}
