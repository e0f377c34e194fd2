package ipt.invariant;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.RowGroup;
import ipt.numeric.Vectors;
import ipt.regression.Absorber;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.Rng;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a group does to a model's columns, read off its generators, so that a user's own group is
 * described as truly as ours.
 *
 * @param permuted the id columns whose labels move; for pairs, both ends or neither
 * @param inPlace the id and time columns whose labels stay
 */
record Symmetry(List<Factor> permuted, List<Factor> inPlace) {
  /**
   * A column with less than this share of its length left lies in the span of an effect's dummies.
   */
  private static final double LEFT_IN_SPAN = 1e-8;

  static Symmetry of(Design design, RowGroup group) {
    Predicate<Factor> moves = column -> group.changes(column.codes());
    List<Factor> permuted = design.ids().stream().filter(moves).toList();
    if (design.isDyadic() && !permuted.isEmpty()) {
      permuted = design.ids();
    }
    List<Factor> inPlace = new ArrayList<>(design.ids());
    inPlace.removeAll(permuted);
    design.time().stream().filter(moves.negate()).forEach(inPlace::add);
    return new Symmetry(permuted, inPlace);
  }

  /** Returns the permuted clusters, in the group's order of rows. With none, a row is alone. */
  ClusterSums clusters(Design design, RowGroup group) {
    return permuted.isEmpty()
        ? ClusterSums.ofRows(group.rows().length)
        : ClusterSums.of(design.withIds(permuted), permuted.get(0).rows()).select(group.rows());
  }

  /**
   * Tells whether an effect's dummies, in the group's order of rows, keep their span when permuted.
   * A slope may also move into the span of its levels' own effects, as an age does with the person.
   */
  static boolean preserves(RowGroup group, FixedEffect effect, Model model, Work work) {
    List<FixedEffect> span = new ArrayList<>(List.of(effect));
    if (effect.hasSlope()) {
      model.fixedEffects().stream()
          .filter(other -> !other.hasSlope() && effect.name().startsWith(other.name() + "[["))
          .map(other -> other.select(group.rows()))
          .filter(other -> preserves(group, other, model, work))
          .forEach(span::add);
    }
    for (int[] generator : group.generators()) {
      Factor first = effect.ends().get(0);
      if (!(effect.isOrdinary()
          ? first.isNestedIn(Vectors.gather(first.codes(), generator))
          : keepsInSpan(generator, effect, span, work))) {
        return false;
      }
    }
    return true;
  }

  /** Slopes and the two ends of a pair have no codes to compare, so a generic column is tried. */
  private static boolean keepsInSpan(
      int[] generator, FixedEffect effect, List<FixedEffect> span, Work work) {
    double[] column =
        Vectors.gather(effect.combine(new Rng(0).normals(effect.levels())), generator);
    double length = Vectors.norm(column);
    new Absorber(span, null).absorb(column, work);
    return Vectors.norm(column) <= LEFT_IN_SPAN * length;
  }
}
