package ipt.report;

import ipt.inference.TermResult;
import ipt.runtime.Bundle;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The columns of {@code tidy} and {@code glance}, under their R names. */
final class Columns {
  static final String CONFIDENCE_SET = "conf.set";
  static final String FIRST_STAGE = "first.stage.f";

  private Columns() {}

  /** Returns the columns that every test has. */
  static Bundle standard(List<TermResult> rows, String[] methods) {
    return new Bundle()
        .put("term", texts(rows, TermResult::term))
        .put("estimate", numbers(rows, TermResult::estimate))
        .put("std.error", numbers(rows, TermResult::stdError))
        .put("statistic", numbers(rows, TermResult::statistic))
        .put("p.value", numbers(rows, TermResult::pValue))
        .put("conf.low", numbers(rows, row -> row.interval().low()))
        .put("conf.high", numbers(rows, row -> row.interval().high()))
        .put("method", methods);
  }

  /** Returns a test's own columns. A row that lacks one has a missing or blank value there. */
  static Bundle extras(List<TermResult> rows) {
    Bundle table = new Bundle();
    Map<String, Object> examples = new LinkedHashMap<>();
    rows.forEach(row -> row.extras().forEach(examples::putIfAbsent));
    examples.forEach((name, example) -> addExtra(table, name, example, rows));
    return table;
  }

  private static void addExtra(Bundle table, String name, Object example, List<TermResult> rows) {
    if (example instanceof Boolean) {
      boolean[] flags = new boolean[rows.size()];
      for (int i = 0; i < flags.length; i++) {
        flags[i] = (Boolean) rows.get(i).extras().getOrDefault(name, false);
      }
      table.putFlags(name, flags);
    } else if (example instanceof String) {
      table.put(name, texts(rows, row -> (String) row.extras().getOrDefault(name, "")));
    } else {
      table.put(name, numbers(rows, row -> (Double) row.extras().getOrDefault(name, Double.NaN)));
    }
  }

  /** Tells whether the row's test reports every piece of its set, and not the hull alone. */
  static boolean reportsSet(TermResult row) {
    return row.extras().containsKey(CONFIDENCE_SET);
  }

  /** Adds counts as integers, unless a table in a database has more rows than those hold. */
  static Bundle withCounts(Bundle table, String name, double... counts) {
    return Arrays.stream(counts).anyMatch(count -> count > Integer.MAX_VALUE)
        ? table.put(name, counts)
        : table.putInts(name, Arrays.stream(counts).mapToInt(count -> (int) count).toArray());
  }

  static <T> double[] numbers(List<T> rows, ToDoubleFunction<T> value) {
    return rows.stream().mapToDouble(value).toArray();
  }

  static <T> String[] texts(List<T> rows, Function<T, String> value) {
    return rows.stream().map(value).toArray(String[]::new);
  }
}
