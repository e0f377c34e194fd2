package ipt.input;

import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One set of effects after the bar: a dummy for each level, or a slope for each.
 *
 * @param columns the columns that it crosses
 * @param slope the column that the dummies multiply, or null
 */
record EffectTerm(List<String> columns, String slope) {
  private static final Pattern COLUMN =
      Pattern.compile(
          "(?<bare>%1$s)|(?:C|factor|as\\.factor|as_factor|as\\.character)\\s*\\(\\s*(?<wrapped>%1$s)\\s*\\)"
              .formatted(Syntax.NAME));

  /** Reads {@code a^b}, {@code a[x, z]} (levels and slopes) or {@code a[[x]]} (slopes alone). */
  static List<EffectTerm> parse(String text, Syntax syntax) {
    int open = Syntax.blankQuoted(text).indexOf('[');
    boolean hasSlopes = open >= 0 && text.endsWith("]");
    List<String> columns =
        syntax.split(hasSlopes ? text.substring(0, open) : text, '^').stream()
            .map(column -> column(column, text, syntax))
            .distinct()
            .toList();
    String inside = hasSlopes ? text.substring(open + 1, text.length() - 1).strip() : "";
    boolean slopesAlone = inside.startsWith("[") && inside.endsWith("]");
    List<EffectTerm> terms = new ArrayList<>();
    if (!slopesAlone) {
      terms.add(new EffectTerm(columns, null));
    }
    if (hasSlopes) {
      for (String slope :
          syntax.split(slopesAlone ? inside.substring(1, inside.length() - 1) : inside, ',')) {
        if (!slope.matches(Syntax.NAME)) {
          throw syntax.refuse(
              "has the slope "
                  + Text.quote(slope)
                  + ", but slopes take column names, as in state[year]. Make it a column first");
        }
        terms.add(new EffectTerm(columns, Syntax.unquote(slope)));
      }
    }
    return terms;
  }

  private static String column(String text, String effect, Syntax syntax) {
    Matcher match = COLUMN.matcher(text);
    if (!match.matches()) {
      throw syntax.refuse(
          "does not parse: after the bar it takes column names, joined by +, crossed by ^ or with slopes as in state[year], not "
              + Text.quote(effect));
    }
    return Syntax.unquote(match.group(match.group("bare") == null ? "wrapped" : "bare"));
  }

  boolean hasSlope() {
    return slope != null;
  }
}
