package ipt.variance;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Target;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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
    if (design.ids().isEmpty()) {
      return;
    }
    double[] leverage = Scores.leverage(fit, work);
    for (Factor id : design.isDyadic() ? design.ids().subList(0, 1) : design.ids()) {
      ClusterSums clusters =
          design.isDyadic() ? ClusterSums.of(design, fit.rows()) : ClusterSums.stacked(List.of(id));
      // No row holds a larger share of a term than its leverage, which mostly settles all terms.
      double[] bounds = clusters.of(leverage);
      if (Vectors.dot(largest(bounds), bounds) < MOST) {
        continue;
      }
      List<Boolean> carried = work.map(targets.size(), i -> areFew(clusters, fit, targets.get(i)));
      List<String> terms =
          IntStream.range(0, targets.size())
              .filter(carried::get)
              .mapToObj(i -> targets.get(i).name())
              .toList();
      if (!terms.isEmpty()) {
        notes.warn(
            (design.isDyadic() ? "Three nodes" : "Three clusters of " + Text.name(id.name()))
                + " or fewer hold nine tenths of the information on "
                + Text.names(terms)
                + ". This test needs many, and its p-values can then be far off. Use cluster_test.");
      }
    }
  }

  private static boolean areFew(ClusterSums clusters, Fit fit, Target target) {
    double[] squares = fit.expand(fit.loading(target.column()));
    Vectors.multiply(squares, squares);
    double[] touched = clusters.spread(largest(clusters.of(squares)));
    // A row between two of the largest nodes counts once.
    Arrays.setAll(touched, row -> Math.min(1, touched[row]));
    return Vectors.dot(touched, squares) >= MOST * Vectors.sum(squares);
  }

  /** Marks the few largest sums with a one. */
  private static double[] largest(double[] sums) {
    double[] marks = new double[sums.length];
    for (int pick = 0; pick < Math.min(FEW, sums.length); pick++) {
      int best = -1;
      for (int g = 0; g < sums.length; g++) {
        best = marks[g] == 0 && (best < 0 || sums[g] > sums[best]) ? g : best;
      }
      marks[best] = 1;
    }
    return marks;
  }
}
