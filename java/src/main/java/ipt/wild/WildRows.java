package ipt.wild;

import ipt.design.Clustering;
import ipt.design.Clustering.Crossing;
import ipt.design.Factor;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.inference.Variances;
import ipt.regression.Fit;
import ipt.regression.Freedom;
import ipt.regression.Model;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.ClusterVariance;
import ipt.variance.Estimator;
import ipt.variance.FewClusters;
import ipt.variance.ReducedForm;
import ipt.variance.WaldPaths;
import java.util.ArrayList;
import java.util.List;

/** Fits a model, bootstraps it, and builds the rows of the result. */
record WildRows(
    Clustering clustering,
    Factor drawnBy,
    Multipliers multipliers,
    Question question,
    Notes notes,
    Work work) {
  /** A draw takes five to eight numbers, which are copied twice on their way to a front end. */
  private static final double BYTES_PER_DRAW = 3 * 8 * Double.BYTES;

  List<TermResult> eachTerm(Model model) {
    List<Crossing> crossings = clustering.crossings();
    Fit fit = Bootstrap.fit(model, drawnBy, crossings, multipliers.count(), work);
    List<Target> targets = question.targets(model, fit, notes);
    Bootstrap bootstrap =
        begin(model, fit, crossings, targets.size(), Text.count(targets.size(), "term"));
    List<TermResult> rows = new ArrayList<>();
    List<String> replaced = new ArrayList<>();
    List<String> zero = new ArrayList<>();
    for (Target target : targets) {
      Observed observed = Observed.of(fit, target.column(), bootstrap.variance());
      if (observed.isZero()) {
        zero.add(target.name());
      } else if (observed.isReplaced()) {
        replaced.add(target.name());
      }
      WildCurve curve =
          new WildCurve(
              fit.coefficient(target.column()),
              observed.stdError(),
              observed.isZero()
                  ? DrawnRatios.none()
                  : bootstrap.run(observed.regressor(), observed.residual()),
              multipliers.isEnumerated(),
              question.alternative());
      rows.add(
          TermResult.of(target, curve, question)
              .withEstimate(curve.estimate())
              .withStdError(curve.stdError())
              .withStatistic(curve.statistic(target.nullValue())));
    }
    String vcov = Text.option(Estimator.defaultFor(model.design()));
    if (!replaced.isEmpty()) {
      notes.warn(Variances.replacedNote(vcov, replaced, "\"cluster_sum\""));
    }
    if (!zero.isEmpty()) {
      notes.warn(Variances.zeroNote(vcov, zero));
    }
    FewClusters.warn(model.design(), fit, targets, notes, work);
    return rows;
  }

  TermResult andersonRubin(Model model) {
    ReducedForm form = ReducedForm.of(model, question, notes, work);
    Model reduced = form.atEstimate();
    List<Crossing> crossings = clustering.crossings();
    Fit fit = Bootstrap.fit(reduced, drawnBy, crossings, multipliers.count(), work);
    Fit first =
        Bootstrap.fit(
            reduced.withOutcome(form.endogenous()), drawnBy, crossings, multipliers.count(), work);
    int size = form.roles().tested().length;
    Bootstrap bootstrap =
        begin(reduced, fit, crossings, WaldPaths.pair(size, 0), Text.count(size, "instrument"));
    WaldPaths paths = InstrumentDraws.run(form, bootstrap, fit, first);
    FewClusters.warn(model.design(), fit, ReducedForm.instruments(form.roles()), notes, work);
    return form.row(
        paths,
        new InstrumentCurve(paths, multipliers.isEnumerated(), question.alternative()),
        Estimator.defaultFor(model.design()),
        question,
        notes);
  }

  /** Prepares for a number of passes over the draws, each of which is kept. */
  private Bootstrap begin(Model model, Fit fit, List<Crossing> crossings, int passes, String what) {
    fit.requireResiduals();
    Limits.requireMemory(
        BYTES_PER_DRAW * multipliers.count() * passes,
        "Keeping " + Text.count(multipliers.count()) + " `draws` for " + what);
    double factor =
        model.design().ids().isEmpty()
            ? (model.rows() - 1.0) / Freedom.residual(model, fit, notes, work)
            : Freedom.clusterFactor(model, fit, clustering, notes, work);
    work.begin("Bootstrap", (long) multipliers.count() * passes);
    return new Bootstrap(fit, new ClusterVariance(crossings, factor), drawnBy, multipliers, work);
  }
}
