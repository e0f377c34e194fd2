package ipt.runtime;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Named arrays and nested bundles, in the order they were put. Requests, responses and the saved
 * part of a result all have this one shape. A scalar is an array of length one.
 */
public final class Bundle {
  private final Map<String, Object> entries = new LinkedHashMap<>();

  public Bundle put(String name, double... values) {
    return store(name, values);
  }

  public Bundle put(String name, String... values) {
    return store(name, values);
  }

  public Bundle put(String name, Bundle child) {
    return store(name, child);
  }

  public Bundle putInts(String name, int... values) {
    return store(name, values);
  }

  public Bundle putFlags(String name, boolean... values) {
    return store(name, values);
  }

  public Bundle putBytes(String name, byte[] values) {
    return store(name, values);
  }

  /** Copies in every entry of another bundle, replacing those of the same name. */
  public Bundle putAll(Bundle other) {
    entries.putAll(other.entries);
    return this;
  }

  /** Returns a copy of this bundle and of those nested in it. The arrays are shared. */
  public Bundle copy() {
    Bundle copy = new Bundle();
    entries.forEach(
        (name, value) -> copy.store(name, value instanceof Bundle child ? child.copy() : value));
    return copy;
  }

  /** Returns a copy in which every entry has a new name. */
  public Bundle renamed(UnaryOperator<String> newName) {
    Bundle copy = new Bundle();
    entries.forEach((name, value) -> copy.store(newName.apply(name), value));
    return copy;
  }

  public Bundle remove(String name) {
    entries.remove(name);
    return this;
  }

  private Bundle store(String name, Object value) {
    entries.put(name, value);
    return this;
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  public List<String> names() {
    return List.copyOf(entries.keySet());
  }

  /** Returns the array or bundle under a name, or null. */
  public Object get(String name) {
    return entries.get(name);
  }

  /** Returns the nested bundle under a name, adding an empty one if there is none. */
  public Bundle child(String name) {
    return (Bundle) entries.computeIfAbsent(name, unused -> new Bundle());
  }

  public double[] doubles(String name) {
    return typed(name, double[].class);
  }

  public int[] ints(String name) {
    return typed(name, int[].class);
  }

  public String[] texts(String name) {
    return typed(name, String[].class);
  }

  public boolean[] flags(String name) {
    return typed(name, boolean[].class);
  }

  public byte[] bytes(String name) {
    return typed(name, byte[].class);
  }

  public double number(String name) {
    return doubles(name)[0];
  }

  public int integer(String name) {
    return ints(name)[0];
  }

  public String text(String name) {
    return texts(name)[0];
  }

  public boolean flag(String name) {
    return flags(name)[0];
  }

  private <T> T typed(String name, Class<T> type) {
    Object value = entries.get(name);
    if (!type.isInstance(value)) {
      throw new IllegalStateException("no " + type.getSimpleName() + " named " + name);
    }
    return type.cast(value);
  }
}
