package ipt.report;

import ipt.compare.Procedures;
import ipt.inference.Alternative;
import ipt.inference.Interval;
import ipt.inference.Level;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.TermNames;
import ipt.inference.TermResult;
import ipt.input.Call;
import ipt.input.Language;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import ipt.runtime.BundleCodec;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.IntStream;

/** The p-value curves inside a result, which answer new levels and nulls without the data. */
public final class SavedCurves {
  private final List<Bundle> rows;
  private final Language language;

  private SavedCurves(List<Bundle> rows, Language language) {
    this.rows = rows;
    this.language = language;
  }

  /** Appends one row of a result to what will be saved. */
  static void add(Bundle saved, Procedure procedure, TermResult row, Alternative alternative) {
    saved
        .child(Integer.toString(saved.names().size()))
        .put("test", procedure.name())
        .put("term", row.term())
        .put("alternative", alternative.name())
        .putInts("dimension", row.nullValue().length)
        .put("curve", row.curve().save());
  }

  public static SavedCurves of(Call call) {
    int version = (int) call.root().number("format_version");
    if (version > ResultWriter.FORMAT_VERSION) {
      throw new IptException(
          "This result was saved by a newer ipt (format "
              + version
              + "). Update the package to use it.");
    }
    Bundle saved = BundleCodec.decode(call.root().bytes("curves"));
    return new SavedCurves(saved.names().stream().map(saved::child).toList(), call.language());
  }

  PValueCurve curve(int index) {
    Bundle row = rows.get(index);
    return Procedures.named(row.text("test")).restore(row.child("curve"));
  }

  public Bundle intervals(Options options, Work work) {
    Level level = Level.from(options, "level");
    int[] chosen = choose(options, "parm");
    List<Interval> intervals = work.map(chosen.length, i -> curve(chosen[i]).interval(level));
    List<String> unbounded =
        IntStream.range(0, chosen.length)
            .filter(
                i ->
                    intervals
                        .get(i)
                        .isUnbounded(Alternative.valueOf(rows.get(chosen[i]).text("alternative"))))
            .mapToObj(i -> rows.get(chosen[i]).text("term"))
            .distinct()
            .toList();
    Bundle response =
        new Bundle()
            .putInts("rows", language.indexesOut(chosen))
            .put("low", intervals.stream().mapToDouble(Interval::low).toArray())
            .put("high", intervals.stream().mapToDouble(Interval::high).toArray());
    return unbounded.isEmpty()
        ? response
        : response.put(
            "warnings",
            "The "
                + Text.percent(level.confidence())
                + " interval is unbounded for "
                + Text.names(unbounded)
                + ": no distant value is rejected at this level. Compare it with the smallest possible p-value in glance, and run the test again with this conf_level or more draws.");
  }

  /** Returns p-values, row of the result after row, at nulls that came row by row. */
  public Bundle pValues(Options options, Work work) {
    int[] chosen = choose(options, "term");
    double[] nulls =
        options
            .numbers("null")
            .orElseThrow(() -> options.invalid("null", "one or more finite numbers"));
    if (Arrays.stream(nulls).anyMatch(value -> Math.abs(value) > Limits.MAGNITUDE)) {
      throw options.invalid("null", "no larger than " + Text.number(Limits.MAGNITUDE));
    }
    int dimension = rows.get(chosen[0]).integer("dimension");
    int width =
        options
            .count("null_columns", 0, Integer.MAX_VALUE)
            .orElse(dimension == 1 ? 1 : nulls.length);
    if (width != dimension) {
      throw new IptException(
          dimension == 1
              ? "`null` is a matrix with "
                  + width
                  + " columns, which only a joint test takes. Give a vector, or run the test with `joint`."
              : "`null` must have one column for each of the "
                  + dimension
                  + " terms of this joint test, but has "
                  + width
                  + ".");
    }
    int count = nulls.length / dimension;
    double[] pValues = new double[count * chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      PValueCurve curve = curve(chosen[i]);
      int offset = i * count;
      work.forEach(
          count,
          at ->
              pValues[offset + at] =
                  curve.pValue(Arrays.copyOfRange(nulls, at * dimension, (at + 1) * dimension)));
    }
    return new Bundle().putInts("rows", language.indexesOut(chosen)).put("p_values", pValues);
  }

  /** Returns the rows that the argument names, or all. */
  int[] choose(Options options, String argument) {
    List<String> terms = rows.stream().map(row -> row.text("term")).toList();
    if (!options.has(argument)) {
      return Vectors.sequence(terms.size());
    }
    return options.texts(argument).stream()
        .flatMapToInt(
            name -> {
              int[] found =
                  IntStream.range(0, terms.size())
                      .filter(
                          i ->
                              terms.contains(name)
                                  ? terms.get(i).equals(name)
                                  : TermNames.plain(terms.get(i)).equals(TermNames.plain(name)))
                      .toArray();
              if (found.length == 0) {
                throw new IptException(
                    Text.name(argument)
                        + " names "
                        + Text.name(name)
                        + ", which this result did not test. It has "
                        + Text.names(new LinkedHashSet<>(terms))
                        + ".");
              }
              return Arrays.stream(found);
            })
        .toArray();
  }
}
