package dev.tideway.flow.frames;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Bounds the memory of decoded frames. Past the budget it drops the tiles that have gone longest
 * unread, by the clock algorithm, which costs readers no lock. It never keeps a field alive.
 */
public final class FrameBudget {
  public static final FrameBudget SHARED = new FrameBudget(Runtime.getRuntime().maxMemory() / 4);

  /** One tile's share of the budget. */
  static final class Account extends WeakReference<FrameStore.Tile> {
    private long bytes;

    private Account(FrameStore.Tile tile, ReferenceQueue<FrameStore.Tile> collected) {
      super(tile, collected);
    }
  }

  private final long limit;
  private final Set<Account> clock = new LinkedHashSet<>();
  private final ReferenceQueue<FrameStore.Tile> collected = new ReferenceQueue<>();
  private long spent;

  public FrameBudget(long limit) {
    this.limit = limit;
  }

  public synchronized Account open(FrameStore.Tile tile) {
    Account account = new Account(tile, collected);
    clock.add(account);
    return account;
  }

  synchronized void charge(Account account, long bytes) {
    for (Reference<?> dead = collected.poll(); dead != null; dead = collected.poll()) {
      close((Account) dead);
    }
    if (clock.contains(account)) {
      account.bytes += bytes;
      spent += bytes;
    }
    for (int chances = clock.size(); spent > limit; chances--) {
      Account oldest = clock.iterator().next();
      FrameStore.Tile tile = oldest.get();
      if (tile != null && chances > 0 && tile.wasReadSinceLastAsked()) {
        clock.remove(oldest);
        clock.add(oldest);
      } else {
        close(oldest);
        if (tile != null) {
          tile.drop();
        }
      }
    }
  }

  public synchronized long spentBytes() {
    return spent;
  }

  private void close(Account account) {
    if (clock.remove(account)) {
      spent -= account.bytes;
    }
  }
}
