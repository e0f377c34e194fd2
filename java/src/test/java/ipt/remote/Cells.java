package ipt.remote;

import ipt.numeric.Matrices;
import ipt.runtime.Bundle;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Does in loops what the database does for the query of sums.
 *
 * @param rows each cell's rows; a row holds its measures, and its weight last
 */
record Cells(List<double[][]> rows) {
  int measures() {
    return rows.get(0)[0].length - 1;
  }

  Moments moments(double[] origin, boolean hasBounds) {
    int weight = measures();
    Bundle columns =
        new Bundle()
            .put("n", sum(row -> 1))
            .put("weight", sum(row -> row[weight]))
            .put("lightest", bound(weight, 1));
    for (int first = 0; first < measures(); first++) {
      int j = first;
      if (hasBounds) {
        columns.put("lo" + j, bound(j, 1)).put("hi" + j, bound(j, -1));
      }
      columns.put("s" + j, sum(row -> row[weight] * (row[j] - origin[j])));
      for (int second = 0; second <= j; second++) {
        int k = second;
        columns.put(
            "p" + j + "_" + k,
            sum(row -> row[weight] * (row[j] - origin[j]) * (row[k] - origin[k])));
      }
    }
    return new Moments(columns, origin, Matrices.identity(measures()));
  }

  private double[] sum(ToDoubleFunction<double[]> value) {
    return rows.stream()
        .mapToDouble(cell -> Arrays.stream(cell).mapToDouble(value).sum())
        .toArray();
  }

  private double[] bound(int j, int sign) {
    return rows.stream()
        .mapToDouble(
            cell ->
                sign * Arrays.stream(cell).mapToDouble(row -> sign * row[j]).min().orElseThrow())
        .toArray();
  }
}
