package ipt.invariant;

import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * M_k for every term, from one factorisation of all regressors Q beside their permuted copy Q_k.
 *
 * <p>What a term's controls leave of that span holds the vectors whose products with Q and with Q_k
 * both lie along the tested directions. There are two for each direction, less one for each
 * condition that a linear dependence among the columns sets. M_k v is the part of v outside the
 * span, plus its part along those vectors.
 */
final class Projection {
  /** A direction with less than this share of its squared length left lies in a span. */
  static final double IN_SPAN = 1e-10;

  /** The two halves of the columns: Z, and Z_k. */
  static final int OWN = 0;

  static final int PERMUTED = 1;

  private final int width;
  private final int regressors;
  private final double[][] gram;

  /** Shortens the columns that weights made longer than one, and leaves the residuals out. */
  private final double[] scales;

  private final PivotedCholesky factor;
  private final double[][] dependences;

  /** For each half, its residuals in the factor's orthonormal basis. */
  private final double[][][] residuals;

  /** Takes Z'Z, Z'Z_k and Z_k'Z_k, where Z holds so many regressors and then residuals. */
  Projection(double[][] own, double[][] cross, double[][] permuted, int regressors) {
    this.regressors = regressors;
    width = own.length;
    gram = new double[2 * width][];
    scales = new double[2 * width];
    double[][] back = Matrices.transpose(cross);
    for (int i = 0; i < width; i++) {
      gram[i] = Matrices.flatten(new double[][] {own[i], cross[i]});
      gram[width + i] = Matrices.flatten(new double[][] {back[i], permuted[i]});
    }
    double[][] scaled = new double[gram.length][];
    for (int i = 0; i < gram.length; i++) {
      scales[i] = i % width < regressors ? 1 / Math.sqrt(Math.max(1, gram[i][i])) : 0;
    }
    for (int i = 0; i < gram.length; i++) {
      scaled[i] = scaled(gram[i]);
      Vectors.scale(scaled[i], scales[i]);
    }
    factor = new PivotedCholesky(scaled, IN_SPAN);
    dependences = factor.nullSpace();
    residuals = new double[2][width - regressors][];
    for (int i = 0; i < gram.length; i++) {
      if (i % width >= regressors) {
        residuals[i / width][i % width - regressors] = factor.whiten(scaled(gram[i]));
      }
    }
  }

  private double[] scaled(double[] values) {
    double[] copy = values.clone();
    Vectors.multiply(copy, scales);
    return copy;
  }

  Term of(TestedColumns tested) {
    return new Term(tested);
  }

  /** M_k for one hypothesis. A vector is given as {@link TestedColumns#arguments} are. */
  final class Term {
    private final TestedColumns tested;
    private final int size;

    /**
     * Orthonormal vectors. Each holds its coordinates in the factor's basis, what it fails of the
     * conditions, and then for each half its products with the tested directions and residuals.
     */
    private final List<double[]> basis = new ArrayList<>();

    /** Those products again, by half, then direction or residual, then vector. */
    private final double[][][] products;

    private Term(TestedColumns tested) {
      this.tested = tested;
      size = tested.size() + width - regressors;
      for (int l = 0; l < tested.size(); l++) {
        basis.add(dual(OWN, l));
        basis.add(dual(PERMUTED, l));
      }
      meetConditions();
      for (int i = 0; i < basis.size(); i++) {
        double[] vector = basis.get(i);
        Vectors.scale(vector, 1 / Math.sqrt(Vectors.dot(vector, vector, 0, factor.rank())));
        removeFrom(basis.subList(i + 1, basis.size()), vector, 0, factor.rank());
      }
      products = new double[2][size][basis.size()];
      for (int c = 0; c < 2 * size; c++) {
        for (int i = 0; i < basis.size(); i++) {
          products[c / size][c % size][i] = basis.get(i)[gram.length + c];
        }
      }
    }

    /** Returns the vector whose only product with the regressors is along one tested direction. */
    private double[] dual(int half, int l) {
      double[] target = new double[gram.length];
      System.arraycopy(tested.directions()[l], 0, target, half * width, regressors);
      Vectors.multiply(target, scales);
      double[] dual = Arrays.copyOf(factor.whiten(target), start(PERMUTED) + size);
      System.arraycopy(
          Matrices.times(dependences, target), 0, dual, factor.rank(), dependences.length);
      dual[start(half) + l] = 1;
      for (int side = OWN; side <= PERMUTED; side++) {
        double[] along = Matrices.times(residuals[side], dual);
        System.arraycopy(along, 0, dual, start(side) + tested.size(), along.length);
      }
      Vectors.scale(dual, 1 / Vectors.norm(target));
      return dual;
    }

    private int start(int half) {
      return gram.length + half * size;
    }

    /** Spends the vector that fails the conditions most to mend the others, until none fails. */
    private void meetConditions() {
      while (true) {
        double[] worst = null;
        double most = IN_SPAN;
        for (double[] vector : basis) {
          double failure = Vectors.dot(vector, vector, factor.rank(), gram.length);
          worst = failure > most ? vector : worst;
          most = Math.max(most, failure);
        }
        if (!basis.remove(worst)) {
          return;
        }
        removeFrom(basis, worst, factor.rank(), gram.length);
      }
    }

    /** Makes the vectors orthogonal to a direction in a range of their entries. */
    private static void removeFrom(List<double[]> vectors, double[] direction, int from, int to) {
      double squares = Vectors.dot(direction, direction, from, to);
      for (double[] vector : vectors) {
        Vectors.addScaled(vector, -Vectors.dot(vector, direction, from, to) / squares, direction);
      }
    }

    /**
     * Returns the plain statistics of this element. Without weights, those seen from the permuted
     * half are its inverse's.
     */
    StatisticPair plain(int half) {
      double[][] directions = Arrays.copyOf(products[half], tested.size());
      Arrays.setAll(
          directions,
          l ->
              Vectors.dot(directions[l], directions[l]) > IN_SPAN
                  ? directions[l]
                  : new double[basis.size()]);
      return new StatisticPair(scores(directions, half), scores(directions, 1 - half));
    }

    private double[] scores(double[][] directions, int half) {
      double[][] arguments = Matrices.times(tested.arguments(), products[half]);
      double[] scores = new double[directions.length * arguments.length];
      Arrays.setAll(
          scores,
          i -> Vectors.dot(directions[i / arguments.length], arguments[i % arguments.length]));
      return scores;
    }

    /** Returns M_k v in the columns of Z and Z_k. It is exactly zero for a vector in the span. */
    double[] residual(int half, double[] vector) {
      double[] inBasis = new double[factor.rank()];
      Vectors.combine(
          inBasis,
          Matrices.transposeTimes(products[half], vector),
          basis.toArray(double[][]::new),
          0,
          inBasis.length);
      double[] outside = Arrays.copyOfRange(vector, tested.size(), size);
      for (int r = 0; r < outside.length; r++) {
        Vectors.addScaled(inBasis, -outside[r], residuals[half][r]);
      }
      double[] residual = scaled(factor.backSubstitute(inBasis));
      double[] whole = new double[gram.length];
      double[] inside = Matrices.transposeTimes(tested.directions(), vector);
      System.arraycopy(inside, 0, whole, half * width, regressors);
      System.arraycopy(outside, 0, whole, half * width + regressors, outside.length);
      System.arraycopy(outside, 0, residual, half * width + regressors, outside.length);
      double[] withAll = Matrices.times(gram, whole);
      return Vectors.dot(residual, withAll) > IN_SPAN * Vectors.dot(whole, withAll)
          ? residual
          : new double[gram.length];
    }
  }
}
