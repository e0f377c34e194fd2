package ipt.placebo;

import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits the model in each cluster alone, and keeps its intercept or its coefficient of post. */
final class ClusterFits {
  private final Model model;
  private final Clusters clusters;
  private final Family family;
  private final boolean hasPost;
  private final int target;

  /** Checks the model. {@code post} is a column's name, or null. */
  ClusterFits(Model given, Clusters clusters, String post, Family family) {
    this.clusters = clusters;
    this.family = family;
    hasPost = post != null;
    if (family != Family.GAUSSIAN) {
      Clusters.requireBinary(
          given.outcome(),
          "With `family` "
              + Text.quote(Text.option(family))
              + ", the outcome of "
              + Text.name(given.formula()));
    }
    if (!hasPost && !given.hasIntercept()) {
      throw new IptException(
          "placebo_test compares the clusters' intercepts, but "
              + (given.fixedEffects().isEmpty()
                  ? "the formula has none. Take the `0 +` or `- 1` out of it"
                  : "the fixed effects "
                      + Text.names(given.fixedEffects().stream().map(FixedEffect::name).toList())
                      + " absorb them. Write controls before the bar")
              + ", or give `post` for a difference in differences.");
    }
    model = hasPost ? withPostLast(given, clusters, post) : given;
    target = hasPost ? model.regressors().size() - 1 : 0;
  }

  /** In last place, the column is dropped exactly when its coefficient is not identified. */
  private static Model withPostLast(Model model, Clusters clusters, String post) {
    double[] after = Clusters.indicator(model, post, "post");
    for (int cluster = 0; cluster < clusters.count(); cluster++) {
      if (!clusters.varies(after, cluster)) {
        boolean allAfter = after[clusters.rows().member(cluster, 0)] == 1;
        throw new IptException(
            "There is no period "
                + (allAfter ? "before" : "after")
                + " the treatment in "
                + clusters.name(cluster)
                + ": "
                + Text.name(post)
                + " is "
                + (allAfter ? 1 : 0)
                + " in all its complete rows. Mark the later periods in every cluster, controls too, or leave that cluster out.");
      }
    }
    // The formula may hold the same column already.
    Stream<Regressor> controls =
        model.regressors().stream().filter(column -> !Arrays.equals(column.values(), after));
    return model.withRegressors(
        Stream.concat(controls, Stream.of(Regressor.of(post, after))).toList());
  }

  /** Returns each cluster's estimate. */
  double[] estimates(Work work) {
    double[] estimates = new double[clusters.count()];
    work.forEach(
        "Fitting clusters",
        estimates.length,
        cluster -> estimates[cluster] = estimate(cluster, work.serial()));
    return estimates;
  }

  /**
   * Bounds the rounding error of the estimates, which follows the outcome's size and not theirs.
   */
  double rounding(double[] estimates) {
    double size =
        DoubleStream.concat(Arrays.stream(model.outcome()), Arrays.stream(estimates))
            .map(Math::abs)
            .max()
            .orElseThrow();
    return (family == Family.GAUSSIAN ? 2e-15 : 1e-12) * size;
  }

  private double estimate(int cluster, Work work) {
    int[] rows = clusters.rows().get(cluster);
    Fit fit = Fit.of(model, rows, effect -> family == Family.GAUSSIAN, work);
    requireIdentified(fit, cluster, rows, work);
    if (family == Family.GAUSSIAN) {
      return fit.coefficient(target);
    }
    double[] outcome = Vectors.gather(model.outcome(), rows);
    double[] coordinates =
        new BinaryChoice(family, fit.basis(), outcome)
            .fit(work)
            .orElseThrow(() -> separated(cluster, outcome[0]));
    return Vectors.dot(fit.loading(target), coordinates);
  }

  private IptException separated(int cluster, double firstOutcome) {
    return new IptException(
        "The outcome is separated in "
            + clusters.name(cluster)
            + ": "
            + (clusters.varies(model.outcome(), cluster)
                ? "the regressors predict some of its rows perfectly"
                : "it is " + Text.number(firstOutcome) + " in every row")
            + ", so the "
            + Text.option(family)
            + " estimate does not exist. Use fewer controls, or the family \"gaussian\".");
  }

  private void requireIdentified(Fit fit, int cluster, int[] rows, Work work) {
    int count = model.regressors().size();
    if (IntStream.range(0, count).allMatch(column -> fit.position(column) >= 0)) {
      return;
    }
    Model ordered = hasPost ? model : withInterceptLast();
    Fit check = hasPost ? fit : Fit.of(ordered, rows, effect -> true, work);
    if (check.position(count - 1) >= 0) {
      return;
    }
    List<String> culprits =
        Arrays.stream(check.spanning(count - 1)).mapToObj(ordered::name).toList();
    throw new IptException(
        (hasPost ? "The coefficient of " + Text.name(model.name(target)) : "The intercept")
            + " is not identified in "
            + clusters.name(cluster)
            + " ("
            + Text.count(rows.length, "row")
            + "), where it is collinear with "
            + (culprits.isEmpty() ? "the fixed effects" : Text.names(culprits))
            + ". The formula should hold only controls that vary inside each cluster"
            + (hasPost
                ? ", and neither period effects nor the treatment."
                : ", and not the treatment."));
  }

  private Model withInterceptLast() {
    List<Regressor> columns = new ArrayList<>(model.regressors());
    Regressor intercept = columns.remove(0);
    columns.add(Regressor.of(intercept.name(), intercept.values()));
    return model.withRegressors(columns);
  }
}
