package ipt.event;

import ipt.runtime.IptException;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.util.Optional;

/**
 * The times since adoption that a study shows.
 *
 * @param first the earliest, which may be infinite
 * @param last the latest, which may be infinite
 */
record Window(double first, double last) {
  static final Window ALL = new Window(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  static Optional<Window> read(Options options, String argument) {
    return options
        .numbers(argument)
        .map(
            ends -> {
              if (ends.length != 2 || !(ends[0] < 0 && ends[1] >= 0)) {
                throw options.invalid(
                    argument, "a time before adoption and one from adoption on, such as -4 and 5");
              }
              return new Window(ends[0], ends[1] + 0.0);
            });
  }

  void require(double reference) {
    if (!contains(reference)) {
      throw new IptException(
          "The `reference` period, "
              + Text.number(reference)
              + ", is outside the `window` from "
              + Text.number(first)
              + " to "
              + Text.number(last)
              + ". Widen the window, or choose a reference inside it.");
    }
    if (reference >= 0) {
      throw new IptException(
          "The `reference` period must come before adoption, such as -1, but it is "
              + Text.number(reference)
              + ".");
    }
  }

  boolean contains(double time) {
    return first <= time && time <= last;
  }

  /** Moves a time outside the window to its nearer end. NaN stays. */
  double bin(double time) {
    return Math.max(first, Math.min(last, time));
  }
}
