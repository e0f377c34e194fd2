package ipt.inference;

import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the coefficients that a user names. */
public final class TermNames {
  private TermNames() {}

  /**
   * Returns the regressor of that name or, failing that, all that the formula term of that name
   * made. Backticks and spaces matter only where they tell two names apart.
   */
  public static int[] find(Model model, String name, String argument) {
    List<Predicate<Regressor>> rules =
        List.of(
            column -> column.name().equals(name),
            column -> plain(column.name()).equals(plain(name)),
            column -> plain(column.source()).equals(plain(name)),
            // fixest's name for an instrumented regressor.
            column ->
                model.instruments().endogenous().contains(column.name())
                    && plain("fit_" + column.name()).equals(plain(name)),
            column ->
                column.isIntercept() && (name.equals("Intercept") || name.equals("(Intercept)")));
    List<Regressor> regressors = model.regressors();
    for (Predicate<Regressor> rule : rules) {
      int[] found =
          IntStream.range(0, regressors.size()).filter(j -> rule.test(regressors.get(j))).toArray();
      if (found.length > 0) {
        return found;
      }
    }
    throw new IptException(
        Text.name(argument)
            + " names "
            + Text.name(name)
            + ", which is not a coefficient of the model. Its coefficients are "
            + Text.names(regressors.stream().map(Regressor::name).toList())
            + ".");
  }

  /**
   * Returns a name without backticks and spaces, and with one spelling of powers, for comparing.
   */
  public static String plain(String name) {
    return name.replace("`", "").replace(" ", "").replace("**", "^");
  }
}
