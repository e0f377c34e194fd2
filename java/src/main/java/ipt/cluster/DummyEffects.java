package ipt.cluster;

import ipt.design.Factor;
import ipt.regression.Model;
import ipt.regression.Regressor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the effects that stand before the bar as dummies, as {@code factor(year)} does in lm. */
final class DummyEffects {
  private DummyEffects() {}

  /** Returns the categories that have at least so many levels. */
  static List<Factor> of(Model model, int leastLevels) {
    return model.regressors().stream()
        .collect(Collectors.groupingBy(Regressor::source, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(columns -> columns.size() + 1 >= leastLevels)
        .flatMap(columns -> category(columns).stream())
        .toList();
  }

  /** Returns the category of which these columns are the dummies, if they are. */
  private static Optional<Factor> category(List<Regressor> columns) {
    int[] codes = new int[columns.get(0).values().length];
    for (int j = 0; j < columns.size(); j++) {
      double[] values = columns.get(j).values();
      for (int row = 0; row < codes.length; row++) {
        if (values[row] == 1 && codes[row] == 0) {
          codes[row] = j + 1;
        } else if (values[row] != 0) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(Factor.of(columns.get(0).source(), codes));
  }
}
