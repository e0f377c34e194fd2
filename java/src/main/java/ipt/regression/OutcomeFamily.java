package ipt.regression;

/** How the outcome's mean follows the regressors. */
public enum OutcomeFamily {
  /** Linearly: least squares. */
  GAUSSIAN,
  /** Through a log link: Poisson pseudo-maximum likelihood. */
  POISSON
}
