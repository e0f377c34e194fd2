package ipt.inference;

import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * The hypothesis a'β = a0 about a weighted sum of coefficients.
 *
 * @param name the term, the user's name for the contrast, or the contrast written out
 * @param columns the model's regressors whose entry of a is not zero
 * @param weights those entries
 * @param nullValue a0
 */
public record Combination(String name, int[] columns, double[] weights, double nullValue) {
  /** The label of a contrast that the user did not name. */
  public static final String UNNAMED = "";

  public static Combination of(Target target) {
    return new Combination(
        target.name(), new int[] {target.column()}, new double[] {1}, target.nullValue());
  }

  /** Reads weights by term name, or several such by label. */
  static Optional<Map<String, Map<String, Double>>> read(Options options, String argument) {
    if (!(options.bundle().get(argument) instanceof Bundle list)
        || list.names().stream().noneMatch(label -> list.get(label) instanceof Bundle)) {
      return options.namedNumbers(argument).map(weights -> Map.of(UNNAMED, weights));
    }
    Map<String, Map<String, Double>> contrasts = new LinkedHashMap<>();
    for (String label : list.names()) {
      if (!(list.get(label) instanceof Bundle weights)) {
        throw new IptException(
            "`contrast` lists several contrasts, but "
                + Text.name(label)
                + " has no weights by term name. Name the term of each weight.");
      }
      Options one = new Options(new Bundle().put(argument, weights));
      contrasts.put(label, one.namedNumbers(argument).orElseThrow());
    }
    return Optional.of(contrasts);
  }

  /** Finds the contrasts' terms in the model, and their nulls in the question. */
  public static List<Combination> all(
      Model model, Question question, Map<String, Map<String, Double>> contrasts) {
    if (!question.terms().isEmpty()) {
      throw new IptException("`contrast` names its own terms. Give either `contrast` or `terms`.");
    }
    List<String> names = new ArrayList<>();
    List<Map<Integer, Double>> weights = new ArrayList<>();
    contrasts.forEach(
        (label, byName) -> {
          Map<Integer, Double> byColumn = byColumn(model, byName);
          weights.add(byColumn);
          names.add(label.equals(UNNAMED) ? write(model, byColumn) : label);
        });
    double[] nulls = question.nullsOfContrasts(names);
    List<Combination> all = new ArrayList<>();
    for (int i = 0; i < nulls.length; i++) {
      all.add(
          new Combination(
              names.get(i),
              weights.get(i).keySet().stream().mapToInt(column -> column).toArray(),
              weights.get(i).values().stream().mapToDouble(weight -> weight).toArray(),
              nulls[i]));
    }
    return all;
  }

  private static Map<Integer, Double> byColumn(Model model, Map<String, Double> byName) {
    Map<Integer, Double> weights = new TreeMap<>();
    byName.forEach(
        (name, weight) -> {
          int column = columnOf(model, name);
          if (weights.put(column, weight) != null) {
            throw new IptException(
                "`contrast` names "
                    + Text.name(model.name(column))
                    + " twice. Give it one weight.");
          }
          if (weight != 0
              && !(Math.abs(weight) <= Limits.MAGNITUDE
                  && Math.abs(weight) >= 1 / Limits.MAGNITUDE)) {
            throw new IptException(
                "`contrast` gives "
                    + Text.name(name)
                    + " the extreme weight "
                    + Text.number(weight)
                    + ". Rescale the weights.");
          }
        });
    weights.values().removeIf(weight -> weight == 0);
    if (weights.isEmpty()) {
      throw new IptException("`contrast` must give at least one term a weight other than zero.");
    }
    return weights;
  }

  private static int columnOf(Model model, String name) {
    int[] found = TermNames.find(model, name, "contrast");
    if (found.length > 1) {
      throw new IptException(
          "`contrast` names "
              + Text.name(name)
              + ", which has several coefficients. Give weights to "
              + Text.names(Arrays.stream(found).mapToObj(model::name).toList())
              + " by name.");
    }
    return found[0];
  }

  /** Writes a contrast as "x1 - 2*x2". */
  private static String write(Model model, Map<Integer, Double> weights) {
    StringBuilder text = new StringBuilder();
    weights.forEach(
        (column, weight) -> {
          if (text.length() > 0) {
            text.append(weight < 0 ? " - " : " + ");
          } else if (weight < 0) {
            text.append('-');
          }
          if (Math.abs(weight) != 1) {
            text.append(Text.number(Math.abs(weight), 6)).append('*');
          }
          text.append(model.name(column));
        });
    return text.toString();
  }

  public boolean uses(int column) {
    return Arrays.stream(columns).anyMatch(own -> own == column);
  }

  /** Returns a, given each regressor's place among the columns of a fit. */
  public double[] spread(int size, IntUnaryOperator position) {
    double[] spread = new double[size];
    for (int i = 0; i < columns.length; i++) {
      spread[position.applyAsInt(columns[i])] = weights[i];
    }
    return spread;
  }
}
