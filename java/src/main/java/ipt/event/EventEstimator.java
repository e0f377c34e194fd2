package ipt.event;

/** The regression behind an event study. */
public enum EventEstimator {
  /** One dummy for each cohort and time since adoption, averaged over the cohorts. */
  SUN_ABRAHAM,
  /** One dummy for each time since adoption. */
  TWFE
}
