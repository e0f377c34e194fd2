package ipt.inference;

import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What every test is asked.
 *
 * @param terms the names to test; empty for every coefficient but the intercept
 * @param nulls one null for all terms, or one for each
 * @param namedNulls nulls by term name, which take the place of {@code nulls} for those terms
 * @param level the confidence level
 * @param alternative the side
 * @param wantsIntervals false in simulations, which need only p-values
 */
public record Question(
    List<String> terms,
    double[] nulls,
    Map<String, Double> namedNulls,
    Level level,
    Alternative alternative,
    boolean wantsIntervals) {
  /** Asks whether each of these terms, or every one if none is named, is zero. */
  public static Question about(String... terms) {
    return new Question(
        List.of(terms), new double[] {0}, Map.of(), Level.DEFAULT, Alternative.TWO_SIDED, true);
  }

  /** Reads {@code terms}, {@code null}, {@code conf_level} and {@code alternative}. */
  public static Question from(Options options) {
    boolean named = options.bundle().get("null") instanceof Bundle;
    Question question =
        new Question(
            options.texts("terms"),
            named ? new double[] {0} : options.numbers("null").orElse(new double[] {0}),
            named ? options.namedNumbers("null").orElseThrow() : Map.of(),
            Level.from(options, "conf_level"),
            Alternative.from(options),
            true);
    if (DoubleStream.concat(
            Arrays.stream(question.nulls),
            question.namedNulls.values().stream().mapToDouble(value -> value))
        .anyMatch(value -> Math.abs(value) > Limits.MAGNITUDE)) {
      throw options.invalid("null", "no larger than " + Text.number(Limits.MAGNITUDE));
    }
    return question;
  }

  public Question withTerms(List<String> names) {
    return new Question(names, nulls, namedNulls, level, alternative, wantsIntervals);
  }

  public Question withNulls(double... values) {
    return new Question(terms, values, Map.of(), level, alternative, wantsIntervals);
  }

  public Question with(Level other) {
    return new Question(terms, nulls, namedNulls, other, alternative, wantsIntervals);
  }

  public Question with(Alternative side) {
    return new Question(terms, nulls, namedNulls, level, side, wantsIntervals);
  }

  public Question withoutIntervals() {
    return new Question(terms, nulls, namedNulls, level, alternative, false);
  }

  /** Returns the one null of a test that has a single statistic. */
  public double singleNull() {
    if (nulls.length > 1 || !namedNulls.isEmpty()) {
      throw new IptException("`null` must be one number without a name in this test.");
    }
    return nulls[0];
  }

  /** Returns the null of each of the contrasts that have these names. */
  double[] nullsOfContrasts(List<String> names) {
    requireNulls(names.size(), "contrast");
    double[] values = new double[names.size()];
    Arrays.setAll(values, i -> nulls[i % nulls.length]);
    List<String> plain = names.stream().map(TermNames::plain).toList();
    namedNulls.forEach(
        (name, value) -> {
          int at =
              names.contains(name) ? names.indexOf(name) : plain.indexOf(TermNames.plain(name));
          if (at < 0) {
            throw new IptException(
                "`null` names "
                    + Text.name(name)
                    + ", which is not a contrast. Give one number, or name "
                    + Text.names(names)
                    + ".");
          }
          values[at] = value;
        });
    return values;
  }

  private void requireNulls(int count, String noun) {
    if (nulls.length != 1 && nulls.length != count) {
      throw new IptException(
          "`null` has "
              + nulls.length
              + " values for "
              + Text.count(count, noun)
              + ". Give one value, or one for each "
              + noun
              + ".");
    }
  }

  /** Returns the coefficients asked for, whether or not a fit can identify them. */
  public List<Target> targets(Model model) {
    List<Integer> columns = new ArrayList<>();
    for (String term : terms) {
      for (int column : TermNames.find(model, term, "terms")) {
        if (columns.contains(column)) {
          throw new IptException("`terms` names " + Text.name(model.name(column)) + " twice.");
        }
        columns.add(column);
      }
    }
    if (terms.isEmpty()) {
      int count = model.regressors().size();
      IntStream.range(model.hasIntercept() && count > 1 ? 1 : 0, count).forEach(columns::add);
    }
    if (columns.isEmpty()) {
      throw new IptException(
          "The formula has no coefficient to test. Add a regressor before the bar.");
    }
    requireNulls(columns.size(), "term");
    Map<Integer, Double> named = new HashMap<>();
    namedNulls.forEach(
        (name, value) -> {
          for (int column : TermNames.find(model, name, "null")) {
            if (!columns.contains(column)) {
              throw new IptException(
                  "`null` names " + Text.name(name) + ", which is not among `terms`.");
            }
            named.put(column, value);
          }
        });
    return IntStream.range(0, columns.size())
        .mapToObj(
            i ->
                new Target(
                    columns.get(i),
                    model.name(columns.get(i)),
                    named.getOrDefault(columns.get(i), nulls[i % nulls.length])))
        .toList();
  }

  /** Returns the coefficients to test. A collinear one is noted, or an error if it was named. */
  public List<Target> targets(Model model, Fit fit, Notes notes) {
    List<Target> asked = targets(model);
    String lastReason = "";
    for (int column = 0; column < model.regressors().size(); column++) {
      if (fit.position(column) >= 0) {
        continue;
      }
      int dropped = column;
      lastReason = fit.whyDropped(model, column);
      if (!terms.isEmpty() && asked.stream().anyMatch(target -> target.column() == dropped)) {
        throw new IptException(
            lastReason + ", so it cannot be tested. Take it out of `terms`, or change the model.");
      }
      notes.warn(
          lastReason
              + ", and was dropped."
              + (fit.spanning(column).length == 0 ? "" : " Its effect is mixed into theirs."));
    }
    List<Target> identified =
        asked.stream().filter(target -> fit.position(target.column()) >= 0).toList();
    if (identified.isEmpty()) {
      throw new IptException(
          "No coefficient is left to test: " + lastReason + ". Change the model.");
    }
    return identified;
  }
}
