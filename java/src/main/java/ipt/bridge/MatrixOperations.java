package ipt.bridge;

import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.input.Call;
import ipt.input.MatrixReader;
import ipt.qap.MantelProcedure;
import ipt.qap.SquareMatrix;
import ipt.report.ResultWriter;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Work;
import java.util.List;

/** The operations on square matrices. */
final class MatrixOperations {
  private MatrixOperations() {}

  static Bundle mantel(Call call, Work work) {
    Options options = call.options();
    MantelProcedure procedure = new MantelProcedure();
    procedure.checkArguments(options, false);
    List<SquareMatrix> matrices = MatrixReader.mantel(call);
    TestResult result =
        MantelProcedure.configure(options)
            .test(
                matrices.get(0),
                matrices.get(1),
                matrices.subList(2, matrices.size()),
                Question.from(options),
                work);
    return ResultWriter.write(procedure, result, new Notes(), call.language());
  }

  static Bundle pairs(Call call) {
    return MatrixReader.pairs(call);
  }
}
