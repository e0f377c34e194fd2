package ipt.inference;

import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A closed set of nulls: those that a test does not reject, or those at which one draw counts.
 *
 * @param pieces disjoint intervals in increasing order; those given are sorted and merged
 */
public record ConfidenceSet(List<Interval> pieces) {
  public static final ConfidenceSet EMPTY = of();
  public static final ConfidenceSet WHOLE_LINE = of(Interval.WHOLE_LINE);

  /** Stands where there is no set to give, as in a joint test. */
  public static final ConfidenceSet MISSING = of(Interval.NONE);

  public ConfidenceSet {
    pieces = List.copyOf(pieces.size() < 2 ? pieces : merge(pieces));
  }

  public static ConfidenceSet of(Interval... pieces) {
    return new ConfidenceSet(List.of(pieces));
  }

  /** Returns the interval between two ends, given in either order. */
  public static ConfidenceSet between(double one, double other) {
    return of(new Interval(Math.min(one, other), Math.max(one, other)));
  }

  private static List<Interval> merge(List<Interval> pieces) {
    if (pieces.contains(Interval.NONE)) {
      return List.of(Interval.NONE);
    }
    List<Interval> sorted = new ArrayList<>(pieces);
    sorted.sort(Comparator.comparingDouble(Interval::low));
    List<Interval> merged = new ArrayList<>();
    Interval open = sorted.get(0);
    for (Interval piece : sorted) {
      if (piece.low() > open.high()) {
        merged.add(open);
        open = piece;
      } else if (piece.high() > open.high()) {
        open = new Interval(open.low(), piece.high());
      }
    }
    merged.add(open);
    return merged;
  }

  /** Returns the least interval that holds the set, or {@link Interval#NONE} if it is empty. */
  public Interval hull() {
    return pieces.isEmpty()
        ? Interval.NONE
        : new Interval(pieces.get(0).low(), pieces.get(pieces.size() - 1).high());
  }

  public ConfidenceSet union(ConfidenceSet other) {
    return new ConfidenceSet(Stream.concat(pieces.stream(), other.pieces.stream()).toList());
  }

  public ConfidenceSet intersection(ConfidenceSet other) {
    List<Interval> shared = new ArrayList<>();
    for (Interval one : pieces) {
      for (Interval two : other.pieces) {
        Interval both =
            new Interval(Math.max(one.low(), two.low()), Math.min(one.high(), two.high()));
        if (!(both.low() > both.high())) {
          shared.add(both);
        }
      }
    }
    return new ConfidenceSet(shared);
  }

  public boolean contains(double value) {
    return pieces.stream().anyMatch(piece -> piece.low() <= value && value <= piece.high());
  }

  /** Writes the set as "(-Inf, -1.5] U [2, Inf)", "empty" or "NA". */
  public String text() {
    return text(end -> Text.number(end, 6));
  }

  /** Does the same with the caller's way to write an end. */
  public String text(DoubleFunction<String> number) {
    if (pieces.isEmpty() || equals(MISSING)) {
      return pieces.isEmpty() ? "empty" : "NA";
    }
    return pieces.stream().map(piece -> text(piece, number)).collect(Collectors.joining(" U "));
  }

  private static String text(Interval piece, DoubleFunction<String> number) {
    return (Double.isInfinite(piece.low()) ? "(" : "[")
        + number.apply(piece.low())
        + ", "
        + number.apply(piece.high())
        + (Double.isInfinite(piece.high()) ? ")" : "]");
  }
}
