package ipt.invariant;

import static ipt.invariant.ElementStatistic.TIE;

import ipt.invariant.ElementStatistic.Form;
import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import java.util.Arrays;
import java.util.List;

/**
 * One group's p-value at every null.
 *
 * @param form the kind of its statistics
 * @param pairwise whether b_k meets the observed statistic beside it, and not the least of all
 * @param instrumented whether it is an Anderson-Rubin test
 * @param centre the least-squares coefficients
 * @param spread turns centre - b into x, the distance in which the statistics are written
 * @param metric gives the scores of a joint test their units; without instruments, the spread
 * @param unit turns a value into the statistic in the data's units
 * @param observed a_k for each element but the identity
 * @param permuted b_k likewise
 */
record Profile(
    Form form,
    boolean pairwise,
    boolean instrumented,
    double[] centre,
    double[][] spread,
    double[][] metric,
    double unit,
    List<ElementStatistic> observed,
    List<ElementStatistic> permuted) {
  /** Returns the profile of a repeat whose rows cannot identify the term. Its p-value is 1. */
  Profile uninformative() {
    var zero = List.of(form.read(new double[observed.get(0).numbers().length], metric));
    return new Profile(form, pairwise, instrumented, centre, spread, metric, unit, zero, zero);
  }

  double pValue(double... nullValue) {
    double[] x = distance(nullValue);
    double least = pairwise ? 0 : least(x);
    double tolerance = tolerance(nullValue, x);
    int count = 1;
    for (int k = 0; k < permuted.size(); k++) {
      count +=
          permuted.get(k).at(x) + tolerance >= (pairwise ? observed.get(k).at(x) : least) ? 1 : 0;
    }
    return count / (permuted.size() + 1.0);
  }

  /** Returns the least observed statistic. */
  double statistic(double... nullValue) {
    return unit * least(distance(nullValue));
  }

  private double least(double[] x) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < observed.size(); k++) {
      least = Math.min(least, observed.get(k).at(x));
    }
    return least;
  }

  private double[] distance(double[] nullValue) {
    double[] gap = centre.clone();
    Vectors.addScaled(gap, -1, nullValue);
    return Matrices.times(spread, gap);
  }

  private double tolerance(double[] nullValue, double[] x) {
    return switch (form) {
      case STUDENTIZED -> 10 * TIE;
      case JOINT -> TIE * (1 + Vectors.norm(x)) * Vectors.norm(Matrices.flatten(metric));
      // An interval's end is rounded to a double, and must still count as the tie that it is.
      case LINE -> TIE * (1 + Math.abs(x[0])) + 16 * Math.ulp(nullValue[0]) / step();
    };
  }

  /** Returns how far a single term's null moves for each unit of x. */
  double step() {
    return 1 / spread[0][0];
  }

  /** Returns the null at which a single term has the distance x. */
  double nullAt(double x) {
    return centre[0] - x * step();
  }

  /** Returns about one standard error of a studentized term. */
  double width() {
    double[] widths =
        observed.stream()
            .map(ElementStatistic.Ratio.class::cast)
            .mapToDouble(ratio -> Math.sqrt(ratio.constant()) / ratio.score().slope())
            .filter(width -> width > 0 && Double.isFinite(width))
            .toArray();
    return (widths.length == 0 ? 1 : Vectors.median(widths)) * step();
  }

  Bundle save() {
    Bundle saved =
        instrumented ? new Bundle().put("metric", Matrices.flatten(metric)) : new Bundle();
    return saved
        .put("form", form.name())
        .putFlags("pairwise", pairwise)
        .put("estimate", centre)
        .put("spread", Matrices.flatten(spread))
        .put("unit", unit)
        .putInts("numbers", observed.get(0).numbers().length)
        .put("observed", write(observed))
        .put("permuted", write(permuted));
  }

  /** Lists the first number of every element, then the second, and so on. */
  private static double[] write(List<ElementStatistic> statistics) {
    double[][] numbers = new double[statistics.size()][];
    Arrays.setAll(numbers, k -> statistics.get(k).numbers());
    return Matrices.flatten(Matrices.transpose(numbers));
  }

  static Profile restore(Bundle saved) {
    double[] centre = saved.doubles("estimate");
    double[] entries = saved.doubles(saved.has("metric") ? "metric" : "spread");
    double[][] metric = Matrices.unflatten(entries, (int) Math.sqrt(entries.length));
    return new Profile(
        Form.valueOf(saved.text("form")),
        saved.flag("pairwise"),
        saved.has("metric"),
        centre,
        Matrices.unflatten(saved.doubles("spread"), centre.length),
        metric,
        saved.number("unit"),
        read(saved, "observed", metric),
        read(saved, "permuted", metric));
  }

  private static List<ElementStatistic> read(Bundle saved, String side, double[][] metric) {
    Form form = Form.valueOf(saved.text("form"));
    double[][] byNumber = Matrices.unflatten(saved.doubles(side), saved.integer("numbers"));
    return Arrays.stream(Matrices.transpose(byNumber)).map(n -> form.read(n, metric)).toList();
  }
}
