package ipt.qap;

import ipt.design.Factor;
import ipt.design.Labels;
import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Matrices on one set of nodes, as an edge list. Nodes are in the order of their labels, as they
 * would be if the user had given the edge list.
 *
 * @param names the matrices' names
 * @param labels the nodes' labels, which are 1, 2, ... if no matrix has any
 * @param directed whether each pair is listed in both orders
 * @param from each pair's first node
 * @param to each pair's second node
 * @param columns each matrix's values, NaN where missing
 */
public record PairTable(
    List<String> names,
    List<String> labels,
    boolean directed,
    int[] from,
    int[] to,
    double[][] columns) {
  /** Two values this close, for their size, are one value computed in two ways. */
  private static final double SYMMETRY = 1e-13;

  /** Aligns the matrices. They are undirected if each is symmetric or fills only one triangle. */
  public static PairTable of(List<SquareMatrix> matrices, Notes notes, Work work) {
    if (matrices.isEmpty()) {
      throw new IptException(
          "`data` holds no matrix. Give one for each variable of the formula, by name.");
    }
    SquareMatrix reference =
        matrices.stream()
            .filter(matrix -> !matrix.labels().isEmpty())
            .findFirst()
            .orElse(matrices.get(0));
    int nodes = reference.size();
    List<String> labels =
        reference.labels().isEmpty()
            ? positions(nodes)
            : List.of(Labels.sorted(reference.labels()));
    List<int[]> rows =
        matrices.stream().map(matrix -> align(matrix, reference, matrices, labels, notes)).toList();
    boolean directed =
        work.map(matrices.size(), m -> isDirected(matrices.get(m), work)).contains(true);
    if (directed) {
      warnOfZeroTriangles(matrices, notes, work);
    }
    int pairs = Math.toIntExact((long) nodes * (nodes - 1) / (directed ? 1 : 2));
    Limits.requireMemory(
        2.0 * Double.BYTES * pairs * (matrices.size() + 1),
        "An edge list of " + Text.count(pairs, "pair"));
    int[] from = new int[pairs];
    int[] to = new int[pairs];
    int next = 0;
    for (int i = 0; i < nodes; i++) {
      for (int j = directed ? 0 : i + 1; j < nodes; j++) {
        if (j != i) {
          from[next] = i;
          to[next++] = j;
        }
      }
    }
    List<String> names = matrices.stream().map(SquareMatrix::name).toList();
    PairTable table = new PairTable(names, labels, directed, from, to, new double[names.size()][]);
    work.forEach(matrices.size(), m -> table.columns[m] = table.read(matrices.get(m), rows.get(m)));
    return table;
  }

  private static List<String> positions(int nodes) {
    return IntStream.rangeClosed(1, nodes).mapToObj(Integer::toString).toList();
  }

  /** Returns the matrix's row of each node. */
  private static int[] align(
      SquareMatrix matrix,
      SquareMatrix reference,
      List<SquareMatrix> all,
      List<String> labels,
      Notes notes) {
    String name = Text.name(matrix.name());
    String referenceName = Text.name(reference.name());
    if (!matrix.labels().isEmpty()) {
      return SquareMatrix.match(labels, referenceName, matrix.labels(), name);
    }
    if (matrix.size() != reference.size()) {
      throw new IptException(
          referenceName
              + " has "
              + Text.count(reference.size(), "node")
              + " but "
              + name
              + " has "
              + Text.count(matrix.size())
              + ". Give matrices of the same nodes.");
    }
    if (reference.labels().isEmpty()) {
      return Vectors.sequence(matrix.size());
    }
    for (SquareMatrix other : all) {
      if (!other.labels().isEmpty() && !other.labels().equals(reference.labels())) {
        throw new IptException(
            name
                + " has no labels, and those of "
                + referenceName
                + " and "
                + Text.name(other.name())
                + " are not the same in the same order, so its nodes are unknown. Label it too.");
      }
    }
    if (!reference.labels().equals(positions(matrix.size()))) {
      notes.warn(
          name
              + " has no labels, so its nodes are taken to be in the order of "
              + referenceName
              + ".");
    }
    return SquareMatrix.match(labels, referenceName, reference.labels(), name);
  }

  private static boolean isDirected(SquareMatrix matrix, Work work) {
    boolean hasUpper = false;
    boolean hasLower = false;
    boolean differs = false;
    for (int i = 0; i < matrix.size() && !matrix.isCondensed(); i++) {
      work.check();
      for (int j = 0; j < i; j++) {
        double lower = matrix.get(i, j);
        double upper = matrix.get(j, i);
        hasLower |= !Double.isNaN(lower);
        hasUpper |= !Double.isNaN(upper);
        differs |=
            Double.compare(lower, upper) != 0
                && !(Math.abs(lower - upper)
                    <= SYMMETRY * Math.min(Math.abs(lower), Math.abs(upper)));
      }
    }
    return differs && hasLower && hasUpper;
  }

  /**
   * Distances are often stored with zeros in the other triangle, but so are ties without cycles.
   */
  private static void warnOfZeroTriangles(List<SquareMatrix> matrices, Notes notes, Work work) {
    List<String> halved =
        matrices.stream()
            .filter(matrix -> hasTies(matrix, true) != hasTies(matrix, false))
            .filter(matrix -> isDirected(matrix, work))
            .map(SquareMatrix::name)
            .toList();
    if (!halved.isEmpty()) {
      notes.warn(
          "One triangle of "
              + Text.names(halved)
              + " holds only zeros. They are read as the values of a directed network, which distorts a correlation of distances. If the matrix is meant to be symmetric, add its transpose to it, or make that triangle missing.");
    }
  }

  private static boolean hasTies(SquareMatrix matrix, boolean lower) {
    return IntStream.range(0, matrix.size())
        .anyMatch(
            i ->
                IntStream.range(0, i)
                    .anyMatch(j -> Math.abs(lower ? matrix.get(i, j) : matrix.get(j, i)) > 0));
  }

  private double[] read(SquareMatrix matrix, int[] rowOfNode) {
    double[] column = new double[from.length];
    for (int pair = 0; pair < column.length; pair++) {
      int row = rowOfNode[from[pair]];
      int other = rowOfNode[to[pair]];
      double value = matrix.get(row, other);
      column[pair] = Double.isNaN(value) && !directed ? matrix.get(other, row) : value;
    }
    return column;
  }

  /** Returns the pairs that have every value, without the nodes that have no such pair. */
  PairTable complete() {
    boolean[] missing = new boolean[from.length];
    boolean anyMissing = false;
    for (int m = 0; m < columns.length; m++) {
      anyMissing |= markMissing(m, missing);
    }
    if (!anyMissing) {
      return this;
    }
    int[] kept = IntStream.range(0, from.length).filter(pair -> !missing[pair]).toArray();
    String[] all = labels.toArray(String[]::new);
    List<Factor> ends =
        Factor.sharingLevels(
            Factor.of("from", Vectors.gather(from, kept), all),
            Factor.of("to", Vectors.gather(to, kept), all));
    if (ends.get(0).levels() < Network.LEAST_NODES) {
      throw new IptException(
          Text.names(names)
              + (names.size() == 2 ? " both" : " all")
              + " have a value in only "
              + Text.count(kept.length, "pair")
              + ", but the test needs pairs among at least "
              + Network.LEAST_NODES
              + " nodes. Check their missing values.");
    }
    double[][] values =
        Arrays.stream(columns).map(column -> Vectors.gather(column, kept)).toArray(double[][]::new);
    return new PairTable(
        names, ends.get(0).labels(), directed, ends.get(0).codes(), ends.get(1).codes(), values);
  }

  /** Marks one matrix's missing values, and refuses those that are too large or small to square. */
  private boolean markMissing(int matrix, boolean[] missing) {
    double[] column = columns[matrix];
    boolean any = false;
    double largest = 0;
    for (int pair = 0; pair < column.length; pair++) {
      double size = Math.abs(column[pair]);
      if (Double.isNaN(size)) {
        missing[pair] = true;
        any = true;
      } else if (size > Limits.MAGNITUDE) {
        throw new IptException(
            Text.name(names.get(matrix))
                + " is "
                + Text.number(column[pair])
                + " for the pair "
                + Text.quote(labels.get(from[pair]))
                + " and "
                + Text.quote(labels.get(to[pair]))
                + ", which is infinite or too large. Give a finite value of at most "
                + Text.number(Limits.MAGNITUDE)
                + ", or mark it as missing.");
      } else if (size > largest) {
        largest = size;
      }
    }
    if (largest > 0 && largest < 1 / Limits.MAGNITUDE) {
      throw new IptException(
          Text.name(names.get(matrix))
              + " is nowhere larger than "
              + Text.number(largest)
              + ", which is too small to square. Rescale it.");
    }
    return any;
  }

  Network network() {
    return new Network(labels.size(), directed, from, to);
  }
}
