package ipt.input;

import ipt.numeric.Vectors;
import ipt.regression.OutcomeFamily;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A regression that the user has already fitted, standing in place of a formula. The front end
 * sends the model's own columns, on its rows and in its order, and under {@code fitted}:
 *
 * <ul>
 *   <li>{@code rows}, the places of those rows in the data; {@code seen}, the rows that it had
 *       before it dropped any; and {@code data_rows}, where places are known only by position;
 *   <li>{@code changed}, the columns of the data that are no longer the model's, and {@code
 *       data_is_lost};
 *   <li>{@code effects} and {@code clusters}, written as after the bar, with {@code categories} and
 *       {@code numbers} for their columns where these are not to come from the data;
 *   <li>{@code family} and {@code weights}, and what {@link Refit} compares.
 * </ul>
 */
public final class FittedModel {
  static final String WAY_OUT = " Fit it again, or give its formula in its place.";
  private static final String CHANGED =
      " The data has changed since the fit, or is not the model's." + WAY_OUT;

  private final Call call;
  private final Bundle given;
  private final int dataRows;
  private final int[] rows;
  private final BitSet used = new BitSet();

  FittedModel(Call call, int dataRows) {
    this.call = call;
    this.dataRows = dataRows;
    given = call.root().child("fitted");
    for (String argument : List.of("weights", "offset")) {
      if (call.options().has(argument)) {
        throw new IptException(
            Text.name(argument)
                + " cannot be given beside a fitted model, which has its own. Fit the model with "
                + Text.name(argument)
                + ", or give its formula in its place.");
      }
    }
    if (given.has("data_rows") && given.number("data_rows") != dataRows) {
      throw new IptException(
          "`data` has "
              + Text.count(dataRows, "row")
              + " for a model that was fitted on "
              + Text.count((long) given.number("data_rows"))
              + "."
              + CHANGED);
    }
    rows = Arrays.stream(given.ints("rows")).map(call.language()::indexIn).toArray();
    Arrays.stream(rows).filter(row -> row >= 0 && row < dataRows).forEach(used::set);
    if (used.cardinality() < rows.length) {
      throw new IptException(
          "The fitted model used "
              + Text.count(rows.length - used.cardinality(), "row")
              + " that cannot be found in `data`."
              + CHANGED);
    }
    if (!texts("changed").isEmpty()) {
      throw new IptException(
          "`data` has other values for "
              + Text.names(texts("changed"))
              + " than the model was fitted on."
              + CHANGED);
    }
  }

  /** Builds the error for something that is neither a formula nor a model that we can refit. */
  public static IptException unsupported(String kind, Language language) {
    return new IptException(
        "`formula` is "
            + kind
            + ", which ipt cannot test. It takes a formula such as y ~ x, or a model from "
            + (language == Language.R
                ? "lm, feols, plm (within or pooling), ivreg, fepois or a Poisson glm with the log link."
                : "statsmodels (OLS, WLS, Poisson or a Poisson GLM with the log link), pyfixest (feols or fepois) or linearmodels (IV2SLS)."));
  }

  private List<String> texts(String name) {
    return given.has(name) ? List.of(given.texts(name)) : List.of();
  }

  /** Tells whether the data is only what the model itself has kept. */
  boolean hasLostData() {
    return given.has("data_is_lost");
  }

  boolean hasOffset() {
    return call.root().has("offset");
  }

  Bundle given() {
    return given;
  }

  OutcomeFamily family() {
    return texts("family").contains("poisson") ? OutcomeFamily.POISSON : OutcomeFamily.GAUSSIAN;
  }

  List<EffectTerm> effects() {
    return Formula.effects(texts("effects"), new Syntax(call.root().text("formula")));
  }

  /** Lists the columns that each cluster variable crosses, if the model's are to be the design. */
  List<List<String>> designClusters() {
    boolean takesThem =
        !call.design().isGiven() && List.of("cluster", "event").contains(call.test());
    return takesThem ? clusters() : List.of();
  }

