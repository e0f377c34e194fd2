package ipt.design;

import ipt.runtime.Notes;
import ipt.runtime.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the periods of a panel whose user did not name them. Years are not exchangeable, so a test
 * that permuted them would reject far too often.
 */
public final class Periods {
  private static final Set<String> WORDS =
      Set.of("year", "yr", "quarter", "month", "week", "day", "date", "period", "wave", "time");
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern ISO_DATE =
      Pattern.compile("\\d{4}-(0[1-9]|1[0-2])(-\\d{2}([T ].*)?)?");

  private Periods() {}

  /** Moves cluster columns that look like periods to time, always leaving one to permute. */
  public static Design fromClusters(Design design, String howToPermute, Notes notes) {
    if (design.kind() != Design.Kind.CLUSTERED) {
      return design;
    }
    List<Factor> ids = new ArrayList<>(design.ids());
    List<Factor> time = new ArrayList<>(design.time());
    List<Factor> suspects =
        new ArrayList<>(
            ids.stream().filter(id -> isNamedAsPeriod(id) || holdsPeriods(id)).toList());
    if (suspects.size() == ids.size()) {
      // The name is the better evidence: firm ids can run from 1900 to 2000.
      suspects.remove(
          suspects.stream().filter(id -> !isNamedAsPeriod(id)).findFirst().orElse(ids.get(0)));
    }
    for (Factor suspect : suspects) {
      ids.remove(suspect);
      time.add(suspect);
      notes.add(
          Text.name(suspect.name())
              + " looks like periods, which are rarely exchangeable, so it was taken as `time` and"
              + " left in place. "
              + howToPermute);
    }
    return design.withIds(ids).withTime(time);
  }

  /**
   * Takes as time the fixed-effect columns that vary within cells, if together they tell apart the
   * rows of every cell and their levels recur across cells. Otherwise returns the same design.
   */
  public static Design fromFixedEffects(
      Design design, Cells cells, List<Factor> columns, Notes notes) {
    if (!cells.hasReplicates()) {
      return design;
    }
    Factor cell = Factor.of("cell", cells.cellOfRow());
    List<Factor> varying =
        columns.stream()
            .filter(
                column ->
                    !design.idNames().contains(column.name())
                        && !cell.isNestedIn(column.codes())
                        && !column.isNestedIn(cell.codes()))
            .toList();
    if (varying.isEmpty()) {
      return design;
    }
    Factor periods = Factor.cross(varying);
    if (Factor.cross(List.of(cell, periods)).levels() < cell.rows()
        || periods.levels() == cell.rows()) {
      return design;
    }
    notes.add(
        "The fixed effects in "
            + Text.names(varying.stream().map(Factor::name).toList())
            + " tell apart the rows of each cell, so they were taken as `time` and left in place.");
    return design.withTime(Stream.concat(design.time().stream(), varying.stream()).toList());
  }

  public static boolean isNamedAsPeriod(Factor column) {
    return WORD_BREAK
        .splitAsStream(column.name())
        .anyMatch(word -> WORDS.contains(word.toLowerCase(Locale.ROOT)));
  }

  private static boolean holdsPeriods(Factor column) {
    return IntStream.range(0, column.levels())
        .mapToObj(column::label)
        .allMatch(label -> isYear(label) || ISO_DATE.matcher(label).matches());
  }

  private static boolean isYear(String label) {
    double value = Labels.parse(label);
    return value >= 1800 && value <= 2100 && value == Math.rint(value);
  }
}
