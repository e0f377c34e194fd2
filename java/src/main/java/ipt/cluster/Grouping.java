package ipt.cluster;

import ipt.design.Clustering;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.design.Periods;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The clusters, as the test reads them from a design.
 *
 * @param named the user's design, without the cluster columns that are nested in others
 * @param permuted the same with periods taken as time; with no design, each row is a cluster
 * @param nested the columns left out
 * @param strata the user's strata, or null
 * @param units what signs are drawn for; null if the clusters are crossed or paired
 * @param periodNotes how periods were found, which matters only to permutations
 */
record Grouping(
    Design named,
    Design permuted,
    List<Factor> nested,
    Strata.Given strata,
    Factor units,
    Notes periodNotes) {
  /** Groups that hold fewer clusters than this, on average, are kept whole by a split. */
  private static final int SMALL_GROUP = 8;

  /** Dummies for fewer groups may be the arms of an experiment, and are too few to flip. */
  private static final int LEAST_DUMMY_GROUPS = 12;

  static Grouping of(Model model, Factor strataColumn, Notes notes) {
    Design named = model.design();
    List<Factor> nested = new ArrayList<>();
    named.ids().forEach(Clustering::requireTwoClusters);
    if (named.kind() == Design.Kind.CLUSTERED) {
      named = withoutNested(named, nested, notes);
    }
    Notes periodNotes = new Notes();
    Design permuted =
        named.kind() == Design.Kind.NONE
            ? Design.clustered(Factor.of("row", Vectors.sequence(model.rows())))
            : Periods.fromClusters(
                named, "The test then allows any shock that is common to a period.", periodNotes);
    Strata.Given strata = strataColumn == null ? null : Strata.Given.of(strataColumn, permuted);
    Factor units =
        named.ids().size() > 1 ? null : units(model, permuted.ids().get(0), strataColumn);
    return new Grouping(named, permuted, nested, strata, units, periodNotes);
  }

  private static Design withoutNested(Design design, List<Factor> nested, Notes notes) {
    List<Factor> kept = new ArrayList<>(design.ids());
    for (int i = kept.size() - 1; i >= 0; i--) {
      Factor finer = kept.get(i);
      Optional<Factor> coarser =
          kept.stream()
              .filter(other -> !other.equals(finer) && finer.isNestedIn(other.codes()))
              .findFirst();
      if (coarser.isPresent()) {
        nested.add(kept.remove(i));
        notes.add(
            Text.name(finer.name())
                + " is nested in "
                + Text.name(coarser.get().name())
                + ", so the coarser column is the cluster.");
      }
    }
    return design.withIds(kept);
  }

  /** A half that holds one school of a matched pair knows nothing, so such pairs stay whole. */
  private static Factor units(Model model, Factor clusters, Factor strata) {
    List<Factor> candidates = new ArrayList<>();
    finestHolding(model, clusters, clusters.levels()).ifPresent(candidates::add);
    Optional.ofNullable(strata).ifPresent(candidates::add);
    DummyEffects.of(model, LEAST_DUMMY_GROUPS).stream()
        .filter(category -> clusters.isNestedIn(category.codes()))
        .max(Comparator.comparingInt(Factor::levels))
        .ifPresent(candidates::add);
    return candidates.stream()
        .filter(group -> group.levels() > 1 && group.levels() < clusters.levels())
        .filter(group -> clusters.levels() < (long) SMALL_GROUP * group.levels())
        .findFirst()
        .orElse(clusters);
  }

  /**
   * Returns the finest fixed effect, up to a number of levels, whose levels hold whole clusters.
   */
  static Optional<Factor> finestHolding(Model model, Factor clusters, int mostLevels) {
    return model.fixedEffects().stream()
        .filter(FixedEffect::isOrdinary)
        .map(effect -> effect.ends().get(0))
        .filter(effect -> effect.levels() > 1 && effect.levels() <= mostLevels)
        .filter(effect -> clusters.isNestedIn(effect.codes()))
        .max(Comparator.comparingInt(Factor::levels));
  }

  boolean allowsSigns() {
    return units != null;
  }

  boolean hasDesign() {
    return named.kind() != Design.Kind.NONE;
  }

  /** Tells whether the units hold several clusters each. */
  boolean hasGroupedUnits() {
    return units.levels() < permuted.ids().get(0).levels();
  }

  /** Names the units in a sentence, such as "51 clusters of `state`". */
  String describeUnits() {
    return hasGroupedUnits()
        ? Text.count(units.levels(), "level") + " of " + Text.name(units.name())
        : hasDesign()
            ? Text.count(units.levels(), "cluster") + " of " + Text.name(units.name())
            : Text.count(units.levels(), "row");
  }

  /** Returns "cluster", "node" or "row". */
  String noun() {
    return named.isDyadic() ? "node" : hasDesign() ? "cluster" : "row";
  }
}
