package ipt.bridge;

import ipt.compare.Procedures;
import ipt.design.Factor;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.input.Call;
import ipt.input.CompleteRows;
import ipt.input.FittedModel;
import ipt.input.GeneratorArgument;
import ipt.input.Language;
import ipt.input.ModelReader;
import ipt.input.Plan;
import ipt.input.SizeCheck;
import ipt.regression.Model;
import ipt.regression.RowSource;
import ipt.report.PlotData;
import ipt.report.ResultWriter;
import ipt.report.SavedCurves;
import ipt.residual.BalancedClusters;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Everything that a front end can ask for. */
final class Operations {
  private Operations() {}

  static Bundle run(String operation, Call call, Work work) {
    return switch (operation) {
      case "plan" -> new Plan(call).describe();
      case "complete_rows" -> call.completeRows().describe();
      case "check_size" -> SizeCheck.terms(call);
      case "refuse_model" ->
          throw FittedModel.unsupported(call.root().text("kind"), call.language());
      case "plot" -> PlotData.describe(call, work);
      case "test" -> test(call, work);
      case "confint" -> SavedCurves.of(call).intervals(call.options(), work);
      case "p_values" -> SavedCurves.of(call).pValues(call.options(), work);
      case "mantel" -> MatrixOperations.mantel(call, work);
      case "pairs" -> MatrixOperations.pairs(call);
      case "balanced_clusters" -> balancedClusters(call);
      case "simulate_data" -> StudyOperations.simulateData(call);
      case "simulate_power" -> StudyOperations.simulatePower(call, work);
      case "simulate_study" -> StudyOperations.simulateStudy(call, work);
      case "compare_tests" -> StudyOperations.compareTests(call, work);
      case "refuse_arguments" -> refuseArguments(call);
      case "engine_info" -> engineInfo(call.language());
      default -> throw new IllegalArgumentException("no operation " + operation);
    };
  }

  private static Bundle test(Call call, Work work) {
    Procedure procedure = Procedures.named(call.root().text("test"));
    Notes notes = new Notes();
    Model model = ModelReader.read(call, notes, work);
    Options options = call.options();
    if (options.is("family", "gaussian") && !procedure.arguments().contains("family")) {
      options.bundle().remove("family");
    }
    procedure.checkArguments(options, model.isWeighted());
    options.bundle().putAll(GeneratorArgument.read(call));
    TestResult result = procedure.run(model, Question.from(options), options, work);
    return ResultWriter.write(procedure, result, notes, call.language());
  }

  private static Bundle balancedClusters(Call call) {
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

  private static Bundle refuseArguments(Call call) {
    call.options().allowOnly(call.root().text("function"), Set.of());
    return new Bundle();
  }

  private static Bundle engineInfo(Language language) {
    Runtime runtime = Runtime.getRuntime();
    double megabyte = 1 << 20;
    return new Bundle()
        .put(language.column("engine.version"), Engine.VERSION)
        .put(language.column("java.version"), System.getProperty("java.version"))
        .put(language.column("java.home"), System.getProperty("java.home"))
        .put(language.column("heap.limit.mb"), Math.floor((double) runtime.maxMemory() / megabyte))
        .put(
            language.column("heap.used.mb"),
            Math.ceil((double) (runtime.totalMemory() - runtime.freeMemory()) / megabyte))
        .putInts("threads", Work.availableThreads());
  }
}
