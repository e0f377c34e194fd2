package ipt.inference;

import ipt.numeric.Matrices;
import ipt.numeric.Vectors;
import ipt.regression.Contrast;
import ipt.regression.Fit;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Bundle;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tests contrasts with any test of coefficients, each in the model rewritten for it alone, so that
 * its row does not depend on the others.
 */
final class Contrasts {
  private Contrasts() {}

  static TestResult test(
      Model model,
      Question question,
      List<Combination> contrasts,
      boolean joint,
      BiFunction<Model, Question, TestResult> test,
      Work work) {
    Fit fit = Fit.of(model, work);
    Notes notes = new Notes();
    List<String> names = contrasts.stream().map(Combination::name).toList();
    double[] nulls = contrasts.stream().mapToDouble(Combination::nullValue).toArray();
    double[][] weights =
        contrasts.stream()
            .map(contrast -> contrast.spread(model.regressors().size(), column -> column))
            .toArray(double[][]::new);
    if (joint) {
      Model rewritten = Contrast.jointly(model, fit, names, weights, notes);
      return test.apply(rewritten, question.withTerms(names).withNulls(nulls)).withNotes(notes);
    }
    List<TestResult> parts = new ArrayList<>();
    Bundle attachments = null;
    for (int i = 0; i < nulls.length; i++) {
      Contrast contrast = Contrast.of(model, fit, names.get(i), weights[i], notes);
      Question one = question.withTerms(List.of(names.get(i))).withNulls(nulls[i]);
      parts.add(test.apply(contrast.model(), one));
      if (i == 0) {
        attachments = parts.get(0).attachments();
        if (attachments.has("vcov")) {
          covarianceOfAll(attachments.child("vcov"), contrast, fit, names, weights);
        }
      }
    }
    return stack(parts, question.withTerms(names).withNulls(nulls))
        .withAttachments(attachments)
        .withNotes(notes);
  }

  /** Turns the covariance of the first contrast's model into that of the contrasts. */
  private static void covarianceOfAll(
      Bundle vcov, Contrast first, Fit fit, List<String> names, double[][] weights) {
    int[] kept = IntStream.range(0, weights[0].length).filter(j -> fit.position(j) >= 0).toArray();
    int pivot = kept[first.column()];
    List<String> rewritten = Regressor.names(first.model().regressors());
    int[] places = Arrays.stream(vcov.texts("names")).mapToInt(rewritten::indexOf).toArray();
    double[][] covariance = Matrices.unflatten(vcov.doubles("values"), places.length);
    double[][] onFirst = new double[weights.length][];
    for (int i = 0; i < weights.length; i++) {
      double[] all = weights[i].clone();
      double share = all[pivot] / weights[0][pivot];
      Vectors.addScaled(all, -share, weights[0]);
      all[pivot] = share;
      onFirst[i] = Arrays.stream(places).mapToDouble(at -> at < 0 ? 0 : all[kept[at]]).toArray();
    }
    double[] values = new double[weights.length * weights.length];
    Arrays.setAll(
        values, at -> form(onFirst[at / weights.length], covariance, onFirst[at % weights.length]));
    vcov.put("names", names.toArray(String[]::new)).put("values", values);
  }

  /** Skips zero weights, so that another term's missing variance does no harm. */
  private static double form(double[] left, double[][] matrix, double[] right) {
    double sum = 0;
    for (int j = 0; j < left.length; j++) {
      for (int k = 0; left[j] != 0 && k < right.length; k++) {
        sum += right[k] == 0 ? 0 : left[j] * matrix[j][k] * right[k];
      }
    }
    return sum;
  }

  /** Joins the one-row results of one test on one model. */
  private static TestResult stack(List<TestResult> parts, Question question) {
    TestResult first = parts.get(0);
    boolean oneMethod = parts.stream().allMatch(part -> part.method().equals(first.method()));
    Notes notes = new Notes();
    List<TermResult> rows = new ArrayList<>();
    for (TestResult part : parts) {
      notes.addAll(part.notes());
      TermResult row = part.rows().get(0);
      rows.add(oneMethod ? row : row.withMethod(row.method().orElse(part.method())));
    }
    TestResult result =
        new TestResult(
                shared(parts, TestResult::title),
                shared(parts, TestResult::method),
                question,
                rows,
                notes)
            .on(first.formula(), first.design(), first.rowCount())
            .withRowsUsed(first.usedRowCount())
            .withGuarantee(shared(parts, part -> part.guarantee().replaceAll("\\.$", "")) + ".");
    if (!Double.isNaN(first.seed())) {
      result = result.withSeed((long) first.seed());
    }
    for (TestResult part : parts) {
      if (!Double.isNaN(part.draws()) && !(part.draws() <= result.draws())) {
        result = result.withDraws((long) part.draws(), part.minPValue());
      }
      for (String label : part.details().keySet()) {
        result = result.withDetail(label, shared(parts, each -> each.details().get(label)));
      }
    }
    for (String column : first.glanceExtras().names()) {
      double value = first.glanceExtras().number(column);
      boolean same = parts.stream().allMatch(part -> part.glanceExtras().number(column) == value);
      result = result.withGlance(column, same ? value : Double.NaN);
    }
    return result;
  }

  /** Returns the text that the parts share, or else each text with the contrasts that it is for. */
  private static String shared(List<TestResult> parts, Function<TestResult, String> text) {
    Map<String, List<String>> terms = new LinkedHashMap<>();
    for (TestResult part : parts) {
      terms
          .computeIfAbsent(text.apply(part), unused -> new ArrayList<>())
          .add(part.rows().get(0).term());
    }
    return terms.size() == 1
        ? text.apply(parts.get(0))
        : terms.entrySet().stream()
            .filter(entry -> entry.getKey() != null)
            .map(entry -> entry.getKey() + " (for " + Text.names(entry.getValue()) + ")")
            .collect(Collectors.joining("; "));
  }
}
