package ipt.input;

import ipt.design.Labels;
import ipt.event.EventProcedure;
import ipt.regression.Model;
import ipt.regression.SideColumns;
import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * An event study's periods, on one scale. Numbers stay as they are. Dates, text and levels become
 * positions among the periods that the data has, from 1.
 *
 * @param time each row's period
 * @param start the first treated period of each row's unit: NaN where it is missing, the next
 *     period where it lies between two dates, and infinite where it lies after the last
 */
public record Timing(double[] time, double[] start) {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** Reads the columns that the arguments {@code time} and {@code start} name. */
  public static Timing of(Call call, Model model) {
    Options options = call.options();
    String time = options.text("time").orElseThrow(() -> options.invalid("time", "a column"));
    String start = options.text("start").orElseThrow(() -> options.invalid("start", "a column"));
    CompleteRows complete = call.completeRows();
    return of(time, complete.sent(time), start, complete.sent(start), model.source().rows());
  }

  static Timing of(
      String timeName, Categories time, String startName, Categories start, int[] rows) {
    // A period keeps its place even if all of its rows were dropped.
    List<String> periods =
        Arrays.stream(time.codes())
            .filter(code -> code >= 0)
            .distinct()
            .sorted()
            .mapToObj(code -> time.labels()[code])
            .filter(label -> !LabelChecks.isBlank(label))
            .toList();
    boolean isNumeric = periods.stream().allMatch(label -> Double.isFinite(Labels.parse(label)));
    ToDoubleFunction<String> place = isNumeric ? Labels::parse : positions(periods, time);
    double[] starts = Arrays.stream(start.labels()).mapToDouble(place).toArray();
    for (int code : start.codes()) {
      if (code >= 0 && Double.isNaN(starts[code])) {
        String label = start.labels()[code];
        if (isInfinite(label)) {
          starts[code] = Double.POSITIVE_INFINITY;
        } else if (!LabelChecks.isBlank(label)) {
          throw new IptException(
              Text.name(startName)
                  + " holds "
                  + Text.quote(label)
                  + ", which is not a period like "
                  + Text.quote(periods.get(0))
                  + " in "
                  + Text.name(timeName)
                  + ". Give both columns one type, and leave `start` missing for a unit that is never treated.");
        }
      }
    }
    double[] times = Arrays.stream(time.labels()).mapToDouble(place).toArray();
    return new Timing(byRow(times, time, rows), byRow(starts, start, rows));
  }

  /** Returns the side columns with these two, under the names that the event study reads. */
  SideColumns addedTo(SideColumns side) {
    Map<String, double[]> numbers = new LinkedHashMap<>(side.numbers());
    numbers.put(EventProcedure.PERIODS, time);
    numbers.put(EventProcedure.STARTS, start);
    return new SideColumns(side.factors(), numbers);
  }

  /** Places a label among the periods, or gives NaN for one that cannot be compared with them. */
  private static ToDoubleFunction<String> positions(List<String> periods, Categories time) {
    List<String> levels = List.of(time.labels());
    Comparator<String> byText = Comparator.comparing(Timing::padded);
    Comparator<String> order =
        time.hasOwnOrder() ? Comparator.comparingInt(Labels.places(time.labels())::get) : byText;
    String[] sorted = periods.stream().distinct().sorted(order).toArray(String[]::new);
    boolean isInTextOrder =
        IntStream.range(1, sorted.length)
            .allMatch(i -> byText.compare(sorted[i - 1], sorted[i]) < 0);
    return label -> {
      boolean isLevel = levels.contains(label);
      if (!isLevel && !(isInTextOrder && isLike(label, sorted[0]))) {
        return Double.NaN;
      }
      int found = Arrays.binarySearch(sorted, label, isLevel ? order : byText);
      int next = found >= 0 ? found : -found - 1;
      return next < sorted.length ? next + 1 : Double.POSITIVE_INFINITY;
    };
  }

  /** Makes "2001m10" sort after "2001m9". */
  private static String padded(String label) {
    return DIGITS
        .matcher(label)
        .replaceAll(run -> "0".repeat(Math.max(0, 20 - run.group().length())) + run.group());
  }

  /** Tells whether two labels differ in their numbers alone, or in a date's time of day. */
  private static boolean isLike(String label, String period) {
    String shape = DIGITS.matcher(label).replaceAll("0");
    String other = DIGITS.matcher(period).replaceAll("0");
    return shape.equals(other) || (shape.startsWith("0-0-0") && other.startsWith("0-0-0"));
  }

  private static boolean isInfinite(String label) {
    return label.toLowerCase(Locale.ROOT).matches("[-+]?inf(inity)?");
  }

  private static double[] byRow(double[] byLevel, Categories column, int[] rows) {
    return Arrays.stream(rows)
        .map(row -> column.codes()[row])
        .mapToDouble(code -> code < 0 ? Double.NaN : byLevel[code])
        .toArray();
  }
}
