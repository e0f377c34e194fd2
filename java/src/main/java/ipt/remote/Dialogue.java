package ipt.remote;

import ipt.input.Call;
import ipt.input.Plan;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.robust.RobustProcedure;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Tells a front end what to do next for a table in a database. The front end keeps every answer
 * under {@code remote}, and asks again. A step is one of:
 *
 * <ul>
 *   <li>{@code spell}: write these variables as coefficients' names do, into {@code spelled};
 *   <li>{@code query}: run it, and keep its columns, but for the table's own, under {@code name};
 *   <li>{@code cells}: call the test on the last result's {@code columns}, called {@code names},
 *       and on the columns {@code added}, with {@code remote} in the request;
 *   <li>{@code fetch}: run this {@code query}, and make the call on its columns, called {@code
 *       names}, as on any data frame.
 * </ul>
 */
public final class Dialogue {
  private static final int CELLS = 2_000_000;
  private static final int FETCHED_ROWS = 1_000_000;

  /** A cell is split into groups by what its rows are missing. */
  private static final int GROUPS = 2 * CELLS;

  private final Call call;
  private final Bundle answers;
  private final Table table;
  private final Plan plan;

  Dialogue(Call call) {
    this.call = call;
    answers = call.root().child("remote");
    table = Table.read(answers);
    boolean[] numeric = new boolean[table.names().size()];
    for (int place = 0; place < numeric.length; place++) {
      numeric[place] = !table.kinds().get(place).equals("other");
    }
    Bundle data =
        new Bundle()
            .put("names", answers.texts("names"))
            .put("rows", 1)
            .putFlags("numeric", numeric);
    plan = new Plan(new Call(call.language(), new Bundle().putAll(call.root()).put("data", data)));
  }

  static boolean isIn(Call call) {
    return call.root().has("remote");
  }

  /** Returns the next step. Like every operation, it runs inside {@link #orFetch}. */
  public static Bundle next(Call call) {
    return new Dialogue(call).towardsSums();
  }

  /** Runs an operation. If that needs a table's rows, the answer is the step that fetches them. */
  public static Bundle orFetch(Call call, Supplier<Bundle> operation) {
    try {
      return operation.get();
    } catch (RowsNeeded needed) {
      return new Dialogue(call).towardsRows(needed);
    } catch (IptException e) {
      boolean hasPlaceholders = isIn(call) && call.root().child("remote").has("sums");
      throw hasPlaceholders
          ? new IptException(new Dialogue(call).terms().restore(e.getMessage()))
          : e;
    }
  }

  private Bundle towardsSums() {
    requireSumsSuffice();
    Terms terms = terms();
    if (!answers.has("spelled") && !terms.written().isEmpty()) {
      return new Bundle().put("spell", texts(terms.written()));
    }
    Queries queries = new Queries(table, terms);
    if (!answers.has("count")) {
      return query("count", queries.countCells());
    }
    if (!answers.has("sample")) {
      requireFits(terms, answers.child("count").number("cells"), CELLS);
      return query("sample", queries.sample());
    }
    if (!answers.has("sums")) {
      Bundle sample = answers.child("sample");
      return query(
          "sums", queries.sums(origin(terms), j -> sample.number("varies" + j) != 1, GROUPS + 1));
    }
    Faults faults = faults(terms);
    requireFits(terms, faults.size(), GROUPS);
    if (!answers.has("careful") && plainMoments(terms).needsBounds(faults.sound())) {
      return query("sums", queries.sums(origin(terms), j -> true, GROUPS + 1));
    }
    double[][] mixing = answers.has("careful") ? null : betterMixing(terms);
    if (mixing != null) {
      return query(
          "careful", queries.carefulSums(origin(terms), Moments.inverse(mixing), GROUPS + 1));
    }
    return new Bundle().put("cells", cells(terms, faults));
  }

  private void requireSumsSuffice() {
    Options options = call.options();
    String test = answers.text("operation").equals("test") ? call.root().text("test") : "";
    if (!List.of("cluster", "robust", "wild").contains(test)) {
      throw tooMany("This function", "cluster_test, robust_test and wild_test need only sums");
    }
    if (options.is("family", "poisson")) {
      throw tooMany("Poisson regression", "A linear model needs only sums");
    }
    if (!call.root().child("design").has("kind")) {
      throw tooMany("A test without a design", "With clustered() or dyadic() it needs only sums");
    }
    if (options.is("method", "permute") || options.is("method", "both")) {
      throw tooMany("Permuting", "The methods \"sign\" and \"jackknife\" need only sums");
    }
    if (test.equals("robust") && RobustProcedure.needsRows(options)) {
      throw tooMany(
          "`vcov` = " + Text.quote(options.text("vcov").orElseThrow()),
          "\"cluster\", \"cr3\" and the dyadic forms need only sums");
    }
  }

