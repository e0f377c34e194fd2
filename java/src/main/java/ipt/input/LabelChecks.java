package ipt.input;

import ipt.design.Labels;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Catches labels that are likely a slip in the data rather than what the user means. */
final class LabelChecks {
  private static final Pattern NUMBER_LIKE =
      Pattern.compile(
          "[-+(\u2212$\u20ac\u00a3]*\\d[\\d.,' \u00a0\u202f]*([eE][-+]?\\d+)?[-%)$\u20ac\u00a3]?|[-+]?[.,]\\d+");

  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}]");

  /** How Stata, spreadsheets and statistical offices write a missing number. */
  private static final Pattern NO_NUMBER =
      Pattern.compile("(?i)[.:?\u2013\u2014-]*|\\.[a-z]|#?n[/.]?a\\.?|nan|null|missing");

  private LabelChecks() {}

  /** Removes outer spaces, the no-break ones of spreadsheets included. */
  private static String trim(String label) {
    return label.replace('\u00a0', ' ').strip();
  }

  static boolean isBlank(String label) {
    return trim(label).isEmpty();
  }

  /** Warns of the first two labels that a reader would take for one. */
  static void warnOfNearDuplicates(String kind, String columns, List<String> labels, Notes notes) {
    Map<String, String> seen = new HashMap<>(2 * labels.size());
    for (String label : labels) {
      String earlier = seen.put(asRead(label), label);
      if (earlier != null && !earlier.equals(label)) {
        notes.warn(
            "The "
                + kind
                + " "
                + Text.quote(earlier)
                + " and "
                + Text.quote(label)
                + " in "
                + columns
                + " differ only in "
                + (trim(earlier).equalsIgnoreCase(trim(label))
                    ? "letter case or outer spaces"
                    : "invisible characters, a final full stop or how a letter is encoded")
                + ", and were treated as different. Make them equal if they are the same.");
        return;
      }
    }
  }

  private static String asRead(String label) {
    String visible =
        isPrintableAscii(label)
            ? label
            : INVISIBLE.matcher(Normalizer.normalize(label, Normalizer.Form.NFKC)).replaceAll("");
    String read = trim(visible).toLowerCase(Locale.ROOT);
    return read.length() > 1 && read.endsWith(".") ? read.substring(0, read.length() - 1) : read;
  }

  private static boolean isPrintableAscii(String label) {
    for (int i = 0; i < label.length(); i++) {
      if (label.charAt(i) < ' ' || label.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** Refuses a text column in which most values are numbers, leaving aside those for "missing". */
  static void refuseNumbersAsText(String column, int[] codes, String[] labels, Language language) {
    int[] counts = new int[labels.length];
    Arrays.stream(codes)
        .map(language::indexIn)
        .filter(code -> code >= 0)
        .forEach(code -> counts[code]++);
    long balance = 0;
    String shown = null;
    for (int level = 0; level < labels.length; level++) {
      String label = trim(labels[level]);
      balance +=
          NO_NUMBER.matcher(label).matches()
              ? 0
              : NUMBER_LIKE.matcher(label).matches() ? counts[level] : -counts[level];
      if (shown == null && Double.isNaN(Labels.parse(label))) {
        shown = labels[level];
      }
    }
    if (balance > 0) {
      throw new IptException(
          "The column "
              + Text.name(column)
              + " is text, but most of its values are numbers; it holds "
              + Text.quote(shown == null ? labels[0] : shown)
              + ". Convert it to numbers, or write "
              + language.categoryFunction()
              + "("
              + column
              + ") if categories are meant.");
    }
  }
}
