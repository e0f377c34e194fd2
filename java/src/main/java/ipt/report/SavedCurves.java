package ipt.report;

import ipt.compare.Procedures;
import ipt.inference.Alternative;
import ipt.inference.ConfidenceSet;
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
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The p-value curves inside a result, which answer new levels and nulls without the data. */
public record SavedCurves(List<Bundle> rows, Language language) {

  /** Appends one row of a result to what will be saved. */
  static void add(Bundle saved, Procedure procedure, TermResult row, Alternative alternative) {
    saved
        .child(Integer.toString(saved.names().size()))
        .put("test", procedure.name())
        .put("term", row.term())
        .put("alternative", alternative.name())
        .putInts("dimension", row.nullValue().length)
        .putFlags("reports_set", Columns.reportsSet(row))
        .put("curve", row.curve().save());
  }

  public static SavedCurves of(Call call) {
    return of(call.root().child("result"), call.language());
  }

  static SavedCurves of(Bundle stored, Language language) {
    int version = (int) stored.number("format_version");
    if (version > ResultWriter.FORMAT_VERSION) {
      throw new IptException(
          "This result was saved by a newer ipt (format "
              + version
              + "). Update the package to use it.");
    }
    Bundle saved = BundleCodec.decode(stored.bytes("curves"));
    return new SavedCurves(saved.names().stream().map(saved::child).toList(), language);
  }

  PValueCurve curve(int index) {
    Bundle row = rows.get(index);
    return Procedures.named(row.text("test")).restore(row.child("curve"));
  }

  int dimension(int index) {
    return rows.get(index).integer("dimension");
  }

  Alternative alternative(int index) {
    return Alternative.valueOf(rows.get(index).text("alternative"));
  }

  boolean reportsSet(int index) {
    return rows.get(index).has("reports_set") && rows.get(index).flag("reports_set");
  }

  /** Returns every piece of a row's set if its test reports them, and otherwise their hull. */
  ConfidenceSet set(int index, Level level) {
    PValueCurve curve = curve(index);
    return reportsSet(index) ? curve.set(level) : ConfidenceSet.of(curve.interval(level));
  }

  private List<String> terms() {
    return rows.stream().map(row -> row.text("term")).toList();
  }

  public Bundle intervals(Options options, Work work) {
    Level level = Level.from(options, "level");
    String percent = Text.percent(level.confidence());
    int[] chosen = choose(options, "parm");
    List<ConfidenceSet> sets = work.map(chosen.length, i -> set(chosen[i], level));
    Notes notes = new Notes();
    Set<String> unbounded = new LinkedHashSet<>();
    for (int i = 0; i < chosen.length; i++) {
      String term = rows.get(chosen[i]).text("term");
      ConfidenceSet set = sets.get(i);
      if (set.pieces().size() != 1) {
        notes.warn(
            ("The " + percent + " confidence set for " + Text.name(term) + " is " + set.text())
                + (set.pieces().isEmpty()
                    ? ": every value is rejected."
                    : ". Only its outer ends are given here; the column `conf.set` of tidy has every piece."));
      } else if (set.hull().isUnbounded(alternative(chosen[i]))) {
        unbounded.add(term);
      }
    }
    if (!unbounded.isEmpty()) {
      notes.warn(
          ("The " + percent + " interval is unbounded for " + Text.names(unbounded))
              + ": no distant value is rejected at this level. "
              + (Arrays.stream(chosen).anyMatch(this::reportsSet)
                  ? "Either the instruments are weak, or the level is beyond the smallest possible p-value in glance."
                  : "Compare it with the smallest possible p-value in glance, and run the test again with this conf_level or more draws."));
    }
    return new Bundle()
        .putInts("rows", language.indexesOut(chosen))
        .put("low", Columns.numbers(sets, set -> set.hull().low()))
        .put("high", Columns.numbers(sets, set -> set.hull().high()))
        .put("set", Columns.texts(sets, ConfidenceSet::text))
        .put("warnings", notes.warnings().toArray(String[]::new));
  }

  /** Returns p-values, row of the result after row. */
  public Bundle pValues(Options options, Work work) {
    NullMatrix nulls = NullMatrix.read(options);
    List<String> terms = terms();
    int[] asked = choose(options, "term");
    int[] named = Arrays.stream(asked).filter(i -> nulls.column(terms.get(i)) >= 0).toArray();
    boolean byName =
        nulls.isNamedAfter(terms) && (!options.has("term") || named.length == asked.length);
    int[] chosen = byName ? named : asked;
    // Beside single terms, as in an event study, a joint row takes each null for all of its terms.
    boolean joint =
        Arrays.stream(chosen).allMatch(i -> dimension(i) > 1)
            && (nulls.values().length > 1 || !nulls.names().isEmpty());
    Notes notes = new Notes();
    DoubleStream.Builder pValues = DoubleStream.builder();
    for (int i : chosen) {
      double[][] points =
          byName
              ? nulls.named(terms.get(i), dimension(i))
              : joint
                  ? nulls.joint(terms.get(i), dimension(i), notes)
                  : nulls.repeated(dimension(i));
      PValueCurve curve = curve(i);
      double[] values = new double[points.length];
      work.forEach(points.length, at -> values[at] = curve.pValue(points[at]));
      Arrays.stream(values).forEach(pValues);
    }
    return new Bundle()
        .putInts("rows", language.indexesOut(chosen))
        .put("p_values", pValues.build().toArray())
        .put("warnings", notes.warnings().toArray(String[]::new));
  }

  /** Returns the rows that the argument names, or all. */
  int[] choose(Options options, String argument) {
    List<String> terms = terms();
    return !options.has(argument)
        ? Vectors.sequence(terms.size())
        : options.texts(argument).stream()
            .flatMapToInt(name -> find(terms, name, argument, "this result did not test"))
            .toArray();
  }

  /** Returns the places of a term or, failing that, of all the levels that i() made of a column. */
  static IntStream find(List<String> terms, String name, String argument, String untested) {
    String plain = TermNames.plain(name);
    List<Predicate<String>> rules =
        List.of(
            name::equals,
            term -> TermNames.plain(term).equals(plain),
            term -> TermNames.plain(term).startsWith(plain + "::"));
    for (Predicate<String> rule : rules) {
      if (terms.stream().anyMatch(rule)) {
        return IntStream.range(0, terms.size()).filter(i -> rule.test(terms.get(i)));
      }
    }
    throw new IptException(
        (Text.name(argument) + " names " + Text.name(name) + ", which " + untested)
            + (". The terms are " + Text.names(new LinkedHashSet<>(terms)) + "."));
  }
}
