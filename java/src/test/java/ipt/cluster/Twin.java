package ipt.cluster;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Alternative;
import ipt.numeric.Vectors;
import ipt.regression.ColumnRoles;
import ipt.regression.FixedEffect;
import ipt.regression.Model;
import ipt.regression.Regressor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cluster test from its definition: every draw of the group refits the model on its rows, with
 * the fixed effects as dummies.
 */
final class Twin {
  private static final double TIES = 1e-11;

  private final Model model;
  private final ColumnRoles roles;
  private final Alternative side;
  private final boolean quadratic;
  private final List<double[]> tested = new ArrayList<>();
  private final List<double[]> controls = new ArrayList<>();
  private final double[] weights;
  private final double information;

  Twin(ColumnRoles roles, Alternative side, boolean joint) {
    this.roles = roles;
    this.side = side;
    model = roles.model();
    quadratic = joint || roles.tested().length > 1;
    model.regressors().stream().map(Regressor::values).forEach(controls::add);
    Arrays.stream(roles.tested()).mapToObj(controls::get).forEach(tested::add);
    controls.removeAll(tested);
    model.fixedEffects().stream()
        .map(FixedEffect::dummies)
        .flatMap(Arrays::stream)
        .forEach(controls::add);
    weights = model.isWeighted() ? model.weights() : Vectors.filled(model.rows(), 1);
    information = squares(residuals(tested, controls, weights), weights);
  }

