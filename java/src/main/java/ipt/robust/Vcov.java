package ipt.robust;

import ipt.variance.Estimator;

/** The choices of {@code vcov}. {@link Estimator} describes each, under the same name. */
public enum Vcov {
  IID,
  HC0,
  HC1,
  HC2,
  HC3,
  CLUSTER,
  CLUSTER_SUM,
  CR2,
  CR3,
  DYADIC,
  DYADIC_JACKKNIFE,
  DN,
  DN_HAC,
  DN_JACKKNIFE;

  Estimator estimator() {
    return Estimator.valueOf(name());
  }
}
