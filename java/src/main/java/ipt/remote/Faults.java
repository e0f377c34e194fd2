package ipt.remote;

import ipt.runtime.Bundle;
import java.util.List;
import java.util.stream.IntStream;

/** What is wrong with each group of rows, in the bits that {@link Queries} sets. */
record Faults(Bundle columns, Terms terms) {
  int size() {
    return columns.doubles("n").length;
  }

  private boolean hasFault(int fault, int group) {
    int bits = (int) columns.doubles("f" + fault / Queries.FAULTS_PER_COLUMN)[group];
    return (bits >> fault % Queries.FAULTS_PER_COLUMN & 1) == 1;
  }

  boolean isUndefined(int measure, int group) {
    return hasFault(measure, group);
  }

  /** Lists the groups in which a numeric column is missing. */
  int[] missing(String column) {
    int place = terms.summed().indexOf(column);
    int fault = terms.measures().size() + place;
    return IntStream.range(0, size())
        .filter(group -> place >= 0 && hasFault(fault, group))
        .toArray();
  }

  int[] sound() {
    List<double[]> faults =
        columns.names().stream()
            .filter(name -> name.startsWith("f"))
            .map(columns::doubles)
            .toList();
    return IntStream.range(0, size())
        .filter(group -> faults.stream().allMatch(bits -> bits[group] == 0))
        .toArray();
  }
}
