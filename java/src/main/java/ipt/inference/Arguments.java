package ipt.inference;

import ipt.runtime.Option;
import java.util.Map;

/** The arguments that several tests share, for a {@link Procedure} to list beside its own. */
public final class Arguments {
  public static final Option<Double> NULL = Option.<Double>unread("null").orElse(0.0);
  public static final Option<Double> CONF_LEVEL =
      Option.<Double>unread("conf_level").orElse(Level.DEFAULT.confidence());
  public static final Option<Alternative> ALTERNATIVE =
      Option.<Alternative>unread("alternative").orElse(Alternative.TWO_SIDED);
  public static final Option<String> FAMILY = Option.<String>unread("family").orElse("gaussian");
  public static final Option<Boolean> JOINT = Option.flag("joint").orElse(false);
  public static final Option<Long> SEED = Option.SEED;
  public static final Option<Void> TERMS = Option.unread("terms");
  public static final Option<Map<String, Map<String, Double>>> CONTRAST =
      Option.of("contrast", Combination::read);
  public static final Option<Void> WEIGHTS = Option.unread("weights");
  public static final Option<Void> OFFSET = Option.unread("offset");

  private Arguments() {}
}
