package ipt.report;

import ipt.compare.Comparison;
import ipt.compare.Contender;
import ipt.compare.Contenders;
import ipt.compare.Procedures;
import ipt.design.Factor;
import ipt.inference.Arguments;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.input.Call;
import ipt.input.CompleteRows;
import ipt.input.GeneratorArgument;
import ipt.input.ModelReader;
import ipt.regression.Model;
import ipt.regression.RowSource;
import ipt.remote.CellModel;
import ipt.residual.BalancedClusters;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.simulation.RedrawnErrors;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Reads the call of a test, runs it and writes the answer. */
public final class Answers {
  private Answers() {}

  public static Bundle test(Call call, Work work) {
    Procedure procedure = Procedures.named(call.root().text("test"));
    Notes notes = new Notes();
    Model model = CellModel.read(call, notes, work);
    procedure.checkArguments(call.options(), model.hasUserWeights());
    Options options = GeneratorArgument.translated(call);
    TestResult result = procedure.test(model, Question.from(options), options, work);
    CellModel.requireSettled(call, result);
    if (model.isFromPoisson()) {
      result = result.withDetail("Family", "Poisson");
    }
    Bundle answer = ResultWriter.write(procedure, result, notes, call.language());
    return ModelDescription.addTo(answer, model, options, List.of(procedure));
  }

  public static Bundle compareTests(Call call, Work work) {
    Notes notes = new Notes();
    Model model = ModelReader.read(call, notes, work);
    Options options = GeneratorArgument.translated(call);
    List<Contender> tests =
        Contenders.read("compare_tests", options, List.of(), Comparison.suiting(model, options));
    List<Comparison.Entry> entries =
        Comparison.run(model, Question.from(options), tests, options.seed(), work);
    return ModelDescription.addTo(
        ComparisonWriter.write(entries, options.has("tests"), notes, call.language()),
        model,
        options,
        tests.stream().map(Contender::procedure).toList());
  }

  /** Gives the defaults that the signatures of a function must show. */
  public static Bundle defaults(Call call) {
    String function = call.root().text("function");
    List<Option<?>> question = List.of(Arguments.NULL, Arguments.CONF_LEVEL, Arguments.ALTERNATIVE);
    return switch (function) {
      case "results_table" -> show(ResultsTable.OPTIONS);
      case "compare_tests" -> show(question);
      case "simulate_power" ->
          show(question, RedrawnErrors.OPTIONS, List.of(StudyAnswers.REPLICATIONS));
      case "simulate_study" ->
          show(question, List.of(StudyAnswers.REPLICATIONS, StudyAnswers.SCENARIO_EFFECT));
      default -> Procedures.named(function).defaults();
    };
  }

  @SafeVarargs
  private static Bundle show(List<Option<?>>... lists) {
    Bundle defaults = new Bundle();
    for (List<Option<?>> options : lists) {
      options.forEach(option -> option.showDefault(defaults));
    }
    return defaults;
  }

  public static Bundle balancedClusters(Call call) {
    CompleteRows complete = call.completeRows();
    List<Factor> by = call.options().texts("by").stream().map(complete.side()::factor).toList();
    if (by.isEmpty()) {
      throw call.options().invalid("by", "one or more column names");
    }
    Notes notes = new Notes();
    notes.addAll(complete.notes());
    int[] labels = BalancedClusters.assign(by, call.options().seed(), notes);
    RowSource source = complete.source();
    int[] byDataRow = new int[source.dataRows()];
    Arrays.fill(byDataRow, call.language().indexesOut(new int[] {-1})[0]);
    for (int row = 0; row < labels.length; row++) {
      byDataRow[source.rows()[row]] = labels[row];
    }
    if (labels.length < byDataRow.length) {
      notes.warn(
          "No label was given to "
              + Text.count(byDataRow.length - labels.length, "row")
              + " with a missing value in `by`.");
    }
    return new Bundle()
        .putInts("labels", byDataRow)
        .put("warnings", notes.warnings().toArray(String[]::new));
  }

  public static Bundle refuseArguments(Call call) {
    call.options().allowOnly(call.root().text("function"), Set.of());
    return new Bundle();
  }
}
