package ipt.input;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.regression.SideColumns;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds the design that {@code clustered} or {@code dyadic} described. */
record DesignReader(Options options) {
  boolean isGiven() {
    return options.has("kind");
  }

  /** Checks the description, and lists the columns that it names. */
  List<String> columns() {
    if (!isGiven()) {
      return List.of();
    }

    boolean dyadic = options.is("kind", "dyadic");
    if (!(options.bundle().get("ids") instanceof String[] ids)
        || (dyadic ? ids.length != 2 : ids.length == 0)) {
      throw new IptException(
          dyadic
              ? "dyadic() takes the names of two columns, as text: dyadic(\"from\", \"to\")."
              : "clustered() takes the names of one or more columns, as text: clustered(\"state\").");
    }
    List<String> columns =
        Stream.concat(Arrays.stream(ids), options.texts("time").stream()).toList();
    for (String column : columns) {
      if (Collections.frequency(columns, column) > 1) {
        throw new IptException(
            "The design names "
                + Text.name(column)
                + " twice. Name each column once, as an id or as `time`.");
      }
    }
    return columns;
  }

  /** Gives the two ends of a pair, and their `order`, one spelling of each number. */
  void unifySpellings(Map<String, Categories> categories) {

    if (options.is("kind", "dyadic")) {
      List<String[]> labels = new ArrayList<>();
      options.texts("ids").forEach(column -> labels.add(categories.get(column).labels()));
      if (options.bundle().get("order") instanceof String[] order) {
        labels.add(order);
      }
      Spellings.unify(labels);
    }
  }

  Design read(SideColumns side, Notes notes) {
    if (!isGiven()) {
      return Design.none();
    }

    Factor[] ids = options.texts("ids").stream().map(side::factor).toArray(Factor[]::new);
    List<Factor> time = options.texts("time").stream().map(side::factor).toList();
    if (!options.is("kind", "dyadic")) {
      return Design.clustered(ids).withTime(time);
    }
    Design design = Design.dyadic(ids[0], ids[1]).withTime(time).withOrder(options.texts("order"));
    LabelChecks.warnOfNearDuplicates(
        "ids", Text.names(design.idNames()), design.ids().get(0).labels(), notes);
    if (!sharesNodes(design, side) && ids[0].rows() > 1) {
      notes.warn(
          Text.names(design.idNames())
              + " have no label in common, but dyadic() takes pairs from one set of nodes. Check that they use the same codes, or use clustered().");
    }
    return options.flag("directed").map(design::withDirected).orElse(design);
  }

  /** Warns that the two ends got one effect a node on the strength of a guess. */
  void warnOfGuess(Design design, SideColumns side, Notes notes) {
    if (!options.has("directed") && sharesNodes(design, side)) {
      notes.warn(
          "No pair of "
              + Text.names(design.idNames())
              + " appears in both orders, so the design was taken as undirected, with one fixed effect for each node. Set `directed` in dyadic(): true gives senders and receivers effects of their own, and false confirms this reading.");
    }
  }

  private static boolean sharesNodes(Design design, SideColumns side) {
    return design.idNames().stream().mapToInt(end -> side.factor(end).levels()).sum()
        > design.ids().get(0).levels();
  }
}
