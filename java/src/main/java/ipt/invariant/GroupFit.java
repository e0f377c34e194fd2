package ipt.invariant;

import ipt.group.RowGroup;
import ipt.inference.Target;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.ColumnRoles;
import ipt.regression.Fit;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * A model fitted to a group's rows, in the group's order.
 *
 * @param estimates least squares, in two stages where there are instruments
 * @param tested the fit that holds the tested columns: the same, or the reduced form
 * @param columns Z: that fit's orthonormal basis, and then the residuals that the arguments need
 * @param instruments the Anderson-Rubin hypothesis, or null
 */
record GroupFit(Fit estimates, Fit tested, double[][] columns, TestedColumns instruments) {
  /** Fits a model. The roles are those of its instruments, or null. */
  static GroupFit of(Model model, ColumnRoles roles, RowGroup group, Work work) {
    Predicate<FixedEffect> absorbs = effect -> Symmetry.preserves(group, effect, model, work);
    Fit fit = Fit.of(model, group.rows(), absorbs, work);
    if (roles == null || fit.position(model.endogenous()[0]) < 0 || fit.residualNorm() == 0) {
      return new GroupFit(fit, fit, fit.basisAndResidual(), null);
    }
    Fit reduced = Fit.of(roles.model().withOutcome(model.outcome()), group.rows(), absorbs, work);
    Model firstStage = roles.model().withOutcome(roles.shifted().get(0).values());
    int[] kept = Arrays.stream(roles.tested()).filter(z -> reduced.position(z) >= 0).toArray();
    return andersonRubin(fit, reduced, Fit.of(firstStage, group.rows(), absorbs, work), kept);
  }

  /**
   * The arguments are D, and y's residual on D, both off the controls. They are orthogonal however
   * weak the instruments, so no null loses digits.
   */
  private static GroupFit andersonRubin(Fit fit, Fit reduced, Fit firstStage, int[] instruments) {
    reduced.requireResiduals();
    TestedColumns z = TestedColumns.of(reduced, instruments);
    double[][] d = offControls(firstStage, z);
    double[][] y = offControls(reduced, z);
    double spread = normalise(d);
    double along = Vectors.dot(y[0], d[0]) + Vectors.dot(y[1], d[1]);
    Vectors.addScaled(y[0], -along, d[0]);
    Vectors.addScaled(y[1], -along, d[1]);
    double length = normalise(y);
    double[][] columns = Arrays.copyOf(reduced.basis(), reduced.rank() + 2);
    double[][] arguments = {Arrays.copyOf(d[0], z.size() + 2), Arrays.copyOf(y[0], z.size() + 2)};
    for (int r = 0; r < 2; r++) {
      columns[reduced.rank() + r] = (r == 0 ? d : y)[1];
      arguments[r][z.size() + r] = 1;
    }
    Arrays.stream(z.metric()).forEach(row -> Vectors.scale(row, z.length() / length));
    double[] centre = {along / spread};
    double[][] step = {{spread / length}};
    return new GroupFit(
        fit,
        reduced,
        columns,
        new TestedColumns(z.directions(), arguments, centre, step, z.metric(), length));
  }

  /** Returns what the controls leave of a fit's outcome: its part in E, and its residuals. */
  private static double[][] offControls(Fit fit, TestedColumns z) {
    double[] inBasis = new double[fit.rank()];
    Arrays.setAll(inBasis, i -> fit.r(i, fit.rank()));
    return new double[][] {Matrices.times(z.directions(), inBasis), fit.residuals()};
  }

  private static double normalise(double[][] parts) {
    double length = Math.hypot(Vectors.norm(parts[0]), Vectors.norm(parts[1]));
    Arrays.stream(parts).forEach(part -> Vectors.scale(part, 1 / length));
    return length;
  }

  boolean identifies(List<Target> targets) {
    return estimates.residualNorm() > 0
        && targets.stream().allMatch(target -> estimates.position(target.column()) >= 0);
  }

  TestedColumns hypothesis(List<Target> targets) {
    return instruments != null
        ? instruments
        : TestedColumns.of(tested, targets.stream().mapToInt(Target::column).toArray());
  }
}
