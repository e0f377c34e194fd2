package ipt.report;

import ipt.inference.TermNames;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The nulls that {@code p_values} was given.
 *
 * @param values the numbers, row after row
 * @param width the number of columns of a matrix; 0 for a vector
 * @param names the names of a matrix's columns or of a vector's entries, if it has any
 */
record NullMatrix(double[] values, int width, List<String> names) {
  /** The names that expand.grid, data.frame and pandas make up. */
  private static final Pattern AUTOMATIC = Pattern.compile("((Var|V|X)?\\d+)?");

  static NullMatrix read(Options options) {
    double[] values =
        options
            .numbers("null")
            .orElseThrow(() -> options.invalid("null", "one or more finite numbers"));
    if (Arrays.stream(values).anyMatch(value -> Math.abs(value) > Limits.MAGNITUDE)) {
      throw options.invalid("null", "no larger than " + Text.number(Limits.MAGNITUDE));
    }
    return new NullMatrix(
        values,
        options.count("null_columns", 0, Integer.MAX_VALUE).orElse(0),
        options.texts("null_names"));
  }

  /** Tells whether every column has the name of another of these terms. */
  boolean isNamedAfter(List<String> terms) {
    List<String> plain = names.stream().map(TermNames::plain).distinct().toList();
    return !names.isEmpty()
        && plain.size() == names.size()
        && terms.stream().map(TermNames::plain).toList().containsAll(plain);
  }

  /** Returns the place of the column with a term's name, or -1. */
  int column(String term) {
    return names.contains(term)
        ? names.indexOf(term)
        : names.stream().map(TermNames::plain).toList().indexOf(TermNames.plain(term));
  }

  /** Returns each number in a term's column as a point that has it for all of the row's terms. */
  double[][] named(String term, int dimension) {
    int[] chosen = new int[dimension];
    Arrays.fill(chosen, column(term));
    return points(names.size(), chosen);
  }

  /** Returns a point for each row, from the given columns. */
  private double[][] points(int columns, int... chosen) {
    double[][] points = new double[values.length / columns][];
    Arrays.setAll(
        points, row -> Arrays.stream(chosen).mapToDouble(j -> values[row * columns + j]).toArray());
    return points;
  }

  /** Returns each number as a point that has it for all of a row's terms. */
  double[][] repeated(int dimension) {
    if (width > 1) {
      throw new IptException(
          "`null` is a matrix with "
              + width
              + " columns. Give a vector, name each column after a term, or run the test with `joint`.");
    }
    return points(1, new int[dimension]);
  }

  /** Returns the points of a joint test, whose row is named after its terms, joined by commas. */
  double[][] joint(String row, int dimension, Notes notes) {
    int columns = width == 0 ? values.length : width;
    if (columns != dimension) {
      throw new IptException(
          "`null` must have one column for each of the "
              + dimension
              + " terms of this joint test, but has "
              + columns
              + ".");
    }
    List<Integer> order = new ArrayList<>();
    if (!names.isEmpty() && arrange(TermNames.plain(row) + ",", order)) {
      return points(columns, order.stream().mapToInt(j -> j).toArray());
    }
    checkPlaces(row, notes);
    return points(columns, Vectors.sequence(columns));
  }

  /** Finds the order in which the names spell the row's. A name can itself hold commas. */
  private boolean arrange(String rest, List<Integer> order) {
    for (int j = 0; j < names.size(); j++) {
      String name = TermNames.plain(names.get(j)) + ",";
      if (!order.contains(j) && names.indexOf(names.get(j)) == j && rest.startsWith(name)) {
        order.add(j);
        if (arrange(rest.substring(name.length()), order)) {
          return true;
        }
        order.remove(order.size() - 1);
      }
    }
    return rest.isEmpty() && order.size() == names.size();
  }

  /** Columns go by position only where no name says otherwise. */
  private void checkPlaces(String row, Notes notes) {
    List<String> parts = Arrays.stream(row.split(", ", -1)).map(TermNames::plain).toList();
    String found =
        "The columns of `null` are named "
            + Text.names(names)
            + ", and the test's terms are "
            + Text.name(row);
    for (int j = 0; j < names.size(); j++) {
      String name = TermNames.plain(names.get(j));
      if (("," + TermNames.plain(row) + ",").contains("," + name + ",")
          && parts.indexOf(name) != j) {
        throw new IptException(found + ". Name each column after its term, or name none.");
      }
      if (!parts.contains(name) && !AUTOMATIC.matcher(name).matches()) {
        notes.warn(found + ", so they were matched by position.");
      }
    }
  }
}
