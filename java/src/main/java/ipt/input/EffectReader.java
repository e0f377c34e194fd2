package ipt.input;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.regression.FixedEffect;
import ipt.regression.SideColumns;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Builds the fixed effects. In an undirected design, an effect and its mirror image are one effect
 * for each node.
 */
record EffectReader(List<EffectTerm> terms, Design design, SideColumns side) {
  private record Key(Set<String> columns, String slope) {
    Key(EffectTerm term) {
      this(Set.copyOf(term.columns()), term.slope());
    }
  }

  List<FixedEffect> read(Work work) {
    List<Supplier<FixedEffect>> effects = new ArrayList<>();
    Set<Key> done = new HashSet<>();
    for (EffectTerm term : terms) {
      if (done.add(new Key(term))) {
        if (isPerNode(term)) {
          done.add(new Key(mirror(term)));
        }
        effects.add(() -> withSlope(dummies(term), term));
      }
    }
    return work.map(effects.size(), e -> effects.get(e).get());
  }

  /** Lists the data's columns of which the dummies are made. */
  List<Factor> columns() {
    return terms.stream()
        .flatMap(term -> term.columns().stream())
        .distinct()
        .map(side::factor)
        .toList();
  }

  /** Tells whether a directed design would give the two ends of a pair effects of their own. */
  boolean mergesEnds() {
    return terms.stream().anyMatch(this::isPerNode);
  }

  private FixedEffect dummies(EffectTerm term) {
    if (design.isUndirected() && term.columns().containsAll(design.idNames())) {
      List<Factor> factors =
          new ArrayList<>(List.of(Factor.unorderedPairs(design.ids().get(0), design.ids().get(1))));
      term.columns().stream()
          .filter(column -> !design.idNames().contains(column))
          .map(side::factor)
          .forEach(factors::add);
      return FixedEffect.of(Factor.cross(factors));
    }
    return isPerNode(term)
        ? FixedEffect.ofNodes(cross(term), cross(mirror(term)))
        : FixedEffect.of(cross(term));
  }

  private FixedEffect withSlope(FixedEffect dummies, EffectTerm term) {
    if (!term.hasSlope()) {
      return dummies;
    }
    double[] values = side.numbers(term.slope(), dummies.name() + "[" + term.slope() + "]");
    EffectTerm levels = new EffectTerm(term.columns(), null);
    return has(levels) && isPerNode(levels) == isPerNode(term)
        ? dummies.slopeBeside(term.slope(), values)
        : dummies.slopeAlone(term.slope(), values);
  }

  private Factor cross(EffectTerm term) {
    return Factor.cross(term.columns().stream().map(side::factor).toList());
  }

  private boolean isPerNode(EffectTerm term) {
    return design.isUndirected()
        && !new Key(mirror(term)).equals(new Key(term))
        && has(mirror(term));
  }

  private boolean has(EffectTerm term) {
    return terms.stream().anyMatch(other -> new Key(other).equals(new Key(term)));
  }

  private EffectTerm mirror(EffectTerm term) {
    List<String> ends = design.idNames();
    return new EffectTerm(
        term.columns().stream()
            .map(column -> ends.contains(column) ? ends.get(1 - ends.indexOf(column)) : column)
            .toList(),
        term.slope());
  }
}
