package ipt.bridge;

import ipt.input.Call;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Limits;
import ipt.runtime.Work;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A running operation. The front end waits in short slices, so Java never has to call it back. */
public final class Job {
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile Work work = new Work(1);
  private volatile boolean cancelled;
  private volatile Response response;

  Job() {}

  void run(String operation, Call call) {
    try {
      work =
          new Work(
              call.options().count("threads", 1, Limits.THREADS).orElse(Work.availableThreads()));
      call.options().flag("progress");
      if (cancelled) {
        work.cancel();
      }
      response = new Response(Operations.run(operation, call, work));
    } catch (IptException e) {
      fail(e.getMessage());
    } catch (CancellationException e) {
      fail("The job was stopped.");
    } catch (OutOfMemoryError e) {
      fail(Engine.outOfMemoryMessage());
    } catch (RuntimeException | Error e) {
      fail(
          "ipt met a fault of its own ("
              + e.getClass().getSimpleName()
              + ": "
              + e.getMessage()
              + "). Please report it, with the call that led to it.");
    } finally {
      finished.countDown();
    }
  }

  private void fail(String message) {
    response = new Response(new Bundle().put("error", message));
  }

  /** Waits at most this long, and tells whether the job has ended. */
  public boolean waitFor(int milliseconds) throws InterruptedException {
    return finished.await(milliseconds, TimeUnit.MILLISECONDS);
  }

  public void cancel() {
    cancelled = true;
    work.cancel();
  }

  public String stage() {
    return work.stage();
  }

  /** Returns how much of the stage is done, from 0 to 1. */
  public double fraction() {
    return work.fraction();
  }

  /** Returns the answer of a job that has ended. A failure has the one entry "error". */
  public Response response() {
    return response;
  }
}
