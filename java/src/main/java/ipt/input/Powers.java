package ipt.input;

import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads x^2 among a formula's terms. To fixest it is the square, and to lm and statsmodels it is x
 * crossed with itself, which is x.
 *
 * @param language whose spelling of a power to write
 * @param asInFixest whether the formula has a bar
 * @param isCategories tells the columns that hold no numbers
 */
record Powers(Language language, boolean asInFixest, Predicate<String> isCategories) {
  private static final Pattern NAME = Pattern.compile(Syntax.NAME);
  private static final Pattern EXPONENT = Pattern.compile("\\s*(?:\\^|\\*\\*)\\s*(\\d+(\\.\\d+)?)");
  private static final Pattern MAKES_CATEGORIES =
      Pattern.compile("C|i|factor|as\\.factor|ordered|relevel|interaction|cut|poly|bs|ns");

  /** Returns the terms as the front end should expand them. */
  String rewrite(String terms, Notes notes) {
    String bare = Syntax.blankQuoted(terms);
    StringBuilder rewritten = new StringBuilder();
    int at = 0;
    while (at < terms.length()) {
      Matcher name = NAME.matcher(bare).region(at, bare.length());
      boolean isNamed = name.lookingAt();
      if (!isNamed && bare.charAt(at) != '{') {
        rewritten.append(terms.charAt(at++));
        continue;
      }
      int nameEnd = isNamed ? name.end() : at;
      int end = afterBrackets(bare, nameEnd);
      String base = terms.substring(at, end);
      String head = terms.substring(at, nameEnd);
      boolean isNumbers =
          end == nameEnd
              ? !head.equals(".") && !isCategories.test(Syntax.unquote(head))
              : !MAKES_CATEGORIES.matcher(head).matches();
      Matcher exponent = EXPONENT.matcher(bare).region(end, bare.length());
      boolean isPower = isNumbers && exponent.lookingAt();
      at = isPower && asInFixest ? exponent.end() : end;
      rewritten.append(isPower ? power(base, exponent.group(1), notes) : base);
    }
    return spelled(rewritten.toString());
  }

  private String power(String base, String exponent, Notes notes) {
    String power = "I(" + base + "^" + exponent + ")";
    if (!asInFixest) {
      notes.warn(
          "In a formula without a bar, "
              + Text.name(base + "^" + exponent)
              + " crosses a term with itself and means just "
              + Text.name(base)
              + ". Write "
              + (language == Language.R ? power : spelled(power) + " or " + power)
              + " for the power.");
    }
    return asInFixest ? power : base;
  }

  /** Skips the arguments and indexes that follow a name. */
  private static int afterBrackets(String bare, int from) {
    int at = from;
    int depth = 0;
    while (at < bare.length() && (depth > 0 || Syntax.nesting(bare.charAt(at)) > 0)) {
      depth += Syntax.nesting(bare.charAt(at++));
    }
    return at;
  }

  /** Writes Python's powers as **, because it would silently take I(age^2) for an exclusive or. */
  String spelled(String part) {
    if (language == Language.R) {
      return part;
    }
    String bare = Syntax.blankQuoted(part);
    StringBuilder rewritten = new StringBuilder();
    for (int i = 0; i < part.length(); i++) {
      rewritten.append(bare.charAt(i) == '^' ? "**" : part.substring(i, i + 1));
    }
    return rewritten.toString();
  }
}
