package ipt.invariant;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.regression.Model;
import ipt.runtime.Text;

/** The sentence that says what a result guarantees, and under which assumption. */
final class Guarantee {
  private Guarantee() {}

  static String of(Method method, Groups groups, Model model) {
    int repeats = groups.count();
    int multiple = (method == Method.PAIRED ? 2 : 1) * (repeats > 1 ? 2 : 1);
    String holds =
        multiple == 1
            ? "Finite-sample"
            : "Finite-sample at "
                + (multiple == 2 ? "twice" : "four times")
                + " the level ("
                + multiple
                + " x alpha"
                + (repeats > 1 ? ", for the median of " + Text.count(repeats) + " repeats)" : ")");
    return holds
        + (model.hasInstruments()
            ? ", however weak the instruments, if, given them and the controls"
            : ", if, given the regressors")
        + (model.isWeighted() ? " and weights, the unweighted" : ", the")
        + " errors keep their joint distribution when "
        + permutation(groups)
        + (groups.first().rows().length < model.rows() && !groups.given()
            ? ", and do not affect which rows are observed"
            : "")
        + (model.isWeighted() ? "; errors whose variance is 1/weight do not." : ".");
  }

  private static String permutation(Groups groups) {
    Design design = groups.design();
    Symmetry symmetry = Symmetry.of(design, groups.first());
    String moved = Text.names(symmetry.permuted().stream().map(Factor::name).toList());
    String fixed = Text.names(symmetry.inPlace().stream().map(Factor::name).toList());
    if (groups.given()) {
      return "the rows are permuted by the given generators"
          + (moved.isEmpty() ? "" : ", which move " + moved);
    }
    if (moved.isEmpty()) {
      return "the rows are permuted" + (fixed.isEmpty() ? "" : " within each cell of " + fixed);
    }
    return (design.isDyadic()
            ? "the nodes are relabelled in " + moved + " together"
            : "the clusters of " + moved + " are permuted")
        + (groups.replicated() ? " and the rows of each cell are matched at random" : "")
        + (fixed.isEmpty() ? "" : ", with " + fixed + " left in place");
  }
}
