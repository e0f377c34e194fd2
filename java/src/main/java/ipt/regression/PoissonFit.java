package ipt.regression;

import ipt.numeric.Vectors;
import java.util.List;

/**
 * Where a working model came from. Its weights are the prior weights times the means.
 *
 * @param priorWeights the user's weights w, or null
 * @param means the fitted means μ
 * @param separatedRows how many rows were dropped as separated
 * @param separatingTerms the regressors that separation leaves without an estimate
 * @param starts the columns as the iteration left them
 */
public record PoissonFit(
    double[] priorWeights,
    double[] means,
    int separatedRows,
    List<String> separatingTerms,
    HeadStarts starts) {
  PoissonFit select(int[] rows) {
    return new PoissonFit(
        priorWeights == null ? null : Vectors.gather(priorWeights, rows),
        Vectors.gather(means, rows),
        separatedRows,
        separatingTerms,
        HeadStarts.NONE);
  }
}
