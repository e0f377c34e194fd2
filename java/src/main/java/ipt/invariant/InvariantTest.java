package ipt.invariant;

import ipt.design.Design;
import ipt.group.GroupRequest;
import ipt.group.Missing;
import ipt.group.RowGroup;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.runtime.Work;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The invariant permutation test of Guo, Toulis and Wang, "Permutation Inference under Multi-way
 * Clustering and Missing Data".
 *
 * <p>Take a group of L permutations that leave the errors' distribution unchanged, write v_k for v
 * permuted by element k, and M_k for the projection off the controls X and X_k. Then
 *
 * <pre>
 * a_k = |D' M_k (y - bD)|      b_k = |D' M_k (y - bD)_k|
 * p   = (1 + #{k : b_k &gt;= min_j a_j}) / L
 * </pre>
 *
 * @param method how the statistics are compared
 * @param permute what the group moves
 * @param missing what to keep of an array with empty cells
 * @param permutations L - 1; chosen if empty
 * @param cellSize the rows to keep of each cell; 0 asks for the default rule, which empty implies
 * @param studentize whether to studentize; if empty, only with weights
 * @param joint whether to test the terms together
 * @param repeats how many groups to take the median over
 * @param generators the user's own, with an entry for each row of the data; drawn if empty
 * @param seed the seed
 */
public record InvariantTest(
    Method method,
    Permute permute,
    Missing missing,
    OptionalInt permutations,
    OptionalInt cellSize,
    Optional<Boolean> studentize,
    boolean joint,
    int repeats,
    Optional<List<int[]>> generators,
    long seed) {
  /** The exact test spends one orbit on each regressor, and should have this many for each. */
  private static final int ORBITS_PER_REGRESSOR = 5;

  public static InvariantTest withDefaults() {
    return new InvariantTest(
        Method.MINORIZED,
        Permute.CLUSTERS,
        Missing.ORBITS,
        OptionalInt.empty(),
        OptionalInt.empty(),
        Optional.empty(),
        false,
        1,
        Optional.empty(),
        0);
  }

  public InvariantTest with(Method other) {
    return new InvariantTest(
        other,
        permute,
        missing,
        permutations,
        cellSize,
        studentize,
        joint,
        repeats,
        generators,
        seed);
  }

  public InvariantTest with(Permute other) {
    return new InvariantTest(
        method,
        other,
        missing,
        permutations,
        cellSize,
        studentize,
        joint,
        repeats,
        generators,
        seed);
  }

  public InvariantTest with(Missing other) {
    return new InvariantTest(
        method,
        permute,
        other,
        permutations,
        cellSize,
        studentize,
        joint,
        repeats,
        generators,
        seed);
  }

  public InvariantTest withPermutations(int count) {
    return new InvariantTest(
        method,
        permute,
        missing,
        OptionalInt.of(count),
        cellSize,
        studentize,
        joint,
        repeats,
        generators,
        seed);
  }

  public InvariantTest withCellSize(int rows) {
    return new InvariantTest(
        method,
        permute,
        missing,
        permutations,
        OptionalInt.of(rows),
        studentize,
        joint,
        repeats,
        generators,
        seed);
  }

  public InvariantTest withStudentize(boolean on) {
    return new InvariantTest(
        method,
        permute,
        missing,
        permutations,
        cellSize,
        Optional.of(on),
        joint,
        repeats,
        generators,
        seed);
  }

  public InvariantTest withJoint(boolean on) {
    return new InvariantTest(
        method,
        permute,
        missing,
        permutations,
        cellSize,
        studentize,
        on,
        repeats,
        generators,
        seed);
  }

  public InvariantTest withRepeats(int count) {
    return new InvariantTest(
        method,
        permute,
        missing,
        permutations,
        cellSize,
        studentize,
        joint,
        count,
        generators,
        seed);
  }

  public InvariantTest withGenerators(List<int[]> own) {
    return new InvariantTest(
        method,
        permute,
        missing,
        permutations,
        cellSize,
        studentize,
        joint,
        repeats,
        Optional.of(own),
        seed);
  }

  public InvariantTest withSeed(long value) {
    return new InvariantTest(
        method,
        permute,
        missing,
        permutations,
        cellSize,
        studentize,
        joint,
        repeats,
        generators,
        value);
  }

  public TestResult test(Model model, Question question, Work work) {
    GroupTest statistic = statistic(model);
    Groups groups = groups(model, question, work);
    return new Repeats(
            statistic,
            groups,
            repeats,
            model,
            question,
            (repeat, inner) -> groups.ofRepeat(repeat, seed, inner))
        .run(seed, work);
  }

  /** Draws the groups once, for a simulation to test many outcomes with. */
  public Procedure.Replicable prepare(Model model, Question question, Work work) {
    GroupTest statistic = statistic(model);
    Groups groups = groups(model, question, work);
    List<RowGroup> drawn =
        work.map(repeats, repeat -> groups.ofRepeat(repeat, seed, work.serial()));
    return (outcome, unused, inner) ->
        new Repeats(
                statistic,
                groups,
                repeats,
                model.withOutcome(outcome),
                question,
                (repeat, ignored) -> drawn.get(repeat))
            .run(seed, inner);
  }

  private GroupTest statistic(Model model) {
    boolean studentized = studentize.orElse(model.isWeighted());
    if (method == Method.EXACT && (studentized || model.isWeighted())) {
      throw new IptException(
          "`method` \"exact\" cannot be used with "
              + (model.isWeighted() ? "`weights`" : "`studentize`")
              + ". Use method = \"minorized\" or \"paired\".");
    }
    if (joint && studentized) {
      throw new IptException(
          "A `joint` test cannot be studentized"
              + (studentize.isEmpty() ? ", as tests with `weights` are by default" : "")
              + ". Set `studentize` to false, or test the terms one at a time.");
    }
    return new GroupTest(method, studentized, joint);
  }

  private Groups groups(Model model, Question question, Work work) {
    // A misspelt term should not have to wait for the search.
    question.targets(model);
    if (generators.isPresent()) {
      return checked(Groups.given(model, generators.get(), work));
    }
    boolean wholeCells = model.design().kind() != Design.Kind.NONE && permute != Permute.WITHIN;
    OptionalInt rowsPerCell = cellSize.stream().filter(rows -> rows > 0).findFirst();
    if (!wholeCells && (rowsPerCell.isPresent() || missing != Missing.ORBITS)) {
      throw new IptException(
          (rowsPerCell.isPresent() ? "`cell_size`" : "`missing`")
              + " applies only where whole clusters are permuted, and here "
              + (permute == Permute.WITHIN ? "`permute` is \"within\"" : "there is no design")
              + ". Leave it out.");
    }
    GroupRequest request =
        new GroupRequest(
            permute == Permute.WITHIN,
            missing,
            rowsPerCell,
            permutations.stream().map(count -> count + 1).findFirst(),
            question.level().leastTotal(),
            method == Method.EXACT,
            method == Method.EXACT ? ORBITS_PER_REGRESSOR * model.regressors().size() : 0);
    return Groups.draw(model, permute, request, cellSize.isPresent(), seed, work);
  }

  private Groups checked(Groups given) {
    RowGroup group = given.first();
    if (repeats > 1) {
      throw new IptException(
          "`generators` fix one group, so there is nothing to repeat. Leave out `repeats` or `generators`.");
    }
    if (permutations.orElse(group.order() - 1) != group.order() - 1) {
      throw new IptException(
          "`generators` make a group with "
              + Text.count(group.order() - 1, "permutation")
              + " beside the identity, but `permutations` is "
              + Text.count(permutations.getAsInt())
              + ". Leave it out.");
    }
    if (method == Method.EXACT && group.cosets() > 1) {
      throw new IptException(
          "`method` \"exact\" needs the powers of one permutation, and `generators` make a larger group. Give one generator, or use another method.");
    }
    return given;
  }
}