  private static RowsNeeded tooMany(String what, String whatWorks) {
    return new RowsNeeded(
        what
            + " needs the rows themselves, and the table has more than the "
            + Text.count(fetchedRows())
            + " that are fetched from a database. "
            + whatWorks
            + ". Or bring the rows into memory yourself.");
  }

  private static int fetchedRows() {
    return Integer.getInteger("ipt.fetchedRows", FETCHED_ROWS);
  }

  private void requireFits(Terms terms, double groups, int most) {
    if (groups == 0) {
      throw new IptException("`data` has no rows.");
    }
    if (groups > most) {
      throw new IptException(
          "The table has "
              + (most == CELLS ? Text.count((long) groups) : "more than " + Text.count(most))
              + " cells, or combinations of "
              + Text.names(terms.keys())
              + (most == CELLS ? "" : " and missing values")
              + ", past the limit of "
              + Text.count(CELLS)
              + " cells for a table in a database. Use coarser clusters, fixed effects or"
              + " categories, or bring the rows into memory.");
    }
    int size = terms.measures().size();
    Limits.requireMemory(
        groups * Double.BYTES * (size + 4) * StandInRows.mostRowsPerCell(size),
        "A model of " + Text.count((long) groups, "cell") + " and " + Text.count(size, "column"));
  }

  /** Returns the step that fetches the rows, or counts them first; fails if there are too many. */
  private Bundle towardsRows(RowsNeeded needed) {
    if (!answers.has("count")) {
      return query("count", Queries.countRows(table));
    }
    if (!canFetch()) {
      throw new IptException(needed.getMessage());
    }
    return rows();
  }

  boolean canFetch() {
    return answers.child("count").number("n") <= fetchedRows();
  }

  /** Fetches each column whose name occurs in the call, and all of them for a dot. */
  private Bundle rows() {
    Bundle parts = plan.describe();
    Set<String> columns = new LinkedHashSet<>(List.of(parts.texts("categories")));
    columns.addAll(List.of(parts.texts("numbers")));
    String formula = call.root().has("formula") ? call.root().text("formula") : ".";
    boolean hasDot = formula.matches("(?s)(.*\\W)?\\.(\\W.*)?");
    Predicate<String> isUsed = name -> hasDot || columns.contains(name) || formula.contains(name);
    int[] places =
        IntStream.range(0, table.names().size())
            .filter(j -> isUsed.test(table.names().get(j)))
            .toArray();
    int[] fetched = places.length == 0 ? Vectors.sequence(table.names().size()) : places;
    String[] names = Arrays.stream(fetched).mapToObj(table.names()::get).toArray(String[]::new);
    return new Bundle()
        .put("fetch", new Bundle().put("query", Queries.rows(table, fetched)).put("names", names));
  }

  private Bundle cells(Terms terms, Faults faults) {
    Bundle added = new Bundle();
    terms.placeholders().forEach(name -> added.put(name, Vectors.filled(faults.size(), 1)));
    for (String column : terms.sideMeasures().keySet()) {
      double[] values =
          column.equals(terms.weights())
              ? faults.columns().doubles("lightest").clone()
              : Vectors.filled(faults.size(), 1);
      Arrays.stream(faults.missing(column)).forEach(group -> values[group] = Double.NaN);
      added.put(column, values);
    }
    terms.keys().forEach(added::remove);
    return new Bundle()
        .put("columns", terms.keys().stream().map(table::alias).toArray(String[]::new))
        .put("names", texts(terms.keys()))
        .put("added", added);
  }

  Terms terms() {
    String weights = call.options().text("weights").orElse(null);
    Terms asWritten = new Terms(table, plan, call.language(), text -> text, weights);
    if (!answers.has("spelled")) {
      return asWritten;
    }
    List<String> written = List.copyOf(asWritten.written());
    String[] spelled = answers.texts("spelled");
    return new Terms(table, plan, call.language(), text -> spelled[written.indexOf(text)], weights);
  }

  Faults faults(Terms terms) {
    return new Faults(answers.child(answers.has("careful") ? "careful" : "sums"), terms);
  }

  Moments moments(Terms terms) {
    return answers.has("careful")
        ? new Moments(answers.child("careful"), null, betterMixing(terms))
        : plainMoments(terms);
  }

  private Moments plainMoments(Terms terms) {
    double[] origin = origin(terms);
    return new Moments(answers.child("sums"), origin, Matrices.identity(origin.length));
  }

  private double[][] betterMixing(Terms terms) {
    return plainMoments(terms).betterMixing(new Faults(answers.child("sums"), terms).sound());
  }

  private double[] origin(Terms terms) {
    return IntStream.range(0, terms.measures().size())
        .mapToDouble(j -> answers.child("sample").number("a" + j))
        .map(mean -> Double.isFinite(mean) ? mean : 0)
        .toArray();
  }

  private static Bundle query(String name, String sql) {
    return new Bundle().put("name", name).put("query", sql);
  }

  private static String[] texts(Collection<String> texts) {
    return texts.toArray(String[]::new);
  }
}
