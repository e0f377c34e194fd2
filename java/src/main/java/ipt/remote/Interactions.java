package ipt.remote;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;

/** Multiplies out a formula's operators, into terms that are each a set of variables. */
record Interactions(Tokens tokens, Function<Tokens, String> variable) {

  /** Returns the terms. {@code variable} is shown each variable in turn, and names it. */
  static Set<Set<String>> of(Tokens part, Function<Tokens, String> variable) {
    Interactions parser = new Interactions(part, variable);
    Set<Set<String>> terms = parser.sum();
    part.require(part.atEnd());
    return terms;
  }

  private Set<Set<String>> sum() {
    Set<Set<String>> terms = tokens.peek().is("+", "-") ? new LinkedHashSet<>() : product();
    while (tokens.peek().is("+", "-")) {
      boolean isRemoved = false;
      while (tokens.peek().is("+", "-")) {
        isRemoved ^= tokens.next().is("-");
      }
      if (isRemoved) {
        terms.removeAll(product());
      } else {
        terms.addAll(product());
      }
    }
    return terms;
  }

  private Set<Set<String>> product() {
    Set<Set<String>> terms = within();
    while (tokens.peek().is("*", "/")) {
      boolean isNested = tokens.next().is("/");
      Set<Set<String>> right = within();
      Set<Set<String>> crossed = cross(isNested ? whole(terms) : terms, right);
      terms.addAll(isNested ? Set.of() : right);
      terms.addAll(crossed);
    }
    return terms;
  }

  /** formulaic keeps the right side of %in% too. A term too many only costs its sums. */
  private Set<Set<String>> within() {
    Set<Set<String>> terms = interaction();
    while (tokens.take("%in%")) {
      Set<Set<String>> right = interaction();
      terms = cross(terms, whole(right));
      terms.addAll(right);
    }
    return terms;
  }

  private Set<Set<String>> interaction() {
    Set<Set<String>> terms = power();
    while (tokens.take(":")) {
      terms = cross(terms, power());
    }
    return terms;
  }

  private Set<Set<String>> power() {
    Set<Set<String>> base = single();
    Set<Set<String>> terms = base;
    if (tokens.take("^", "**")) {
      String exponent = tokens.next().text();
      tokens.require(exponent.matches("\\d{1,2}"));
      for (int times = Integer.parseInt(exponent); times > 1; times--) {
        terms = cross(terms, base);
      }
    }
    return terms;
  }

  private Set<Set<String>> single() {
    if (tokens.take("(")) {
      Set<Set<String>> terms = sum();
      tokens.require(tokens.take(")"));
      return terms;
    }
    tokens.require(tokens.peek().isName() || tokens.peek().isNumber() || tokens.peek().is("{"));
    Tokens taken = tokens.nextWithBrackets();
    Set<String> term = taken.get(0).isNumber() ? Set.of() : Set.of(variable.apply(taken));
    return new LinkedHashSet<>(Set.of(term));
  }

  private static Set<Set<String>> whole(Set<Set<String>> terms) {
    Set<String> variables = new LinkedHashSet<>();
    terms.forEach(variables::addAll);
    return Set.of(variables);
  }

  private static Set<Set<String>> cross(Set<Set<String>> left, Set<Set<String>> right) {
    Set<Set<String>> crossed = new LinkedHashSet<>();
    for (Set<String> first : left) {
      for (Set<String> second : right) {
        Set<String> term = new LinkedHashSet<>(first);
        term.addAll(second);
        crossed.add(term);
      }
    }
    return crossed;
  }
}
