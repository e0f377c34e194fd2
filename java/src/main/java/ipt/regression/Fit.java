package ipt.regression;

import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Weighted least squares as X = QR, after fixed effects are absorbed. Every row is multiplied by
 * the root of its weight, so Q is orthonormal and the formulas of ordinary least squares apply.
 *
 * <p>Effects that are not absorbed stand as dummies before the regressors, and collinear columns
 * are left out, so a regressor's {@link #position} in the fit may differ from its place in the
 * model.
 *
 * <p>A model with instruments is fitted by two-stage least squares: X holds the projected
 * regressors, and the residuals are the structural ones, which are orthogonal to it too.
 */
public final class Fit {
  /** A column is collinear when less than this share of its spread is left, as in R's lm. */
  private static final double COLLINEAR = 1e-7;

  private static final double PERFECT_FIT = 1e-11;

  /** What is left of a column below this share of its size, mean included, is rounding. */
  private static final double ROUNDING = 2e-15;

  /** A message names a regressor that holds more than this share of a collinear one. */
  private static final double NOTABLE = 1e-4;

  private static final int PARALLEL_ROWS = 4096;
  private static final int CACHED_ROWS = 2048;

  private final long observations;
  private final int firstRegressor;
  private final int[] positions;
  private final Basis basis;
  private final double[][] rInverse;
  private final double[] coefficients;
  private final double[] weights;
  private final double totalWeight;
  private final double[] rootWeights;
  private final Absorber absorber;
  private final boolean isCentred;
  private final boolean hasConstant;
  private final double[] means;

  /** Fits all rows and absorbs all fixed effects. */
  public static Fit of(Model model, Work work) {
    return of(model, effect -> true, work);
  }

  /** Fits all rows. The effects that fail the predicate enter as dummies. */
  public static Fit of(Model model, Predicate<FixedEffect> absorbs, Work work) {
    if (!model.hasInstruments()) {
      return new Fit(model, null, absorbs, null, null, work);
    }
    FirstStage first = new FirstStage(model, null, absorbs, work);
    first.usable(new Notes());
    Fit second = first.secondStage(absorbs);
    first.requireIdentified(second);
    return second;
  }

  /**
   * Fits the given rows, in that order. The predicate sees each effect on those rows. A regressor
   * that the instruments do not identify there counts as collinear.
   */
  public static Fit of(Model model, int[] rows, Predicate<FixedEffect> absorbs, Work work) {
    return model.hasInstruments()
        ? new FirstStage(model, rows, absorbs, work).secondStage(absorbs)
        : new Fit(model, rows, absorbs, null, null, work);
  }

  /** Fits the regressors less what the first stage left of each endogenous one. */
  static Fit structural(
      Model model, double[][] unexplained, Predicate<FixedEffect> absorbs, Fit first, Work work) {
    return new Fit(model, null, absorbs, first.absorber, unexplained, work);
  }

