package ipt.event;

import ipt.cluster.ClusterTest;
import ipt.cluster.Findings;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.numeric.Vectors;
import ipt.regression.Contrast;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/**
 * The rows of an event study: the effect at each time since adoption, the average from adoption on,
 * and the joint test of the leads. Each is a cluster test.
 *
 * @param panel the data
 * @param window the times to show
 * @param reference the time whose effect is zero
 * @param test the test of every row
 * @param question the rows, null, level and side
 */
record EventStudy(
    Panel panel, Window window, double reference, ClusterTest test, Question question) {
  private static final String AVERAGE = "average";
  private static final String LEADS = "leads";
  private static final DoublePredicate TREATED = time -> time >= 0;

  Findings twoWay(Notes notes, Work work) {
    double[] since = Arrays.stream(panel.since()).map(window::bin).toArray();
    EventDummies dummies =
        new EventDummies(
            panel.model(), Vectors.filled(since.length, Double.NaN), since, reference, work);
    double[] times = dummies.times();
    List<String> leads = names(times, TREATED.negate());
    List<String> wanted = wanted(names(times, time -> true), leads, notes);
    List<String> effects = names(times, time -> wanted.contains(EventDummies.name(time)));
    List<Findings> rows = new ArrayList<>();
    if (!effects.isEmpty()) {
      rows.add(test.find(null, dummies.model(), question.withTerms(effects), work));
    }
    if (wanted.contains(AVERAGE)) {
      Contrast mean =
          Contrast.of(
              dummies.model(), dummies.fit(), AVERAGE, dummies.meanOf(TREATED), new Notes());
      rows.add(test.find(AVERAGE, mean.model(), question.withTerms(List.of(AVERAGE)), work));
    }
    if (wanted.contains(LEADS)) {
      rows.add(jointly(dummies.model(), leads, work));
    }
    return rows.stream().reduce(Findings::and).orElseThrow();
  }

  /**
   * As a contrast, a mean over cohorts would be blind in every draw that loses its smallest cohort.
   * So each is the coefficient of a pooled dummy, whose instrument is the column that estimates the
   * mean.
   */
  Findings sunAbraham(Notes notes, Work work) {
    EventDummies dummies =
        new EventDummies(panel.model(), panel.cohorts(), panel.since(), reference, work);
    double[] times = dummies.times();
    List<Regressor> pooled =
        Arrays.stream(times)
            .mapToObj(k -> dummies.dummy(EventDummies.name(k), time -> time == k))
            .toList();
    List<Regressor> columns =
        Arrays.stream(times)
            .filter(window::contains)
            .mapToObj(k -> dummies.estimatingColumn(EventDummies.name(k), time -> time == k))
            .toList();
    List<String> leads = names(times, TREATED.negate().and(window::contains));
    List<String> wanted = wanted(Regressor.names(columns), leads, notes);
    List<Findings> rows = new ArrayList<>();
    for (Regressor column : columns) {
      if (wanted.contains(column.name())) {
        rows.add(instrumented(pooled, column, work));
      }
    }
    if (wanted.contains(AVERAGE)) {
      List<Regressor> treated = List.of(dummies.dummy(AVERAGE, TREATED));
      rows.add(instrumented(treated, dummies.estimatingColumn(AVERAGE, TREATED), work));
    }
    if (wanted.contains(LEADS)) {
      List<Regressor> lags = pooled.subList(names(times, TREATED.negate()).size(), times.length);
      Model model =
          besideControls(
              Stream.concat(lags.stream(), columns.stream().limit(leads.size())).toList());
      rows.add(jointly(model, leads, work));
    }
    return rows.stream().reduce(Findings::and).orElseThrow();
  }

  /** Returns the names of the rows that `terms` asks for; by default all. */
  private List<String> wanted(List<String> effects, List<String> leads, Notes notes) {
    List<String> all = new ArrayList<>(effects);
    all.add(AVERAGE);
    if (leads.isEmpty()) {
      notes.add("The reference is the only time before adoption, so there are no leads to test.");
    } else {
      all.add(LEADS);
    }
    for (String term : question.terms()) {
      if (!all.contains(term)) {
        throw new IptException(
            "`terms` names "
                + Text.name(term)
                + ", which is not a row of this event study. Its rows are "
                + Text.names(all)
                + ".");
      }
    }
    return question.terms().isEmpty() ? all : question.terms();
  }

  /** Tests the one of the dummies that has the column's name. */
  private Findings instrumented(List<Regressor> dummies, Regressor column, Work work) {
    String name = column.name();
    Regressor instrument = Regressor.of("the weights of " + name, column.values());
    Model model = besideControls(dummies).withInstruments(List.of(name), List.of(instrument));
    return test.find(name, model, question.withTerms(List.of()), work);
  }

  private Model besideControls(List<Regressor> columns) {
    return panel
        .model()
        .withRegressors(
            Stream.concat(panel.model().regressors().stream(), columns.stream()).toList());
  }

  private Findings jointly(Model model, List<String> leads, Work work) {
    Question allZero = question.withTerms(leads).withNulls(0).with(Alternative.TWO_SIDED);
    return test.withJoint(true).find(LEADS, model, allZero, work);
  }

  private static List<String> names(double[] times, DoublePredicate wanted) {
    return Arrays.stream(times).filter(wanted).mapToObj(EventDummies::name).toList();
  }
}
