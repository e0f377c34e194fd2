package ipt.cluster;

import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * How the halves of a split deal with the fixed effects. Those nested in the units are the same in
 * a half as in the whole; the others must be fitted again.
 *
 * @param removedOnce the nested effects that are taken out of the dummies
 * @param dense the effects that enter each half as dummies
 * @param diagonal an effect that a half removes by its levels' means, or null
 * @param notRefitted the effects that cross the units, if they are too many to fit again
 */
record HalfEffects(
    List<FixedEffect> removedOnce,
    List<FixedEffect> dense,
    Factor diagonal,
    List<FixedEffect> notRefitted) {
  static final int MOST_LEVELS = 300;

  private static final double PROPORTIONAL = 1e-12;

  static HalfEffects of(Model model, Factor units) {
    List<FixedEffect> nested =
        model.fixedEffects().stream()
            .filter(effect -> effect.ends().get(0).isNestedIn(units.codes()))
            .toList();
    List<FixedEffect> crossing =
        new ArrayList<>(
            model.fixedEffects().stream()
                .filter(effect -> !nested.contains(effect))
                .filter(effect -> nested.stream().noneMatch(finer -> spans(finer, effect)))
                .toList());
    if (levels(crossing) > MOST_LEVELS) {
      return new HalfEffects(nested, List.of(), null, crossing);
    }
    FixedEffect largest =
        crossing.stream()
            .filter(FixedEffect::isOrdinary)
            .max(Comparator.comparingInt(FixedEffect::levels))
            .orElse(null);
    if (largest == null) {
      return new HalfEffects(nested, crossing, null, List.of());
    }
    boolean commutes = nested.isEmpty() || isBalanced(model, nested, largest.ends().get(0));
    if (!commutes && 2 * levels(nested) > largest.levels()) {
      return new HalfEffects(nested, crossing, null, List.of());
    }
    // In a long panel of few units, their dummies are the smaller block.
    crossing.remove(largest);
    crossing.addAll(commutes ? List.of() : nested);
    return new HalfEffects(
        commutes ? nested : List.of(), crossing, largest.ends().get(0), List.of());
  }

  private static long levels(List<FixedEffect> effects) {
    return effects.stream().mapToLong(FixedEffect::levels).sum();
  }

  private static boolean spans(FixedEffect finer, FixedEffect coarser) {
    return finer.isOrdinary()
        && coarser.isOrdinary()
        && finer.ends().get(0).isNestedIn(coarser.ends().get(0).codes());
  }

  /**
   * Where every level of the nested effect spreads its weight over the periods alike, removing a
   * half's period means leaves its columns free of the nested effect.
   */
  private static boolean isBalanced(Model model, List<FixedEffect> nested, Factor periods) {
    Factor levels = nested.get(0).ends().get(0);
    long cells = (long) levels.levels() * periods.levels();
    if (nested.size() > 1 || !nested.get(0).isOrdinary() || cells > model.rows()) {
      return false;
    }
    double[] weights = model.isWeighted() ? model.weights() : Vectors.filled(model.rows(), 1);
    double[] byLevel = CrossProducts.sums(weights, levels.codes(), levels.levels());
    double[] byPeriod = CrossProducts.sums(weights, periods.codes(), periods.levels());
    double total = Vectors.sum(byPeriod);
    double[] byCell = new double[(int) cells];
    for (int row = 0; row < weights.length; row++) {
      byCell[levels.codes()[row] * byPeriod.length + periods.codes()[row]] += weights[row];
    }
    for (int cell = 0; cell < cells; cell++) {
      double even = byLevel[cell / byPeriod.length] * byPeriod[cell % byPeriod.length] / total;
      if (Math.abs(byCell[cell] - even) > PROPORTIONAL * even) {
        return false;
      }
    }
    return true;
  }
}
