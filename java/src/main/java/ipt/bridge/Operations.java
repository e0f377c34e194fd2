package ipt.bridge;

import ipt.input.Call;
import ipt.input.FittedModel;
import ipt.input.Language;
import ipt.input.SizeCheck;
import ipt.remote.CellModel;
import ipt.remote.Dialogue;
import ipt.report.Answers;
import ipt.report.PlotData;
import ipt.report.ResultsTable;
import ipt.report.SavedCurves;
import ipt.report.StudyAnswers;
import ipt.runtime.Bundle;
import ipt.runtime.Work;

/** Everything that a front end can ask for. */
final class Operations {
  private Operations() {}

  static Bundle run(String operation, Call call, Work work) {
    return Dialogue.orFetch(call, () -> answer(operation, call, work));
  }

  private static Bundle answer(String operation, Call call, Work work) {
    return switch (operation) {
      case "remote" -> Dialogue.next(call);
      case "plan" -> CellModel.plan(call);
      case "complete_rows" -> call.completeRows().describe();
      case "check_size" -> SizeCheck.terms(call);
      case "refuse_model" ->
          throw FittedModel.unsupported(call.root().text("kind"), call.language());
      case "plot" -> PlotData.describe(call, work);
      case "results_table" -> ResultsTable.write(call);
      case "describe_result" -> ResultsTable.describe(call);
      case "defaults" -> Answers.defaults(call);
      case "test" -> Answers.test(call, work);
      case "confint" -> SavedCurves.of(call).intervals(call.options(), work);
      case "p_values" -> SavedCurves.of(call).pValues(call.options(), work);
      case "mantel" -> MatrixOperations.mantel(call, work);
      case "pairs" -> MatrixOperations.pairs(call);
      case "balanced_clusters" -> Answers.balancedClusters(call);
      case "simulate_data" -> StudyAnswers.simulateData(call);
      case "simulate_power" -> StudyAnswers.simulatePower(call, work);
      case "simulate_study" -> StudyAnswers.simulateStudy(call, work);
      case "compare_tests" -> Answers.compareTests(call, work);
      case "refuse_arguments" -> Answers.refuseArguments(call);
      case "engine_info" -> engineInfo(call.language());
      default -> throw new IllegalArgumentException("no operation " + operation);
    };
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
