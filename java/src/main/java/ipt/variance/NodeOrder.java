package ipt.variance;

import ipt.design.Design;
import ipt.design.Labels;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks the user's order of the nodes against the data. */
final class NodeOrder {
  private NodeOrder() {}

  /** Returns each node's rank among the nodes that have rows; its level if there is no order. */
  static int[] ranks(Design design, Notes notes) {
    List<String> nodes = design.ids().get(0).labels();
    if (design.order().isEmpty()) {
      return Vectors.sequence(nodes.size());
    }
    Map<String, Integer> levels = Labels.places(nodes.toArray(String[]::new));
    int[] ranks = new int[nodes.size()];
    Set<String> seen = new HashSet<>();
    List<String> unused = new ArrayList<>();
    for (String label : design.order()) {
      if (!seen.add(label)) {
        throw new IptException(
            "`order` repeats the node " + Text.quote(label) + ". List each node once.");
      }
      if (levels.containsKey(label)) {
        ranks[levels.get(label)] = seen.size() - unused.size() - 1;
      } else {
        unused.add(Text.quote(label));
      }
    }
    List<String> missed =
        nodes.stream().filter(node -> !seen.contains(node)).map(Text::quote).toList();
    if (!missed.isEmpty()) {
      throw new IptException(
          "`order` misses "
              + Text.count(missed.size(), "node")
              + ": "
              + Text.list(missed)
              + ". List every label of "
              + Text.names(design.idNames())
              + " once.");
    }
    if (!unused.isEmpty()) {
      notes.add(
          "`order` lists "
              + Text.count(unused.size(), "node")
              + " with no rows ("
              + Text.list(unused)
              + "). Distances count only the nodes that have rows.");
    }
    return ranks;
  }
}
