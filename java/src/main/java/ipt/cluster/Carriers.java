package ipt.cluster;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Vectors;
import ipt.variance.ClusterSums;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * How many clusters carry a term.
 *
 * @param effective (Σ h)² / Σ h², where h is a unit's part of the term's information; the least
 *     over the dimensions, and over the instruments and the endogenous column
 * @param clusters the same for the permuted clusters, or the number in which a dummy is not
 *     constant at one value, if that is less; only permutations ask for it
 * @param commonToPeriods the share of the information that the periods' means hold
 */
record Carriers(double effective, LongSupplier clusters, double commonToPeriods) {
  static Carriers of(Frame frame, Claim claim, Grouping grouping) {
    List<double[]> residuals = frame.residuals(claim);
    List<double[]> shares =
        claim.isInstrumented()
            ? List.of(
                Frame.information(residuals),
                Frame.information(List.<double[]>of(frame.columns()[frame.regressors() + 1])))
            : List.<double[]>of(Frame.information(residuals));
    Design permuted = grouping.permuted();
    double byCluster = effective(shares, permuted);
    boolean sameUnits =
        grouping.allowsSigns()
            ? !grouping.hasGroupedUnits()
            : permuted.ids().size() == grouping.named().ids().size();
    return new Carriers(
        sameUnits
            ? byCluster
            : effective(
                shares,
                grouping.allowsSigns() ? Design.clustered(grouping.units()) : grouping.named()),
        () -> Math.min(Math.round(byCluster), departing(frame.termColumns(claim), permuted)),
        commonToPeriods(frame, residuals, grouping.named().time()));
  }

  private static double effective(List<double[]> shares, Design design) {
    List<ClusterSums> dimensions =
        design.isDyadic()
            ? List.of(ClusterSums.of(design, shares.get(0).length))
            : design.ids().stream().map(id -> ClusterSums.stacked(List.of(id))).toList();
    return dimensions.stream()
        .flatMap(clusters -> shares.stream().map(clusters::of))
        .mapToDouble(parts -> Vectors.sum(parts) * Vectors.sum(parts) / Vectors.dot(parts, parts))
        .min()
        .orElseThrow();
  }

  /** Counts the clusters that depart from a column's least value, or from its greatest. */
  private static long departing(double[][] columns, Design design) {
    if (columns.length > 1 || design.ids().size() > 1) {
      return Long.MAX_VALUE;
    }
    double[] values = columns[0];
    Factor clusters = design.ids().get(0);
    double least = values[0];
    double greatest = values[0];
    for (double value : values) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    int[] departs = new int[clusters.levels()];
    for (int row = 0; row < values.length; row++) {
      departs[clusters.codes()[row]] |=
          (values[row] > least ? 1 : 0) | (values[row] < greatest ? 2 : 0);
    }
    return least == greatest
        ? departs.length
        : Math.min(
            Arrays.stream(departs).filter(sides -> (sides & 1) != 0).count(),
            Arrays.stream(departs).filter(sides -> (sides & 2) != 0).count());
  }

  private static double commonToPeriods(Frame frame, List<double[]> residuals, List<Factor> time) {
    if (time.isEmpty()) {
      return 0;
    }
    Factor periods = Factor.cross(time);
    double[] given = frame.fit().rootWeights();
    double[] roots = given == null ? Vectors.filled(frame.rows(), 1) : given;
    double[] weights = CrossProducts.sums(roots, roots, periods.codes(), periods.levels());
    double share = 0;
    for (double[] residual : residuals) {
      double[] sums = CrossProducts.sums(roots, residual, periods.codes(), periods.levels());
      for (int period = 0; period < sums.length; period++) {
        share += sums[period] * sums[period] / weights[period] / residuals.size();
      }
    }
    return share;
  }
}
