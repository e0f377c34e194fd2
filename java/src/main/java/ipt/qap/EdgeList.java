package ipt.qap;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.List;

/**
 * A dyadic model with one row for each pair, in an order that the data's does not affect.
 *
 * @param model the rows off the diagonal, in the network's order
 * @param network their pairs
 */
record EdgeList(Model model, Network network) {
  /** Checks the design on behalf of the named function, and sorts the rows. */
  static EdgeList of(Model model, String function, Notes notes) {
    Design design = model.design();
    if (!design.isDyadic()) {
      throw new IptException(
          function
              + " needs pairs of nodes: a `dyadic` design, or square matrices in place of the data. For "
              + design.describe()
              + ", use invariant_test or residual_test.");
    }
    if (!design.time().isEmpty()) {
      throw new IptException(
          function
              + " takes one row for each pair, so its design cannot have `time` ("
              + Text.names(design.timeNames())
              + "). Keep one period, or use invariant_test.");
    }
    int[] from = design.ids().get(0).codes();
    int[] to = design.ids().get(1).codes();
    Cells cells = new Cells(design);
    int[] rows =
        Arrays.stream(cells.rows().members()).filter(row -> from[row] != to[row]).toArray();
    for (int row : rows) {
      int copies = cells.rows().size(cells.cellOfRow()[row]);
      if (copies > 1) {
        throw repeatedPair(design, row, copies, function);
      }
    }
    if (rows.length < model.rows()) {
      notes.add(
          "The diagonal is ignored: "
              + Text.count(model.rows() - rows.length, "row")
              + " paired a node with itself.");
    }
    Model sorted = model.select(rows);
    List<Factor> ends = sorted.design().ids();
    int nodes = ends.get(0).levels();
    if (nodes < Network.LEAST_NODES) {
      throw new IptException(
          function
              + " needs pairs among at least "
              + Network.LEAST_NODES
              + " nodes, but "
              + Text.names(design.idNames())
              + " have "
              + nodes
              + " off the diagonal.");
    }
    int[] first = ends.get(0).codes().clone();
    int[] second = ends.get(1).codes().clone();
    // Sums by node then round alike, whichever way round an undirected pair was written.
    for (int pair = 0; !design.directed() && pair < first.length; pair++) {
      int low = Math.min(first[pair], second[pair]);
      second[pair] = Math.max(first[pair], second[pair]);
      first[pair] = low;
    }
    return new EdgeList(sorted, new Network(nodes, design.directed(), first, second));
  }

  private static IptException repeatedPair(Design design, int row, int copies, String function) {
    return new IptException(
        "The pair "
            + Text.list(design.ids().stream().map(end -> Text.quote(end.labelOfRow(row))).toList())
            + " of "
            + Text.names(design.idNames())
            + " is listed "
            + (copies == 2 ? "twice" : Text.count(copies, "time"))
            + (design.directed() ? "" : ", counting both orders since the design is undirected")
            + ", but "
            + function
            + " takes one row for each pair. Keep one row or their mean, or use invariant_test, which takes repeated pairs.");
  }
}
