package ipt.variance;

import ipt.inference.Variances;
import ipt.numeric.PivotedCholesky;
import ipt.numeric.Vectors;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The covariance that tests use and {@code vcov} shows. Coefficients whose variance is not positive
 * take their block from the form with nothing subtracted, and those that have none are missing.
 */
final class UsableCovariance {
  /** A negative eigenvalue of the correlations that is smaller than this is a rounded zero. */
  private static final double ROUNDING = 1e-9;

  private final Covariance estimate;
  private final boolean[] missing;
  private final boolean[] replaced;

  /** Reviews each coefficient, with a warning about the tested ones and a note about the others. */
  UsableCovariance(Scores scores, Covariance estimate, Estimator vcov, int[] tested, Notes notes) {
    this.estimate = estimate;
    int size = scores.size();
    missing = new boolean[size];
    replaced = new boolean[size];
    boolean[] undefined = estimate.undefined();
    for (int j = 0; j < size; j++) {
      double sum = estimate.unsubtracted()[j][j];
      missing[j] = undefined[j] || Variances.isZero(sum, scores.fit(), scores.regressors()[j]);
      replaced[j] = !missing[j] && !Variances.isPositive(estimate.matrix()[j][j], sum);
    }
    String name = Text.option(vcov);
    Report report = new Report(scores, tested, notes);
    report.on(j -> replaced[j], terms -> Variances.replacedNote(name, terms, vcov.replacement()));
    report.on(j -> missing[j] && !undefined[j], terms -> Variances.zeroNote(name, terms));
    report.on(
        j -> undefined[j],
        terms ->
            "The "
                + Text.quote(name)
                + " variance does not exist for "
                + Text.names(terms)
                + ", whose results are missing: deleting a single "
                + vcov.unit()
                + " leaves the coefficient unidentified.");
  }

  private record Report(Scores scores, int[] tested, Notes notes) {
    void on(IntPredicate applies, Function<List<String>, String> sentence) {
      List<String> asked = scores.names(Arrays.stream(tested).filter(applies));
      if (!asked.isEmpty()) {
        notes.warn(sentence.apply(asked));
      }
      List<String> others =
          scores.names(
              IntStream.range(0, scores.size())
                  .filter(applies)
                  .filter(j -> Arrays.stream(tested).noneMatch(other -> other == j)));
      if (!others.isEmpty()) {
        notes.add(sentence.apply(others));
      }
    }
  }

  double entry(int i, int j) {
    if (missing[i] || missing[j]) {
      return Double.NaN;
    }
    return (replaced[i] && replaced[j] ? estimate.unsubtracted() : estimate.matrix())[i][j];
  }

  double[][] block(int[] coefficients) {
    double[][] block = new double[coefficients.length][];
    Arrays.setAll(
        block,
        i -> Arrays.stream(coefficients).mapToDouble(j -> entry(coefficients[i], j)).toArray());
    return block;
  }

  /** Gives all these coefficients the form with nothing subtracted, as a joint test may need. */
  void replace(int[] coefficients) {
    for (int j : coefficients) {
      replaced[j] = true;
    }
  }

  boolean isAnyReplaced(int[] coefficients) {
    return Arrays.stream(coefficients).anyMatch(j -> replaced[j]);
  }

  boolean isPositiveDefinite(int[] coefficients) {
    return isPositiveDefinite(coefficients, 0);
  }

  /** Tells whether a subtraction left some combination of coefficients a negative variance. */
  boolean isIndefinite() {
    int[] known = IntStream.range(0, missing.length).filter(j -> !missing[j]).toArray();
    return !Arrays.deepEquals(estimate.matrix(), estimate.unsubtracted())
        && !isPositiveDefinite(known, ROUNDING);
  }

  private boolean isPositiveDefinite(int[] coefficients, double ridge) {
    double[] scales =
        Arrays.stream(coefficients)
            .mapToDouble(j -> 1 / Math.sqrt(estimate.unsubtracted()[j][j]))
            .toArray();
    double[][] scaled = block(coefficients);
    for (int i = 0; i < scaled.length; i++) {
      Vectors.multiply(scaled[i], scales);
      Vectors.scale(scaled[i], scales[i]);
      scaled[i][i] += ridge;
    }
    return new PivotedCholesky(scaled, Variances.CANCELLED).rank() == coefficients.length;
  }
}
