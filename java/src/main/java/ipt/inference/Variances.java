package ipt.inference;

import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Text;
import java.util.List;

/** When an estimated variance cannot be used, and what the user is told. */
public final class Variances {
  /** A difference below this share of the sum that it was taken from is rounding. */
  public static final double CANCELLED = 1e-12;

  /** A variance below this share of the classical one is rounding. */
  private static final double NOTHING = 1e-16;

  private Variances() {}

  /** Tells whether a variance survived the subtraction from the sum of its positive parts. */
  public static boolean isPositive(double variance, double unsubtracted) {
    return variance > CANCELLED * unsubtracted;
  }

  /** Tells whether a sum of squares that estimates a regressor's variance is zero. */
  public static boolean isZero(double variance, Fit fit, int regressor) {
    double spread = Vectors.norm(fit.loading(regressor)) * fit.residualNorm();
    return !(variance > NOTHING * spread * spread / fit.rows());
  }

  /** Says that another form stands in for a variance that is not positive. */
  public static String replacedNote(String vcov, List<String> terms, String replacement) {
    return "The "
        + Text.quote(vcov)
        + " variance is not positive for "
        + Text.names(terms)
        + ", so the form with nothing subtracted ("
        + replacement
        + ") takes its place. That form tends to be conservative.";
  }

  /** Says that terms have no results because their variance is zero. */
  public static String zeroNote(String vcov, List<String> terms) {
    return "The "
        + Text.quote(vcov)
        + " variance is zero for "
        + Text.names(terms)
        + ", whose results are missing. The model fits exactly the rows or the cluster sums that the variance would come from, as it does with a dummy for each cluster.";
  }
}
