package ipt.cluster;

import ipt.inference.ConfidenceSet;
import ipt.inference.CountingCurve;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.runtime.Bundle;
import java.util.Arrays;
import java.util.List;

/**
 * The largest p-value of one or two methods, at nulls in the user's units.
 *
 * @param parts the methods' curves, in x = (null - centre) / scale
 * @param centre the null at x = 0
 * @param scale the length of one unit of x
 * @param shape what the row gives as its confidence set
 */
record ClusterCurve(List<PValueCurve> parts, double[] centre, double[] scale, Shape shape)
    implements PValueCurve.OfPieces {
  /** Saved results hold these names. */
  enum Shape {
    NONE,
    HULL,
    PIECES
  }

  static boolean isSavedIn(Bundle saved) {
    return saved.has("parts") && saved.has("shape");
  }

  static ClusterCurve restore(Bundle saved) {
    Bundle parts = saved.child("parts");
    return new ClusterCurve(
        parts.names().stream()
            .map(parts::child)
            .<PValueCurve>map(
                part ->
                    CountingCurve.isSavedIn(part)
                        ? CountingCurve.restore(part)
                        : JointCurve.restore(part))
            .toList(),
        saved.doubles("centre"),
        saved.doubles("scale"),
        Shape.valueOf(saved.text("shape")));
  }

  @Override
  public Bundle save() {
    Bundle saved = new Bundle();
    for (int i = 0; i < parts.size(); i++) {
      saved.put("part" + i, parts.get(i).save());
    }
    return new Bundle()
        .put("parts", saved)
        .put("centre", centre)
        .put("scale", scale)
        .put("shape", shape.name());
  }

  @Override
  public double pValue(double... nullValue) {
    return Arrays.stream(pValues(nullValue)).max().orElseThrow();
  }

  /** Returns each method's p-value. */
  double[] pValues(double[] nullValue) {
    double[] x = new double[centre.length];
    Arrays.setAll(x, j -> (nullValue[j] - centre[j]) / scale[j]);
    return parts.stream().mapToDouble(part -> part.pValue(x)).toArray();
  }

  @Override
  public ConfidenceSet set(Level level) {
    if (shape == Shape.NONE) {
      return ConfidenceSet.MISSING;
    }
    ConfidenceSet set =
        new ConfidenceSet(
            parts.stream()
                .flatMap(part -> part.set(level).pieces().stream())
                .map(
                    piece ->
                        new Interval(
                            centre[0] + scale[0] * piece.low(),
                            centre[0] + scale[0] * piece.high()))
                .toList());
    return shape == Shape.HULL ? ConfidenceSet.of(set.hull()) : set;
  }
}
