package ipt.cluster;

/**
 * How one claim is tested. It depends on the regressors and the ids, never on the outcome or seed.
 *
 * @param method never {@link Method#AUTO}
 * @param reason why
 * @param merges how often neighbouring runs of clusters are merged before they are permuted
 * @param carriers how many clusters carry the term
 */
record Choice(Method method, Reason reason, int merges, Carriers carriers) {}
