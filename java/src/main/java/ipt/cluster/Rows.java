package ipt.cluster;

import ipt.inference.PValueCurve;
import ipt.inference.Question;
import ipt.inference.Target;
import ipt.inference.TermResult;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.Jackknife;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Tests each claim by its chosen method. Claims with one method share its draws. */
final class Rows {
  private static final int SIGN_DRAWS = 9_999;
  private static final int PERMUTATIONS = 1_999;
  private static final int COSTLY_PERMUTATIONS = 499;

  private final Randomizations randomizations;
  private final List<Claim> claims;
  private final List<Choice> choices;
  private final Settings settings;
  private final Question question;
  private final List<List<Verdicts.Tally>> tallies = new ArrayList<>();

  Rows(Randomizations randomizations, List<Choice> choices, Settings settings, Question question) {
    this.randomizations = randomizations;
    this.choices = choices;
    this.settings = settings;
    this.question = question;
    claims = randomizations.frame().claims();
    claims.forEach(claim -> tallies.add(new ArrayList<>()));
  }

  List<Finding> find(Notes notes, Work work) {
    draw(
        choice -> choice.method().flipsSigns(),
        some ->
            randomizations
                .signs()
                .test(
                    some,
                    question.alternative(),
                    settings.find(ClusterTest.DRAWS).orElse(SIGN_DRAWS),
                    Rng.derive(settings.seed(), 0),
                    work));
    for (int merges : choices.stream().mapToInt(Choice::merges).distinct().toArray()) {
      draw(
          choice -> choice.method().permutes() && choice.merges() == merges,
          some -> {
            ClusterMoves permutations = randomizations.permutations();
            notes.addAll(randomizations.periodNotes());
            int usual = permutations.areCostly() ? COSTLY_PERMUTATIONS : PERMUTATIONS;
            return permutations.test(
                some,
                merges,
                question.alternative(),
                settings.get(ClusterTest.STUDENTIZE),
                settings.find(ClusterTest.DRAWS).orElse(usual),
                Rng.derive(settings.seed(), 1),
                work);
          });
    }
    Iterator<TermResult> jackknifed = jackknife(notes, work).iterator();
    return IntStream.range(0, claims.size())
        .mapToObj(
            c ->
                tallies.get(c).isEmpty()
                    ? finish(c, jackknifed.next(), 0, Double.NaN, null)
                    : drawn(c))
        .toList();
  }

  private List<Integer> chosen(Predicate<Choice> wanted) {
    return IntStream.range(0, claims.size())
        .filter(c -> wanted.test(choices.get(c)))
        .boxed()
        .toList();
  }

  private void draw(Predicate<Choice> wanted, Function<List<Claim>, List<Verdicts.Tally>> test) {
    List<Integer> some = chosen(wanted);
    if (!some.isEmpty()) {
      Iterator<Verdicts.Tally> found =
          test.apply(some.stream().map(claims::get).toList()).iterator();
      some.forEach(c -> tallies.get(c).add(found.next()));
    }
  }

  private List<TermResult> jackknife(Notes notes, Work work) {
    List<Target> targets =
        chosen(choice -> choice.method() == Method.JACKKNIFE).stream()
            .flatMap(c -> claims.get(c).targets().stream())
            .toList();
    if (targets.isEmpty()) {
      return List.of();
    }
    return Jackknife.test(
        randomizations.frame().model().withDesign(randomizations.grouping().named()),
        question
            .withTerms(targets.stream().map(Target::name).toList())
            .withNulls(targets.stream().mapToDouble(Target::nullValue).toArray()),
        claims.get(0).isJoint(),
        notes,
        work);
  }

  private Finding drawn(int c) {
    Claim claim = claims.get(c);
    List<Verdicts.Tally> own = tallies.get(c);
    ClusterCurve curve =
        new ClusterCurve(
            own.stream().<PValueCurve>map(Verdicts.Tally::curve).toList(),
            claim.centre(),
            claim.scale(),
            claim.isJoint()
                ? ClusterCurve.Shape.NONE
                : claim.isInstrumented() && !settings.get(ClusterTest.HULLS)
                    ? ClusterCurve.Shape.PIECES
                    : ClusterCurve.Shape.HULL);
    TermResult row =
        claim.isJoint()
            ? TermResult.joint(claim.targets(), curve, question)
            : TermResult.of(claim.targets().get(0), curve, question).withEstimate(claim.estimate());
    double[] pValues = curve.pValues(row.nullValue());
    Verdicts.Tally decisive = own.get(pValues[0] == row.pValue() ? 0 : 1);
    int draws = decisive.draws().reported();
    return finish(
        c,
        row,
        draws,
        decisive.draws().isEnumerated() ? 0 : Math.sqrt(row.pValue() * (1 - row.pValue()) / draws),
        Collections.max(own, Comparator.comparingDouble(Verdicts.Tally::floor)));
  }

  private Finding finish(int c, TermResult row, int draws, double error, Verdicts.Tally limit) {
    Choice choice = choices.get(c);
    String name = settings.find(ClusterTest.ROW_NAME).orElse(row.term());
    TermResult named =
        name.equals(row.term())
            ? row
            : new TermResult(name, row.nullValue(), row.curve(), question)
                .withEstimate(row.estimate())
                .withStdError(row.stdError())
                .withStatistic(row.statistic());
    return new Finding(
        named
            .withMethod(Text.option(choice.method()))
            .with("p.error", error)
            .with("effective.clusters", choice.carriers().effective()),
        choice,
        Promise.of(randomizations, choice),
        draws,
        error,
        limit);
  }
}
