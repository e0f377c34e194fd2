package ipt.bridge;

import ipt.input.Call;
import ipt.input.Language;
import ipt.runtime.Bundle;

/**
 * Named arrays from a front end. A path joins nested names with {@link #SEPARATOR}. One request
 * serves the successive operations of a call, so that no column crosses twice. The methods for one
 * value are there because rJava passes a vector of length one as its element.
 */
public final class Request {
  /** The ASCII unit separator, which column names do not hold. */
  public static final char SEPARATOR = 0x1f;

  private Call call;

  /** Starts a request from "R" or "PYTHON". */
  public Request(String language) {
    call = new Call(Language.valueOf(language), new Bundle());
  }

  public void putDoubles(String path, double[] values) {
    parent(path).put(leaf(path), values);
  }

  public void putDoubles(String path, double value) {
    putDoubles(path, new double[] {value});
  }

  public void putInts(String path, int[] values) {
    parent(path).putInts(leaf(path), values);
  }

  public void putInts(String path, int value) {
    putInts(path, new int[] {value});
  }

  public void putTexts(String path, String[] values) {
    parent(path).put(leaf(path), values);
  }

  public void putTexts(String path, String value) {
    putTexts(path, new String[] {value});
  }

  public void putFlags(String path, boolean[] values) {
    parent(path).putFlags(leaf(path), values);
  }

  public void putFlags(String path, boolean value) {
    putFlags(path, new boolean[] {value});
  }

  public void putBytes(String path, byte[] values) {
    parent(path).putBytes(leaf(path), values);
  }

  /** Lets go of the data now, since the front end's collector may hold the request for long. */
  public void close() {
    call = new Call(call.language(), new Bundle());
  }

  private Bundle parent(String path) {
    Bundle bundle = call.root();
    for (int from = 0, to = path.indexOf(SEPARATOR);
        to >= 0;
        from = to + 1, to = path.indexOf(SEPARATOR, from)) {
      bundle = bundle.child(path.substring(from, to));
    }
    return bundle;
  }

  private static String leaf(String path) {
    return path.substring(path.lastIndexOf(SEPARATOR) + 1);
  }

  Call call() {
    return call;
  }
}
