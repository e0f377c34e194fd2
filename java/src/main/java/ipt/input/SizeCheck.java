package ipt.input;

import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Text;
import java.util.Arrays;

/** Refuses a model matrix that is too large before the front end builds it. */
public final class SizeCheck {
  /** The engine holds the columns as they came, and a copy to fit with. */
  private static final int COPIES = 2;

  private SizeCheck() {}

  /** Checks the formula's terms, given the number of columns that each would make. */
  public static Bundle terms(Call call) {
    String[] terms = call.root().texts("term_names");
    double[] widths = call.root().doubles("term_widths");
    for (int j = 0; j < terms.length; j++) {
      if (widths[j] > Limits.DUMMIES) {
        throw new IptException(
            Text.name(terms[j])
                + " would make "
                + Text.count((long) widths[j])
                + " dummies, more than the limit of "
                + Text.count(Limits.DUMMIES)
                + ". Put it after the bar as a fixed effect (y ~ x | id), or convert it to numbers if it is no category.");
      }
    }
    columns(call.completeRows().source().rows().length, (long) Arrays.stream(widths).sum() + 1);
    return new Bundle();
  }

  static void columns(int rows, long columns) {
    Limits.requireMemory(
        (double) COPIES * Double.BYTES * rows * columns,
        "A model of " + Text.count(rows, "row") + " and " + Text.count(columns, "column"));
  }
}
