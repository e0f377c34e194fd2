package ipt.invariant;

import ipt.design.Design;
import ipt.group.GroupRequest;
import ipt.group.Missing;
import ipt.group.RowGroup;
import ipt.inference.Arguments;
import ipt.inference.Procedure;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.regression.ColumnRoles;
import ipt.regression.Model;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Option;
import ipt.runtime.Settings;
import ipt.runtime.Text;
import ipt.runtime.Work;
import ipt.variance.ReducedForm;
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
 * <p>With instruments Z it is an Anderson-Rubin test: Z stands for the first D, and X has no D.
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
    return of(Settings.DEFAULTS);
  }

  static InvariantTest of(Settings settings) {
    return new InvariantTest(
        settings.get(InvariantOptions.METHOD),
        settings.get(InvariantOptions.PERMUTE),
        settings.get(InvariantOptions.MISSING),
        settings.find(InvariantOptions.PERMUTATIONS).stream().mapToInt(k -> k).findFirst(),
        settings.find(InvariantOptions.CELL_SIZE).stream().mapToInt(rows -> rows).findFirst(),
        settings.find(InvariantOptions.STUDENTIZE),
        settings.get(Arguments.JOINT),
        settings.get(InvariantOptions.REPEATS),
        settings.find(InvariantOptions.GENERATORS),
        settings.seed());
  }

  private <T> InvariantTest with(Option<T> option, T value) {
    return of(
        Settings.DEFAULTS
            .with(InvariantOptions.METHOD, method)
            .with(InvariantOptions.PERMUTE, permute)
            .with(InvariantOptions.MISSING, missing)
            .with(
                InvariantOptions.PERMUTATIONS,
                permutations.stream().boxed().findFirst().orElse(null))
            .with(InvariantOptions.CELL_SIZE, cellSize.stream().boxed().findFirst().orElse(null))
            .with(InvariantOptions.STUDENTIZE, studentize.orElse(null))
            .with(Arguments.JOINT, joint)
            .with(InvariantOptions.REPEATS, repeats)
            .with(InvariantOptions.GENERATORS, generators.orElse(null))
            .with(Arguments.SEED, seed)
            .with(option, value));
  }

  public InvariantTest with(Method other) {
    return with(InvariantOptions.METHOD, other);
  }

  public InvariantTest with(Permute other) {
    return with(InvariantOptions.PERMUTE, other);
  }

  public InvariantTest with(Missing other) {
    return with(InvariantOptions.MISSING, other);
  }

  public InvariantTest withPermutations(int count) {
    return with(InvariantOptions.PERMUTATIONS, count);
  }

  public InvariantTest withCellSize(int rows) {
    return with(InvariantOptions.CELL_SIZE, rows);
  }

  public InvariantTest withStudentize(boolean on) {
    return with(InvariantOptions.STUDENTIZE, on);
  }

  public InvariantTest withJoint(boolean on) {
    return with(Arguments.JOINT, on);
  }

  public InvariantTest withRepeats(int count) {
    return with(InvariantOptions.REPEATS, count);
  }

  public InvariantTest withGenerators(List<int[]> own) {
    return with(InvariantOptions.GENERATORS, own);
  }

  public InvariantTest withSeed(long value) {
    return with(Arguments.SEED, value);
  }

  public TestResult test(Model model, Question question, Work work) {
    return plan(model, question, work).run(model.outcome(), work);
  }

  /** Draws the groups once, for a simulation to test many outcomes with. */
  public Procedure.Replicable prepare(Model model, Question question, Work work) {
    Repeats plan = plan(model, question, work).withGroupsDrawn(work);
    return (outcome, unused, inner) -> plan.run(outcome, inner);
  }

  private Repeats plan(Model model, Question asked, Work work) {
    Notes notes = new Notes();
    ColumnRoles roles =
        model.hasInstruments() ? ReducedForm.of(model, asked, notes, work).roles() : null;
    Question question = roles == null ? asked : asked.withTerms(model.instruments().endogenous());
    GroupTest statistic = statistic(model, roles == null ? joint : roles.tested().length > 1);
    // A misspelt term should not have to wait for the search.
    question.targets(model);
    Groups groups = groups(roles == null ? model : roles.model(), question, notes, work);
    return new Repeats(statistic, groups, model, roles, question, notes);
  }

  private GroupTest statistic(Model model, boolean together) {
    boolean studentized = studentize.orElse(model.isWeighted());
    if (method == Method.EXACT && (studentized || model.isWeighted())) {
      throw new IptException(
          "`method` \"exact\" cannot be used with "
              + (model.isWeighted() ? "`weights`" : "`studentize`")
              + ". Use method = \"minorized\" or \"paired\".");
    }
    if (together && studentized) {
      throw new IptException(
          (model.hasInstruments() ? "A test of several instruments" : "A `joint` test")
              + " cannot be studentized"
              + (studentize.isEmpty() ? ", as tests with `weights` are by default" : "")
              + ". Set `studentize` to false, or "
              + (model.hasInstruments() ? "use one instrument." : "test the terms one at a time."));
    }
    return new GroupTest(method, studentized, together);
  }

  private Groups groups(Model model, Question question, Notes notes, Work work) {
    if (generators.isPresent()) {
      return checked(Groups.given(model, generators.get(), seed, work));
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
    return Groups.draw(model, permute, request, cellSize.isPresent(), repeats, seed, notes, work);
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
