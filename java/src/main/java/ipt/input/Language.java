package ipt.input;

/** The conventions in which the front ends differ. */
public enum Language {
  R(1, "factor"),
  PYTHON(0, "C");

  /** R's integer NA. */
  private static final int R_MISSING = Integer.MIN_VALUE;

  private final int firstIndex;
  private final String categoryFunction;

  Language(int firstIndex, String categoryFunction) {
    this.firstIndex = firstIndex;
    this.categoryFunction = categoryFunction;
  }

  int firstIndex() {
    return firstIndex;
  }

  String categoryFunction() {
    return categoryFunction;
  }

  /** Converts the engine's indexes, which start at 0 and use -1 for none. */
  public int[] indexesOut(int[] indexes) {
    if (this == PYTHON) {
      return indexes;
    }
    int[] converted = new int[indexes.length];
    for (int i = 0; i < indexes.length; i++) {
      converted[i] = indexes[i] < 0 ? R_MISSING : indexes[i] + 1;
    }
    return converted;
  }

  /** Converts an index to the engine's, with -1 for a missing one. */
  int indexIn(int index) {
    return index < firstIndex ? -1 : index - firstIndex;
  }

  /** Gives a table's column, named as in R, its name in this language. */
  public String column(String name) {
    return this == R ? name : name.replace('.', '_');
  }
}
