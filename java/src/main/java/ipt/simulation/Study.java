package ipt.simulation;

import ipt.compare.Comparison;
import ipt.compare.Contender;
import ipt.compare.Contenders;
import ipt.inference.TestResult;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Notes;
import ipt.runtime.Rng;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A simulation of how often tests reject. A replication has one stream of random numbers, which
 * every effect uses afresh, so that differences between tests and effects are not mere noise.
 *
 * @param tests the tests, which all see the same data
 * @param effects the distances of the true coefficient from the null
 * @param replications how many data sets to draw at each effect
 * @param seed the seed of the data and of the tests' own draws
 */
public record Study(List<Contender> tests, double[] effects, int replications, long seed) {
  public static final int DEFAULT_REPLICATIONS = 1_000;
  public static final int MOST_REPLICATIONS = 10_000_000;
  public static final int MOST_EFFECTS = 100;

  private static final int MOST_CHUNKS = 256;

  /** Keeps a seed within the 15 digits that tests take. */
  private static final int SEED_SHIFT = 15;

  /** Where a study's data sets come from. */
  public interface Source {
    DataSet draw(double effect, Rng rng);
  }

  /** One simulated data set. */
  public interface DataSet {
    /** Runs the test at this place among the study's. */
    TestResult run(int test, long seed, Work work);
  }

  /**
   * One row of a study's table.
   *
   * @param name the test's name
   * @param effect the effect
   * @param tally what the test did there
   */
  public record Row(String name, double effect, Tally tally) {}

  /** Refuses effects that are too many or too large. */
  public Study {
    if (effects.length > MOST_EFFECTS) {
      throw new IptException(
          "`effects` has " + effects.length + " values, and the limit is " + MOST_EFFECTS + ".");
    }
    for (double effect : effects) {
      if (Math.abs(effect) > Limits.MAGNITUDE) {
        throw new IptException(
            "`effects` must be no larger than " + Text.number(Limits.MAGNITUDE) + ".");
      }
    }
  }

  /** Returns a row for each test and effect, and notes every failure. */
  public List<Row> run(Source source, Notes notes, Work work) {
    int chunks = Math.min(replications, MOST_CHUNKS);
    work.begin("Simulating", (long) replications * effects.length);
    List<List<Tally>> parts = work.map(chunks, chunk -> replicate(source, chunk, chunks, work));
    List<Tally> cells = tallies(tests.size() * effects.length);
    List<Tally> totals = tallies(tests.size());
    for (List<Tally> part : parts) {
      for (int cell = 0; cell < cells.size(); cell++) {
        cells.get(cell).merge(part.get(cell));
        totals.get(cell / effects.length).merge(part.get(cell));
      }
    }
    List<String> names = new ArrayList<>();
    for (int t = 0; t < tests.size(); t++) {
      names.add(tests.get(t).name(totals.get(t).method()));
    }
    List<String> distinct = Contenders.distinct(names);
    if (totals.stream().allMatch(total -> total.finished() == 0)) {
      throw Comparison.noneRan(distinct, totals.stream().map(Tally::firstFailure).toList());
    }
    List<Row> rows = new ArrayList<>();
    for (int t = 0; t < tests.size(); t++) {
      report(Text.quote(distinct.get(t)), totals.get(t), notes);
      for (int e = 0; e < effects.length; e++) {
        rows.add(new Row(distinct.get(t), effects[e], cells.get(t * effects.length + e)));
      }
    }
    return rows;
  }

  private List<Tally> replicate(Source source, int chunk, int chunks, Work work) {
    long from = (long) chunk * replications / chunks;
    long to = (chunk + 1L) * replications / chunks;
    List<Tally> cells = tallies(tests.size() * effects.length);
    Work inner = work.serial();
    for (long replication = from; replication < to; replication++) {
      for (int e = 0; e < effects.length; e++) {
        Rng rng = Rng.stream(seed, replication);
        long testSeed = rng.nextLong() >>> SEED_SHIFT;
        DataSet data = source.draw(effects[e], rng);
        for (int t = 0; t < tests.size(); t++) {
          Tally tally = cells.get(t * effects.length + e);
          try {
            tally.add(data.run(t, testSeed, inner));
          } catch (IptException failure) {
            tally.fail(failure.getMessage());
          }
        }
        work.advance(1);
      }
    }
    return cells;
  }

  private static List<Tally> tallies(int count) {
    return Stream.generate(Tally::new).limit(count).toList();
  }

  private void report(String name, Tally total, Notes notes) {
    String outOf = " of " + Text.count((long) replications * effects.length, "run");
    if (total.finished() == 0) {
      notes.warn(name + " could not run. " + total.firstFailure());
    } else if (total.failures() > 0) {
      notes.warn(
          name
              + " failed in "
              + Text.count(total.failures())
              + outOf
              + ", and its rates are of the rest. The first failure: "
              + total.firstFailure());
    }
    if (total.warned() > 0) {
      notes.add(
          name
              + " warned in "
              + Text.count(total.warned())
              + outOf
              + ". The first warning: "
              + total.firstWarning());
    }
  }
}
