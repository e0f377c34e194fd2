package ipt.cluster;

/** Why a term got its method. In the words, %s stands for "cluster", "node" or "row". */
enum Reason {
  ASKED(Method.AUTO, "`method` asks for it"),
  WIDELY_CARRIED(Method.SIGN, "many %ss carry the regressor"),
  NOT_MOVED(Method.SIGN, "permuting the %ss too often leaves the regressor as it was"),
  FEW_CARRY(
      Method.PERMUTE, "so few %ss carry the regressor that half of them often cannot estimate it"),
  UNEVENLY_CARRIED(
      Method.BOTH, "the %ss carry the regressor unevenly, where either method alone can fail"),
  TOO_SLOW_FOR_BOTH(
      Method.SIGN,
      "fifty %ss or more carry the regressor, and the fixed effects make permutations slow;"
          + " `method` \"both\" adds them"),
  CROSSED(
      Method.PERMUTE, "the rows depend on each other in more than one way, which rules out signs"),
  TOO_SPARSE(
      Method.JACKKNIFE,
      "so many cells are missing that a permutation would lose most of the information"),
  CROSSED_NOT_MOVED(
      Method.JACKKNIFE,
      "permuting the %ss mostly leaves the regressor as it was, and the design rules out signs"),
  POISSON_PAIRS(Method.JACKKNIFE, "a few large flows carry a Poisson fit on pairs"),
  NO_ROWS_TO_PERMUTE(
      Method.JACKKNIFE,
      "the permutations that would suit it need the rows, which stay in the database"),
  NO_ROWS_FOR_BOTH(
      Method.SIGN,
      "the permutations that would guard it need the rows, which stay in the database");

  private final Method method;
  private final String words;

  Reason(Method method, String words) {
    this.method = method;
    this.words = words;
  }

  Method method() {
    return method;
  }

  String words(String noun) {
    return words.replace("%s", noun);
  }

  /** Tells whether a note gives one of the reasons that {@link #wantedRows}. */
  static boolean isAboutRows(String note) {
    return note.contains(NO_ROWS_TO_PERMUTE.words) || note.contains(NO_ROWS_FOR_BOTH.words);
  }

  boolean wantedRows() {
    return this == NO_ROWS_TO_PERMUTE || this == NO_ROWS_FOR_BOTH;
  }
}
