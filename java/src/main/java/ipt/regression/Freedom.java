package ipt.regression;

import ipt.design.Clustering;
import ipt.design.Factor;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;

/** The residual degrees of freedom, N - K, that small-sample factors use. */
public final class Freedom {
  private Freedom() {}

  /** Counts in K the regressors kept and the rank of the fixed effects' dummies. */
  public static long residual(Model model, Fit fit, Notes notes, Work work) {
    return left(model, fit, model.fixedEffects(), 0, notes, work);
  }

  /**
   * Returns (N - 1) / (N - K). Effects that are nested in a cluster column leave only their
   * constant in K. As in fixest, a nested slope stays, and counts once for each level. With one
   * cluster column, Poisson follows fixest in taking the effects to share nothing but the constant.
   */
  public static double clusterFactor(
      Model model, Fit fit, Clustering clustering, Notes notes, Work work) {
    List<FixedEffect> counted = new ArrayList<>();
    int uncheckedLevels = 0;
    for (FixedEffect effect : model.fixedEffects()) {
      if (clustering.dimensions().stream().noneMatch(id -> isNested(effect, id))) {
        counted.add(effect);
      } else if (effect.hasSlope()) {
        uncheckedLevels += effect.levels();
      }
    }
    if (model.isFromPoisson() && clustering.dimensions().size() == 1) {
      uncheckedLevels += counted.stream().mapToInt(e -> e.levels() - (e.hasSlope() ? 0 : 1)).sum();
      counted.clear();
    }
    return (model.observations() - 1.0) / left(model, fit, counted, uncheckedLevels, notes, work);
  }

  /** Tells whether each of an effect's dummies lies within one cluster. It may be a slope. */
  public static boolean isNested(FixedEffect effect, Factor clusters) {
    return effect.ends().size() == 1 && effect.ends().get(0).isNestedIn(clusters.codes());
  }

  private static long left(
      Model model,
      Fit fit,
      List<FixedEffect> counted,
      int uncheckedLevels,
      Notes notes,
      Work work) {
    EffectRank rank = EffectRank.of(counted, work);
    if (!rank.isExact()) {
      notes.add(
          "The fixed effects "
              + Text.names(counted.stream().map(FixedEffect::name).toList())
              + " are too entangled to count exactly. The degrees of freedom take "
              + Text.count(rank.count())
              + " of them, an upper bound, so the standard errors may be slightly too large.");
    }
    boolean lostConstant =
        FixedEffect.spanConstant(model.fixedEffects()) && !FixedEffect.spanConstant(counted);
    int count = rank.count() + uncheckedLevels + (lostConstant ? 1 : 0);
    for (int column = 0; column < model.regressors().size(); column++) {
      count += fit.position(column) >= 0 ? 1 : 0;
    }
    if (count >= model.observations()) {
      throw new IptException(
          "The model counts "
              + Text.count(count, "coefficient")
              + " for "
              + Text.count(model.observations(), "row")
              + ", which leaves no degrees of freedom. Use fewer regressors or coarser fixed effects.");
    }
    return model.observations() - count;
  }
}
