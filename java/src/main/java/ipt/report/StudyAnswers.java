package ipt.report;

import ipt.compare.Contender;
import ipt.compare.Contenders;
import ipt.inference.Question;
import ipt.input.Call;
import ipt.input.GeneratorArgument;
import ipt.input.ModelReader;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.simulation.PowerTests;
import ipt.simulation.RedrawnErrors;
import ipt.simulation.RedrawnScenario;
import ipt.simulation.Sample;
import ipt.simulation.Scenario;
import ipt.simulation.Study;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the call of a simulation, runs it and writes the answer. */
public final class StudyAnswers {
  static final Option<Integer> REPLICATIONS =
      Option.count("replications", 1, Study.MOST_REPLICATIONS).orElse(Study.DEFAULT_REPLICATIONS);
  static final Option<Double> SCENARIO_EFFECT = Option.<Double>unread("effects").orElse(0.0);
  private static final List<String> STANDARD_TESTS = List.of("invariant", "robust");

  private StudyAnswers() {}

  public static Bundle simulateData(Call call) {
    Options options = call.options();
    Options parameters = new Options(new Bundle().putAll(call.root().child("parameters")));
    double effect = parameters.number("effect").orElse(0.0);
    parameters.bundle().remove("effect");
    return new Bundle()
        .put("table", scenario(options).draw(parameters, effect, new Rng(options.seed())).table());
  }

  public static Bundle simulatePower(Call call, Work work) {
    Options options = GeneratorArgument.translated(call);
    refuse(options, "simulate_power", "Name one coefficient as `term`.", "terms", "contrast");
    Notes notes = new Notes();
    Model model = ModelReader.read(call, notes, work);
    List<Contender> tests = PowerTests.read(model, options, notes);
    RedrawnErrors errors = new RedrawnErrors(model, options, notes, work);
    Study study = study(tests, options, errors.defaultEffects());
    Map<String, String> head = new LinkedHashMap<>();
    head.put("Model", model.formula());
    head.put("Design", model.design().describe());
    head.put("Errors", errors.describeErrors());
    List<Study.Row> rows = study.run(errors.source(study, work), notes, work);
    return new StudyWriter(study, rows, errors.question()).write(head, notes, call.language());
  }

  public static Bundle simulateStudy(Call call, Work work) {
    Options options = GeneratorArgument.translated(call);
    refuse(options, "simulate_study", "The scenario sets it.", "terms", "null", "weights");
    Scenario scenario = scenario(options);
    Options parameters = new Options(new Bundle().putAll(options.bundle()));
    options.bundle().names().stream()
        .filter(name -> !scenario.parameters().contains(name))
        .forEach(parameters.bundle()::remove);
    List<String> own = new ArrayList<>(scenario.parameters());
    own.addAll(List.of("scenario", "effects", "replications"));
    List<Contender> tests =
        Contenders.read(
            "simulate_study of " + Text.quote(scenario.name()), options, own, STANDARD_TESTS);
    Question question = Question.from(options);
    Study study = study(tests, options, new double[] {SCENARIO_EFFECT.usual().orElseThrow()});
    Sample example = scenario.draw(parameters, 0, new Rng(study.seed()));
    Map<String, String> head = new LinkedHashMap<>();
    head.put("Scenario", scenario.describe(parameters));
    head.put("Design", example.model().design().describe());
    Notes notes = new Notes();
    List<Study.Row> rows =
        study.run(new RedrawnScenario(scenario, parameters, question, tests), notes, work);
    Question tested = example.question().with(question.level()).with(question.alternative());
    return new StudyWriter(study, rows, tested).write(head, notes, call.language());
  }

  private static Scenario scenario(Options options) {
    String name =
        options
            .text("scenario")
            .orElseThrow(() -> options.invalid("scenario", "a scenario's name"));
    return Scenario.named(name);
  }

  private static void refuse(Options options, String function, String advice, String... arguments) {
    for (String argument : arguments) {
      if (options.has(argument)) {
        throw new IptException(
            function + " has no argument " + Text.name(argument) + ". " + advice);
      }
    }
  }

  private static Study study(List<Contender> tests, Options options, double[] standardEffects) {
    return new Study(
        tests,
        options.numbers("effects").orElse(standardEffects),
        REPLICATIONS.get(options),
        options.seed());
  }
}