  private Fit(
      Model model,
      int[] rows,
      Predicate<FixedEffect> absorbs,
      Absorber prepared,
      double[][] unexplained,
      Work work) {
    if (!model.isLinear()) {
      throw new IptException(
          "This test takes neither a Poisson model nor an offset. Use cluster_test or"
              + " robust_test.");
    }
    int height = rows == null ? model.rows() : rows.length;
    observations = rows == null ? model.observations() : height;
    Work inner = height < PARALLEL_ROWS ? work.serial() : work;
    UnaryOperator<double[]> pick =
        values -> rows == null ? values.clone() : Vectors.gather(values, rows);
    weights = rows == null || !model.isWeighted() ? model.weights() : pick.apply(model.weights());
    totalWeight = weights == null ? height : Vectors.sum(weights);
    rootWeights = weights == null ? null : Arrays.stream(weights).map(Math::sqrt).toArray();
    Map<Boolean, List<FixedEffect>> effects =
        inner
            .map(
                model.fixedEffects().size(),
                e ->
                    rows == null
                        ? model.fixedEffects().get(e)
                        : model.fixedEffects().get(e).select(rows))
            .stream()
            .collect(Collectors.partitioningBy(absorbs));
    HeadStarts starts =
        rows == null && model.isFromPoisson() ? model.poisson().starts() : HeadStarts.NONE;
    absorber = prepared == null ? starts.absorber(effects.get(true), rootWeights) : prepared;
    boolean absorbsConstant = FixedEffect.spanConstant(effects.get(true));
    boolean addsConstant = !absorbsConstant && FixedEffect.spanConstant(effects.get(false));
    List<double[]> leading = dummies(effects.get(false), addsConstant, height, model);
    boolean leadsWithConstant =
        addsConstant || (!absorbsConstant && leading.isEmpty() && model.hasIntercept());
    isCentred = leadsWithConstant || absorbsConstant;
    firstRegressor = leading.size();

    int width = firstRegressor + model.regressors().size();
    double[][] columns = new double[width + 1][];
    means = new double[width + 1];
    double[] floors = new double[width + 1];
    inner.forEach(
        width + 1,
        j -> {
          double[] column =
              j < firstRegressor
                  ? leading.get(j)
                  : pick.apply(
                      j < width
                          ? model.regressors().get(j - firstRegressor).values()
                          : model.outcome());
          means[j] = centreAndWeigh(column, isCentred && !(leadsWithConstant && j == 0));
          double size = Math.hypot(Vectors.norm(column), means[j] * Math.sqrt(totalWeight));
          floors[j] =
              Math.max(
                  ROUNDING * size, (j < width ? COLLINEAR : PERFECT_FIT) * Vectors.norm(column));
          int regressor = j - firstRegressor;
          if (unexplained != null
              && regressor >= 0
              && j < width
              && unexplained[regressor] != null) {
            Vectors.addScaled(column, -1, unexplained[regressor]);
          }
          if (firstRegressor == 0) {
            takeHeadStart(starts, model, j, column);
          }
          absorber.absorb(column, work);
          columns[j] = column;
        });
    basis = Basis.of(columns, floors, inner);

    int rank = basis.kept().length;
    hasConstant = leadsWithConstant && rank > 0 && basis.kept()[0] == 0;
    double[][] upper = basis.upper();
    positions = new int[width];
    Arrays.fill(positions, -1);
    for (int i = 0; i <= rank; i++) {
      int column = i < rank ? basis.kept()[i] : width;
      if (i < rank) {
        positions[column] = i;
      }
      if (hasConstant && i > 0) {
        upper[0][i] += means[column] * upper[0][0];
      }
    }
    rInverse = Matrices.invertUpper(upper, rank);
    coefficients = Matrices.times(rInverse, Arrays.copyOf(Matrices.transpose(upper)[rank], rank));
    if (unexplained != null) {
      makeResidualsStructural(unexplained);
    }
  }

  /**
   * Overwrites a weighted regressor, or after those the outcome, with Poisson's last form of it.
   */
  private void takeHeadStart(HeadStarts starts, Model model, int j, double[] column) {
    double[] original =
        j < model.regressors().size() ? model.regressors().get(j).values() : model.outcome();
    double[] start = starts.of(original, absorber.effects()).orElse(null);
    if (start != null) {
      System.arraycopy(start, 0, column, 0, column.length);
      centreAndWeigh(column, false);
    }
  }

  private void makeResidualsStructural(double[][] unexplained) {
    double[] residuals = residuals();
    double floor = Math.max(basis.floors()[positions.length], PERFECT_FIT * residualNorm());
    for (int j = 0; j < unexplained.length; j++) {
      if (unexplained[j] != null && position(j) >= 0) {
        Vectors.addScaled(residuals, -coefficient(j), unexplained[j]);
      }
    }
    double length = Vectors.norm(residuals);
    Vectors.scale(residuals, length > floor ? 1 / length : 0);
    basis.vectors()[rank()] = residuals;
    basis.upper()[rank()][rank()] = length > floor ? length : 0;
  }