  private List<List<String>> clusters() {
    List<String> columns = List.of(call.root().child("data").texts("names"));
    return texts("clusters").stream()
        .distinct()
        .map(
            name ->
                columns.contains(name) || has("categories", name)
                    ? List.of(name)
                    : Arrays.stream(name.split("\\^"))
                        .map(part -> Syntax.unquote(part.strip()))
                        .toList())
        .toList();
  }

  /** Says what became of the model's clusters in a call without a design. */
  void noteClusters(Notes notes) {
    List<String> names = texts("clusters");
    if (!designClusters().isEmpty()) {
      notes.add("The design is the fitted model's: clustered by " + Text.names(names) + ".");
    } else if (!names.isEmpty() && !call.design().isGiven()) {
      notes.warn(
          "The fitted model is clustered by "
              + Text.names(names)
              + ", but no `design` was given, so the rows were taken as independent. Give design = clustered("
              + String.join(", ", names.stream().map(Text::quote).toList())
              + "), or use cluster_test, which takes a model's clusters.");
    }
  }

  /** Tells whether the model brought a column of its own, as "categories" or as "numbers". */
  boolean has(String form, String column) {
    return given.child(form).has(column);
  }

  /** Adds the model's own columns, on the rows of the data, where the data has not given one. */
  void addOwnColumns(Map<String, Categories> categories, Map<String, double[]> numbers) {
    Bundle coded = given.child("categories");
    for (String column : coded.names()) {
      Categories own = Categories.read(coded.child(column), call.language());
      requireNoneMissing(
          Arrays.stream(own.codes()).filter(code -> code < 0).count(), List.of(column));
      int[] codes = new int[dataRows];
      Arrays.fill(codes, -1);
      for (int i = 0; i < rows.length; i++) {
        codes[rows[i]] = own.codes()[i];
      }
      categories.putIfAbsent(column, new Categories(codes, own.labels(), own.hasOwnOrder()));
    }
    Bundle values = given.child("numbers");
    values.names().forEach(column -> numbers.putIfAbsent(column, spread(values.doubles(column))));
  }

  BitSet used() {
    return used;
  }

  /** Returns the rows that the model never looked at, such as those outside its subset. */
  BitSet unseen() {
    BitSet unseen = new BitSet();
    if (given.has("seen")) {
      unseen.set(0, dataRows);
      Arrays.stream(given.ints("seen"))
          .map(call.language()::indexIn)
          .filter(row -> row >= 0)
          .forEach(unseen::clear);
      unseen.andNot(used);
    }
    return unseen;
  }

  /** Returns a weight for each row of the data, NaN outside the model. */
  Optional<double[]> weights() {
    return given.has("weights") ? Optional.of(spread(given.doubles("weights"))) : Optional.empty();
  }

  /** Moves values from the model's rows to the data's. */
  private double[] spread(double[] values) {
    double[] spread = Vectors.filled(dataRows, Double.NaN);
    for (int i = 0; i < rows.length; i++) {
      spread[rows[i]] = values[i];
    }
    return spread;
  }

  /** Takes the given rows of the data from a column that is on the model's rows. */
  double[] take(String name, double[] values, int[] kept) {
    ModelReader.requireLength(name, values, rows.length);
    return Arrays.equals(rows, kept) ? values : Vectors.gather(spread(values), kept);
  }

  /** Refuses to test other rows than the model's. */
  void requireComplete(BitSet incomplete, Collection<String> columns) {
    requireNoneMissing(incomplete.stream().filter(used::get).count(), columns);
  }

  private static void requireNoneMissing(long rows, Collection<String> columns) {
    if (rows > 0) {
      throw new IptException(
          "The fitted model used "
              + Text.count(rows, "row")
              + " with a missing value in "
              + Text.names(columns)
              + ", which the test cannot use. Fit it again without them, or give its formula in its place.");
    }
  }
}
