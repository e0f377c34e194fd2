package ipt.variance;

import ipt.design.Design;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Text;

/** The estimators of the coefficients' covariance. */
public enum Estimator {
  /** The classical s² (X'X)^-1. */
  IID("classical"),
  /** White's sandwich. */
  HC0("heteroskedasticity-robust"),
  /** White's, times N / (N - K). */
  HC1("heteroskedasticity-robust"),
  /** White's, with each squared residual divided by 1 - h. */
  HC2("heteroskedasticity-robust"),
  /** White's, with each squared residual divided by (1 - h)². */
  HC3("heteroskedasticity-robust"),
  /** Clustered, by inclusion and exclusion over the cluster columns. */
  CLUSTER("clustered"),
  /** The sum of the one-way clustered estimators. */
  CLUSTER_SUM("sum of one-way clustered"),
  /** Bell and McCaffrey's bias-reduced estimator. */
  CR2("Bell-McCaffrey"),
  /** The jackknife over clusters. */
  CR3("cluster jackknife"),
  /** Pairs that share a node may be correlated. */
  DYADIC("dyadic"),
  /** The jackknife over nodes. */
  DYADIC_JACKKNIFE("dyadic jackknife"),
  /** Hounyo, Lin and Song's equation 12. */
  DN("dependent-node"),
  /** Their equation 14, less the double count. */
  DN_HAC("dependent-node HAC"),
  /** Their equations 17 to 19. */
  DN_JACKKNIFE("dependent-node jackknife");

  private final String description;

  Estimator(String description) {
    this.description = description;
  }

  public static Estimator defaultFor(Design design) {
    return switch (design.kind()) {
      case NONE -> HC1;
      case CLUSTERED -> CLUSTER;
      case DYADIC -> design.order().isEmpty() ? DYADIC : DN_JACKKNIFE;
    };
  }

  /** Returns the default for a model. A few rows carry a Poisson fit, so it takes a jackknife. */
  public static Estimator defaultFor(Model model) {
    Estimator usual = defaultFor(model.design());
    return model.isFromPoisson() && !usual.needsOrder() ? jackknifeFor(model.design()) : usual;
  }

  static Estimator jackknifeFor(Design design) {
    return switch (design.kind()) {
      case NONE -> HC3;
      case CLUSTERED -> CR3;
      case DYADIC -> DYADIC_JACKKNIFE;
    };
  }

  /** Tells whether the moments of cells are not enough, so that stand-in rows cannot serve. */
  public boolean needsRows() {
    return this == CR2 || (kind() == Design.Kind.NONE && this != IID);
  }

  public String description() {
    return description;
  }

  /** Returns the dependence that the estimator allows for. */
  public Design.Kind kind() {
    return switch (this) {
      case IID, HC0, HC1, HC2, HC3 -> Design.Kind.NONE;
      case CLUSTER, CLUSTER_SUM, CR2, CR3 -> Design.Kind.CLUSTERED;
      case DYADIC, DYADIC_JACKKNIFE, DN, DN_HAC, DN_JACKKNIFE -> Design.Kind.DYADIC;
    };
  }

  public boolean needsOrder() {
    return this == DN || takesCorrect();
  }

  public boolean takesCorrect() {
    return this == DN_HAC || this == DN_JACKKNIFE;
  }

  /** Writes the argument as the user gave it. */
  public String argument() {
    return "`vcov` = " + Text.quote(Text.option(this));
  }

  /** Names the form that stands in where this one is not positive. */
  String replacement() {
    return switch (this) {
      case CLUSTER -> "\"cluster_sum\"";
      case CR3 -> "the sum of the one-way jackknives";
      case DN -> "\"dn_hac\" without its correction";
      default -> "without the correction for counting each pair twice";
    };
  }

  /** Names what the estimator sums over, or deletes. */
  String unit() {
    return switch (kind()) {
      case NONE -> "row";
      case CLUSTERED -> "cluster";
      case DYADIC -> "node";
    };
  }

  /** Refuses a model that the estimator cannot serve. */
  void requireSuits(Model model) {
    Design design = model.design();
    if (needsRows() && model.standIns() != null) {
      throw new IptException(
          argument()
              + " needs the rows themselves, and only sums were fetched from the database. Give a design, and choose \"cluster\", \"cr3\" or a dyadic form.");
    }
    if (kind() != Design.Kind.NONE && kind() != design.kind()) {
      throw new IptException(
          argument()
              + " needs a "
              + Text.option(kind())
              + "() design, but "
              + (design.kind() == Design.Kind.NONE
                  ? "none was given"
                  : "this one is " + Text.option(design.kind()))
              + ". Give "
              + Text.option(kind())
              + "(...) as `design`, or choose "
              + Text.quote(Text.option(defaultFor(design)))
              + ".");
    }
    if (needsOrder() && design.order().isEmpty()) {
      throw new IptException(
          argument() + " needs the nodes' order. Give `order` in dyadic(), or choose \"dyadic\".");
    }
    if (this == CR2 && design.ids().size() > 1) {
      throw new IptException(
          argument()
              + " takes one cluster column, but the design has "
              + Text.names(design.idNames())
              + ". Cluster by one of them, or choose \"cr3\" or \"cluster\".");
    }
  }

  public String guarantee(Design design) {
    return switch (kind()) {
      case NONE ->
          "Asymptotic in the number of rows, if the errors are independent"
              + (this == IID ? " and have one variance, after any weighting." : ".");
      case CLUSTERED ->
          "Asymptotic in the number of clusters, if no cluster dominates and the errors of rows that share no cluster of "
              + Text.names(design.idNames())
              + " are independent.";
      case DYADIC ->
          "Asymptotic in the number of nodes, if "
              + (needsOrder()
                  ? "the dependence between pairs fades with the distance between their nodes in `order`."
                  : "the errors of pairs that share no node are independent.");
    };
  }
}
