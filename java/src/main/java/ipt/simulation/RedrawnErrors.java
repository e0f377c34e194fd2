package ipt.simulation;

import ipt.compare.Contender;
import ipt.inference.Alternative;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermNames;
import ipt.numeric.Vectors;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The data sets of {@code simulate_power}: the user's regressors and fitted values, with the tested
 * coefficient moved to the null plus the effect, and new errors.
 */
public final class RedrawnErrors {
  /** The arguments that it reads. */
  public static final List<Option<?>> OPTIONS =
      Stream.<Option<?>>concat(
              Stream.of(Option.unread("term"), Option.unread("error_sd")),
              ErrorProcess.OPTIONS.stream())
          .toList();

  public static final List<String> ARGUMENTS = OPTIONS.stream().map(Option::name).toList();

  private static final int PILOTS = 40;
  private static final int DEFAULT_STEPS = 4;

  private final Model model;
  private final Question question;

  private final double[] tested;
  private final double[] meanAtNull;
  private final ErrorProcess errors;
  private final double scale;
  private final double estimateSpread;

  /** Fits the model, and finds the size of errors that leaves residuals as large as its own. */
  public RedrawnErrors(Model model, Options options, Notes notes, Work work) {
    if (model.isFromPoisson()) {
      throw new IptException(
          "simulate_power adds errors to a linear model's fitted values, and cannot draw the outcomes of a Poisson model. Give a least-squares model.");
    }
    if (model.hasInstruments()) {
      notes.warn(
          "The simulated errors are independent of "
              + Text.names(model.instruments().endogenous())
              + ", so these rates do not show how endogeneity with weak instruments distorts a Wald test.");
    }
    this.model = model;
    Question asked = Question.from(options);
    question =
        asked
            .withTerms(List.of(term(model, options)))
            .withNulls(asked.singleNull())
            .withoutIntervals();
    Fit fit = Fit.of(model, work);
    Target target = question.targets(model, fit, notes).get(0);
    tested = model.regressors().get(target.column()).values();
    double[] residuals = fit.residuals();
    double[] roots = fit.rootWeights();
    meanAtNull = new double[model.rows()];
    Arrays.setAll(
        meanAtNull,
        row -> model.outcome()[row] - residuals[row] / (roots == null ? 1 : roots[row]));
    Vectors.addScaled(meanAtNull, target.nullValue() - fit.coefficient(target.column()), tested);
    errors = new ErrorProcess(model, tested, options);

    // The pilots have a seed of their own, so that every seed simulates the same design.
    double[] residualNorms = new double[PILOTS];
    double[] estimates = new double[PILOTS];
    work.forEach(
        "Sizing the errors",
        PILOTS,
        pilot -> {
          double[] drawn = errors.draw(ErrorProcess.Law.NORMAL, Rng.stream(0, -1 - pilot));
          Fit noise = Fit.of(model.withOutcome(drawn), work.serial());
          noise.requireResiduals();
          residualNorms[pilot] = noise.residualNorm();
          estimates[pilot] = noise.coefficient(target.column());
        });
    if (fit.residualNorm() == 0 && !options.has("error_sd")) {
      throw new IptException(
          "The model fits the outcome exactly, so its residuals cannot say how large the errors are. Give `error_sd`.");
    }
    double matching = fit.residualNorm() * Math.sqrt(PILOTS) / Vectors.norm(residualNorms);
    scale =
        options.has("error_sd")
            ? Scenario.number(options, "error_sd", 1, 1 / Limits.MAGNITUDE, Limits.MAGNITUDE)
            : matching;
    estimateSpread = scale * Vectors.norm(estimates) / Math.sqrt(PILOTS);
  }

  private static String term(Model model, Options options) {
    Optional<String> given = options.text("term");
    List<String> names;
    if (given.isPresent()) {
      names =
          Arrays.stream(TermNames.find(model, given.get(), "term")).mapToObj(model::name).toList();
    } else if (model.hasInstruments()) {
      names = model.instruments().endogenous();
    } else {
      names = Question.about().targets(model).stream().map(Target::name).toList();
    }
    if (names.size() > 1) {
      throw new IptException(
          "`term` must name one coefficient. Choose among " + Text.names(names) + ".");
    }
    return names.get(0);
  }

  /** Returns what each test is asked: one term, with its null. */
  public Question question() {
    return question;
  }

  public String describeErrors() {
    return errors.describe(scale, question.terms().get(0));
  }

  /** Returns zero and a few round steps, each about one standard deviation of the estimate. */
  public double[] defaultEffects() {
    int sign = question.alternative() == Alternative.LESS ? -1 : 1;
    double step = sign * Double.parseDouble(Text.number(estimateSpread, 1));
    return IntStream.rangeClosed(0, DEFAULT_STEPS)
        .mapToDouble(steps -> Double.parseDouble(Text.number(steps * step, 2)))
        .toArray();
  }

  /** Prepares each test once, so that a group is searched for once. */
  public Study.Source source(Study study, Work work) {
    List<Procedure.Replicable> prepared =
        study.tests().stream().map(test -> prepare(test, study.seed(), work)).toList();
    return (effect, rng) -> {
      double[] outcome = outcome(effect, rng);
      return (test, seed, inner) -> prepared.get(test).run(outcome, seed, inner);
    };
  }

  double[] outcome(double effect, Rng rng) {
    double[] outcome = meanAtNull.clone();
    Vectors.addScaled(outcome, effect, tested);
    Vectors.addScaled(outcome, scale, errors.draw(rng));
    return outcome;
  }

  private Procedure.Replicable prepare(Contender test, long seed, Work work) {
    try {
      // The user's own outcome may be a placeholder that no test would take.
      Model pilot = model.withOutcome(outcome(0, Rng.stream(seed, -1)));
      return test.prepare(pilot, question, seed, work);
    } catch (IptException failure) {
      return (outcome, unused, inner) -> {
        throw failure;
      };
    }
  }
}
