package dev.tideway.web.state;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The last few of something, for readers who each want only what is new to them. */
public final class RecentItems<T> {
  /** Items, oldest first, and how many there have been in all. */
  public record Page<T>(List<T> items, long total) {}

  private final Deque<T> items = new ArrayDeque<>();
  private final int capacity;
  private long total;

  RecentItems(int capacity) {
    this.capacity = capacity;
  }

  public synchronized void add(T item) {
    if (items.size() == capacity) {
      items.removeFirst();
    }
    items.addLast(item);
    total++;
  }

  /** What is left of all but the first {@code seen} items. */
  public synchronized Page<T> after(long seen) {
    long known = Math.max(0, items.size() - (total - seen));
    return new Page<>(items.stream().skip(known).toList(), total);
  }
}
