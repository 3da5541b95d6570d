package dev.tideway.flow.frames;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** Remembers the value for each of the keys used last, so that the same key gets the same one. */
public final class LruMemo<K, V> {
  private static final int CAPACITY = 1024;

  private final Map<K, V> values = new LinkedHashMap<>(4, 0.75f, true);

  public synchronized V get(K key, Function<K, V> make) {
    V value = values.computeIfAbsent(key, make);
    if (values.size() > CAPACITY) {
      values.remove(values.keySet().iterator().next());
    }
    return value;
  }
}
