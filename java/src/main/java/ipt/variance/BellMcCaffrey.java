package ipt.variance;

import ipt.design.Factor;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Orthonormal;
import ipt.numeric.TallQr;
import ipt.numeric.Vectors;
import ipt.regression.FixedEffect;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * CR2, which multiplies each cluster's residuals by the inverse root of their covariance under
 * independent errors of one variance. That stays the working model under weights, as in
 * clubSandwich.
 *
 * <p>The hat matrix is UT', with U = Q / √w and T = Q √w, so a cluster's block of (I - H)(I - H)'
 * is I + UM' + MU', where M = U T'T / 2 - T. It differs from I only on the span of U and T, and a
 * QR factorisation brings a large cluster down to that span.
 */
final class BellMcCaffrey {
  private static final int MOST_LEVELS_IN_CLUSTER = 500;
  private static final double COLLINEAR = 1e-9;

  private final Scores scores;
  private final double[][] basis;
  private final double[] roots;
  private final double[][] weightedGram;
  private final List<FixedEffect> obliqueEffects;
  private final Work work;

  private BellMcCaffrey(Scores scores, Work work) {
    this.scores = scores;
    this.work = work.serial();
    basis = scores.fit().basis();
    roots = scores.fit().rootWeights();
    weightedGram =
        roots == null
            ? null
            : CrossProducts.of(Scores.map(basis, column -> product(column, roots), work), work);
    // Absorbed effects drop out of the adjustment unless the weights vary within their levels.
    List<FixedEffect> absorbed = scores.fit().absorber().effects();
    obliqueEffects =
        roots == null || absorbed.stream().allMatch(this::hasOneWeightEach) ? List.of() : absorbed;
  }

  /** Estimates the covariance, and the degrees of freedom for each group of coefficients. */
  static Covariance estimate(Scores scores, List<int[]> groups, Work work) {
    Factor clusters = scores.model().design().ids().get(0);
    BellMcCaffrey estimator = new BellMcCaffrey(scores, work);
    int width = (estimator.roots == null ? 1 : 2) * scores.fit().rank();
    Limits.requireMemory(
        groups.stream()
            .mapToDouble(group -> Satterthwaite.bytes(clusters.levels(), group.length, width))
            .sum(),
        Estimator.CR2.argument() + " for so many `terms`");
    List<Satterthwaite> moments =
        groups.stream()
            .map(group -> new Satterthwaite(clusters.levels(), estimator.roots != null))
            .toList();
    ClusterLoop.Step adjusted =
        (cluster, rows) -> {
          Block block = estimator.new Block(rows);
          for (int i = 0; i < groups.size(); i++) {
            block.record(groups.get(i), cluster, moments.get(i));
          }
          return block.influence();
        };
    double[][] matrix = ClusterLoop.sumOfSquares(scores, clusters, adjusted, work);
    Map<Integer, Double> byFirst = new ConcurrentHashMap<>();
    work.forEach(
        "Degrees of freedom",
        groups.size(),
        i -> byFirst.put(groups.get(i)[0], moments.get(i).degrees(work)));
    return new Covariance(
        matrix, matrix, new boolean[matrix.length], group -> byFirst.get(group[0]));
  }

  private boolean hasOneWeightEach(FixedEffect effect) {
    int[] codes = effect.ends().get(0).codes();
    double[] byLevel = new double[effect.levels()];
    for (int row = 0; row < codes.length; row++) {
      byLevel[codes[row]] = roots[row];
    }
    return IntStream.range(0, codes.length).allMatch(row -> byLevel[codes[row]] == roots[row]);
  }

  /** Returns the columns that the absorbed effects would add to Q in one cluster. */
  private List<double[]> effectBasis(int[] rows) {
    Orthonormal dummies = new Orthonormal();
    for (FixedEffect effect : obliqueEffects) {
      int[] codes = Vectors.gather(effect.ends().get(0).codes(), rows);
      int[] levels = Arrays.stream(codes).distinct().toArray();
      if (levels.length > MOST_LEVELS_IN_CLUSTER) {
        throw new IptException(
            Estimator.CR2.argument()
                + " with `weights` takes at most "
                + MOST_LEVELS_IN_CLUSTER
                + " levels of a fixed effect in one cluster, but "
                + Text.name(effect.name())
                + " has "
                + Text.count(levels.length)
                + ". Choose \"cr3\", which has no such limit.");
      }
      Limits.requireMemory(
          3.0 * Double.BYTES * rows.length * levels.length, Estimator.CR2.argument());
      for (int level : levels) {
        work.check();
        double[] dummy = new double[rows.length];
        Arrays.setAll(dummy, i -> codes[i] == level ? roots[rows[i]] * effect.value(rows[i]) : 0);
        dummies.add(dummy, COLLINEAR);
      }
    }
    return dummies.vectors();
  }

