package ipt.inference;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.runtime.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Sets, lines and counting curves against their definitions, on small whole numbers, which tie. */
class ConfidenceSetTest {
  /** Every crossing of two lines is a multiple of 1/840, so none is near these nulls. */
  private static final double[] NULLS =
      IntStream.range(-70, 70).mapToDouble(step -> step / 7.0 + 1e-4).toArray();

  private static Line line(Rng rng) {
    return new Line(rng.nextInt(9) - 4, rng.nextInt(7) - 3);
  }

  private static double at(Line line, double value) {
    return line.atZero() + line.slope() * value;
  }

  private static List<Interval> pieces(Rng rng) {
    List<Interval> pieces = new ArrayList<>();
    for (int left = rng.nextInt(4); left > 0; left--) {
      int low = rng.nextInt(12) - 6;
      pieces.add(
          new Interval(
              rng.nextInt(6) == 0 ? NEGATIVE_INFINITY : low,
              rng.nextInt(6) == 0 ? POSITIVE_INFINITY : low + rng.nextInt(4)));
    }
    return pieces;
  }

  private static boolean holds(List<Interval> pieces, double value) {
    return pieces.stream().anyMatch(piece -> piece.low() <= value && value <= piece.high());
  }

  @Property(seed = "1", tries = 200)
  void unionsAndIntersectionsHoldWhatTheyShould(@ForAll long seed) {
    Rng rng = new Rng(seed);
    List<Interval> one = pieces(rng);
    List<Interval> other = pieces(rng);
    ConfidenceSet union = new ConfidenceSet(one).union(new ConfidenceSet(other));
    ConfidenceSet shared = new ConfidenceSet(one).intersection(new ConfidenceSet(other));
    for (int half = -20; half <= 20; half++) {
      double value = half / 2.0;
      assertEquals(holds(one, value) || holds(other, value), union.contains(value));
      assertEquals(holds(one, value) && holds(other, value), shared.contains(value));
    }
    for (int i = 1; i < union.pieces().size(); i++) {
      assertTrue(union.pieces().get(i - 1).high() < union.pieces().get(i).low());
    }
  }

  @Test
  void setsAreWrittenOut() {
    ConfidenceSet rays =
        ConfidenceSet.of(new Interval(2, POSITIVE_INFINITY), new Interval(NEGATIVE_INFINITY, -1.5));
    assertEquals("(-Inf, -1.5] U [2, Inf)", rays.text());
    assertEquals(Interval.WHOLE_LINE, rays.hull());
    assertEquals("empty", ConfidenceSet.EMPTY.text());
    assertEquals(Interval.NONE, ConfidenceSet.EMPTY.hull());
    assertEquals("NA", rays.union(ConfidenceSet.MISSING).text());
  }

  @Property(seed = "1", tries = 500)
  void linesAreComparedAtEveryNull(@ForAll long seed) {
    Rng rng = new Rng(seed);
    Line one = line(rng);
    Line other = line(rng);
    // Whole nulls are where most ties fall.
    double[] whole = IntStream.rangeClosed(-8, 8).asDoubleStream().toArray();
    for (double[] nulls : List.of(NULLS, whole)) {
      for (double value : nulls) {
        double own = at(one, value);
        double rival = at(other, value);
        assertEquals(own >= rival, one.asExtremeAs(other, Alternative.GREATER, 0).contains(value));
        assertEquals(own <= rival, one.asExtremeAs(other, Alternative.LESS, 0).contains(value));
        assertEquals(
            Math.abs(own) >= Math.abs(rival),
            one.asExtremeAs(other, Alternative.TWO_SIDED, 0).contains(value));
        assertEquals(own * rival <= 0, one.opposes(other).contains(value));
      }
    }
  }

  @Test
  void linesThatDifferByRoundingTieEverywhere() {
    Line line = new Line(0.3, 0.3);
    Line rounded = new Line(0.1 + 0.2, 0.1 + 0.2);
    for (Alternative side : Alternative.values()) {
      assertEquals(ConfidenceSet.WHOLE_LINE, line.asExtremeAs(rounded, side, 1e-12));
      assertEquals(ConfidenceSet.WHOLE_LINE, rounded.asExtremeAs(line, side, 1e-12));
    }
  }

  @Property(seed = "1", tries = 100)
  void aCountingCurveCountsAndInvertsExactly(@ForAll long seed) {
    Rng rng = new Rng(seed);
    List<List<Interval>> sets = Stream.generate(() -> pieces(rng)).limit(19).toList();
    Level level = new Level((1 + rng.nextInt(19)) / 20.0);
    CountingCurve curve =
        CountingCurve.restore(
            CountingCurve.of(19, draw -> new ConfidenceSet(sets.get(draw)), 100, 0).save());
    for (int half = -20; half <= 20; half++) {
      double value = half / 2.0;
      double literal = (1 + sets.stream().filter(set -> holds(set, value)).count()) / 20.0;
      assertEquals(literal, curve.pValue(100 + value));
      assertEquals(!level.rejects(literal), curve.set(level).contains(100 + value));
    }
  }

  @Test
  void aMissingComparisonAndANearTieCount() {
    assertEquals(1, CountingCurve.of(3, draw -> ConfidenceSet.MISSING, 0, 0).pValue(5));
    CountingCurve curve = CountingCurve.of(3, draw -> ConfidenceSet.between(0, 1), 0, 1e-9);
    assertEquals(1, curve.pValue(1 + 1e-10));
    assertEquals(0.25, curve.pValue(1 + 1e-8));
  }

  @Property(seed = "1", tries = 100)
  void crossingsRankAndInvertExactly(@ForAll long seed, @ForAll Alternative side) {
    Rng rng = new Rng(seed);
    double[] nulls = IntStream.range(0, 30).mapToDouble(unused -> rng.nextInt(12)).toArray();
    int total = 31 + rng.nextInt(4);
    Crossings crossings = new Crossings(nulls.clone(), total, 1e-9);
    Level level = new Level(0.8);
    for (int half = -2; half <= 26; half++) {
      double value = half / 2.0;
      Standing literal =
          new Standing(
              (int) Arrays.stream(nulls).filter(crossing -> crossing < value).count(),
              (int) Arrays.stream(nulls).filter(crossing -> crossing > value).count(),
              total);
      assertEquals(literal, crossings.standing(value + 1e-10));
      assertEquals(
          !level.rejects(literal.pValue(side)),
          ConfidenceSet.of(crossings.bounds(level, side)).contains(value));
    }
  }

  @Property(seed = "1", tries = 30)
  void theSearchFindsEveryPiece(@ForAll long seed) {
    ConfidenceSet truth = new ConfidenceSet(pieces(new Rng(seed)));
    double[] probes = truth.pieces().stream().mapToDouble(Interval::low).toArray();
    List<Interval> found =
        Inversion.set(value -> truth.contains(value) ? 1 : 0, 0.3, 2, Level.DEFAULT, probes)
            .pieces();
    assertEquals(truth.pieces().size(), found.size());
    for (int i = 0; i < found.size(); i++) {
      assertEquals(truth.pieces().get(i).low(), found.get(i).low(), 1e-11);
      assertEquals(truth.pieces().get(i).high(), found.get(i).high(), 1e-11);
    }
  }
}
