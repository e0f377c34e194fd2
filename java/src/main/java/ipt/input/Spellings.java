package ipt.input;

import ipt.design.Labels;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Ids that are one number written in two ways. */
final class Spellings {
  /** How R names the level of a round number. */
  private static final Pattern R_LEVEL = Pattern.compile("-?\\d(\\.\\d+)?e\\+\\d\\d");

  private static final int LONGEST = 40;

  private Spellings() {}

  /** Writes R's level "1e+05" as the 100000 that it was made from. */
  static String inFull(String label) {
    return label.contains("e+") && R_LEVEL.matcher(label).matches()
        ? plainNumber(label).orElse(label)
        : label;
  }

  /** Gives the one spelling of the number that a label holds, exact at any length. */
  static Optional<String> plainNumber(String label) {
    if (isPlainInteger(label)) {
      return Optional.of(label);
    }
    if (label.length() > LONGEST || !Double.isFinite(Labels.parse(label))) {
      return Optional.empty();
    }
    try {
      BigDecimal number = new BigDecimal(label).stripTrailingZeros();
      return Math.abs(number.scale()) > LONGEST
          ? Optional.empty()
          : Optional.of(number.toPlainString());
    } catch (NumberFormatException exponentTooLarge) {
      return Optional.empty();
    }
  }

  private static boolean isPlainInteger(String label) {
    for (int i = 0; i < label.length(); i++) {
      if (label.charAt(i) < (i == 0 ? '1' : '0') || label.charAt(i) > '9') {
        return false;
      }
    }
    return !label.isEmpty();
  }

  /**
   * Respells in place, as the first column has it, each number that the columns write differently.
   * One that a single column writes in two ways is left alone: "1.1" and "1.10" may be two codes.
   */
  static void unify(List<String[]> columns) {
    Map<String, String> chosen = new HashMap<>();
    Set<String> ambiguous = new HashSet<>();
    for (String[] labels : columns) {
      Map<String, String> own = new HashMap<>();
      for (String label : labels) {
        plainNumber(label)
            .ifPresent(
                number -> {
                  chosen.putIfAbsent(number, label);
                  if (!own.computeIfAbsent(number, unused -> label).equals(label)) {
                    ambiguous.add(number);
                  }
                });
      }
    }
    chosen.keySet().removeAll(ambiguous);
    for (String[] labels : columns) {
      Arrays.setAll(labels, i -> plainNumber(labels[i]).map(chosen::get).orElse(labels[i]));
    }
  }
}
