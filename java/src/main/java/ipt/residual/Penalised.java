package ipt.residual;

import ipt.inference.Combination;
import ipt.numeric.Vectors;
import ipt.regression.EffectRank;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The ridge and lasso form (Toulis, section 6.1). With P = X'X + λI and the lasso's residuals r,
 * its estimate a'β_ridge + λ a'P^-1 β_lasso equals a'β_lasso + w'r, where w = X P^-1 a. The
 * intercept and the fixed effects are removed first, and so are not penalised.
 *
 * @param statistics the estimates, less any constant term that was not named
 * @param residuals r
 * @param ridgePenalty λ
 * @param lassoPenalty the penalty that cross-validation chose for the lasso
 * @param selected how many coefficients the lasso left other than zero
 */
record Penalised(
    List<LinearEstimate> statistics,
    double[] residuals,
    double ridgePenalty,
    double lassoPenalty,
    long selected) {
  /** A column is constant when less than this share of its spread is left. */
  private static final double NOTHING_LEFT = 1e-7;

  private static final double MOSTLY_UNDONE = 0.9;

  /** The seed's stream for the folds, apart from those of the draws. */
  private static final int FOLD_STREAM = -1;

  /** Fits at the given λ, or at a cross-validated one if it is empty. */
  static Penalised of(
      Model model, Scheme scheme, Inquiry inquiry, OptionalDouble penalty, long seed, Work work) {
    Model arranged = scheme.rows().model();
    int firstColumn = model.hasIntercept() ? 1 : 0;
    int unpenalised = firstColumn + scheme.rows().shift();
    requireSize(arranged.rows(), arranged.regressors().size() - unpenalised, work);
    Fit controls =
        Fit.of(arranged.withRegressors(arranged.regressors().subList(0, unpenalised)), work);
    controls.requireResiduals();
    double[] outcome = controls.residuals();
    boolean centred = unpenalised > 0 || FixedEffect.spanConstant(arranged.fixedEffects());

    List<double[]> varying = new ArrayList<>();
    int[] positions = new int[model.regressors().size()];
    for (int column = firstColumn; column < positions.length; column++) {
      double[] left =
          residualise(
              arranged.regressors().get(column + scheme.rows().shift()).values(),
              controls,
              centred,
              work);
      positions[column] = left == null ? -1 : varying.size();
      if (left != null) {
        varying.add(left);
      }
    }
    List<Combination> hypotheses = withoutConstants(model, positions, inquiry);
    double[][] columns = varying.toArray(double[][]::new);

    Ridge ridge = new Ridge(columns, work);
    int absorbed = EffectRank.of(arranged.fixedEffects(), work).count();
    double lambda =
        penalty.orElseGet(
            () -> ridge.crossValidate(outcome, outcome.length - controls.rank() - absorbed));
    ridge.requireResolved(lambda);
    Lasso lasso = new Lasso(columns, outcome, work);
    Transformations group = scheme.group();
    double lassoPenalty =
        lasso.fitByCrossValidation(
            group.clusters() > 1 ? group.clusterOfRow() : Vectors.sequence(outcome.length),
            centred,
            Rng.stream(seed, FOLD_STREAM));
    double[] residuals = lasso.residuals();
    List<LinearEstimate> statistics =
        work.map(
            hypotheses.size(),
            h -> {
              double[] weights =
                  hypotheses.get(h).spread(columns.length, column -> positions[column]);
              double[] vector = ridge.vector(weights, lambda);
              return LinearEstimate.of(
                  hypotheses.get(h),
                  Vectors.dot(weights, lasso.coefficients()) + Vectors.dot(vector, residuals),
                  vector,
                  Vectors.norm(residuals));
            });
    warnOfShrinkage(statistics, columns, positions, inquiry.notes());
    return new Penalised(
        statistics,
        residuals,
        lambda,
        lassoPenalty,
        Arrays.stream(lasso.coefficients()).filter(value -> value != 0).count());
  }

  /**
   * The step w'r undoes the share w'Xa / a'a of the lasso's error in a'β; no draw sees the rest.
   */
  private static void warnOfShrinkage(
      List<LinearEstimate> statistics, double[][] columns, int[] positions, Notes notes) {
    double least = 1;
    for (LinearEstimate statistic : statistics) {
      double[] weights = statistic.hypothesis().weights();
      int[] places = Vectors.gather(positions, statistic.hypothesis().columns());
      double undone = 0;
      for (int i = 0; i < weights.length; i++) {
        undone += weights[i] * Vectors.dot(statistic.vector(), columns[places[i]]);
      }
      least = Math.min(least, undone / Vectors.dot(weights, weights));
    }
    if (least < MOSTLY_UNDONE) {
      notes.warn(
          "The ridge step undoes as little as "
              + Text.number(100 * least, 2)
              + "% of the lasso's error in a coefficient, and the draws ignore the rest. For terms that the lasso keeps, intervals are too narrow and p-values too small, `p.bonferroni` included: use them to screen terms, not as confidence statements.");
    }
  }

  private static void requireSize(int rows, int columns, Work work) {
    String size = Text.count(rows, "row") + " and " + Text.count(columns, "column");
    if (rows < 3) {
      throw new IptException(
          "`penalty` needs at least 3 rows to cross-validate the lasso, but the model has "
              + size
              + ".");
    }
    if (Math.min(rows, columns) > Ridge.LARGEST) {
      throw new IptException(
          "`penalty` serves at most "
              + Text.count(Ridge.LARGEST)
              + " rows or at most that many columns, but the model has "
              + size
              + ". Use fewer columns, and put categories after the bar.");
    }
    Limits.requireMemory(
        (4.0 + Math.min(work.threads(), 10)) * Double.BYTES * rows * columns,
        "A penalised regression of " + size);
  }

  /** Returns what the unpenalised columns leave of a column, or null if that is nothing. */
  private static double[] residualise(double[] values, Fit controls, boolean centred, Work work) {
    double mean = centred ? Vectors.sum(values) / values.length : 0;
    double[] left = Arrays.stream(values).map(value -> value - mean).toArray();
    double floor = Math.max(NOTHING_LEFT * Vectors.norm(left), 2e-15 * Vectors.norm(values));
    left = controls.residualOf(left, work);
    return Vectors.norm(left) > floor ? left : null;
  }

  private static List<Combination> withoutConstants(Model model, int[] positions, Inquiry inquiry) {
    int[] constant =
        IntStream.range(0, positions.length).filter(column -> positions[column] < 0).toArray();
    List<Combination> kept =
        inquiry.hypotheses().stream()
            .filter(hypothesis -> Arrays.stream(constant).noneMatch(hypothesis::uses))
            .toList();
    if (constant.length > 0) {
      String cause =
          "Nothing is left of "
              + Text.names(Arrays.stream(constant).mapToObj(model::name).toList())
              + " beside the intercept and the fixed effects, any that permuting adds included";
      if (kept.isEmpty()
          || (kept.size() < inquiry.hypotheses().size()
              && (inquiry.isContrast() || !inquiry.question().terms().isEmpty()))) {
        throw new IptException(
            cause
                + ". Test other terms, change the model, or use invariance = \"sign\", which adds no effects.");
      }
      inquiry.notes().warn(cause + ", so the fit goes without.");
    }
    return kept;
  }
}