  private static double product(double[] left, double[] right, double[] weights) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i] * weights[i];
    }
    return sum;
  }

  private static double squares(List<double[]> columns, double[] weights) {
    return columns.stream().mapToDouble(column -> product(column, column, weights)).sum();
  }

  /** Returns an orthonormal basis of the columns, under the weights. */
  private static List<double[]> basis(List<double[]> columns, double[] weights, double floor) {
    List<double[]> basis = new ArrayList<>();
    for (double[] column : columns) {
      double[] left = projectOff(column, basis, weights);
      if (product(left, left, weights) > floor) {
        Vectors.scale(left, 1 / Math.sqrt(product(left, left, weights)));
        basis.add(left);
      }
    }
    return basis;
  }

  private static double[] projectOff(double[] column, List<double[]> basis, double[] weights) {
    double[] left = column.clone();
    for (int pass = 0; pass < 2; pass++) {
      basis.forEach(
          direction -> Vectors.addScaled(left, -product(left, direction, weights), direction));
    }
    return left;
  }

  private static List<double[]> residuals(
      List<double[]> columns, List<double[]> on, double[] weights) {
    List<double[]> basis = basis(on, weights, 1e-16);
    return columns.stream().map(column -> projectOff(column, basis, weights)).toList();
  }

  private static List<double[]> join(List<double[]> first, List<double[]> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** Returns the p-value at any null, from every split of the units. */
  ToDoubleFunction<double[]> signs(Factor units) {
    List<Predicate<double[]>> draws = new ArrayList<>();
    for (int split = 0; split < 1 << units.levels(); split++) {
      int flipped = split;
      double[] inB =
          Samples.column(model.rows(), row -> weights[row] * (flipped >> units.codes()[row] & 1));
      double[] inA = Samples.column(model.rows(), row -> weights[row] - inB[row]);
      List<double[]> a = residuals(tested, controls, inA);
      List<double[]> b = residuals(tested, controls, inB);
      if (Math.min(squares(a, inA), squares(b, inB)) < 1e-9 * information) {
        draws.add(y -> true);
        continue;
      }
      // Side by side the halves' residuals have cross-products H_A + H_B, so a basis whitens them.
      List<double[]> both =
          IntStream.range(0, tested.size())
              .mapToObj(
                  j -> Samples.column(model.rows(), row -> (inA[row] > 0 ? a : b).get(j)[row]))
              .toList();
      List<double[]> whitened = basis(both, weights, 1e-9 * information);
      draws.add(
          y ->
              switch (side) {
                case GREATER -> product(whitened.get(0), y, inB) <= TIES;
                case LESS -> product(whitened.get(0), y, inB) >= -TIES;
                case TWO_SIDED ->
                    whitened.stream()
                            .mapToDouble(r -> product(r, y, inA) * product(r, y, inB))
                            .sum()
                        <= 1e-4 * TIES * Math.max(1, product(y, y, weights));
              });
    }
    return pValue(draws);
  }

  private ToDoubleFunction<double[]> pValue(List<Predicate<double[]>> draws) {
    return nulls -> {
      double[] y = roles.at(nulls).outcome();
      return (double) draws.stream().filter(draw -> draw.test(y)).count() / draws.size();
    };
  }

  /** Returns the p-value at any null, from the row that each row takes its design from, or -1. */
  ToDoubleFunction<double[]> permutations(
      List<int[]> moves, boolean studentize, boolean weightsMove) {
    List<Predicate<double[]>> draws = new ArrayList<>();
    for (int[] sources : moves) {
      int[] rows = Arrays.stream(sources).map(source -> Math.max(0, source)).toArray();
      List<double[]> moved = tested.stream().map(column -> Vectors.gather(column, rows)).toList();
      List<double[]> both =
          join(controls, controls.stream().map(column -> Vectors.gather(column, rows)).toList());
      List<double[]> all = join(both, join(tested, moved));
      double[] ownWeights = Samples.column(rows.length, row -> sources[row] < 0 ? 0 : weights[row]);
      double[] movedWeights =
          Samples.column(
              rows.length, row -> sources[row] < 0 ? 0 : weights[weightsMove ? rows[row] : row]);
      Statistic ofOwn = new Statistic(tested, both, all, ownWeights);
      Statistic ofMoved = new Statistic(moved, both, all, movedWeights);
      draws.add(
          y -> {
            boolean saturated = studentize && (ofOwn.isSaturated(y) || ofMoved.isSaturated(y));
            double own = ofOwn.at(y, studentize, saturated);
            double other = ofMoved.at(y, studentize, saturated);
            double slack = TIES * Math.max(1, Math.abs(own));
            return switch (side) {
              case GREATER -> other >= own - slack;
              case LESS -> other <= own + slack;
              case TWO_SIDED -> Math.abs(other) >= Math.abs(own) - slack;
            };
          });
    }
    return pValue(draws);
  }

  /** One design's t in one permutation. */
  private final class Statistic {
    private final double[] w;
    private final List<double[]> r;
    private final List<double[]> everything;

    Statistic(List<double[]> columns, List<double[]> both, List<double[]> all, double[] w) {
      this.w = w;
      List<double[]> left = residuals(columns, both, w);
      r =
          squares(left, w) < 1e-9 * information
              ? List.of()
              : quadratic ? basis(left, w, 1e-9 * information) : left;
      everything = basis(all, w, 1e-16);
    }

    boolean isSaturated(double[] y) {
      return !r.isEmpty() && variance(y) < 1e-18 * squares(r, w) * product(y, y, weights);
    }

    private double variance(double[] y) {
      double[] e = projectOff(y, everything, w);
      Design design = model.design();
      double variance = 0;
      for (double[] column : r) {
        double[][] sums = new double[2][model.rows()];
        for (int d = 0; d < design.ids().size(); d++) {
          for (int row = 0; row < e.length; row++) {
            sums[design.isDyadic() ? 0 : d][design.ids().get(d).codes()[row]] +=
                w[row] * column[row] * e[row];
          }
        }
        variance += Vectors.dot(sums[0], sums[0]) + Vectors.dot(sums[1], sums[1]);
      }
      return variance;
    }

    double at(double[] y, boolean studentize, boolean saturated) {
      if (r.isEmpty()) {
        return 0;
      }
      double variance =
          saturated && !quadratic ? squares(r, w) : studentize && !saturated ? variance(y) : 1;
      double[] scores = r.stream().mapToDouble(column -> product(column, y, w)).toArray();
      return (quadratic ? Vectors.norm(scores) : scores[0]) / Math.sqrt(variance);
    }
  }

  /** Lists what every permutation of the clusters does to rows that each have their own cell. */
  static List<int[]> moves(Design design) {
    List<Factor> ids = design.ids();
    int[] time = design.time().get(0).codes();
    int[] first = ids.get(0).codes();
    int[] second = ids.size() == 1 ? new int[first.length] : ids.get(1).codes();
    List<int[]> moves = new ArrayList<>();
    for (int[] one : Samples.permutations(ids.get(0).levels())) {
      for (int[] two :
          design.isDyadic()
              ? List.of(one)
              : Samples.permutations(ids.size() == 1 ? 1 : ids.get(1).levels())) {
        int[] sources = new int[time.length];
        Arrays.fill(sources, -1);
        for (int row = 0; row < time.length; row++) {
          int i = one[first[row]];
          int j = two[second[row]];
          for (int other = 0; other < time.length; other++) {
            boolean mirrored = design.isUndirected() && first[other] == j && second[other] == i;
            if (time[other] == time[row]
                && (mirrored || (first[other] == i && second[other] == j))) {
              sources[row] = other;
            }
          }
        }
        moves.add(sources);
      }
    }
    return moves;
  }
}