  private static List<double[]> dummies(
      List<FixedEffect> effects, boolean withConstant, int height, Model model) {
    long count = effects.stream().mapToLong(FixedEffect::levels).sum();
    if (count > Limits.DUMMIES) {
      throw new IptException(
          "The fixed effects "
              + Text.names(effects.stream().map(FixedEffect::name).toList())
              + " cannot be absorbed in this test, and their "
              + Text.count(count)
              + " dummies are more than the limit of "
              + Text.count(Limits.DUMMIES)
              + ". Use coarser effects, or ones made from the design's own columns.");
    }
    double width = model.regressors().size() + 1.0;
    Limits.requireMemory(
        Double.BYTES * (width * model.rows() + (width + count) * (height + 8 * (width + count))),
        "A regression of "
            + Text.count(height, "row")
            + " on "
            + Text.count(count + model.regressors().size(), "column"));
    List<double[]> columns = new ArrayList<>();
    if (withConstant) {
      columns.add(Vectors.filled(height, 1));
    }
    effects.forEach(effect -> columns.addAll(Arrays.asList(effect.dummies())));
    return columns;
  }

  /**
   * Multiplies by the roots of the weights, and returns the mean that it removed first if asked to.
   * The other order would round a column near 1e9 in its eighth digit. A huge mean leaves rounding
   * behind, so it is removed twice.
   */
  private double centreAndWeigh(double[] column, boolean centres) {
    double removed = 0;
    for (int pass = 0; centres && pass < 2; pass++) {
      double mean =
          (weights == null ? Vectors.sum(column) : Vectors.dot(column, weights)) / totalWeight;
      for (int row = 0; row < column.length; row++) {
        column[row] -= mean;
      }
      removed += mean;
    }
    if (rootWeights != null) {
      Vectors.multiply(column, rootWeights);
    }
    return removed;
  }

  public int rows() {
    return basis.vectors()[0].length;
  }

  /** Counts the columns kept, dummies included and absorbed effects not. */
  public int rank() {
    return coefficients.length;
  }

  /** Returns the place in the fit of a model's regressor, or -1 if it is collinear. */
  public int position(int regressor) {
    return positions[firstRegressor + regressor];
  }

  /** Returns the coefficient of a model's regressor. */
  public double coefficient(int regressor) {
    return coefficients[position(regressor)];
  }

  /** Returns the coefficients by position. */
  public double[] coefficients() {
    return coefficients;
  }

  /** Returns the columns of Q. */
  public double[][] basis() {
    return Arrays.copyOf(basis.vectors(), rank());
  }

  /** Returns the columns of Q, then the residuals scaled to length one. */
  public double[][] basisAndResidual() {
    return basis.vectors();
  }

  /** Returns an entry of R. */
  public double r(int row, int position) {
    return basis.upper()[row][position];
  }

  /**
   * Returns the rows of R's inverse. Row j holds the coordinates in Q of the vector whose product
   * with y is coefficient j, and the products of the rows are (X'X)^-1.
   */
  public double[][] rInverse() {
    return rInverse;
  }

  /** Returns the row of R's inverse for a model's regressor. */
  public double[] loading(int regressor) {
    return rInverse[position(regressor)];
  }

  /** Returns copies of several such rows. */
  public double[][] loadings(int... regressors) {
    return Arrays.stream(regressors).mapToObj(j -> loading(j).clone()).toArray(double[][]::new);
  }

  public double residualNorm() {
    return basis.upper()[rank()][rank()];
  }

  /** Returns the residuals, each multiplied by the root of its weight, in a new array. */
  public double[] residuals() {
    double[] residuals = basis.vectors()[rank()].clone();
    Vectors.scale(residuals, residualNorm());
    return residuals;
  }

  /**
   * Returns the residuals of another column of the fit's rows on the regressors and all effects,
   * each multiplied by the root of its weight.
   */
  public double[] residualOf(double[] values, Work work) {
    double[] column = values.clone();
    centreAndWeigh(column, isCentred);
    absorber.absorb(column, work);
    for (int pass = 0; pass < 2; pass++) {
      for (double[] direction : basis()) {
        work.check();
        Vectors.addScaled(column, -Vectors.dot(column, direction), direction);
      }
    }
    return column;
  }

