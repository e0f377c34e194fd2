package ipt.event;

import ipt.cluster.ClusterProcedure;
import ipt.cluster.ClusterTest;
import ipt.cluster.Findings;
import ipt.inference.Arguments;
import ipt.inference.PValueCurve;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Options;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** {@code event_study}. */
public final class EventProcedure implements Procedure {
  /** The model's side column of each row's period, as a number. */
  public static final String PERIODS = "event time";

  /** The side column of each row's first treated period, on the same scale. */
  public static final String STARTS = "event start";

  private static final Option<String> UNIT = Option.text("unit");
  private static final Option<String> TIME = Option.text("time");
  private static final Option<String> START = Option.text("start");
  private static final Option<EventEstimator> ESTIMATOR =
      Option.choice("estimator", EventEstimator.SUN_ABRAHAM);
  private static final Option<Window> WINDOW = Option.of("window", Window::read);
  private static final Option<Double> REFERENCE =
      Option.of("reference", (given, name) -> given.number(name).stream().boxed().findFirst())
          .orElse(-1.0);
  private static final List<Option<?>> OWN =
      List.of(UNIT, TIME, START, ESTIMATOR, WINDOW, REFERENCE);

  @Override
  public String name() {
    return "event";
  }

  @Override
  public String function() {
    return "event_study";
  }

  @Override
  public List<Option<?>> options() {
    return Stream.of(
            OWN,
            ClusterTest.DRAW_OPTIONS,
            List.<Option<?>>of(Arguments.TERMS, Arguments.ALTERNATIVE, Arguments.WEIGHTS))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public TestResult run(Model model, Question question, Options options, Work work) {
    Settings settings = Settings.read(options, OWN);
    if (Stream.of(UNIT, TIME, START)
            .flatMap(column -> settings.find(column).stream())
            .distinct()
            .count()
        < 3) {
      throw new IptException("`unit`, `time` and `start` must name three different columns.");
    }
    Window window = settings.find(WINDOW).orElse(Window.ALL);
    double reference = settings.get(REFERENCE);
    window.require(reference);
    Notes notes = new Notes();
    Panel panel =
        Panel.of(
            model,
            new Panel.Columns(settings.get(UNIT), settings.get(TIME), settings.get(START)),
            notes);
    EventStudy study =
        new EventStudy(
            panel,
            window,
            reference,
            ClusterTest.from(options),
            question.withNulls(question.singleNull()));
    boolean isTwoWay = settings.get(ESTIMATOR) == EventEstimator.TWFE;
    Findings rows = isTwoWay ? study.twoWay(notes, work) : study.sunAbraham(notes, work);
    Bundle axis =
        new Bundle()
            .put("reference", reference)
            .putFlags(
                "binned",
                isTwoWay && Arrays.stream(panel.since()).anyMatch(time -> time < window.first()),
                isTwoWay && Arrays.stream(panel.since()).anyMatch(time -> time > window.last()));
    TestResult result =
        rows.result(
            "Event study (" + (isTwoWay ? "two-way fixed effects" : "Sun and Abraham") + ")",
            "event study",
            panel.model(),
            question);
    return result
        .on(model.formula(), result.design(), (long) model.rows())
        .withRowsUsed((long) panel.model().rows())
        .withDetail("Reference", "time " + Text.number(reference))
        .withGuarantee(
            result.guarantee().replaceAll("\\.$", "")
                + "; throughout, if trends are parallel and the effect depends only on the time"
                + " since adoption"
                + (isTwoWay ? "." : " (for `average`, if it is the same at all times)."))
        .withNotes(notes)
        .withAttachments(new Bundle().put("event", axis));
  }

  @Override
  public PValueCurve restore(Bundle saved) {
    return new ClusterProcedure().restore(saved);
  }
}
