package ipt.report;

import ipt.inference.ConfidenceSet;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** A confidence set as {@link ConfidenceSet#text} writes it, with the ends rounded for a reader. */
final class SetText {
  private SetText() {}

  static String of(ConfidenceSet set, DoubleFunction<String> number) {
    if (set.pieces().isEmpty() || set.equals(ConfidenceSet.MISSING)) {
      return set.text();
    }
    return set.pieces().stream()
        .map(
            piece ->
                (Double.isInfinite(piece.low()) ? "(" : "[")
                    + number.apply(piece.low())
                    + ", "
                    + number.apply(piece.high())
                    + (Double.isInfinite(piece.high()) ? ")" : "]"))
        .collect(Collectors.joining(" U "));
  }
}
