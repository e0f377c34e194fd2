package ipt.regression;

import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.List;

/**
 * The part {@code d ~ z} of a formula.
 *
 * @param endogenous the names of the regressors that are instrumented
 * @param excluded the instruments that are not regressors
 */
public record Instruments(List<String> endogenous, List<Regressor> excluded) {
  public static final Instruments NONE = new Instruments(List.of(), List.of());

  public Instruments {
    if (excluded.size() < endogenous.size()) {
      throw tooFew(endogenous, excluded, "");
    }
  }

  static IptException tooFew(List<String> endogenous, List<Regressor> excluded, String why) {
    return new IptException(
        "There are too few instruments: "
            + Text.count(excluded.size(), "instrument")
            + (excluded.isEmpty() ? "" : " (" + Text.names(Regressor.names(excluded)) + ")")
            + " for "
            + Text.count(endogenous.size(), "endogenous regressor")
            + " ("
            + Text.names(endogenous)
            + ")"
            + why
            + ". Give at least one instrument for each.");
  }

  Instruments select(int[] rows) {
    return new Instruments(
        endogenous, excluded.stream().map(column -> column.select(rows)).toList());
  }
}
