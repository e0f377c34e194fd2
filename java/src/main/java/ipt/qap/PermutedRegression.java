package ipt.qap;

import ipt.group.Draws;
import ipt.numeric.Matrices;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The regression of one test under each permutation, solved from node products. Its columns are the
 * constant and an orthonormal basis of the other controls, the tested covariates scaled to length
 * one, and the responses of {@link DrawLayout}.
 */
final class PermutedRegression {
  /** A column of length one is collinear when its squared residual is below this. */
  private static final double COLLINEAR = 1e-12;

  private final DrawLayout layout;
  private final int firstTested;
  private final int firstResponse;
  private final double[] lengths;
  private final NodeProducts products;

  /**
   * Prepares the columns.
   *
   * @param controls the fit on all regressors but the tested ones
   * @param outcome the outcome less the tested covariates times the anchor
   */
  PermutedRegression(
      Network network,
      Fit controls,
      double[][] tested,
      double[] outcome,
      Permute permute,
      DrawLayout layout,
      Work work) {
    this.layout = layout;
    boolean absorbs = !controls.absorber().effects().isEmpty();
    List<double[]> columns = new ArrayList<>();
    columns.add(Vectors.filled(network.pairs(), 1));
    columns.addAll(Arrays.asList(controls.basis()).subList(absorbs ? 0 : 1, controls.rank()));
    firstTested = columns.size();
    firstResponse = firstTested + tested.length;
    lengths = new double[tested.length];
    for (int term = 0; term < tested.length; term++) {
      double[] column =
          permute == Permute.COVARIATE
              ? centred(tested[term])
              : controls.residualOf(centred(tested[term]), work);
      lengths[term] = Vectors.norm(column);
      Vectors.scale(column, 1 / lengths[term]);
      columns.add(column);
    }
    for (int response = 0; response < layout.responses(); response++) {
      double[] values = response == 0 ? outcome : tested[response - 1];
      columns.add(
          permute == Permute.OUTCOME
              ? centred(values)
              : controls.residualOf(centred(values), work));
    }
    boolean[] moves = new boolean[columns.size()];
    if (permute.movesOutcome()) {
      Arrays.fill(moves, firstResponse, moves.length, true);
    } else {
      Arrays.fill(moves, firstTested, firstResponse, true);
    }
    double[][] all = columns.toArray(double[][]::new);
    products =
        absorbs
            ? new AbsorbedProducts(network, all, moves, controls.absorber(), work)
            : new MatrixProducts(network, all, moves, work);
  }

  /** Subtracts the mean, twice, since a huge mean leaves rounding behind the first time. */
  static double[] centred(double[] values) {
    double[] centred = values.clone();
    for (int pass = 0; pass < 2; pass++) {
      double mean = Vectors.sum(centred) / centred.length;
      for (int i = 0; i < centred.length; i++) {
        centred[i] -= mean;
      }
    }
    return centred;
  }

  /** Returns the records of all draws. One in which a tested covariate is collinear is NaN. */
  double[] draw(Draws draws, int nodes, Work work) {
    double[] records = layout.allocate(draws.count());
    products.forEach(
        draws, nodes, work, (byNode, draw) -> solve(byNode, records, draw * layout.width(), work));
    return records;
  }

  /** Every vector here holds the weights of a combination of the columns. */
  private void solve(double[][][] byNode, double[] records, int start, Work work) {
    double[][] gram = NodeProducts.totals(byNode);
    double[][] partialled = partialOutControls(gram);
    double[][] tested = Arrays.copyOf(partialled, layout.tested());
    double[][] testedByColumn = Matrices.times(tested, gram);
    double[][] testedGram = new double[tested.length][];
    Arrays.setAll(
        testedGram, term -> Arrays.copyOfRange(testedByColumn[term], firstTested, firstResponse));
    PivotedCholesky solver = new PivotedCholesky(testedGram, COLLINEAR);
    if (solver.rank() < tested.length) {
      Arrays.fill(records, start, start + layout.width(), Double.NaN);
      return;
    }
    double[][] residuals = Arrays.copyOfRange(partialled, tested.length, partialled.length);
    for (int response = 0; response < residuals.length; response++) {
      double[] slopes = solver.solve(Matrices.times(testedByColumn, residuals[response]));
      for (int term = 0; term < tested.length; term++) {
        records[start + layout.coefficient(term, response)] = slopes[term] / lengths[term];
        Vectors.addScaled(residuals[response], -slopes[term], tested[term]);
      }
    }
    if (layout.studentized()) {
      double[][] scores = scores(byNode, tested, solver, residuals, work);
      for (int first = 0; first < scores.length; first++) {
        for (int second = 0; second <= first; second++) {
          records[start + layout.covariance(first, second)] =
              Vectors.dot(scores[first], scores[second]);
        }
      }
    }
  }

  /** Returns the residual on the controls of each tested covariate, then of each response. */
  private double[][] partialOutControls(double[][] gram) {
    PivotedCholesky controls = new PivotedCholesky(Arrays.copyOf(gram, firstTested), COLLINEAR);
    double[][] partialled = new double[gram.length - firstTested][];
    for (int column = firstTested; column < gram.length; column++) {
      double[] weights = Arrays.copyOf(controls.solve(gram[column]), gram.length);
      Vectors.scale(weights, -1);
      weights[column] = 1;
      partialled[column - firstTested] = weights;
    }
    return partialled;
  }

  /** Returns each node's share of the error of each coefficient. */
  private double[][] scores(
      double[][][] byNode,
      double[][] tested,
      PivotedCholesky solver,
      double[][] residuals,
      Work work) {
    int nodes = byNode[0][0].length;
    double[][] scores = new double[layout.coefficients()][nodes];
    double[][] byColumn = new double[byNode.length][nodes];
    for (int term = 0; term < tested.length; term++) {
      work.check();
      double[] unit = new double[tested.length];
      unit[term] = 1 / lengths[term];
      double[] influence =
          Arrays.copyOf(Matrices.transposeTimes(tested, solver.solve(unit)), firstResponse);
      for (int column = 0; column < byNode.length; column++) {
        Vectors.combine(byColumn[column], influence, byNode[column], 0, nodes);
      }
      for (int response = 0; response < residuals.length; response++) {
        Vectors.combine(
            scores[layout.coefficient(term, response)], residuals[response], byColumn, 0, nodes);
      }
    }
    return scores;
  }
}
