package ipt.remote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The SQL, all of which only reads. Rows are grouped by their keys and by their faults, a bit for
 * each missing column, each undefined measure, and a weight that is zero or not allowed.
 */
record Queries(Table table, Terms terms) {
  /** A group's faults are spread over several integers, each of which R can hold. */
  static final int FAULTS_PER_COLUMN = 30;

  private static final int SAMPLED_ROWS = 10_000;

  static String countRows(Table table) {
    return "SELECT " + table.dialect().asDouble("count(*)") + " AS n FROM " + table.from();
  }

  static String rows(Table table, int[] places) {
    return "SELECT " + list(places.length, i -> "c" + places[i]) + " FROM " + table.from();
  }

  String countCells() {
    return "SELECT %s AS n, %s AS cells FROM (SELECT count(*) AS n FROM %s GROUP BY %s) AS g"
        .formatted(
            dialect().asDouble("sum(n)"), dialect().asDouble("count(*)"), table.from(), keys());
  }

  /**
   * Gives a rough mean of each measure, and 1 if it varies in every cell of which several rows were
   * seen.
   */
  String sample() {
    String rows =
        "SELECT %s, %s FROM %s WHERE %s LIMIT %s"
            .formatted(keys(), values(), table.from(), isSound(), SAMPLED_ROWS);
    String inCell =
        "sum(v%1$s) AS s%1$s, CASE WHEN min(v%1$s) < max(v%1$s) THEN 1 WHEN count(*) > 1 THEN 0 END"
            + " AS d%1$s";
    return "SELECT %s FROM (SELECT count(*) AS n, %s FROM (%s) AS r GROUP BY %s) AS g"
        .formatted(
            each("sum(s%1$s) / sum(n) AS a%1$s, min(d%1$s) AS varies%1$s"::formatted),
            each(inCell::formatted),
            rows,
            keys());
  }

  /**
   * Gives each group's moments about one origin, and the least and greatest values of some
   * measures. Those show that a measure is constant in a cell, but cost as much as all the sums.
   */
  String sums(double[] origin, IntPredicate isBounded, int mostGroups) {
    String shifted = each(j -> "v" + j + " - " + dialect().constant(origin[j]) + " AS z" + j);
    return grouped("SELECT r.*, " + shifted + " FROM " + measured(), isBounded, "", mostGroups);
  }

  /**
   * Gives each group's moments about its cell's own means, of combinations of the measures that are
   * nearly uncorrelated. That takes two more passes, and loses no digits. A table may be a fresh
   * random sample in each pass, so a cell without means keeps the common origin.
   */
  String carefulSums(double[] origin, double[][] combinations, int mostGroups) {
    String means =
        "(SELECT %1$s, %2$s FROM (SELECT %1$s, %3$s FROM %4$s WHERE %5$s) AS r GROUP BY %1$s) AS m"
            .formatted(
                keys(), each(j -> "avg(v" + j + ") AS a" + j), values(), table.from(), isSound());
    String sameCell =
        terms.keys().stream()
            .map(table::alias)
            .map(key -> dialect().isSame("r." + key, "m." + key))
            .collect(Collectors.joining(" AND "));
    String centred =
        "(SELECT r.*, %s FROM %s LEFT JOIN %s ON %s) AS j"
            .formatted(
                each(
                    j ->
                        "COALESCE(a%1$s, %2$s) AS a%1$s"
                            .formatted(j, dialect().constant(origin[j]))),
                measured(),
                means,
                sameCell);
    String combined = each(j -> combination(combinations[j], j) + " AS z" + j);
    return grouped(
        "SELECT j.*, " + combined + " FROM " + centred,
        j -> true,
        ", " + each(j -> "min(a" + j + ") AS a" + j),
        mostGroups);
  }

  private String combination(double[] factors, int last) {
    return IntStream.rangeClosed(0, last)
        .filter(j -> factors[j] != 0)
        .mapToObj(j -> dialect().constant(factors[j]) + " * (v" + j + " - a" + j + ")")
        .collect(Collectors.joining(" + "));
  }