  /** Returns Q times the coordinates. */
  public double[] expand(double[] coordinates) {
    double[] column = new double[rows()];
    double[][] vectors = basis.vectors();
    for (int from = 0; from < column.length; from += CACHED_ROWS) {
      Vectors.combine(
          column, coordinates, vectors, from, Math.min(column.length, from + CACHED_ROWS));
    }
    return column;
  }

  /** Returns the roots of the weights, or null. */
  public double[] rootWeights() {
    return rootWeights;
  }

  /** Returns what removes the absorbed effects from another column of these rows. */
  public Absorber absorber() {
    return absorber;
  }

  /** Lists the kept regressors that, beside a constant and the effects, span a collinear one. */
  public int[] spanning(int regressor) {
    double[] coordinates = Arrays.copyOf(basis.coordinates()[firstRegressor + regressor], rank());
    double length = Vectors.norm(coordinates);
    if (length <= basis.floors()[firstRegressor + regressor]) {
      return new int[0];
    }
    double[] shares = Matrices.times(rInverse, coordinates);
    int[] earlier =
        IntStream.range(0, regressor).filter(j -> position(j) >= (hasConstant ? 1 : 0)).toArray();
    int[] needed =
        Arrays.stream(earlier)
            .filter(
                j -> Math.abs(shares[position(j)]) > NOTABLE * length * Vectors.norm(loading(j)))
            .toArray();
    // Among nearly collinear columns no single one is needed, as the others can stand in for it.
    return needed.length > 0
        ? needed
        : Arrays.stream(earlier)
            .filter(j -> Math.abs(shares[position(j)]) * spread(j) > NOTABLE * length)
            .toArray();
  }

  /** Says why a regressor is not in the fit, as a sentence without its full stop. */
  public String whyDropped(Model model, int regressor) {
    List<String> others = Arrays.stream(spanning(regressor)).mapToObj(model::name).toList();
    boolean isSeparated =
        model.isFromPoisson() && model.poisson().separatingTerms().contains(model.name(regressor));
    return Text.name(model.name(regressor))
        + (isSeparated ? " has no estimate because of separation: it is " : " is ")
        + (!others.isEmpty()
            ? "collinear with " + Text.names(others)
            : model.fixedEffects().isEmpty()
                ? "constant, and so collinear,"
                : "collinear with the fixed effects")
        + (isSeparated ? " in the rows that are not separated" : " in the rows used");
  }

  /** Returns the length of a regressor beside the constant and the absorbed effects. */
  double spread(int regressor) {
    return Vectors.norm(basis.coordinates()[firstRegressor + regressor]);
  }

  /**
   * Tells whether a contrast, with a weight for each regressor, gives a collinear one the weight
   * that its combination of the kept ones has. If so, dropping it leaves the contrast unchanged.
   */
  boolean isEstimable(double[] weights, int collinear) {
    double[] ofContrast = new double[rank()];
    for (int j = 0; j < weights.length; j++) {
      if (position(j) >= 0) {
        Vectors.addScaled(ofContrast, weights[j], loading(j));
      }
    }
    int column = firstRegressor + collinear;
    double ofMean = hasConstant ? ofContrast[0] * means[column] * r(0, 0) : 0;
    double implied = ofMean + Vectors.dot(ofContrast, basis.coordinates()[column]);
    return Math.abs(implied - weights[collinear])
        <= COLLINEAR * Math.abs(weights[collinear])
            + PERFECT_FIT * Math.abs(ofMean)
            + Vectors.norm(ofContrast) * basis.floors()[column];
  }

  /** Refuses a fit without residuals, in which a test would compare rounding errors. */
  public void requireResiduals() {
    if (residualNorm() == 0) {
      throw new IptException(
          "The model fits the outcome exactly in the "
              + Text.count(observations, "row")
              + " used, which leaves no errors to test with. Check that the outcome varies, is not"
              + " among the regressors, and has more rows than coefficients.");
    }
  }
}
