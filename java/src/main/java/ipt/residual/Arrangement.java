package ipt.residual;

import ipt.design.Cells;
import ipt.design.Factor;
import ipt.numeric.Buckets;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model's rows as a test uses them: in a fixed order, averaged within cells where an array has
 * replicates, and with the effects of what permutations leave in place.
 *
 * @param model the rearranged regression, which has no design or side columns
 * @param shift what to add to a regressor's place in the user's model to find it here
 * @param changes what was done that can remove a regressor, for messages
 */
record Arrangement(Model model, int shift, List<String> changes) {
  static Arrangement asGiven(Model model) {
    return new Arrangement(
        bare(model.outcome(), model.regressors(), model.fixedEffects()), 0, List.of());
  }

  static Arrangement inOrder(Model model, int[] rows) {
    return new Arrangement(asGiven(model).model().select(rows), 0, List.of());
  }

  /** Gives each cell one row. A fixed effect that varies within cells becomes its mean dummies. */
  static Arrangement byCell(Model model, Cells cells) {
    Buckets rows = cells.rows();
    if (!cells.hasReplicates()) {
      return inOrder(model, rows.members());
    }
    Factor cell = Factor.of("cell", cells.cellOfRow());
    List<FixedEffect> constant = new ArrayList<>();
    List<Regressor> columns = new ArrayList<>();
    for (FixedEffect effect : model.fixedEffects()) {
      Factor levels =
          effect.ends().size() == 1
              ? effect.ends().get(0)
              : Factor.unorderedPairs(effect.ends().get(0), effect.ends().get(1));
      if (cell.isNestedIn(levels.codes())) {
        constant.add(
            new FixedEffect(
                effect.name(),
                effect.select(firstRows(cells)).ends(),
                effect.hasSlope() ? means(effect.slope(), rows) : null));
      } else {
        columns.addAll(meanDummies(effect, cells));
      }
    }
    int dummies = columns.size();
    model.regressors().forEach(column -> columns.add(column.rearranged(all -> means(all, rows))));
    return new Arrangement(
        bare(means(model.outcome(), rows), columns, constant),
        dummies,
        List.of("the rows of each cell are averaged"));
  }

  private static int[] firstRows(Cells cells) {
    return IntStream.range(0, cells.count()).map(cell -> cells.rows().member(cell, 0)).toArray();
  }

  private static List<Regressor> meanDummies(FixedEffect effect, Cells cells) {
    if (effect.levels() > Limits.DUMMIES) {
      throw new IptException(
          "The fixed effect "
              + Text.name(effect.name())
              + " varies within the cells that this test averages, and its "
              + Text.count(effect.levels())
              + " dummies are more than the limit of "
              + Text.count(Limits.DUMMIES)
              + ". Use a coarser effect, or invariant_test.");
    }
    Limits.requireMemory(
        2.0 * Double.BYTES * effect.levels() * cells.count(),
        "Averaging the dummies of " + Text.name(effect.name()));
    double[][] shares = new double[effect.levels()][cells.count()];
    int[] cellOfRow = cells.cellOfRow();
    for (Factor end : effect.ends()) {
      for (int row = 0; row < cellOfRow.length; row++) {
        shares[end.codes()[row]][cellOfRow[row]] +=
            effect.value(row) / cells.rows().size(cellOfRow[row]);
      }
    }
    return Arrays.stream(shares).map(values -> Regressor.of(effect.name(), values)).toList();
  }

  private static double[] means(double[] values, Buckets rows) {
    double[] means = new double[rows.count()];
    for (int cell = 0; cell < means.length; cell++) {
      double size = 0;
      for (int i = 0; i < rows.size(cell); i++) {
        double value = values[rows.member(cell, i)];
        means[cell] += value;
        size += Math.abs(value);
      }
      // A column that was centred within cells must not survive as its rounding errors.
      means[cell] = Math.abs(means[cell]) <= 1e-12 * size ? 0 : means[cell] / rows.size(cell);
    }
    return means;
  }

  private static Model bare(
      double[] outcome, List<Regressor> regressors, List<FixedEffect> effects) {
    return Model.of(outcome, regressors).withFixedEffects(effects);
  }

  /**
   * Absorbs the effects of the sets of rows that permutations keep apart, unless the model does.
   */
  Arrangement centredWithin(Factor orbits, String described, Notes notes) {
    if (orbits.levels() == 1
        || model.fixedEffects().stream()
            .anyMatch(
                effect -> effect.isOrdinary() && effect.ends().get(0).isNestedIn(orbits.codes()))) {
      return this;
    }
    notes.add(
        "Fixed effects for "
            + described
            + " were added, because the permutations leave them in place and the test needs"
            + " regressors centred within them. The estimates are those of that model.");
    Model centred =
        model.withFixedEffects(
            Stream.concat(model.fixedEffects().stream(), Stream.of(FixedEffect.of(orbits)))
                .toList());
    return new Arrangement(
        centred,
        shift + centred.regressors().size() - model.regressors().size(),
        Stream.concat(changes.stream(), Stream.of("the effects of " + described + " are absorbed"))
            .toList());
  }
}
