package ipt.input;

import ipt.qap.PairTable;
import ipt.qap.SquareMatrix;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Reads square matrices, which arrive in order under "matrices". */
public final class MatrixReader {
  private MatrixReader() {}

  /** Reads the Mantel test's two matrices, and after them its controls, which need no names. */
  public static List<SquareMatrix> mantel(Call call) {
    List<String> names = new ArrayList<>();
    for (String name : call.root().texts("matrix_names")) {
      names.add(name.isBlank() || names.contains(name) ? "control " + (names.size() - 1) : name);
    }
    return matrices(call, names);
  }

  /** Turns the matrices into an edge list, which then takes the path of any data frame. */
  public static Bundle pairs(Call call) {
    if (call.root().flag("has_design")) {
      throw new IptException(
          "`data` is a collection of matrices, which takes no `design`. Leave the design out, or give a data frame with a row for each pair.");
    }
    Notes notes = new Notes();
    PairTable table =
        PairTable.of(
            matrices(call, List.of(call.root().texts("matrix_names"))), notes, new Work(1));
    Bundle columns = new Bundle();
    for (int m = 0; m < table.names().size(); m++) {
      columns.put(table.names().get(m), table.columns()[m]);
    }
    return new Bundle()
        .put("ids", unusedName("from", columns), unusedName("to", columns))
        .put("labels", table.labels().toArray(String[]::new))
        .putInts("from", call.language().indexesOut(table.from()))
        .putInts("to", call.language().indexesOut(table.to()))
        .putFlags("directed", table.directed())
        .put("columns", columns)
        .put("warnings", notes.warnings().toArray(String[]::new));
  }

  private static String unusedName(String name, Bundle columns) {
    return columns.has(name) ? unusedName(name + "_node", columns) : name;
  }

  private static List<SquareMatrix> matrices(Call call, List<String> names) {
    List<SquareMatrix> matrices = new ArrayList<>();
    for (String name : names) {
      if (name.isBlank() || Collections.frequency(names, name) > 1) {
        throw new IptException(
            (name.isBlank()
                    ? "A matrix in `data` has no name"
                    : "`data` has several matrices named " + Text.name(name))
                + ". Give each the name that it has in the formula.");
      }
      Bundle sent = call.root().child("matrices").child(Integer.toString(matrices.size()));
      matrices.add(matrix(name, sent, call.language()));
    }
    return matrices;
  }

  private static SquareMatrix matrix(String name, Bundle sent, Language language) {
    if (!sent.has("values")) {
      throw new IptException(
          Text.name(name)
              + " must be a square matrix of numbers, or a condensed one, but holds "
              + sent.text("found")
              + ". Convert it, and keep the nodes' labels in its row and column names.");
    }
    return SquareMatrix.of(
        name,
        sent.doubles("values"),
        sent.ints("shape"),
        language == Language.R ? SquareMatrix.Storage.BY_COLUMN : SquareMatrix.Storage.BY_ROW,
        List.of(sent.texts("row_labels")),
        List.of(sent.texts("column_labels")));
  }
}
