package ipt.cluster;

/** How {@link ClusterTest} finds a p-value. */
public enum Method {
  /** Chooses one of the others for each term, from the regressors and ids alone. */
  AUTO,
  /** Splits the units into halves, which flips the signs of one half. */
  SIGN,
  /** Permutes the clusters' regressors. */
  PERMUTE,
  /** Takes the larger of the p-values of signs and of permutations. */
  BOTH,
  /** Leaves out one cluster or node at a time. */
  JACKKNIFE;

  boolean flipsSigns() {
    return this == SIGN || this == BOTH;
  }

  boolean permutes() {
    return this == PERMUTE || this == BOTH;
  }
}
