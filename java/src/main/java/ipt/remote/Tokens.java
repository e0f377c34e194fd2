package ipt.remote;

import ipt.input.Language;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names, numbers and operators of a part of a formula, read from left to right. */
final class Tokens {
  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?L?";
  private static final String NAME = "`[^`]+`|[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*";
  private static final String TEXT = "\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'";
  private static final String PATTERN =
      "(?<number>%s)|(?<name>%%s%s)|%s|%%%%in%%%%|%%s\\*\\*|[<>=!]=|\\S"
          .formatted(NUMBER, NAME, TEXT);
  private static final Pattern IN_R = Pattern.compile(PATTERN.formatted("", "%[^%]*%|"));
  private static final Pattern IN_PYTHON =
      Pattern.compile(PATTERN.formatted("Q\\((?:" + TEXT + ")\\)|", "//|"));

  /** A token and its place in the text. */
  record Token(String text, boolean isName, boolean isNumber, int start, int end) {
    /** Returns the name without its quotes. */
    String column() {
      int before = text.startsWith("`") ? 1 : text.startsWith("Q(") ? 3 : 0;
      return text.substring(before, text.length() - Math.min(before, 2));
    }

    boolean is(String... choices) {
      return List.of(choices).contains(text);
    }

    int nesting() {
      return is("(", "[", "{") ? 1 : is(")", "]", "}") ? -1 : 0;
    }
  }

  private static final Token END = new Token("", false, false, 0, 0);

  private final String source;
  private final List<Token> all;
  private int at;

  private Tokens(String source, List<Token> all) {
    this.source = source;
    this.all = all;
  }

  static Tokens of(String text, Language language) {
    List<Token> found = new ArrayList<>();
    Matcher match = (language == Language.R ? IN_R : IN_PYTHON).matcher(text);
    while (match.find()) {
      boolean isName = match.group("name") != null;
      boolean isNumber = match.group("number") != null;
      found.add(new Token(match.group(), isName, isNumber, match.start(), match.end()));
    }
    return new Tokens(text, found);
  }

  int size() {
    return all.size();
  }

  /** Returns a token, or an empty one past either end. */
  Token get(int place) {
    return place < 0 || place >= size() ? END : all.get(place);
  }

  Token peek() {
    return get(at);
  }

  Token next() {
    return get(at++);
  }

  /** Moves past the next token if it is one of these. */
  boolean take(String... choices) {
    boolean found = peek().is(choices);
    at += found ? 1 : 0;
    return found;
  }

  /** Refuses these tokens as a term that the database cannot compute. */
  void require(boolean isSupported) {
    if (!isSupported) {
      throw Arithmetic.unsupported(text());
    }
  }

  boolean atEnd() {
    return at >= size();
  }

  /** Takes a token, with the brackets that it opens and any that follow. */
  Tokens nextWithBrackets() {
    int from = at;
    int depth = 0;
    do {
      depth += next().nesting();
    } while (!atEnd() && (depth > 0 || peek().nesting() > 0));
    return slice(from, Math.min(at, size()));
  }

  /** Splits a call's arguments. */
  List<Tokens> arguments() {
    List<Tokens> arguments = new ArrayList<>();
    int from = 2;
    int depth = 0;
    for (int place = from; place < size(); place++) {
      depth += get(place).nesting();
      if (depth < 0 || (depth == 0 && get(place).is(","))) {
        arguments.add(slice(from, place));
        from = place + 1;
      }
    }
    return arguments;
  }

  Tokens slice(int from, int to) {
    return new Tokens(source, all.subList(from, to));
  }

  int start() {
    return get(0).start();
  }

  int end() {
    return get(size() - 1).end();
  }

  String text() {
    return source.substring(start(), end());
  }
}
