package ipt.input;

import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.List;

/** The text of a formula, as far as R and Python write it alike: brackets, quotes and names. */
record Syntax(String formula) {
  /** A column's name, bare or in backticks. */
  static final String NAME = "`[^`]+`|[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*";

  /** Cuts a part of the formula at each separator that is outside brackets and quotes. */
  List<String> split(String part, char separator) {
    String bare = blankQuoted(part);
    List<String> pieces = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int i = 0; i < bare.length() && depth >= 0; i++) {
      depth += nesting(bare.charAt(i));
      if (bare.charAt(i) == separator && depth == 0) {
        pieces.add(part.substring(from, i).strip());
        from = i + 1;
      }
    }
    if (depth != 0) {
      throw refuse("does not parse: its brackets or quotes do not match");
    }
    pieces.add(part.substring(from).strip());
    return pieces;
  }

  IptException refuse(String problem) {
    return new IptException("The formula " + Text.quote(formula) + " " + problem + ".");
  }

  /** Gives 1 for a bracket that opens, -1 for one that closes, and otherwise 0. */
  static int nesting(char c) {
    return "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
  }

  /** Replaces what stands inside quotes or backticks by spaces, keeping every position. */
  static String blankQuoted(String text) {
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

  static String unquote(String name) {
    return name.replace("`", "");
  }
}
