package ipt.invariant;

import ipt.group.RowGroup;
import ipt.regression.Fit;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Computes every element's statistics for every hypothesis. It knows a group, and no design. */
final class StatisticPairs {
  private static final String STAGE = "Permuting";

  /** Below this many operations, handing work to another thread costs more than it saves. */
  private static final double SMALL_JOB = 2e5;

  /** The threads' copies of Z_k may fill this share of the heap. */
  private static final double ROOM_FOR_COPIES = 0.3;

  private final Fit fit;
  private final RowGroup group;
  private final List<TestedColumns> hypotheses;
  private final Work work;

  StatisticPairs(Fit fit, RowGroup group, List<TestedColumns> hypotheses, Work work) {
    this.fit = fit;
    this.group = group;
    this.hypotheses = hypotheses;
    double width = fit.rank() + 1.0;
    double operations = width * width * (fit.rows() + width * group.order() * hypotheses.size());
    this.work = operations < SMALL_JOB ? work.serial() : work;
    Limits.requireMemory(
        6.0
            * Double.BYTES
            * group.order()
            * hypotheses.stream().mapToDouble(h -> h.size() * (h.size() + 1.0)).sum(),
        "A test of these terms with " + Text.count(group.order(), "permutation"));
  }

  /** Returns, for each hypothesis, the comparisons at the elements from 1. */
  List<List<StatisticPair>> exact() {
    CyclicProjection projection = new CyclicProjection(correlations(), work);
    work.begin(STAGE, hypotheses.size());
    return work.map(
        hypotheses.size(),
        h -> {
          List<StatisticPair> found = projection.compare(hypotheses.get(h), work);
          work.advance(1);
          return found;
        });
  }

  List<List<StatisticPair>> plain() {
    if (fit.rootWeights() != null) {
      return byRowPass(() -> (projection, columns) -> plainAt(projection));
    }
    double[][][] correlations = correlations();
    work.begin(STAGE, group.order() - 1);
    return byHypothesis(
        work.map(
            group.order() - 1,
            k -> {
              List<StatisticPair> found =
                  plainAt(new PairedProjection(correlations[k + 1], null, work));
              work.advance(1);
              return found;
            }));
  }

  List<List<StatisticPair>> studentized(ClusterSums clusters) {
    return byRowPass(
        () -> {
          Studentizer studentizer = new Studentizer(clusters, fit.rank() + 1);
          return (projection, columns) ->
              studentizer.compare(projection, columns, hypotheses, work);
        });
  }

  private List<StatisticPair> plainAt(PairedProjection projection) {
    List<StatisticPair> found = new ArrayList<>();
    for (TestedColumns hypothesis : hypotheses) {
      work.check();
      found.add(StatisticPair.plain(projection, hypothesis));
    }
    return found;
  }

  private double[][][] correlations() {
    return Correlations.of(fit.basisAndResidual(), group, work);
  }

  /** Each worker reuses one copy of Z_k, so memory does not grow with the group. */
  private List<List<StatisticPair>> byRowPass(
      Supplier<BiFunction<PairedProjection, PermutedColumns, List<StatisticPair>>> newWorker) {
    double copy = (double) Double.BYTES * fit.rows() * (fit.rank() + 3);
    Limits.requireMemory(
        3 * copy, "A weighted or studentized test of " + Text.count(fit.rows(), "row"));
    double affordable = ROOM_FOR_COPIES * (double) Runtime.getRuntime().maxMemory() / copy;
    int workers =
        Math.max(1, Math.min(Math.min(work.threads(), group.order() - 1), (int) affordable));
    double[][][] correlations = fit.rootWeights() == null ? correlations() : null;
    List<List<StatisticPair>> found = new ArrayList<>(Collections.nCopies(group.order() - 1, null));
    work.begin(STAGE, found.size());
    work.forEach(
        workers,
        worker -> {
          var compare = newWorker.get();
          PermutedColumns columns = PermutedColumns.room(fit);
          for (int k = 1 + worker; k < group.order(); k += workers) {
            columns.fill(group.permutation(k), work);
            PairedProjection projection =
                correlations == null
                    ? columns.projection(work)
                    : new PairedProjection(correlations[k], null, work);
            found.set(k - 1, compare.apply(projection, columns));
            work.advance(1);
          }
        });
    return byHypothesis(found);
  }

  private List<List<StatisticPair>> byHypothesis(List<List<StatisticPair>> byElement) {
    return IntStream.range(0, hypotheses.size())
        .mapToObj(h -> byElement.stream().map(element -> element.get(h)).toList())
        .toList();
  }
}
