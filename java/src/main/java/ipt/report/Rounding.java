package ipt.report;

import ipt.report.SavedResult.Row;
import ipt.runtime.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Numbers as a paper shows them, so that a figure's caption agrees with its table. */
final class Rounding {
  static final int USUAL_DECIMALS = 3;

  private Rounding() {}

  /** Gives fixed decimals, or two significant digits if those would show nothing but zeros. */
  static DoubleFunction<String> of(Row row, int decimals) {
    double largest =
        DoubleStream.of(row.estimate(), row.set().hull().low(), row.set().hull().high())
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
    return largest > 0 && largest < 0.5 * Math.pow(10, -decimals)
        ? value -> Text.number(value, 2)
        : value -> fixed(value, decimals);
  }

  static String pValue(double value, int decimals) {
    double least = BigDecimal.ONE.movePointLeft(decimals).doubleValue();
    return value < least ? "p < " + fixed(least, decimals) : "p = " + fixed(value, decimals);
  }

  /** Keeps the sign of what rounds to zero, which tells whether an interval holds zero. */
  static String fixed(double value, int decimals) {
    return !Double.isFinite(value)
        ? Text.number(value)
        : (value < 0 ? "-" : "")
            + new BigDecimal(Math.abs(value))
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
  }
}
