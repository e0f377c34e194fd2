package ipt.regression;

import ipt.numeric.Vectors;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;

/**
 * Removes fixed effects from columns, on any number of threads at once.
 *
 * <p>The largest effect is projected out exactly, and the others by conjugate gradients. Where they
 * have few levels, a direct solver makes that one step. Otherwise each level is scaled by its size,
 * and a solver is built only if that proves slow, as it does where effects are weakly connected.
 */
public final class Absorber {
  private static final double TOLERANCE = 1e-12;
  private static final int ALWAYS_DIRECT_LEVELS = 128;
  private static final int MOST_DIRECT_LEVELS = 400;

  /** A method's pace is judged after each run of steps. Runs double with each change of method. */
  private static final int FIRST_RUN = 6;

  private static final double LEAST_GAIN = 2;
  private static final int LONGEST_RUN = 50_000;

  /** What a solver costs to build and use, in runs, over the squared number of smaller effects. */
  private static final int RUNS_PER_EFFECT = 7;

  /** A descent ends once the gradient is below either share: of its start, or of the residual. */
  record Precision(double ofStart, double ofResidual) {
    static final Precision EXACT = new Precision(0, TOLERANCE);

    /** Also ends at this share of the residual. */
    Precision orWithin(double share) {
      return new Precision(ofStart, Math.max(ofResidual, share));
    }
  }

  private final List<FixedEffect> effects;
  private final double[] rootWeights;
  private final ReducedSystem system;

  /** Columns to work in. New ones for each use would double what a Poisson fit allocates. */
  private final Queue<double[]> spare;

  private UnaryOperator<double[]> solver;

  /**
   * Prepares for columns whose rows were multiplied by the root weights, which may be null. A
   * weight may be zero, and a level may have no rows.
   */
  public Absorber(List<FixedEffect> effects, double[] rootWeights) {
    this(
        effects,
        effects.isEmpty() ? null : SortedEffects.of(effects),
        rootWeights,
        new ConcurrentLinkedQueue<>());
  }

  private Absorber(
      List<FixedEffect> effects,
      SortedEffects sorted,
      double[] rootWeights,
      Queue<double[]> spare) {
    this.spare = spare;
    this.effects = effects;
    this.rootWeights = rootWeights;
    if (sorted == null) {
      system = null;
      return;
    }
    int[] order = sorted.rows().members();
    double[] weights = borrow(order.length);
    for (int i = 0; i < order.length; i++) {
      weights[i] = rootWeights == null ? 1 : rootWeights[order[i]] * rootWeights[order[i]];
    }
    system = new ReducedSystem(sorted, weights);
  }

  public List<FixedEffect> effects() {
    return effects;
  }

  /** Returns an absorber of the same effects under other root weights, without sorting again. */
  public Absorber reweighted(double[] otherRoots) {
    return new Absorber(effects, system == null ? null : system.sorted, otherRoots, spare);
  }

  /** Leaves its memory to the other weightings of these effects. It must not be used again. */
  void discard() {
    if (system != null) {
      spare.add(system.weights);
    }
  }

  /** Replaces a column by its residual on the dummies. */
  public void absorb(double[] column, Work work) {
    if (system == null) {
      return;
    }
    if (rootWeights != null) {
      for (int row = 0; row < column.length; row++) {
        column[row] = rootWeights[row] == 0 ? 0 : column[row] / rootWeights[row];
      }
    }
    subtractFit(column, Precision.EXACT, work);
    if (rootWeights != null) {
      Vectors.multiply(column, rootWeights);
    }
  }

  /**
   * Takes its weighted fit from a column that was not multiplied by the root weights, in the rows
   * of weight zero too.
   */
  void subtractFit(double[] values, Precision precision, Work work) {
    if (system == null) {
      return;
    }
    work.check();
    int[] order = system.sorted.rows().members();
    double[] column = borrow(order.length);
    Vectors.gather(values, order, column);
    if (system.others.isEmpty()) {
      for (int pass = 0; pass < 2; pass++) {
        system.removeLargest(column, 0, system.sorted.rows().count());
      }
    } else {
      double[] fit = borrow(order.length);
      new Descent(column, fit, precision, work).finish();
      spare.add(fit);
    }
    for (int i = 0; i < order.length; i++) {
      values[order[i]] = column[i];
    }
    spare.add(column);
  }