  private static double[] product(double[] column, double[] factors) {
    double[] product = column.clone();
    Vectors.multiply(product, factors);
    return product;
  }

  /** One cluster's U, T, M and residuals, as columns in coordinates that keep inner products. */
  private final class Block {
    private final double[][] u;
    private final double[][] t;
    private final double[][] m;
    private final double[][] gram;
    private final double[] residuals;
    private final InverseRoot adjustment;

    Block(int[] rows) {
      double[][] columns = columns(rows);
      if (rows.length > columns.length) {
        columns = Matrices.transpose(TallQr.factor(columns, work));
      }
      int last = columns.length - 1;
      int width = roots == null ? last : last / 2;
      u = Arrays.copyOf(columns, width);
      t = Arrays.copyOfRange(columns, last - width, last);
      residuals = columns[last];
      gram = roots == null ? null : extendedGram();
      m = new double[width][];
      for (int i = 0; i < width; i++) {
        work.check();
        m[i] = roots == null ? u[i].clone() : Matrices.transposeTimes(u, gram[i]);
        Vectors.scale(m[i], 0.5);
        Vectors.addScaled(m[i], -1, t[i]);
      }
      double[][] covariance = Matrices.identity(residuals.length);
      for (int i = 0; i < width; i++) {
        work.check();
        for (int row = 0; row < covariance.length; row++) {
          Vectors.addScaled(covariance[row], u[i][row], m[i]);
          Vectors.addScaled(covariance[row], m[i][row], u[i]);
        }
      }
      adjustment = new InverseRoot(covariance, work);
    }

    /** Returns U, then T if it differs, then the residuals without their weights. */
    private double[][] columns(int[] rows) {
      List<double[]> q = new ArrayList<>(Arrays.asList(ClusterLoop.gather(basis, rows)));
      double[] errors = Vectors.gather(scores.residuals(), rows);
      if (roots == null) {
        q.add(errors);
        return q.toArray(double[][]::new);
      }
      q.addAll(effectBasis(rows));
      double[] up = Vectors.gather(roots, rows);
      double[] down = Arrays.stream(up).map(root -> 1 / root).toArray();
      List<double[]> columns = new ArrayList<>();
      q.forEach(column -> columns.add(product(column, down)));
      q.forEach(column -> columns.add(product(column, up)));
      columns.add(product(errors, down));
      return columns.toArray(double[][]::new);
    }

    /** Returns T'T over all rows; the effects' columns are zero outside this cluster. */
    private double[][] extendedGram() {
      double[][] extended = CrossProducts.ofRange(t, t, 0, residuals.length, work);
      for (int i = 0; i < basis.length; i++) {
        System.arraycopy(weightedGram[i], 0, extended[i], 0, basis.length);
      }
      return extended;
    }

    double[] influence() {
      double[] score = Matrices.times(t, adjustment.times(residuals));
      return Matrices.times(scores.loadings(), score);
    }

    void record(int[] coefficients, int cluster, Satterthwaite moments) {
      double[][] inRange = new double[coefficients.length][];
      double[][] links = new double[coefficients.length][];
      for (int s = 0; s < coefficients.length; s++) {
        work.check();
        double[] loading = scores.loadings()[coefficients[s]];
        double[] contrast = new double[residuals.length];
        Vectors.combine(contrast, loading, t, 0, contrast.length);
        Vectors.scale(contrast, 1 / Vectors.norm(loading));
        inRange[s] = adjustment.coordinates(contrast);
        links[s] = link(adjustment.times(contrast));
      }
      moments.put(
          cluster, CrossProducts.ofRange(inRange, inRange, 0, inRange[0].length, work), links);
    }

    /** Returns what ties an adjusted contrast a to other clusters': U'a, and with weights M'a. */
    private double[] link(double[] adjusted) {
      double[] alongU = Matrices.times(u, adjusted);
      if (roots == null) {
        return alongU;
      }
      int rank = basis.length;
      double[] link = Arrays.copyOf(alongU, 2 * rank);
      for (int i = 0; i < rank; i++) {
        // Other clusters have no rows in this one's effects, so it carries their whole cross term.
        link[rank + i] =
            Vectors.dot(m[i], adjusted) + Vectors.dot(gram[i], alongU, rank, alongU.length) / 2;
      }
      return link;
    }
  }
}
