package ipt.compare;

import ipt.cluster.ClusterProcedure;
import ipt.event.EventProcedure;
import ipt.inference.Procedure;
import ipt.invariant.InvariantProcedure;
import ipt.placebo.PlaceboProcedure;
import ipt.qap.MantelProcedure;
import ipt.qap.QapProcedure;
import ipt.residual.ResidualProcedure;
import ipt.robust.RobustProcedure;
import ipt.runtime.IptException;
import ipt.runtime.Text;
import ipt.wild.WildProcedure;
import java.util.List;

/** Every test, by name. */
public final class Procedures {
  private static final List<Procedure> ALL =
      List.of(
          new ClusterProcedure(),
          new InvariantProcedure(),
          new RobustProcedure(),
          new WildProcedure(),
          new ResidualProcedure(),
          new QapProcedure(),
          new MantelProcedure(),
          new PlaceboProcedure(),
          new EventProcedure());

  private Procedures() {}

  /** Finds a test by its own name or its function's. */
  public static Procedure named(String name) {
    if (name.equals(NotRun.INSTANCE.name())) {
      return NotRun.INSTANCE;
    }
    for (Procedure procedure : ALL) {
      if (name.equals(procedure.name()) || name.equals(procedure.function())) {
        return procedure;
      }
    }
    throw new IptException(
        "There is no test named "
            + Text.quote(name)
            + ". The tests are "
            + Text.list(ALL.stream().map(procedure -> Text.quote(procedure.name())).toList())
            + ".");
  }
}
