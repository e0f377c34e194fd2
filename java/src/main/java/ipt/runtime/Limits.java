package ipt.runtime;

/** The sizes past which a job is refused before it starts. docs/limits.md lists them. */
public final class Limits {
  public static final int GROUP_ORDER = 10_000;
  public static final int DRAWS = 10_000_000;
  public static final int REPEATS = 1_000;
  public static final int DUMMIES = 2_000;
  public static final int THREADS = 1_024;

  /** Squares and products of numbers beyond this size, or below its inverse, leave a double. */
  public static final double MAGNITUDE = 1e60;

  private static final double USABLE_HEAP = 0.9;

  private Limits() {}

  /** Refuses a job whose arrays, of about this many bytes in all, cannot fit the heap. */
  public static void requireMemory(double bytes, String what) {
    if (bytes > USABLE_HEAP * Runtime.getRuntime().maxMemory()) {
      throw new IptException(
          what + " needs about " + megabytes(bytes) + " of memory. " + heapAdvice());
    }
  }

  public static String heapAdvice() {
    long heap = Runtime.getRuntime().maxMemory();
    String larger = "-Xmx" + Math.max(8, 2 * (1 + (heap >> 30))) + "g";
    return "The Java heap is limited to "
        + megabytes((double) heap)
        + ". Make the problem smaller, or start a new session and raise the limit before Java"
        + " starts: options(java.parameters = \""
        + larger
        + "\") in R, or the environment variable IPT_JAVA_OPTIONS="
        + larger
        + " in either language.";
  }

  private static String megabytes(double bytes) {
    return Text.count((long) Math.ceil(bytes / (1 << 20))) + " MB";
  }
}
