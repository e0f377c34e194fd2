package ipt.variance;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Target;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Warns of terms that a few clusters carry. A term's information is the sum of its squared
 * residuals on the controls.
 */
public final class FewClusters {
  private static final int FEW = 3;

  /** Nine tenths, less what rounding may take from a balanced design's exact share. */
  private static final double MOST = 0.9 - 1e-9;

  private FewClusters() {}

  public static void warn(Design design, Fit fit, List<Target> targets, Notes notes, Work work) {
    List<Factor> ids = design.isDyadic() ? design.ids().subList(0, 1) : design.ids();
    if (ids.isEmpty()) {
      return;
    }
    List<ClusterSums> dimensions = new ArrayList<>();
    ids.forEach(
        id ->
            dimensions.add(
                design.isDyadic()
                    ? ClusterSums.of(design, fit.rows())
                    : ClusterSums.stacked(List.of(id))));
    List<boolean[]> carried =
        work.map(
            targets.size(),
            i -> {
              double[] squares = fit.expand(fit.rInverse()[fit.position(targets.get(i).column())]);
              Vectors.multiply(squares, squares);
              boolean[] marks = new boolean[ids.size()];
              for (int d = 0; d < marks.length; d++) {
                marks[d] = areFew(dimensions.get(d), squares);
              }
              return marks;
            });
    for (int d = 0; d < ids.size(); d++) {
      List<String> terms = new ArrayList<>();
      for (int i = 0; i < targets.size(); i++) {
        if (carried.get(i)[d]) {
          terms.add(targets.get(i).name());
        }
      }
      if (!terms.isEmpty()) {
        notes.warn(
            (design.isDyadic()
                    ? "Three nodes or fewer"
                    : "Three clusters of " + Text.name(ids.get(d).name()) + " or fewer")
                + " hold nine tenths of the information on "
                + Text.names(terms)
                + ". This test needs many, and its p-values can then be far off. Use cluster_test.");
      }
    }
  }

  /** A row between two of the largest nodes is in both their sums, and counts once. */
  private static boolean areFew(ClusterSums clusters, double[] squares) {
    double[] sums = clusters.of(squares);
    double needed = MOST * Vectors.sum(squares);
    double[] chosen = new double[sums.length];
    for (int pick = 0; pick < Math.min(FEW, sums.length); pick++) {
      int best = -1;
      for (int g = 0; g < sums.length; g++) {
        best = chosen[g] == 0 && (best < 0 || sums[g] > sums[best]) ? g : best;
      }
      chosen[best] = 1;
    }
    if (Vectors.dot(chosen, sums) < needed) {
      return false;
    }
    double[] touched = clusters.spread(chosen);
    Arrays.setAll(touched, row -> Math.min(1, touched[row]));
    return Vectors.dot(touched, squares) >= needed;
  }
}
