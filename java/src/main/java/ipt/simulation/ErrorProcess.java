package ipt.simulation;

import ipt.design.Cells;
import ipt.design.Design;
import ipt.design.Factor;
import ipt.design.Periods;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Errors of mean square one that suit a design. With m cluster columns (or a pair's two ends), the
 * share s and the tested regressor z standardised, a row's error is proportional to
 *
 * <pre>(1 + γ|z|) (√(s/m) Σ its clusters' shocks + √(1 - s) its own shock)</pre>
 *
 * <p>Every shock is AR(1) along the first {@code time} column, and independent across the others.
 */
final class ErrorProcess {
  private static final Option<Law> ERRORS = Option.choice("errors", Law.NORMAL);
  private static final Option<Double> HETEROSKEDASTICITY =
      Option.<Double>unread("heteroskedasticity").orElse(0.0);

  /** The defaults of the share and the correlation depend on the design. */
  static final List<Option<?>> OPTIONS =
      List.of(
          ERRORS,
          Option.unread("cluster_share"),
          Option.unread("serial_correlation"),
          HETEROSKEDASTICITY);

  /** The distribution of the draws behind every shock. */
  enum Law {
    NORMAL,
    T3,
    CAUCHY;

    double next(Rng rng) {
      double normal = rng.nextNormal();
      return switch (this) {
        case NORMAL -> normal;
        case T3 -> normal / Vectors.norm(rng.normals(3));
        case CAUCHY -> normal / rng.nextNormal();
      };
    }
  }

  private final Design design;
  private final Law law;
  private final double share;
  private final double serial;
  private final double gamma;
  private final List<Shocks> shared;
  private final Shocks own;
  private final double[] spread;

  ErrorProcess(Model model, double[] tested, Options options) {
    design = withPeriods(model);
    law = ERRORS.get(options);
    boolean clustered = !design.ids().isEmpty();
    boolean timed = !design.time().isEmpty();
    share = Scenario.number(options, "cluster_share", clustered ? 0.5 : 0, 0, 0.999);
    serial = Scenario.number(options, "serial_correlation", timed ? 0.8 : 0, -0.999, 0.999);
    gamma =
        Scenario.number(
            options, HETEROSKEDASTICITY.name(), HETEROSKEDASTICITY.usual().orElseThrow(), 0, 1000);
    if (share > 0 && !clustered) {
      throw new IptException(
          "`cluster_share` needs clusters. Give a `design` made by clustered() or dyadic().");
    }
    if (serial != 0 && !timed) {
      throw new IptException(
          "`serial_correlation` needs periods. Name their column as `time` in the design.");
    }
    spread = spread(tested, gamma);
    int[] periods = timed ? inOwnOrder(design.time().get(0)) : new int[model.rows()];
    List<int[]> ids = design.ids().stream().map(Factor::codes).toList();
    shared =
        (design.isDyadic() ? List.of(join(ids)) : ids)
            .stream().map(codes -> new Shocks(series(codes), periods, serial)).toList();
    own = new Shocks(ownSeries(model.rows()), periods, serial);
  }

  /** Finds the periods that the tests would, so that an unnamed panel is still simulated as one. */
  private static Design withPeriods(Model model) {
    Design design = Periods.fromClusters(model.design(), "", new Notes());
    return design.ids().isEmpty()
        ? design
        : Periods.fromFixedEffects(design, new Cells(design), model.effectColumns(), new Notes());
  }

  /** Months follow the calendar where the user's categories do, and not the alphabet. */
  private static int[] inOwnOrder(Factor periods) {
    return Vectors.gather(periods.ownOrder(), periods.codes());
  }

  private static int[] join(List<int[]> parts) {
    return parts.stream().flatMapToInt(Arrays::stream).toArray();
  }

  /** Splits units by the time columns after the first, such as the product. */
  private int[] series(int[] units) {
    List<Factor> splits = new ArrayList<>(List.of(Factor.of("", units)));
    for (Factor column : design.time().stream().skip(1).toList()) {
      int[] codes = column.codes();
      splits.add(
          Factor.of(
              "", IntStream.range(0, units.length).map(at -> codes[at % codes.length]).toArray()));
    }
    return Factor.cross(splits).codes();
  }

  /** A row continues the series of its ids, unless other rows share its cell. */
  private int[] ownSeries(int rows) {
    if (design.ids().isEmpty() || new Cells(design).hasReplicates()) {
      return Vectors.sequence(rows);
    }
    List<Factor> ids = design.ids();
    return series(
        (design.isUndirected() ? Factor.unorderedPairs(ids.get(0), ids.get(1)) : Factor.cross(ids))
            .codes());
  }

  private static double[] spread(double[] tested, double gamma) {
    double mean = Vectors.sum(tested) / tested.length;
    double[] gaps = Arrays.stream(tested).map(value -> Math.abs(value - mean)).toArray();
    double deviation = rootMeanSquare(gaps);
    double[] spread =
        Arrays.stream(gaps).map(gap -> deviation == 0 ? 1 : 1 + gamma * gap / deviation).toArray();
    Vectors.scale(spread, 1 / rootMeanSquare(spread));
    return spread;
  }

  private static double rootMeanSquare(double[] values) {
    return Vectors.norm(values) / Math.sqrt(values.length);
  }

  double[] draw(Rng rng) {
    return draw(law, rng);
  }

  /** Draws errors of the same structure from another distribution. */
  double[] draw(Law from, Rng rng) {
    double[] errors = new double[spread.length];
    for (Shocks shocks : shared) {
      shocks.addTo(errors, Math.sqrt(share / design.ids().size()), from::next, rng);
    }
    own.addTo(errors, Math.sqrt(1 - share), from::next, rng);
    Vectors.multiply(errors, spread);
    return errors;
  }

  String describe(double scale, String term) {
    List<String> parts = new ArrayList<>();
    parts.add(
        Text.option(law)
            + (law == Law.CAUCHY ? ", scale " : ", standard deviation ")
            + Text.number(scale, 3));
    if (share > 0) {
      parts.add(Text.percent(share) + " shared by " + Text.list(design.idNames()));
    }
    if (serial != 0) {
      parts.add("AR(1) " + Text.number(serial) + " along " + design.timeNames().get(0));
    }
    if (gamma > 0) {
      parts.add("spread 1 + " + Text.number(gamma) + " |standardised " + term + "|");
    }
    return String.join("; ", parts);
  }
}
