package ipt.bridge;

import ipt.input.Call;
import ipt.runtime.Limits;
import ipt.runtime.Work;

/** The entry for R and Python: a request goes in, and a job comes back. */
public final class Engine {
  public static final String VERSION = "0.1.0";

  private Engine() {}

  /** Starts the named operation on an engine thread. */
  public static Job start(String operation, Request request) {
    Job job = new Job();
    Call call = request.call();
    Work.inBackground(() -> job.run(operation, call));
    return job;
  }

  /** Says what to do when the front end itself finds the heap full. */
  public static String outOfMemoryMessage() {
    return "The engine ran out of memory. " + Limits.heapAdvice();
  }
}
