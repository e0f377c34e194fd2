package ipt.cluster;

import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One draw's regression, from the cross-products of its regressors and, after them, its responses.
 * The regressors may be collinear. One factorisation serves every term.
 */
final class DrawFit {
  /** Information below this share of the whole sample's is none. */
  static final double NO_INFORMATION = 1e-9;

  private static final double COLLINEAR = 1e-10;
  private static final double NEGLIGIBLE_LOADING = 1e-6;

  private final double[][] products;
  private final double[] scales;
  private final PivotedCholesky factor;
  private final double[][] nullSpace;

  /** Takes columns that have length one in the whole sample, of which the first are regressors. */
  DrawFit(double[][] products, int regressors) {
    this.products = products;
    scales = new double[regressors];
    Arrays.setAll(scales, i -> 1 / Math.sqrt(Math.max(1, products[i][i])));
    double[][] scaled = new double[regressors][];
    for (int i = 0; i < regressors; i++) {
      double[] row = Arrays.copyOf(products[i], regressors);
      for (int j = 0; j < regressors; j++) {
        row[j] *= scales[i] * scales[j];
      }
      scaled[i] = row;
    }
    factor = new PivotedCholesky(scaled, COLLINEAR);
    nullSpace = factor.nullSpace();
    for (double[] direction : nullSpace) {
      Vectors.multiply(direction, scales);
      Vectors.scale(direction, 1 / Vectors.norm(direction));
    }
  }

  /**
   * What is left of some tested columns once the controls are projected off.
   *
   * @param coefficients each residual, as a combination of the regressors
   * @param information the residuals' cross-products, D'MD
   * @param withResponses each residual's product with each response, D'Mv
   */
  record Partial(double[][] coefficients, double[][] information, double[][] withResponses) {
    /** Returns the information of the tested columns in a range, summed. */
    double trace(int from, int to) {
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += information[i][i];
      }
      return sum;
    }

    boolean isBlind() {
      return trace(0, information.length) < NO_INFORMATION;
    }
  }

  /**
   * Takes orthonormal combinations of the regressors as tested, and those orthogonal to them as
   * controls. With U the former, G the cross-products and B the combinations of U that can be
   * estimated, the information is B (B'U'G^-UB)^-1 B'.
   */
  Partial partial(double[][] tested) {
    int count = tested.length;
    double[][] coefficients = new double[count][];
    double[][] information;
    if (count == 1) {
      boolean estimable = nullSpace.length == 0 || estimable(tested).length == 1;
      coefficients[0] = estimable ? solve(tested[0]) : new double[scales.length];
      information = new double[][] {{estimable ? 1 / Vectors.dot(tested[0], coefficients[0]) : 0}};
      Vectors.scale(coefficients[0], information[0][0]);
    } else {
      information = Matrices.zeros(count, count);
      Arrays.setAll(coefficients, unused -> new double[scales.length]);
      addEstimable(tested, coefficients, information);
    }
    double[][] withResponses = Matrices.zeros(count, products.length - scales.length);
    for (int i = 0; i < count; i++) {
      for (int j = scales.length; j < products.length; j++) {
        withResponses[i][j - scales.length] = Vectors.dot(coefficients[i], products[j]);
      }
    }
    return new Partial(coefficients, information, withResponses);
  }

  /**
   * Makes the estimable combinations orthonormal under G^-, so that each adds one outer product.
   */
  private void addEstimable(double[][] tested, double[][] coefficients, double[][] information) {
    double[][] combinations = estimable(tested);
    double[][] directions = new double[combinations.length][];
    double[][] solved = new double[combinations.length][];
    for (int i = 0; i < combinations.length; i++) {
      double[] combination = combinations[i];
      double[] direction = Matrices.transposeTimes(tested, combination);
      for (int j = 0; j < i; j++) {
        double share = Vectors.dot(direction, solved[j]);
        Vectors.addScaled(combination, -share, combinations[j]);
        Vectors.addScaled(direction, -share, directions[j]);
      }
      directions[i] = direction;
      solved[i] = solve(direction);
      double scale = 1 / Math.sqrt(Vectors.dot(direction, solved[i]));
      Vectors.scale(direction, scale);
      Vectors.scale(solved[i], scale);
      Vectors.scale(combination, scale);
      for (int row = 0; row < tested.length; row++) {
        Vectors.addScaled(coefficients[row], combination[row], solved[i]);
        Vectors.addScaled(information[row], combination[row], combination);
      }
    }
  }

  /** Returns an orthonormal basis of the combinations that no collinearity involves. */
  private double[][] estimable(double[][] tested) {
    List<double[]> loadings = new ArrayList<>();
    for (double[] direction : nullSpace) {
      loadings.add(Matrices.times(tested, direction));
    }
    List<double[]> basis = new ArrayList<>();
    extend(basis, loadings);
    int lost = basis.size();
    if (lost == 0) {
      return Matrices.identity(tested.length);
    }
    extend(basis, Arrays.asList(Matrices.identity(tested.length)));
    return basis.subList(lost, basis.size()).toArray(double[][]::new);
  }

  /** Gram-Schmidt, the longest remaining vector first. It overwrites the candidates. */
  private static void extend(List<double[]> basis, List<double[]> candidates) {
    for (int done = 0; ; ) {
      double[] longest = null;
      double length = NEGLIGIBLE_LOADING;
      for (double[] candidate : candidates) {
        for (int i = done; i < basis.size(); i++) {
          Vectors.addScaled(candidate, -Vectors.dot(candidate, basis.get(i)), basis.get(i));
        }
        if (Vectors.norm(candidate) > length) {
          length = Vectors.norm(candidate);
          longest = candidate.clone();
        }
      }
      if (longest == null) {
        return;
      }
      done = basis.size();
      Vectors.scale(longest, 1 / length);
      basis.add(longest);
    }
  }

  /** Returns a response's residual on all regressors, as a combination of every column. */
  double[] residual(int response) {
    double[] fitted = solve(Arrays.copyOf(products[scales.length + response], scales.length));
    double[] combination = Arrays.copyOf(fitted, products.length);
    Vectors.scale(combination, -1);
    combination[scales.length + response] = 1;
    return combination;
  }

  double residualSquares(int response) {
    return Vectors.dot(residual(response), products[scales.length + response]);
  }

  private double[] solve(double[] rightSide) {
    double[] scaled = rightSide.clone();
    Vectors.multiply(scaled, scales);
    double[] solution = factor.solve(scaled);
    Vectors.multiply(solution, scales);
    return solution;
  }

  /** Returns rows W such that W'W is the columns' quadratic form in a matrix's pseudo-inverse. */
  static double[][] whiten(PivotedCholesky matrix, double[][] columns) {
    double[][] flipped = Matrices.transpose(columns);
    Arrays.setAll(flipped, j -> matrix.whiten(flipped[j]));
    return Matrices.transpose(flipped);
  }
}
