package ipt.input;

import ipt.design.Factor;
import ipt.design.Labels;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Catches labels that are likely a slip in the data rather than what the user means. */
final class LabelChecks {
  private static final Pattern NUMBER_LIKE =
      Pattern.compile(
          "[-+(\u2212$\u20ac\u00a3]*\\d[\\d.,' \u00a0\u202f]*([eE][-+]?\\d+)?[-%)$\u20ac\u00a3]?|[-+]?[.,]\\d+");

  /** A terminal's colour codes, titles and links, and then single control and format characters. */
  private static final Pattern INVISIBLE =
      Pattern.compile(
          "(\\x1b\\[|\\x9b)[0-?]*[ -/]*[@-~]|\\x1b\\][^\\x07\\x1b]*(\\x07|\\x1b\\\\)|\\x1b\\([A-Z0]|[\\p{Cc}\\p{Cf}]");

  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}]");

  /** R writes a byte that it cannot convert as two hexadecimal digits in angle brackets. */
  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7f]|<[89a-f][0-9a-f]>");

  /** The replacement character, escaped bytes, and UTF-8 that was read a byte at a time. */
  private static final Pattern DAMAGE =
      Pattern.compile("[\\ufffd\\p{Cs}]|<[89a-f][0-9a-f]>|[\\xc2-\\xc5][\\x80-\\xbf]");

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** How Stata, spreadsheets and statistical offices write a missing number. */
  private static final Pattern NO_NUMBER =
      Pattern.compile("(?i)[.:?\u2013\u2014-]*|\\.[a-z]|#?n[/.]?a\\.?|nan|null|missing");

  private LabelChecks() {}

  /** Removes outer spaces, the no-break ones of spreadsheets included. */
  private static String trim(String label) {
    return label.replace('\u00a0', ' ').strip();
  }

  static boolean isBlank(String label) {
    return (isPrintableAscii(label) ? label.strip() : trim(visible(label))).isEmpty();
  }

  /** Warns of the first two labels that a reader would take for one. */
  static void warnOfNearDuplicates(String kind, String columns, List<String> labels, Notes notes) {
    sameWhenRead(labels)
        .or(() -> sameButForStrayBytes(labels))
        .ifPresent(
            pair ->
                notes.warn(
                    "The "
                        + kind
                        + " "
                        + shown(pair.get(0))
                        + " and "
                        + shown(pair.get(1))
                        + " in "
                        + columns
                        + " differ only in "
                        + difference(pair.get(0), pair.get(1))
                        + ", and were treated as different. Make them equal if they are the same."));
  }

  private static String difference(String first, String second) {
    if (trim(first).equalsIgnoreCase(trim(second))) {
      return "letter case or outer spaces";
    }
    return Labels.parse(first) == Labels.parse(second)
        ? "how a number is written"
        : "invisible characters, stray bytes, a final full stop or how a letter is encoded";
  }

  private static Optional<List<String>> sameWhenRead(List<String> labels) {
    Map<String, String> seen = new HashMap<>(2 * labels.size());
    for (String label : labels) {
      String earlier = seen.put(asRead(label), label);
      if (earlier != null && !earlier.equals(label)) {
        return Optional.of(List.of(earlier, label));
      }
    }
    return Optional.empty();
  }

  /**
   * A byte that is no UTF-8 arrives as a mark of damage, or as a Latin-1 letter. So a damaged label
   * is compared with all others by its ASCII alone, and one with such a letter with the plain ones.
   */
  private static Optional<List<String>> sameButForStrayBytes(List<String> labels) {
    if (labels.stream().allMatch(LabelChecks::isPlain)) {
      return Optional.empty();
    }
    Map<String, String> seen = new HashMap<>();
    for (String label : labels) {
      String ascii = asRead(NOT_ASCII.matcher(visible(label)).replaceAll(""));
      String earlier = seen.putIfAbsent(ascii, label);
      if (earlier != null
          && !earlier.equals(label)
          && !ascii.isEmpty()
          && (isStrayBeside(label, earlier) || isStrayBeside(earlier, label))) {
        return Optional.of(List.of(earlier, label));
      }
      if (isPlain(label)) {
        seen.put(ascii, label);
      }
    }
    return Optional.empty();
  }

  private static boolean isPlain(String label) {
    return isPrintableAscii(label) && (label.indexOf('<') < 0 || !DAMAGE.matcher(label).find());
  }

  private static boolean isStrayBeside(String label, String other) {
    return DAMAGE.matcher(label).find()
        || (isPrintableAscii(other) && WINDOWS.newEncoder().canEncode(label));
  }

  private static String asRead(String label) {
    String plain =
        isPrintableAscii(label)
            ? label
            : Normalizer.normalize(visible(decoded(label)), Normalizer.Form.NFKC);
    String read = trim(plain).toLowerCase(Locale.ROOT);
    String bare =
        read.length() > 1 && read.endsWith(".") ? read.substring(0, read.length() - 1) : read;
    return Spellings.plainNumber(bare).orElse(bare);
  }

  private static String visible(String label) {
    return INVISIBLE.matcher(label).replaceAll("");
  }

  /** Undoes the reading of UTF-8 as a one-byte code page. */
  private static String decoded(String label) {
    for (Charset page : List.of(StandardCharsets.ISO_8859_1, WINDOWS)) {
      if (page.newEncoder().canEncode(label)) {
        String text = new String(label.getBytes(page), StandardCharsets.UTF_8);
        return text.indexOf('\ufffd') < 0 ? text : label;
      }
    }
    return label;
  }

  /** Quotes a label with its invisible characters spelled out, lest they act on the terminal. */
  static String shown(String label) {
    return Text.quote(
        UNPRINTABLE
            .matcher(label)
            .replaceAll(
                code -> String.format(Locale.ROOT, "\\\\u%04x", code.group().codePointAt(0))));
  }

  /** Warns of a fixed effect on what looks like a measurement, such as an instrument. */
  static void warnOfFractions(Factor effect, Notes notes) {
    String fraction = null;
    for (int level = 0; level < effect.levels(); level++) {
      double value = Labels.parse(effect.label(level));
      if (Double.isNaN(value)) {
        return;
      }
      if (fraction == null && value != Math.rint(value)) {
        fraction = Text.number(value);
      }
    }
    if (fraction != null) {
      notes.warn(
          Text.name(effect.name())
              + " stands after the bar, so each of its values got a fixed effect, but it holds fractions such as "
              + fraction
              + ". If it is an instrument for d, write y ~ x | d ~ "
              + effect.name()
              + ".");
    }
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
  static void refuseNumbersAsText(
      String column, long[] counts, String[] labels, Language language) {
    long balance = 0;
    String odd = null;
    for (int level = 0; level < labels.length; level++) {
      String label = trim(labels[level]);
      balance +=
          NO_NUMBER.matcher(label).matches()
              ? 0
              : NUMBER_LIKE.matcher(label).matches() ? counts[level] : -counts[level];
      if (odd == null && Double.isNaN(Labels.parse(label))) {
        odd = labels[level];
      }
    }
    if (balance > 0) {
      throw new IptException(
          "The column "
              + Text.name(column)
              + " is text, but most of its values are numbers; it holds "
              + shown(odd == null ? labels[0] : odd)
              + ". Convert it to numbers, or write "
              + language.categoryFunction()
              + "("
              + column
              + ") if categories are meant.");
    }
  }
}
