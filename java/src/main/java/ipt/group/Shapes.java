package ipt.group;

import ipt.runtime.Limits;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The groups that a layout can hold, and the choice among them before any row is looked at.
 *
 * @param shareByPoolSize the share of the clusters in pools of each size, averaged over dimensions
 */
record Shapes(Map<Integer, Double> shareByPoolSize, boolean cyclicOnly) {
  private static final int SMALL_ORDERS_TRIED = 3;

  /** Scores closer than this differ by rounding. */
  private static final double SCORE_STEP = 1e-9;

  private static final Comparator<Shape> BY_SCORE =
      Comparator.comparingLong(shape -> -Math.round(shape.score() / SCORE_STEP));

  private static final Comparator<Shape> BEST_FIRST =
      BY_SCORE
          .thenComparing(shape -> shape.u() != 1)
          .thenComparingInt(shape -> -shape.order())
          .thenComparingInt(Shape::u);

  /** Lists the groups with an order in the range, best first. */
  List<Shape> between(int least, int most, Work work) {
    List<Shape> shapes = new ArrayList<>();
    for (int n = 2; n <= most; n++) {
      work.check();
      if (most / n * n < least) {
        continue;
      }
      Map<Integer, Double> shares = shareByCycleLength(n);
      if (shares.keySet().stream().reduce(1, ArithmeticUtils::lcm) != n) {
        continue;
      }
      for (int u = 1; u < (cyclicOnly || 2 * n > most ? 2 : n); u++) {
        int order = n * multiplicativeOrder(u, n, most / n);
        if (order >= least) {
          shapes.add(new Shape(n, u, order, score(new Shape(n, u, order, 0), shares)));
        }
      }
    }
    shapes.sort(BEST_FIRST);
    return shapes;
  }

  /** Tells whether a group of this order, or up to twice it, fits. */
  boolean reaches(int order) {
    return !between(order, Math.min(2 * order, Limits.GROUP_ORDER), new Work(1)).isEmpty();
  }

  /** Returns 0 if no power of u up to the limit is 1. */
  private static int multiplicativeOrder(int u, int n, int limit) {
    int power = u;
    for (int order = 1; order <= limit; order++) {
      if (power == 1) {
        return order;
      }
      power = power * u % n;
    }
    return 0;
  }

  private Map<Integer, Double> shareByCycleLength(int n) {
    Map<Integer, Double> shares = new TreeMap<>();
    shareByPoolSize.forEach(
        (size, share) -> {
          int left = size;
          while (left > 0) {
            int length = Shape.nextLength(n, left);
            shares.merge(length, share * (left - left % length) / size, Double::sum);
            left %= length;
          }
        });
    return shares;
  }

  private static double score(Shape shape, Map<Integer, Double> shareByLength) {
    double least = 1;
    for (Shape.Affine element : shape.laziest()) {
      double moved = 0;
      for (Map.Entry<Integer, Double> entry : shareByLength.entrySet()) {
        int length = entry.getKey();
        moved += entry.getValue() * (length - element.fixedPlaces(length)) / length;
      }
      least = Math.min(least, moved);
    }
    return least;
  }

  /** Keeps the orders up to a limit; if there are none, makes ties go to the smaller order. */
  static List<Shape> preferringAtMost(int order, List<Shape> shapes) {
    List<Shape> small = shapes.stream().filter(shape -> shape.order() <= order).toList();
    return small.isEmpty()
        ? shapes.stream().sorted(BY_SCORE.thenComparingInt(Shape::order)).toList()
        : small;
  }

  /**
   * Picks the groups worth a search where cells are missing and long cycles lose rows: the best of
   * all, the best at each of the smallest orders, and the other cycle lengths at the very smallest.
   */
  static List<Shape> handful(List<Shape> bestFirst) {
    List<Integer> orders =
        bestFirst.stream().map(Shape::order).distinct().sorted().limit(SMALL_ORDERS_TRIED).toList();
    Map<List<Integer>, Shape> picked = new LinkedHashMap<>();
    for (Shape shape : bestFirst) {
      if (picked.isEmpty() || orders.contains(shape.order())) {
        picked.putIfAbsent(
            List.of(shape.order(), shape.order() == orders.get(0) ? shape.n() : 0), shape);
      }
    }
    return List.copyOf(picked.values());
  }
}
