package ipt.cluster;

import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.numeric.Matrices;
import ipt.numeric.Orthonormal;
import ipt.numeric.Vectors;
import ipt.regression.ColumnRoles;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Work;
import ipt.variance.ReducedForm;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns on which the draws work: an orthonormal basis of the regressors, then the responses,
 * all free of the fixed effects, multiplied by the root weights and of length one. Every draw
 * projects off the effects and the controls, so it cannot tell these from the columns themselves.
 *
 * @param model the linear model, instruments included
 * @param fit the regression on the controls and the tested columns
 * @param columns the basis; the outcome's residual; with instruments, the endogenous column's too
 * @param claims one for each row of the result
 */
record Frame(Model model, Fit fit, double[][] columns, List<Claim> claims) {
  static Frame of(Model model, Question question, boolean joint, Notes notes, Work work) {
    if (joint && question.alternative() != Alternative.TWO_SIDED) {
      throw new IptException("A joint test has no side. Leave out `alternative` or `joint`.");
    }
    if (model.hasInstruments()) {
      return instrumented(model, question, joint, notes, work);
    }
    Fit fit = Fit.of(model, work);
    List<Target> targets = question.targets(model, fit, notes);
    fit.requireResiduals();
    List<List<Target>> rows = joint ? List.of(targets) : targets.stream().map(List::of).toList();
    return new Frame(
        model,
        fit,
        fit.basisAndResidual(),
        rows.stream().map(row -> claim(fit, row, joint)).toList());
  }

  private static Claim claim(Fit fit, List<Target> targets, boolean joint) {
    int[] tested = targets.stream().mapToInt(Target::column).toArray();
    double[][] loadings = fit.loadings(tested);
    double[] scale =
        Arrays.stream(loadings)
            .mapToDouble(row -> fit.residualNorm() * Vectors.norm(row))
            .toArray();
    double[] centre = Arrays.stream(tested).mapToDouble(fit::coefficient).toArray();
    Arrays.stream(loadings).forEach(row -> Vectors.scale(row, 1 / Vectors.norm(row)));
    double[][] shifts = Matrices.invertUpper(Orthonormal.factor(loadings), tested.length);
    return new Claim(targets, centre[0], loadings, shifts, centre, scale, joint);
  }

  /**
   * Centres the nulls at least squares, which is precise even where the instruments are useless.
   */
  private static Frame instrumented(
      Model model, Question question, boolean joint, Notes notes, Work work) {
    ReducedForm form = ReducedForm.of(model, question, notes, work);
    ColumnRoles roles = form.roles();
    int[] instruments = roles.tested();
    Model reduced = roles.model();
    Fit fit = Fit.of(reduced, work);
    Fit controls =
        Fit.of(reduced.withRegressors(reduced.regressors().subList(0, instruments[0])), work);
    double[] endogenous = controls.residualOf(form.endogenous(), work);
    double[] outcome = controls.residuals();
    double spread = Vectors.norm(endogenous);
    Vectors.scale(endogenous, 1 / spread);
    double along = Vectors.dot(outcome, endogenous);
    Vectors.addScaled(outcome, -along, endogenous);
    double left = Vectors.norm(outcome);
    Vectors.scale(outcome, 1 / left);

    double[][] directions = fit.loadings(instruments);
    Orthonormal.factor(directions);
    // With this sign, "greater" is about the endogenous regressor's coefficient.
    Vectors.scale(
        directions[0], Math.copySign(1, Vectors.dot(fit.expand(directions[0]), endogenous)));
    double[][] columns = Arrays.copyOf(fit.basis(), fit.rank() + 2);
    columns[fit.rank()] = outcome;
    columns[fit.rank() + 1] = endogenous;
    Claim claim =
        new Claim(
            List.of(form.target()),
            form.estimate(),
            directions,
            null,
            new double[] {along / spread},
            new double[] {left / spread},
            joint);
    return new Frame(model, fit, columns, List.of(claim));
  }

  int rows() {
    return fit.rows();
  }

  int regressors() {
    return fit.rank();
  }

  int responses() {
    return columns.length - regressors();
  }

  /** Returns the tested columns' residuals on the controls, which are orthonormal. */
  List<double[]> residuals(Claim claim) {
    return Arrays.stream(claim.directions()).map(fit::expand).toList();
  }

  /** Returns each row's share of the information in some orthonormal residuals. */
  static double[] information(List<double[]> residuals) {
    double[] shares = new double[residuals.get(0).length];
    double each = 1.0 / residuals.size();
    for (double[] residual : residuals) {
      for (int row = 0; row < shares.length; row++) {
        shares[row] += residual[row] * residual[row] * each;
      }
    }
    return shares;
  }

  /** Returns the values of the regressors whose coefficients a claim is about. */
  double[][] termColumns(Claim claim) {
    return IntStream.range(0, claim.targets().size())
        .mapToObj(i -> model.regressors().get(claim.targets().get(i).column()).values())
        .toArray(double[][]::new);
  }
}
