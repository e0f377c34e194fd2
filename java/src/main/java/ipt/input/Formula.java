package ipt.input;

import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A formula cut at its tildes and bars. The front end expands the parts that are text; the fixed
 * effects are the engine's.
 *
 * @param text the whole formula
 * @param outcome the text before the first tilde
 * @param regressors the text between that tilde and the first bar
 * @param effects the fixed effects and slopes
 * @param endogenous the text between the last bar and a second tilde, or empty
 * @param instruments the text after that tilde, or empty
 */
record Formula(
    String text,
    String outcome,
    String regressors,
    List<EffectTerm> effects,
    String endogenous,
    String instruments) {
  private static final Pattern SEVERAL_OUTCOMES =
      Pattern.compile("(c|cbind|sw|csw|sw0|csw0)\\s*\\(.*|\\.?\\[.*", Pattern.DOTALL);
  private static final Pattern SEVERAL_MODELS = Pattern.compile("(?<![\\w.])(c?sw0?|mvsw)\\s*\\(");
  private static final Pattern CATEGORY_CALL =
      Pattern.compile(
          "(?<![\\w.])(C|i|factor|as\\.factor|ordered|relevel|interaction|addNA|as\\.numeric|as\\.double|as\\.integer)\\s*$");
  private static final Pattern COMPARED_AS_TEXT =
      Pattern.compile("\\s*(==|!=|%in%|\\.[a-z_]+[.(])");

  /** Stands for a formula that is not read: a fitted model's, or none. */
  static Formula unread(List<EffectTerm> effects) {
    return new Formula("", "", "", effects, "", "");
  }

  static Formula parse(String text) {
    Syntax syntax = new Syntax(text);
    List<String> parts = new ArrayList<>(syntax.split(text, '|'));
    List<String> sides = syntax.split(parts.remove(0), '~');
    if (sides.size() != 2 || sides.contains("")) {
      throw syntax.refuse(
          "does not parse: it needs an outcome, a tilde and regressors, as in y ~ x, or y ~ x | d ~ z with instruments");
    }
    String outcome = sides.get(0);
    if (SEVERAL_OUTCOMES.matcher(outcome).matches() || syntax.split(outcome, '+').size() > 1) {
      throw syntax.refuse(
          "has several outcomes ("
              + Text.name(outcome)
              + "); test one at a time, or write a sum as I(a + b)");
    }
    Matcher stepwise = SEVERAL_MODELS.matcher(Syntax.blankQuoted(text));
    if (stepwise.find()) {
      throw syntax.refuse(
          "stands for several models (" + stepwise.group(1) + "); test one at a time");
    }
    List<String> firstStage = takeFirstStage(parts, syntax);
    if (parts.size() > 1) {
      throw syntax.refuse(
          "has more than one bar before its instruments; put all fixed effects after the first, joined by +, and instruments last, as in y ~ x | id | d ~ z");
    }
    List<EffectTerm> effects =
        parts.isEmpty() || parts.get(0).equals("0")
            ? List.of()
            : effects(syntax.split(parts.get(0), '+'), syntax);
    return new Formula(text, outcome, sides.get(1), effects, firstStage.get(0), firstStage.get(1));
  }

  static List<EffectTerm> effects(List<String> terms, Syntax syntax) {
    return terms.stream()
        .flatMap(term -> EffectTerm.parse(term, syntax).stream())
        .distinct()
        .toList();
  }

  /** Removes a last part such as d ~ z and returns its two sides, which are empty without one. */
  private static List<String> takeFirstStage(List<String> parts, Syntax syntax) {
    for (int i = 0; i < parts.size(); i++) {
      List<String> sides = syntax.split(withoutOuterBrackets(parts.get(i)), '~');
      if (sides.size() > 1) {
        if (sides.size() > 2 || sides.contains("") || i < parts.size() - 1) {
          throw syntax.refuse(
              "does not parse: instruments come last, after what they instrument, as in y ~ x | id | d ~ z");
        }
        parts.remove(i);
        return sides;
      }
    }
    return List.of("", "");
  }

  /** Takes (d ~ z), as lfe writes it, for d ~ z. */
  private static String withoutOuterBrackets(String part) {
    String bare = Syntax.blankQuoted(part);
    int depth = 0;
    for (int i = 0; i < bare.length() - 1; i++) {
      depth += Syntax.nesting(bare.charAt(i));
      if (depth == 0) {
        return part;
      }
    }
    return part.startsWith("(") ? part.substring(1, part.length() - 1) : part;
  }

  boolean hasInstruments() {
    return !instruments.isEmpty();
  }

  boolean hasBar() {
    return new Syntax(text).split(text, '|').size() > 1;
  }

  /** Tells whether every use of a column says how to read it, as factor(x) or x == "1" do. */
  boolean declares(String column) {
    return declaresIn(String.join(" ~ ", outcome, regressors, endogenous, instruments), column);
  }

  static boolean declaresIn(String part, String column) {
    Matcher use =
        Pattern.compile("(?<![\\w.])`?" + Pattern.quote(column) + "`?(?!\\w)").matcher(part);
    boolean found = false;
    while (use.find()) {
      found = true;
      if (!COMPARED_AS_TEXT.matcher(part.substring(use.end())).lookingAt()
          && !insideCategoryCall(Syntax.blankQuoted(part), use.start())) {
        return false;
      }
    }
    return found;
  }

  private static boolean insideCategoryCall(String bare, int position) {
    int closed = 0;
    boolean firstArgument = true;
    for (int i = position - 1; i >= 0; i--) {
      char c = bare.charAt(i);
      if (c == ')') {
        closed++;
      } else if (c == '(' && closed > 0) {
        closed--;
      } else if (c == ',' && closed == 0) {
        firstArgument = false;
      } else if (c == '(') {
        Matcher call = CATEGORY_CALL.matcher(bare.substring(0, i));
        // The second argument of i() is meant as numbers.
        if (call.find() && (firstArgument || !call.group(1).equals("i"))) {
          return true;
        }
        firstArgument = true;
      }
    }
    return false;
  }
}