  private String grouped(String rows, IntPredicate isBounded, String more, int mostGroups) {
    boolean isWeighted = terms.weights() != null;
    String times = isWeighted ? "w * " : "";
    List<String> sums = new ArrayList<>(List.of(dialect().asDouble("count(*)") + " AS n"));
    if (isWeighted) {
      sums.add("sum(w) AS weight, min(w) AS lightest");
    }
    for (int j = 0; j < terms.measures().size(); j++) {
      if (isBounded.test(j)) {
        sums.add("min(v%1$s) AS lo%1$s, max(v%1$s) AS hi%1$s".formatted(j));
      }
      sums.add("sum(" + times + "z" + j + ") AS s" + j);
      for (int k = 0; k <= j; k++) {
        sums.add("sum(" + times + "z" + j + " * z" + k + ") AS p" + j + "_" + k);
      }
    }
    String groups = keys() + ", " + list(faultColumns(), f -> "f" + f);
    return "SELECT %1$s, %2$s FROM (%3$s) AS s GROUP BY %1$s ORDER BY %1$s LIMIT %4$s"
        .formatted(groups, String.join(", ", sums) + more, rows, mostGroups);
  }

  private String measured() {
    List<String> faults = faults();
    IntFunction<String> bits =
        f ->
            IntStream.range(f * FAULTS_PER_COLUMN, faults.size())
                .limit(FAULTS_PER_COLUMN)
                .mapToObj(
                    i -> "CASE " + faults.get(i).formatted(1 << i % FAULTS_PER_COLUMN) + " END")
                .collect(Collectors.joining(" + "));
    // One test passes the sound rows, so that only the others pay for a test of each column.
    String found =
        list(
            faultColumns(),
            f -> "CASE WHEN " + isSound() + " THEN 0 ELSE " + bits.apply(f) + " END AS f" + f);
    String weight = terms.weights() == null ? "" : ", " + weight() + " AS w";
    return "(SELECT %s, %s, %s%s FROM %s) AS r"
        .formatted(keys(), found, values(), weight, table.from());
  }

  /** Lists the measures' faults, then the columns', then the weight's. */
  private List<String> faults() {
    List<String> faults = new ArrayList<>();
    for (String measure : terms.measures()) {
      faults.add("WHEN " + dialect().isFinite("abs(" + measure + ")") + " THEN 0 ELSE %s");
    }
    terms
        .summed()
        .forEach(column -> faults.add("WHEN " + table.isMissing(column) + " THEN %s ELSE 0"));
    if (terms.weights() != null) {
      faults.add("WHEN " + weight() + " = 0 THEN %s ELSE 0");
      faults.add(
          "WHEN " + weight() + " >= 0 AND " + dialect().isFinite(weight()) + " THEN 0 ELSE %s");
    }
    return faults;
  }

  private int faultColumns() {
    return (faults().size() - 1) / FAULTS_PER_COLUMN + 1;
  }

  private String isSound() {
    List<String> values = new ArrayList<>(terms.measures());
    terms.summed().forEach(column -> values.add(table.number(column)));
    String size =
        values.stream()
            .distinct()
            .map(value -> "abs(" + value + ")")
            .collect(Collectors.joining(" + "));
    return dialect().isFinite(size) + (terms.weights() == null ? "" : " AND " + weight() + " > 0");
  }

  private String values() {
    return each(j -> terms.measures().get(j) + " AS v" + j);
  }

  private String weight() {
    return table.number(terms.weights());
  }

  private String keys() {
    return terms.keys().stream().map(table::alias).collect(Collectors.joining(", "));
  }

  private Dialect dialect() {
    return table.dialect();
  }

  private String each(IntFunction<String> item) {
    return list(terms.measures().size(), item);
  }

  private static String list(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
  }
}
