package ipt.cluster;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.group.StratifiedDraws;
import ipt.numeric.Buckets;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Which clusters may trade places, in each permuted dimension: those of one stratum that the user
 * gave, else of one level of a fixed effect, else of one run of clusters with about as many rows.
 */
final class Strata {
  private static final int RUN = 8;

  private final List<int[]> labels = new ArrayList<>();

  /** The column behind each dimension's strata, or null where they are runs. */
  private final List<String> columns = new ArrayList<>();

  /**
   * The user's strata.
   *
   * @param column their name
   * @param labels each cluster's stratum; null in a dimension whose clusters they do not hold
   */
  record Given(String column, int[][] labels) {
    static Given of(Factor strata, Design design) {
      List<Factor> ids = design.ids();
      int[][] labels = ids.stream().map(id -> labelsOf(id, strata)).toArray(int[][]::new);
      if (Arrays.stream(labels).allMatch(dimension -> dimension == null)) {
        throw varies(strata, ids.get(0), design);
      }
      if (!design.isDyadic()) {
        return new Given(strata.name(), labels);
      }
      // The column describes one end of a pair. A node that is never there takes the other's.
      int[] nodes = labels[0] == null ? labels[1] : labels[0];
      if (labels[0] != null && labels[1] != null) {
        Arrays.setAll(nodes, node -> nodes[node] < 0 ? labels[1][node] : nodes[node]);
      }
      return new Given(strata.name(), new int[][] {nodes});
    }

    private static IptException varies(Factor strata, Factor clusters, Design design) {
      int[] last = lastLabels(clusters, strata);
      int row =
          IntStream.range(0, strata.rows())
              .filter(i -> last[clusters.codes()[i]] != strata.codes()[i])
              .findFirst()
              .orElseThrow();
      return new IptException(
          "`strata` must be constant within each "
              + (design.isDyadic() ? "node" : "cluster")
              + ", but "
              + Text.name(strata.name())
              + " varies within "
              + Text.name(clusters.name())
              + ": "
              + Text.quote(clusters.labelOfRow(row))
              + " has both "
              + Text.quote(strata.labelOfRow(row))
              + " and "
              + Text.quote(strata.label(last[clusters.codes()[row]]))
              + ". Name a column that groups whole clusters, such as the blocks of an experiment.");
    }
  }

  Strata(Model model, Grouping grouping) {
    Design design = grouping.permuted();
    Given given = grouping.strata();
    for (int d = 0; d < (design.isDyadic() ? 1 : design.ids().size()); d++) {
      Factor clusters = design.ids().get(d);
      Optional<Factor> effect =
          design.isDyadic()
              ? Optional.empty()
              : Grouping.finestHolding(model, clusters, clusters.levels() - 1);
      if (given != null && given.labels[d] != null) {
        labels.add(given.labels[d]);
        columns.add(given.column);
      } else {
        List<Factor> ends = design.isDyadic() ? design.ids() : List.of(clusters);
        labels.add(effect.map(e -> labelsOf(clusters, e)).orElseGet(() -> runs(ends)));
        columns.add(effect.map(Factor::name).orElse(null));
      }
    }
  }

  private static int[] labelsOf(Factor clusters, Factor strata) {
    return clusters.isNestedIn(strata.codes()) ? lastLabels(clusters, strata) : null;
  }

  private static int[] lastLabels(Factor clusters, Factor strata) {
    int[] labels = new int[clusters.levels()];
    Arrays.fill(labels, -1);
    for (int row = 0; row < clusters.rows(); row++) {
      labels[clusters.codes()[row]] = strata.codes()[row];
    }
    return labels;
  }

  /** Cuts the clusters, in order of size, into runs. Neighbours of one common size are one run. */
  private static int[] runs(List<Factor> ends) {
    int count = ends.get(0).levels();
    int[] sizes = new int[count];
    ends.forEach(end -> Arrays.stream(end.codes()).forEach(cluster -> sizes[cluster]++));
    int[] order = Buckets.of(sizes, Arrays.stream(sizes).max().orElseThrow() + 1).members();
    int[] sorted = Vectors.gather(sizes, order);
    long runs = Math.max(1, Math.round((double) count / RUN));
    int[] labels = new int[count];
    int label = 0;
    for (int run = 0; run < runs; run++) {
      int from = (int) (run * (long) count / runs);
      int to = (int) ((run + 1L) * count / runs);
      if (run > 0 && sorted[(int) ((run - 1L) * count / runs)] != sorted[to - 1]) {
        label++;
      }
      for (int place = from; place < to; place++) {
        labels[order[place]] = label;
      }
    }
    return labels;
  }

  /** Counts how often neighbouring runs can be merged in pairs before one is left. */
  int mostMerges() {
    int lastRun =
        IntStream.range(0, labels.size())
            .filter(d -> columns.get(d) == null)
            .flatMap(d -> Arrays.stream(labels.get(d)))
            .max()
            .orElse(0);
    return Integer.SIZE - Integer.numberOfLeadingZeros(lastRun);
  }

  StratifiedDraws group(int merges) {
    return new StratifiedDraws(
        IntStream.range(0, labels.size())
            .mapToObj(
                d ->
                    columns.get(d) == null
                        ? Arrays.stream(labels.get(d)).map(run -> run >> merges).toArray()
                        : labels.get(d))
            .toList());
  }

  /** Ends the phrase "clusters are permuted", with a leading space, or is empty. */
  String describe(int merges) {
    List<String> named = columns.stream().filter(name -> name != null).distinct().toList();
    return (named.isEmpty() ? "" : " within the levels of " + Text.names(named))
        + (merges >= mostMerges()
            ? ""
            : (named.isEmpty() ? "" : " and") + " among those of like size");
  }
}
