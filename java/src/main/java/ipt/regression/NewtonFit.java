package ipt.regression;

import ipt.numeric.Matrices;
import ipt.numeric.TallQr;
import ipt.numeric.Vectors;
import ipt.regression.Absorber.Precision;
import ipt.runtime.Work;
import java.util.Arrays;

/**
 * Fitted values on a model's regressors and effects, under weights that change from one Newton step
 * to the next. Each absorption of a regressor goes on from where the last one ended.
 */
final class NewtonFit {
  private static final double CLOSE = 1e-7;

  private final Absorber unweighted;
  private final double[][] columns;
  private final Work work;

  /** The last fit's coefficients on the columns. */
  private final double[] coordinates;

  /** Takes over, and overwrites, the basis of an unweighted fit. */
  NewtonFit(Fit fit, Work work) {
    unweighted = fit.absorber();
    columns = fit.basisAndResidual();
    this.work = work;
    coordinates = new double[fit.rank()];
  }

  /**
   * Returns the weighted fit of a target.
   *
   * @param roots the roots of the weights; a row with none is predicted from the others
   * @param floor the weighted length at which a regressor, once of length one, counts as nothing
   */
  double[] fitted(double[] target, double[] roots, double floor) {
    double[] fitted = target.clone();
    project(fitted, roots, Precision.EXACT, Precision.EXACT, floor);
    return fitted;
  }

  /**
   * Replaces a target by its Newton step, which is in the model's span however rough it is. What
   * the effects still explain of a regressor changes the step's length and not the point at which
   * it vanishes.
   *
   * @param roughness the share of the effects' gradient that may be left, or 0 for none
   */
  void step(double[] target, double[] roots, double roughness) {
    Precision ofTarget = new Precision(roughness, Precision.EXACT.ofResidual());
    Precision ofRegressors = ofTarget.orWithin(Math.max(CLOSE, roughness * roughness));
    project(target, roots, ofTarget, ofRegressors, 0);
  }

  private void project(
      double[] target, double[] roots, Precision ofTarget, Precision ofRegressors, double floor) {
    int last = columns.length - 1;
    Absorber absorber = unweighted.reweighted(roots);
    System.arraycopy(target, 0, columns[last], 0, target.length);
    work.forEach(
        columns.length,
        j -> absorber.subtractFit(columns[j], j == last ? ofTarget : ofRegressors, work));
    absorber.discard();
    Basis small =
        Basis.of(
            Matrices.transpose(TallQr.factor(columns, roots, work)),
            Vectors.filled(columns.length, floor),
            work.serial());
    int rank = small.kept().length;
    double[] coefficients =
        Matrices.times(
            Matrices.invertUpper(small.upper(), rank),
            Arrays.copyOf(Matrices.transpose(small.upper())[rank], rank));
    Vectors.addScaled(target, -1, columns[last]);
    Arrays.fill(coordinates, 0);
    for (int i = 0; i < rank; i++) {
      coordinates[small.kept()[i]] = coefficients[i];
      Vectors.addScaled(target, coefficients[i], columns[small.kept()[i]]);
    }
  }

  Absorber absorber() {
    return unweighted;
  }

  double[] lastCoordinates() {
    return coordinates;
  }

  /** Returns a combination of the first fit's basis, less what the effects last explained of it. */
  double[] combine(double[] multiples) {
    double[] column = new double[columns[0].length];
    Vectors.combine(column, multiples, columns, 0, column.length);
    return column;
  }
}
