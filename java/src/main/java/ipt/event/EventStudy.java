package ipt.event;

import ipt.cluster.ClusterTest;
import ipt.cluster.Findings;
import ipt.inference.Alternative;
import ipt.inference.Question;
import ipt.numeric.Vectors;
import ipt.regression.Contrast;
import ipt.regression.Model;
import ipt.regression.Regressor;
import ipt.runtime.Notes;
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
 * @param question the null, level and side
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
    Contrast average =
        Contrast.of(dummies.model(), dummies.fit(), AVERAGE, dummies.meanOf(TREATED), new Notes());
    Findings rows =
        test.find(null, dummies.model(), question.withTerms(names(times, time -> true)), work)
            .and(test.find(AVERAGE, average.model(), question.withTerms(List.of(AVERAGE)), work));
    return withLeads(rows, dummies.model(), names(times, TREATED.negate()), notes, work);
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
    List<Findings> rows = new ArrayList<>();
    List<Regressor> leads = new ArrayList<>();
    for (double k : Arrays.stream(times).filter(window::contains).toArray()) {
      Regressor column = dummies.estimatingColumn(EventDummies.name(k), time -> time == k);
      rows.add(instrumented(pooled, column, work));
      if (k < 0) {
        leads.add(column);
      }
    }
    rows.add(
        instrumented(
            List.of(dummies.dummy(AVERAGE, TREATED)),
            dummies.estimatingColumn(AVERAGE, TREATED),
            work));
    List<Regressor> lags = pooled.subList(names(times, TREATED.negate()).size(), times.length);
    return withLeads(
        rows.stream().reduce(Findings::and).orElseThrow(),
        besideControls(Stream.concat(lags.stream(), leads.stream()).toList()),
        Regressor.names(leads),
        notes,
        work);
  }

  /** Tests the one of the dummies that has the column's name. */
  private Findings instrumented(List<Regressor> dummies, Regressor column, Work work) {
    String name = column.name();
    Regressor instrument = Regressor.of("the weights of " + name, column.values());
    Model model = besideControls(dummies).withInstruments(List.of(name), List.of(instrument));
    return test.find(name, model, question, work);
  }

  private Model besideControls(List<Regressor> columns) {
    return panel
        .model()
        .withRegressors(
            Stream.concat(panel.model().regressors().stream(), columns.stream()).toList());
  }

  private Findings withLeads(
      Findings rows, Model model, List<String> leads, Notes notes, Work work) {
    if (leads.isEmpty()) {
      notes.add("The reference is the only time before adoption, so there are no leads to test.");
      return rows;
    }
    Question allZero = question.withTerms(leads).withNulls(0).with(Alternative.TWO_SIDED);
    return rows.and(test.withJoint(true).find(LEADS, model, allZero, work));
  }

  private static List<String> names(double[] times, DoublePredicate wanted) {
    return Arrays.stream(times).filter(wanted).mapToObj(EventDummies::name).toList();
  }
}
