package dev.tideway.solver.coastal;

import java.util.Arrays;

/** A binary heap of cells' ids, least cost first. An id may be in it more than once. */
final class CellQueue {
  /** Each entry is a cost's bits above an id: floats that are not negative order as their bits. */
  private long[] heap = new long[1024];

  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  void add(double cost, int id) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, 2 * size);
    }
    long entry = (long) Float.floatToRawIntBits((float) Math.max(0, cost)) << 32 | id;
    int at = size++;
    for (; at > 0 && heap[(at - 1) / 2] > entry; at = (at - 1) / 2) {
      heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = entry;
  }

  int remove() {
    int id = (int) heap[0];
    long entry = heap[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && heap[child + 1] < heap[child] ? 1 : 0;
      if (heap[child] >= entry) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = entry;
    return id;
  }
}
