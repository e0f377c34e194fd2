package ipt.invariant;

import static ipt.invariant.Projection.OWN;
import static ipt.invariant.Projection.PERMUTED;

import ipt.group.RowGroup;
import ipt.numeric.CrossProducts;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.ClusterSums;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Computes every element's statistics for every hypothesis. It knows a group, and no design. */
final class StatisticPairs {
  private static final String STAGE = "Permuting";

  /** Below this many operations, handing work to another thread costs more than it saves. */
  private static final double SMALL_JOB = 2e5;

  /** The threads' copies of Z_k may fill this share of the heap. */
  private static final double ROOM_FOR_COPIES = 0.3;

  private final GroupFit fit;
  private final RowGroup group;
  private final List<TestedColumns> hypotheses;
  private final int regressors;
  private final Work work;

  StatisticPairs(GroupFit fit, RowGroup group, List<TestedColumns> hypotheses, Work work) {
    this.fit = fit;
    this.group = group;
    this.hypotheses = hypotheses;
    regressors = fit.tested().rank();
    double width = fit.columns().length;
    double operations =
        width * width * (fit.tested().rows() + (width + hypotheses.size()) * group.order());
    this.work = operations < SMALL_JOB ? work.serial() : work;
    Limits.requireMemory(
        6.0
            * Double.BYTES
            * group.order()
            * hypotheses.stream().mapToDouble(h -> h.size() * (h.size() + 1.0)).sum(),
        "A test of these terms with " + Text.count(group.order(), "permutation"));
  }

  /** Returns, for each hypothesis, the statistics of the elements from 1. */
  List<List<StatisticPair>> exact() {
    CyclicProjection cyclic = new CyclicProjection(correlations(), work);
    StatisticPair[][] found = new StatisticPair[hypotheses.size()][cyclic.frequencies()];
    work.forEach(
        STAGE,
        cyclic.frequencies(),
        f -> forEachTerm(cyclic.at(f, regressors), (term, h) -> found[h][f] = term.plain(OWN)));
    return lists(found).stream().map(cyclic::byShift).toList();
  }

  List<List<StatisticPair>> plain() {
    StatisticPair[][] found = new StatisticPair[hypotheses.size()][group.order() - 1];
    if (fit.tested().rootWeights() != null) {
      passOverRows(
          (k, projection, columns) ->
              forEachTerm(projection, (term, h) -> found[h][k - 1] = term.plain(OWN)));
      return lists(found);
    }
    double[][][] products = correlations();
    int[] elements = IntStream.range(1, group.order()).filter(k -> k <= group.inverse(k)).toArray();
    work.forEach(
        STAGE,
        elements.length,
        i ->
            forEachTerm(
                new Projection(products[0], products[elements[i]], products[0], regressors),
                (term, h) -> {
                  found[h][group.inverse(elements[i]) - 1] = term.plain(PERMUTED);
                  found[h][elements[i] - 1] = term.plain(OWN);
                }));
    return lists(found);
  }

  List<List<StatisticPair>> studentized(ClusterSums clusters) {
    StatisticPair[][] found = new StatisticPair[hypotheses.size()][group.order() - 1];
    passOverRows(
        (k, projection, columns) -> {
          StudentizedScores[] scores = new StudentizedScores[hypotheses.size()];
          forEachTerm(
              projection,
              (term, h) -> scores[h] = new StudentizedScores(term, hypotheses.get(h), clusters));
          StudentizedScores.sum(scores, columns, work);
          for (int h = 0; h < scores.length; h++) {
            found[h][k - 1] = scores[h].statistics();
          }
        });
    return lists(found);
  }

  private void forEachTerm(Projection projection, ObjIntConsumer<Projection.Term> task) {
    for (int h = 0; h < hypotheses.size(); h++) {
      work.check();
      task.accept(projection.of(hypotheses.get(h)), h);
    }
  }

  private double[][][] correlations() {
    return Correlations.of(fit.columns(), group, work);
  }

  private interface RowPass {
    void run(int element, Projection projection, PermutedColumns columns);
  }

  /** Each worker reuses one copy of Z_k, so memory does not grow with the group. */
  private void passOverRows(RowPass pass) {
    int rows = fit.tested().rows();
    double copy = (double) Double.BYTES * rows * (fit.columns().length + 2);
    Limits.requireMemory(3 * copy, "A weighted or studentized test of " + Text.count(rows, "row"));
    double affordable = ROOM_FOR_COPIES * (double) Runtime.getRuntime().maxMemory() / copy;
    int workers =
        Math.max(1, Math.min(Math.min(work.threads(), group.order() - 1), (int) affordable));
    double[][][] products = fit.tested().rootWeights() == null ? correlations() : null;
    double[][] own = products == null ? CrossProducts.of(fit.columns(), work) : products[0];
    work.begin(STAGE, group.order() - 1);
    work.forEach(
        workers,
        worker -> {
          PermutedColumns columns = PermutedColumns.room(fit);
          for (int k = 1 + worker; k < group.order(); k += workers) {
            columns.fill(group.permutation(k), work);
            Projection projection =
                products == null
                    ? columns.projection(own, work)
                    : new Projection(own, products[k], own, regressors);
            pass.run(k, projection, columns);
            work.advance(1);
          }
        });
  }

  private static List<List<StatisticPair>> lists(StatisticPair[][] found) {
    return Arrays.stream(found).map(List::of).toList();
  }
}
