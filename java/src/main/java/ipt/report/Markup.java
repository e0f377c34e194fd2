package ipt.report;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The formats of a table, and how each writes the user's words so that they stay text. */
enum Markup {
  TEXT,
  MARKDOWN,
  LATEX,
  HTML;

  private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
  private static final Pattern GREEK =
      Pattern.compile(
          "GREEK (SMALL LETTER (?!OMICRON)|CAPITAL LETTER"
              + " (?=GAMMA|DELTA|THETA|LAMDA|XI|PI|SIGMA|UPSILON|PHI|PSI|OMEGA))([A-Z]+)");
  private static final int LAST_LATIN = 0x17f;
  private static final String LATEX_PUNCTUATION = "–—‘’“”…€";
  private static final Map<Character, String> LATEX_NAMES =
      Map.ofEntries(
          Map.entry('\\', "\\textbackslash{}"),
          Map.entry('~', "\\textasciitilde{}"),
          Map.entry('^', "\\textasciicircum{}"),
          Map.entry('<', "\\textless{}"),
          Map.entry('>', "\\textgreater{}"),
          Map.entry('|', "\\textbar{}"),
          Map.entry('`', "\\textasciigrave{}"),
          Map.entry('\'', "\\textquotesingle{}"),
          Map.entry('"', "\\texttt{\\char34}"),
          Map.entry('≤', "$\\leq$"),
          Map.entry('≥', "$\\geq$"),
          Map.entry('≠', "$\\neq$"),
          Map.entry('−', "$-$"),
          Map.entry('∞', "$\\infty$"));

  /** Writes a name or a label, on one line. */
  String escape(String text) {
    int[] letters = BREAKS.matcher(text).replaceAll(" ").codePoints().toArray();
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < letters.length; i++) {
      int before = i == 0 ? 0 : letters[i - 1];
      escaped.append(
          switch (this) {
            case TEXT -> Character.toString(letters[i]);
            case MARKDOWN -> markdown(letters[i], before);
            case LATEX -> latex(letters[i], before);
            case HTML -> html(letters[i]);
          });
    }
    return escaped.toString();
  }

  /** Writes a cell that we made of numbers, brackets and trailing stars. */
  String numbers(String cell) {
    if (this == TEXT || cell.isEmpty()) {
      return cell;
    }
    if (this != LATEX) {
      String symbols = cell.replace("Inf", "∞").replace(" U ", " ∪ ");
      return this == HTML ? escape(symbols) : symbols.replace("*", "\\*");
    }
    return "$"
        + cell.replace("Inf", "\\infty")
            .replace(" U ", " \\cup ")
            .replaceAll("e(-?\\d+)", " \\\\times 10^{$1}")
            .replaceAll("\\*+", "{}^{$0}")
        + "$";
  }

  private static String markdown(int letter, int before) {
    if ("&<>".indexOf(letter) >= 0) {
      return html(letter);
    }
    boolean joinsADash = letter == '-' && before == '-';
    return ("\\`*_[]|$~^@#{}".indexOf(letter) >= 0 || joinsADash ? "\\" : "")
        + Character.toString(letter);
  }

  /** Notebooks take a dollar sign for mathematics, and a fragment cannot name its encoding. */
  private static String html(int letter) {
    return switch (letter) {
      case '&' -> "&amp;";
      case '<' -> "&lt;";
      case '>' -> "&gt;";
      case '"' -> "&quot;";
      case '$' -> "<span>$</span>";
      default -> letter < 0x80 ? Character.toString(letter) : "&#" + letter + ";";
    };
  }

  private static String latex(int letter, int before) {
    String plain = Character.toString(letter);
    if ("&%$#_{}".contains(plain)) {
      return "\\" + plain;
    }
    // These would be read as an argument of the line before, or as half of a ligature.
    if (("[*".contains(plain) && (before == 0 || before == ' '))
        || ("-,".contains(plain) && before == letter)) {
      return "{}" + plain;
    }
    Matcher greek = GREEK.matcher(String.valueOf(Character.getName(letter)));
    if (greek.matches()) {
      String name = greek.group(2).replace("LAMDA", "LAMBDA");
      String rest = name.substring(1).toLowerCase(Locale.ROOT);
      char first = name.charAt(0);
      return "$\\"
          + (Character.isUpperCase(letter) ? first : Character.toLowerCase(first))
          + rest
          + "$";
    }
    return plain.length() == 1 ? LATEX_NAMES.getOrDefault(plain.charAt(0), plain) : plain;
  }

  /** Tells whether pdflatex lacks a letter that is left in escaped text. */
  static boolean isBeyondPdflatex(int letter) {
    return letter > LAST_LATIN && LATEX_PUNCTUATION.indexOf(letter) < 0;
  }
}
