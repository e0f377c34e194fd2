package ipt.input;

import ipt.design.Factor;
import ipt.numeric.Vectors;
import ipt.runtime.Bundle;
import java.util.Arrays;

/**
 * A column of categories as a front end sent it.
 *
 * @param codes each row's place among the labels, or -1 where it is missing
 * @param labels the labels, of which some may have no rows
 * @param hasOwnOrder whether the labels are in an order of the user's, as a factor's levels are
 */
record Categories(int[] codes, String[] labels, boolean hasOwnOrder) {
  /** Takes over the bundle's arrays, and changes them in place. */
  static Categories read(Bundle coded, Language language) {
    int[] codes = coded.ints("codes");
    for (int row = 0; row < codes.length; row++) {
      codes[row] = language.indexIn(codes[row]);
    }
    String[] labels = coded.texts("labels");
    Arrays.setAll(labels, level -> Spellings.inFull(labels[level]));
    return new Categories(codes, labels, coded.has("own_order") && coded.flag("own_order"));
  }

  /** Makes a factor of the given rows, none of them missing; null stands for all. */
  Factor factor(String name, int[] rows) {
    int[] kept = rows == null ? codes : Vectors.gather(codes, rows);
    return hasOwnOrder ? Factor.inOwnOrder(name, kept, labels) : Factor.of(name, kept, labels);
  }
}
