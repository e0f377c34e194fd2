package ipt.input;

import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A formula cut at its tilde and its bar. The front end expands the outcome and the regressors; the
 * fixed effects are the engine's.
 *
 * @param outcome the text before the tilde
 * @param regressors the text between the tilde and the bar
 * @param effects for each fixed effect, the columns that it crosses
 */
record Formula(String outcome, String regressors, List<List<String>> effects) {
  private static final Pattern SEVERAL_OUTCOMES =
      Pattern.compile("(c|cbind|sw|csw|sw0|csw0)\\s*\\(.*|\\.?\\[.*", Pattern.DOTALL);
  private static final Pattern COLUMN =
      Pattern.compile("`[^`]+`|[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*");
  private static final Pattern CATEGORY_CALL =
      Pattern.compile(
          "(?<![\\w.])(C|factor|as\\.factor|ordered|relevel|interaction|as\\.numeric|as\\.double|as\\.integer)\\s*$");
  private static final Pattern COMPARED_AS_TEXT =
      Pattern.compile("\\s*(==|!=|%in%|\\.[a-z_]+[.(])");

  static Formula parse(String text) {
    List<String> parts = split(text, '|', text);
    List<String> sides = split(parts.get(0), '~', text);
    if (parts.stream().skip(1).anyMatch(part -> split(part, '~', text).size() > 1)
        || sides.size() > 2) {
      throw refuse(text, "has an instrumental-variables part (`| x ~ z`), which is not supported");
    }
    if (sides.size() < 2 || sides.get(0).isEmpty() || sides.get(1).isEmpty()) {
      throw refuse(
          text, "does not parse: it needs an outcome, a tilde and regressors, as in y ~ x");
    }
    if (parts.size() > 2) {
      throw refuse(
          text, "has more than one bar; put all fixed effects after the first, joined by +");
    }
    String outcome = sides.get(0);
    if (SEVERAL_OUTCOMES.matcher(outcome).matches() || split(outcome, '+', text).size() > 1) {
      throw refuse(
          text,
          "has several outcomes ("
              + Text.name(outcome)
              + "); test one at a time, or write a sum as I(a + b)");
    }
    List<List<String>> effects =
        parts.size() == 1 || parts.get(1).equals("0")
            ? List.of()
            : split(parts.get(1), '+', text).stream()
                .map(effect -> parseEffect(effect, text))
                .distinct()
                .toList();
    return new Formula(outcome, sides.get(1), effects);
  }

  private static List<String> parseEffect(String effect, String text) {
    if (blankQuoted(effect).contains("[")) {
      throw refuse(
          text,
          "has varying slopes ("
              + Text.name(effect)
              + "), which are not supported; write them as interactions before the bar");
    }
    List<String> columns = split(effect, '^', text);
    if (!columns.stream().allMatch(column -> COLUMN.matcher(column).matches())) {
      throw refuse(
          text,
          "does not parse: after the bar it takes column names joined by + or crossed by ^, not "
              + Text.quote(effect));
    }
    return columns.stream().map(column -> column.replace("`", "")).distinct().toList();
  }

  /** Cuts at each separator that is outside brackets and quotes. */
  private static List<String> split(String part, char separator, String text) {
    String bare = blankQuoted(part);
    List<String> pieces = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int i = 0; i < bare.length() && depth >= 0; i++) {
      char c = bare.charAt(i);
      depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
      if (c == separator && depth == 0) {
        pieces.add(part.substring(from, i).strip());
        from = i + 1;
      }
    }
    if (depth != 0) {
      throw refuse(text, "does not parse: its brackets or quotes do not match");
    }
    pieces.add(part.substring(from).strip());
    return pieces;
  }

  /** Replaces what stands inside quotes or backticks by spaces, keeping every position. */
  private static String blankQuoted(String text) {
    char[] chars = text.toCharArray();
    char open = 0;
    for (int i = 0; i < chars.length; i++) {
      if (open == 0) {
        open = "`'\"".indexOf(chars[i]) >= 0 ? chars[i] : 0;
      } else if (chars[i] == open) {
        open = 0;
      } else {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }

  /** Writes powers as **, because Python would silently take I(age^2) for an exclusive or. */
  static String withPythonPowers(String part) {
    String bare = blankQuoted(part);
    StringBuilder rewritten = new StringBuilder();
    for (int i = 0; i < part.length(); i++) {
      rewritten.append(bare.charAt(i) == '^' ? "**" : part.substring(i, i + 1));
    }
    return rewritten.toString();
  }

  /** Tells whether every use of a text column says how to read it, as factor(x) or x == "1" do. */
  boolean declares(String column) {
    String text = outcome + " ~ " + regressors;
    Matcher use =
        Pattern.compile("(?<![\\w.])`?" + Pattern.quote(column) + "`?(?!\\w)").matcher(text);
    boolean found = false;
    while (use.find()) {
      found = true;
      if (!COMPARED_AS_TEXT.matcher(text.substring(use.end())).lookingAt()
          && !insideCategoryCall(blankQuoted(text), use.start())) {
        return false;
      }
    }
    return found;
  }

  private static boolean insideCategoryCall(String bare, int position) {
    int closed = 0;
    for (int i = position - 1; i >= 0; i--) {
      if (bare.charAt(i) == ')') {
        closed++;
      } else if (bare.charAt(i) == '(' && closed > 0) {
        closed--;
      } else if (bare.charAt(i) == '(' && CATEGORY_CALL.matcher(bare.substring(0, i)).find()) {
        return true;
      }
    }
    return false;
  }

  private static IptException refuse(String text, String problem) {
    return new IptException("The formula " + Text.quote(text) + " " + problem + ".");
  }
}
