package ipt.input;

import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.List;

/** Translates the user's generators from their language's row numbers to the engine's. */
public final class GeneratorArgument {
  private GeneratorArgument() {}

  /** Returns the call's options, whose generators have rows from 0 and -1 for an unused one. */
  public static Options translated(Call call) {
    Options options = call.options();
    if (!options.has("generators")) {
      return options;
    }
    Object given = options.bundle().get("generators");
    List<Object> vectors =
        given instanceof Bundle list
            ? list.names().stream().map(list::get).toList()
            : List.of(given);
    Bundle converted = new Bundle();
    for (Object vector : vectors) {
      if (!(vector instanceof double[] rows)) {
        throw options.invalid("generators", "a list of one or two permutations of the row numbers");
      }
      converted.putInts(Integer.toString(converted.names().size()), convert(rows, call.language()));
    }
    return new Options(options.bundle().copy().put("generators", converted));
  }

  private static int[] convert(double[] rows, Language language) {
    int first = language.firstIndex();
    int[] converted = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      if (Double.isNaN(rows[i]) || (language == Language.PYTHON && rows[i] == -1)) {
        converted[i] = -1;
      } else if (rows[i] == Math.rint(rows[i])
          && rows[i] >= first
          && rows[i] < rows.length + first) {
        converted[i] = (int) rows[i] - first;
      } else {
        throw new IptException(
            "`generators` must be permutations of the row numbers "
                + first
                + " to "
                + Text.count(rows.length - 1L + first)
                + ", with "
                + (language == Language.R ? "NA" : "-1")
                + " for an unused row, but one holds "
                + Text.number(rows[i], 15)
                + ".");
      }
    }
    return converted;
  }
}
