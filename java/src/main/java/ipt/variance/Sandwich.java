package ipt.variance;

import ipt.design.Clustering;
import ipt.design.Design;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import java.util.List;

/** A model fitted as an estimator needs it, which turns scores into a covariance. */
public final class Sandwich {
  /** The bandwidth that asks for the paper's rule. */
  public static final int BY_RULE = 0;

  private final Estimator estimator;
  private final boolean correct;
  private final NodePairs network;
  private final Scores scores;
  private final int bandwidth;
  private final Notes notes;
  private final Work work;

  /** Fits with the estimator's default options. */
  Sandwich(Model model, Estimator estimator, Notes notes, Work work) {
    this(model, estimator, BY_RULE, true, notes, work);
  }

  public Sandwich(
      Model model, Estimator estimator, int bandwidth, boolean correct, Notes notes, Work work) {
    Design design = model.design();
    estimator.requireSuits(model);
    if (estimator.kind() == Design.Kind.CLUSTERED) {
      design.ids().forEach(Clustering::requireTwoClusters);
    }
    this.estimator = estimator;
    this.correct = correct;
    this.notes = notes;
    this.work = work;
    int[] ranks = design.isDyadic() ? NodeOrder.ranks(design, notes) : null;
    network = estimator.kind() == Design.Kind.DYADIC ? NodePairs.of(design, ranks) : null;
    scores = Scores.of(model, Absorption.fit(model, estimator, notes, work));
    this.bandwidth = estimator.needsOrder() ? Bandwidth.of(bandwidth, scores, network, work) : 1;
  }

  public Fit fit() {
    return scores.fit();
  }

  public int bandwidth() {
    return bandwidth;
  }

  Estimator estimator() {
    return estimator;
  }

  Scores scores() {
    return scores;
  }

  /** Estimates the covariance, for tests of these groups of coefficients. */
  Covariance covariance(List<int[]> groups) {
    DyadicSandwich dyadic = new DyadicSandwich(scores, network, work);
    return switch (estimator) {
      case IID, HC0, HC1, HC2, HC3 -> RowSandwich.estimate(scores, estimator, notes, work);
      case CLUSTER, CLUSTER_SUM -> ClusterSandwich.estimate(scores, estimator, notes, work);
      case CR2 -> BellMcCaffrey.estimate(scores, groups, work);
      case CR3 -> ClusterJackknife.estimate(scores, work);
      case DYADIC -> dyadic.hac(1, true);
      case DYADIC_JACKKNIFE -> BlockJackknife.ofNodes(scores, network, work);
      case DN -> dyadic.nearestEnds(bandwidth);
      case DN_HAC -> dyadic.hac(bandwidth, correct);
      case DN_JACKKNIFE -> dyadic.jackknife(bandwidth, correct, notes);
    };
  }
}
