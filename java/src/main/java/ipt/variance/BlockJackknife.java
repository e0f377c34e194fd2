package ipt.variance;

import ipt.numeric.Buckets;
import ipt.numeric.CrossProducts;
import ipt.numeric.Matrices;
import ipt.numeric.Orthonormal;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hounyo, Lin and Song's equation 18: 1 / L times the sum, over the blocks of L adjacent nodes, of
 * (β without them - β)(β without them - β)'. As the block slides, the cross-products of the rows
 * that touch it are updated by the rows that enter and leave.
 */
final class BlockJackknife {
  private static final int LEAST_CHUNK_BLOCKS = 64;
  private static final int BUFFER_ROWS = 512;

  private final NodePairs network;
  private final int bandwidth;
  private final Work work;
  private final double[][] columns;

  /** For each node, 2r for each row r whose lower node it is, and 2r + 1 where it is the upper. */
  private final Buckets endsByNode;

  private final int[] nodeOfEnd;

  private BlockJackknife(Fit fit, NodePairs network, int bandwidth, Work work) {
    this.network = network;
    this.bandwidth = bandwidth;
    this.work = work;
    columns = fit.basisAndResidual();
    nodeOfEnd = new int[2 * fit.rows()];
    for (int row = 0; row < fit.rows(); row++) {
      nodeOfEnd[2 * row] = network.lower()[network.pairOfRow()[row]];
      nodeOfEnd[2 * row + 1] = network.upper()[network.pairOfRow()[row]];
    }
    endsByNode = Buckets.of(nodeOfEnd, network.nodes());
  }

  /** Deletes one node at a time, for t with one degree of freedom less than there are nodes. */
  static Covariance ofNodes(Scores scores, NodePairs network, Work work) {
    boolean[] unidentified = new boolean[scores.size()];
    double degrees = network.nodes() - 1;
    double[][] matrix = sumOfSquares(scores, network, 1, unidentified, work);
    Covariance.scaled(matrix, degrees / network.nodes());
    return Covariance.of(matrix, matrix, degrees).withUndefined(unidentified);
  }

  private static double[][] sumOfSquares(
      Scores scores, NodePairs network, int bandwidth, boolean[] unidentified, Work work) {
    Fit fit = scores.fit();
    BlockJackknife jackknife = new BlockJackknife(fit, network, bandwidth, work);
    int blocks = network.nodes() - bandwidth + 1;
    double[][] shifts = new double[blocks][];
    work.begin("Blocks", blocks);
    work.forRanges(
        blocks,
        Math.max(LEAST_CHUNK_BLOCKS, 8 * bandwidth),
        (from, to) -> {
          Window window = jackknife.new Window(from);
          for (int block = from; block < to; block++) {
            double[][] gram = window.moveTo(block);
            double[] score = Arrays.copyOf(gram[fit.rank()], fit.rank());
            Vectors.scale(score, fit.residualNorm());
            shifts[block] = shift(scores, Deletion.of(gram, score), unidentified);
            work.advance(1);
          }
        });
    return CrossProducts.of(Matrices.transpose(shifts), work);
  }

  static double[][] estimate(
      Scores scores, NodePairs network, int bandwidth, Notes notes, Work work) {
    boolean[] unidentified = new boolean[scores.size()];
    double[][] matrix = sumOfSquares(scores, network, bandwidth, unidentified, work);
    List<String> names =
        scores.names(IntStream.range(0, scores.size()).filter(j -> unidentified[j]));
    if (!names.isEmpty()) {
      notes.warn(
          "Without some block of "
              + Text.count(bandwidth, "node")
              + " the rows left cannot identify "
              + Text.names(names)
              + ". The jackknife takes the Moore-Penrose estimate there, which makes their standard errors unreliable; the other terms' are not affected. Write node dummies as fixed effects, after the bar.");
    }
    return Covariance.scaled(matrix, 1.0 / bandwidth);
  }

  /** Where many estimates fit the rows left, the paper takes the shortest. */
  private static double[] shift(Scores scores, Deletion deletion, boolean[] unidentified) {
    double[] shift = Matrices.times(scores.loadings(), deletion.shift());
    if (deletion.lost().isEmpty()) {
      return shift;
    }
    Orthonormal lost = new Orthonormal();
    for (double[] direction : deletion.lost()) {
      boolean[] needs = new boolean[shift.length];
      scores.markDependent(direction, needs);
      double[] inCoefficients = Matrices.times(scores.loadings(), direction);
      for (int j = 0; j < needs.length; j++) {
        if (needs[j]) {
          unidentified[j] = true;
        } else {
          inCoefficients[j] = 0;
        }
      }
      lost.add(inCoefficients, 0);
    }
    Vectors.addScaled(shift, 1, scores.fit().coefficients());
    lost.removeFrom(shift);
    Vectors.addScaled(shift, -1, scores.fit().coefficients());
    return shift;
  }

  /** The cross-products of the rows that touch the nodes from {@code first} up to {@code end}. */
  private final class Window {
    private final double[][] gram = new double[columns.length][columns.length];
    private final int[] rows = new int[BUFFER_ROWS];
    private final double[][] buffer = new double[columns.length][BUFFER_ROWS];
    private int first;
    private int end;

    Window(int start) {
      first = start;
      end = start;
    }

    double[][] moveTo(int block) {
      while (first < block) {
        addRowsOf(first++, -1);
      }
      while (end < Math.min(network.nodes(), block + bandwidth)) {
        addRowsOf(end, 1);
        end++;
      }
      return gram;
    }

    /** Adds or removes the rows of a node outside the window that touch no node inside it. */
    private void addRowsOf(int node, int sign) {
      int count = 0;
      for (int i = 0; i < endsByNode.size(node); i++) {
        int own = endsByNode.member(node, i);
        int other = nodeOfEnd[own ^ 1];
        if (other == node ? own % 2 == 0 : (other < first || other >= end)) {
          rows[count++] = own / 2;
        }
        if (count == BUFFER_ROWS) {
          addBuffered(count, sign);
          count = 0;
        }
      }
      addBuffered(count, sign);
    }

    private void addBuffered(int count, int sign) {
      for (int j = 0; j < columns.length; j++) {
        double[] source = columns[j];
        double[] target = buffer[j];
        for (int i = 0; i < count; i++) {
          target[i] = source[rows[i]];
        }
      }
      CrossProducts.add(gram, sign, CrossProducts.ofRange(buffer, buffer, 0, count, work));
    }
  }
}
