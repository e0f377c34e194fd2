package ipt.invariant;

import ipt.group.Missing;
import ipt.inference.Arguments;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Option;
import ipt.runtime.Options;
import java.util.List;
import java.util.Optional;

/** The arguments of {@code invariant_test}, with their defaults. */
final class InvariantOptions {
  static final Option<Method> METHOD = Option.choice("method", Method.MINORIZED);
  static final Option<Permute> PERMUTE = Option.choice("permute", Permute.CLUSTERS);
  static final Option<Missing> MISSING = Option.choice("missing", Missing.ORBITS);
  static final Option<Integer> PERMUTATIONS =
      Option.count("permutations", 1, Limits.GROUP_ORDER - 1);
  static final Option<Integer> CELL_SIZE = Option.of("cell_size", InvariantOptions::cellSize);
  static final Option<Boolean> STUDENTIZE = Option.flag("studentize");
  static final Option<Integer> REPEATS = Option.count("repeats", 1, Limits.REPEATS).orElse(1);
  static final Option<List<int[]>> GENERATORS =
      Option.of("generators", InvariantOptions::generators);

  static final List<Option<?>> ALL =
      List.of(
          Arguments.TERMS,
          Arguments.WEIGHTS,
          Arguments.CONTRAST,
          METHOD,
          PERMUTE,
          MISSING,
          PERMUTATIONS,
          CELL_SIZE,
          STUDENTIZE,
          Arguments.JOINT,
          REPEATS,
          GENERATORS,
          Arguments.SEED);

  private InvariantOptions() {}

  private static Optional<Integer> cellSize(Options given, String name) {
    if (given.is(name, "auto")) {
      return Optional.of(0);
    }
    if (given.bundle().get(name) instanceof String[]) {
      throw given.invalid(name, "a whole number or \"auto\"");
    }
    return Option.count(name, 1, Integer.MAX_VALUE).read(given);
  }

  private static Optional<List<int[]>> generators(Options given, String name) {
    if (!given.has(name)) {
      return Optional.empty();
    }
    if (given.bundle().get(name) instanceof Bundle list
        && list.names().stream().allMatch(key -> list.get(key) instanceof int[])) {
      return Optional.of(list.names().stream().map(list::ints).toList());
    }
    throw new IptException(
        "`generators` belong to one data frame, and only invariant_test itself takes them.");
  }
}
