package ipt.simulation;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Question;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.regression.SideColumns;
import ipt.runtime.Bundle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A simulated data set, with the analysis that its scenario intends. */
public final class Sample {
  private final int rows;
  private final Bundle table = new Bundle();
  private final Bundle arguments = new Bundle();
  private String outcome;
  private final List<String> regressors = new ArrayList<>();
  private List<String> effects = List.of();
  private String weights;
  private Supplier<Design> design = Design::none;
  private Question question = Question.about();

  Sample(int rows) {
    this.rows = rows;
  }

  /** Starts with a row for each cell of two ids. */
  static Sample ofCells(String slow, String fast, int height, int width) {
    return new Sample(height * width)
        .id(slow, row -> row / width + 1)
        .id(fast, row -> row % width + 1);
  }

  /** Starts with a row for each pair of nodes i &lt; j, in a dyadic design. */
  static Sample ofPairs(int nodes) {
    int[] from = new int[(int) (nodes * (nodes - 1L) / 2)];
    int[] to = new int[from.length];
    int next = 0;
    for (int i = 1; i <= nodes; i++) {
      for (int j = i + 1; j <= nodes; j++) {
        from[next] = i;
        to[next++] = j;
      }
    }
    return new Sample(from.length).id("i", from).id("j", to).dyadic("i", "j");
  }

  /** Adds a column of whole numbers, none negative, that can serve as ids. */
  Sample id(String name, int[] values) {
    table.putInts(name, values);
    return this;
  }

  Sample id(String name, IntUnaryOperator ofRow) {
    return id(name, IntStream.range(0, rows).map(ofRow).toArray());
  }

  Sample outcome(String name, double[] values) {
    outcome = name;
    table.put(name, values);
    return this;
  }

  /** Adds a regressor. The model has an intercept too. */
  Sample regressor(String name, double[] values) {
    regressors.add(name);
    table.put(name, values);
    return this;
  }

  Sample weights(String name, double[] values) {
    weights = name;
    table.put(name, values);
    return this;
  }

  Sample absorb(String... idNames) {
    effects = List.of(idNames);
    return this;
  }

  Sample clusteredBy(String... idNames) {
    return design(
        data -> Design.clustered(Stream.of(idNames).map(data::factor).toArray(Factor[]::new)));
  }

  Sample dyadic(String from, String to) {
    return design(data -> Design.dyadic(data.factor(from), data.factor(to)));
  }

  /** Sets the design, which is built from {@link #factor} only when a test needs it. */
  Sample design(Function<Sample, Design> builder) {
    design = () -> builder.apply(this);
    return this;
  }

  /** Names the tested term and its value when the effect is zero. */
  Sample test(String term, double nullValue) {
    question = Question.about(term).withNulls(nullValue);
    return this;
  }

  /** Sets an argument that names a column, for the tests that take it. */
  Sample argument(String name, String column) {
    arguments.put(name, column);
    return this;
  }

  /** Computes a column, row after row. */
  double[] each(IntToDoubleFunction ofRow) {
    return IntStream.range(0, rows).mapToDouble(ofRow).toArray();
  }

  /** Gives each row the value of its i plus that of its j. */
  double[] sumOfEnds(double[] byFirst, double[] bySecond) {
    int[] first = table.ints("i");
    int[] second = table.ints("j");
    return each(row -> byFirst[first[row] - 1] + bySecond[second[row] - 1]);
  }

  Factor factor(String idName) {
    return Factor.of(idName, table.ints(idName));
  }

  /** Returns the columns, as {@code simulate_data} gives them. */
  public Bundle table() {
    return table;
  }

  public Bundle arguments() {
    return arguments;
  }

  public Question question() {
    return question;
  }

  public Model model() {

    List<Regressor> columns = new ArrayList<>(List.of(Regressor.intercept("(Intercept)", rows)));
    regressors.forEach(name -> columns.add(Regressor.of(name, numbers(name))));
    Map<String, Factor> factors = new HashMap<>();
    Map<String, double[]> numbers = new HashMap<>();
    for (String argument : arguments.names()) {
      String column = arguments.text(argument);
      numbers.put(column, numbers(column));
      if (table.get(column) instanceof int[]) {
        factors.put(column, factor(column));
      }
    }
    List<Factor> absorbed = effects.stream().map(this::factor).toList();
    return Model.of(numbers(outcome), columns)
        .withFixedEffects(absorbed.stream().map(FixedEffect::of).toList())
        .withEffectColumns(absorbed)
        .withWeights(weights == null ? null : numbers(weights))
        .withDesign(design.get())
        .withSide(new SideColumns(factors, numbers));
  }

  private double[] numbers(String name) {
    return table.get(name) instanceof int[] ints
        ? Arrays.stream(ints).asDoubleStream().toArray()
        : table.doubles(name);
  }
}
