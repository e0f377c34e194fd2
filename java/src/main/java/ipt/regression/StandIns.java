package ipt.regression;

import ipt.numeric.Vectors;

/**
 * What a model must know when its rows are weighted stand-ins for many real ones.
 *
 * @param observations the number of real rows
 * @param hasUserWeights whether the real rows had weights
 * @param counts how many real rows each stand-in is for; they sum to the observations
 */
public record StandIns(long observations, boolean hasUserWeights, double[] counts) {
  StandIns select(int[] rows) {
    double[] kept = Vectors.gather(counts, rows);
    return new StandIns(Math.round(Vectors.sum(kept)), hasUserWeights, kept);
  }
}
