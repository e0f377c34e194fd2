package ipt.regression;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/**
 * Columns from which most of what some effects explain is already gone. Each differs from its
 * original only by a sum of their dummies, so under any weights it leaves the same residual.
 * Originals and effects are known by identity, so a model that replaces either finds nothing.
 */
final class HeadStarts {
  static final HeadStarts NONE = new HeadStarts(new Absorber(List.of(), null));

  private final Absorber absorber;
  private final IdentityHashMap<double[], double[]> columns = new IdentityHashMap<>();

  HeadStarts(Absorber absorber) {
    this.absorber = absorber;
  }

  /** Returns an absorber of some effects, without sorting the rows again if they are these. */
  Absorber absorber(List<FixedEffect> absorbed, double[] rootWeights) {
    return absorbed.equals(absorber.effects())
        ? absorber.reweighted(rootWeights)
        : new Absorber(absorbed, rootWeights);
  }

  void put(double[] original, double[] reduced) {
    columns.put(original, reduced);
  }

  /** Returns a column, which must not be changed, to absorb these effects from in its place. */
  Optional<double[]> of(double[] original, List<FixedEffect> absorbed) {
    return absorbed.equals(absorber.effects())
        ? Optional.ofNullable(columns.get(original))
        : Optional.empty();
  }
}