  /** Returns a column that may hold anything. */
  private double[] borrow(int rows) {
    double[] column = spare.poll();
    return column == null ? new double[rows] : column;
  }

  private synchronized UnaryOperator<double[]> solver(Work work) {
    if (solver == null) {
      solver =
          system.sorted.unknowns() <= MOST_DIRECT_LEVELS
              ? new DenseSolver(system, work)
              : new PairSolver(system, work);
    }
    return solver;
  }

  /** One column's way to its residual, which does not depend on what other columns needed. */
  private final class Descent {
    private final double[] column;
    private final double[] fit;
    private final double[] gradient = new double[system.sorted.unknowns()];
    private final Precision precision;
    private final double negligible;
    private final double enough;
    private final Work work;
    private double left;
    private double steepness;

    Descent(double[] column, double[] fit, Precision precision, Work work) {
      this.fit = fit;
      this.precision = precision;
      this.column = column;
      this.work = work;
      negligible = TOLERANCE * TOLERANCE * system.squares(column, 0, column.length);
      move(0);
      enough = precision.ofStart * precision.ofStart * steepness;
    }

    void finish() {
      boolean solves = gradient.length <= ALWAYS_DIRECT_LEVELS;
      if (!solves && !isDone()) {
        leap();
      }
      for (int run = FIRST_RUN; !isDone(); run *= 2, solves = !solves) {
        if (run > LONGEST_RUN) {
          throw new IptException(
              "The fixed effects "
                  + Text.names(effects.stream().map(FixedEffect::name).toList())
                  + " are too weakly connected to be absorbed accurately. Use coarser ones.");
        }
        descend(solves ? solver(work) : system::scaled, run);
      }
    }

    /**
     * Takes conjugate steps on the coefficients alone, while they gain quickly, and moves the
     * column once. They cost less, but their gradient gathers rounding, so only the column's own
     * can end the descent.
     */
    private void leap() {
      double[] rest = gradient.clone();
      double[] total = new double[rest.length];
      double[] direction = new double[rest.length];
      double previous = Double.POSITIVE_INFINITY;
      double promise = steepness;
      while (promise > Math.max(goal(), enough) && promise < previous / LEAST_GAIN) {
        work.check();
        Vectors.scale(direction, promise / previous);
        Vectors.addScaled(direction, 1, system.scaled(rest));
        double[] change = system.gradientOfFit(direction, fit);
        double length = promise / Vectors.dot(direction, change);
        Vectors.addScaled(total, length, direction);
        Vectors.addScaled(rest, -length, change);
        previous = promise;
        promise = Vectors.dot(system.scaled(rest), rest);
      }
      double squares = system.fit(total, fit);
      if (squares > 0 && Double.isFinite(squares)) {
        move(Vectors.dot(gradient, total) / squares);
      }
    }

    /** Takes conjugate steps until the column is done, or the end is too far at their pace. */
    private void descend(UnaryOperator<double[]> preconditioner, int run) {
      double[] direction = new double[gradient.length];
      double previous = Double.POSITIVE_INFINITY;
      int runsAhead = RUNS_PER_EFFECT * system.others.size() * system.others.size();
      double least = steepness;
      double leastBefore = steepness;
      for (int step = 1; !isDone(); step++) {
        work.check();
        double[] proposal = preconditioner.apply(gradient);
        double promise = Vectors.dot(proposal, gradient);
        Vectors.addScaled(proposal, promise / previous, direction);
        direction = proposal;
        previous = promise;
        double squares = system.fit(direction, fit);
        if (!(promise > 0 && squares > 0)) {
          return;
        }
        move(Vectors.dot(gradient, direction) / squares);
        least = Math.min(least, steepness);
        if (step % run == 0) {
          if (!(least * Math.pow(least / leastBefore, runsAhead) <= goal())) {
            return;
          }
          leastBefore = least;
        }
      }
    }

    private void move(double multiple) {
      left = system.subtract(column, multiple, fit, gradient);
      steepness = 0;
      for (int i = 0; i < gradient.length; i++) {
        steepness += gradient[i] * system.inverseSizes[i] * gradient[i];
      }
    }

    private double goal() {
      return precision.ofResidual * precision.ofResidual * left;
    }

    private boolean isDone() {
      return steepness <= Math.max(goal(), enough) || left <= negligible;
    }
  }
}
