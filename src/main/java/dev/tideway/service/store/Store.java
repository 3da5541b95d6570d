package dev.tideway.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.tideway.fleet.Snapshot;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.format.state.StandingOrdersJson;
import dev.tideway.format.text.Text;
import dev.tideway.journal.DamagedFiles;
import dev.tideway.journal.Entry.Kind;
import dev.tideway.journal.JournalReader;
import dev.tideway.journal.JournalWriter;
import dev.tideway.plan.orders.Orders;
import dev.tideway.service.RunSettings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What outlasts a crash: one journal that holds a snapshot, and then each input and each policy's
 * number since. It stays bounded by being written anew from a later snapshot. For one thread.
 */
public final class Store implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Store.class);

  private static final String NEXT = "journal.next";

  /** From here, the seconds fit a vehicle's 32-bit integer until 2088. */
  private static final Instant SEQ_EPOCH = Instant.parse("2020-01-01T00:00:00Z");

  /** The journal is written anew once it is this much longer than twice its snapshot. */
  public static final long SLACK_BYTES = 4 << 20;

  /** Makes a journal's file; tests put a disk here that fills up. */
  @FunctionalInterface
  public interface Disk {
    JournalWriter create(Path file) throws IOException;
  }

  private final Path folder;
  private final Path file;
  private final RunSettings settings;
  private final Disk disk;
  private final Closeable lock;
  private final boolean usedBefore;
  private final IncompleteMark incomplete;
  private final List<StoreLoss> losses = new ArrayList<>();
  private final RetainedInputs retained = new RetainedInputs();
  private Map<String, Long> forecastOffsets = new HashMap<>();
  private @Nullable JournalAppender appender;
  private long rewriteAt;
  private boolean rewriteFailed;

  /** Takes the folder for itself. Call {@link #recover} next. */
  public Store(Path folder, RunSettings settings, Disk disk) throws IOException {
    this.folder = folder;
    this.file = folder.resolve(DataFolder.JOURNAL);
    this.settings = settings;
    this.disk = disk;
    this.incomplete = new IncompleteMark(folder);
    this.usedBefore = DataFolder.wasUsed(folder);
    this.lock = DataFolder.lock(folder);
  }

  /**
   * Reads all that is whole of the state that the last run left, and starts a journal from it.
   *
   * <p>Vehicles take only a policy with a higher {@code seq} than their last. So a store that may
   * have lost some counts on from the clock, which runs faster than any real vehicle replans.
   *
   * @param newMayBeLost whether a new folder may stand in for one that was lost
   */
  public Snapshot recover(boolean newMayBeLost) throws IOException {
    StoreReader reader = new StoreReader(settings, retained);
    boolean exists = Files.exists(file);
    Snapshot state = exists ? reader.read(file) : Snapshot.empty(settings.fleet().interpolation());
    forecastOffsets = reader.forecastOffsets;
    try {
      if (!exists && usedBefore) {
        losses.add(StoreLoss.unknown(DataFolder.JOURNAL + " is missing"));
      }
      keepDamaged(reader.losses);
      if (exists ? reader.mayLackEntries() : usedBefore || newMayBeLost) {
        incomplete.set(losses.stream().anyMatch(StoreLoss::mayBeForecast));
      }
      if (incomplete.concernsForecasts()) {
        Files.deleteIfExists(folder.resolve(DataFolder.WATCHED));
      }
      if (incomplete.isSet()) {
        long clock = Duration.between(SEQ_EPOCH, Instant.now()).toSeconds();
        state = state.countingFrom(Math.max(clock, reader.seqBound()));
      }
      rewrite(state);
    } catch (IOException e) {
      throw new IOException(complaint(e), e);
    }
    return state;
  }

  private void keepDamaged(List<StoreLoss> found) throws IOException {
    if (!found.isEmpty() && Files.exists(file)) {
      Path kept = DamagedFiles.keep(file);
      found.forEach(loss -> losses.add(loss.keptAs(kept)));
    } else {
      losses.addAll(found);
    }
  }

  /** What has been found lost since the last call. */
  public List<StoreLoss> takeLosses() {
    List<StoreLoss> taken = List.copyOf(losses);
    losses.clear();
    return taken;
  }

  public IncompleteMark incomplete() {
    return incomplete;
  }

  /** The bytes of a forecast that has been committed; empty if they are damaged or gone. */
  public Optional<byte[]> forecast(String id) throws IOException {
    Long offset = forecastOffsets.get(id);
    if (offset == null || !Files.exists(file)) {
      return Optional.empty();
    }
    try (JournalReader reader = JournalReader.salvage(file, gap -> {})) {
      return Optional.of(reader.payloadAt(offset))
          .filter(payload -> ForecastReader.idOf(payload).equals(id));
    } catch (BadInputException damaged) {
      return Optional.empty();
    }
  }

  public void input(Message message) {
    appender().message(Kind.INPUT, message);
  }

  /** Call it after {@link #input}: a mark that outlasted its input would keep that input out. */
  public void retained(Message message) {
    mark(message.topic(), RetainedInputs.markOf(message));
  }

  /** Notes that a retained message was turned away for no fault of its own. A restart asks anew. */
  public void missed(String topic) {
    mark(topic, "");
    try {
      incomplete.setForNextStart(false);
    } catch (IOException e) {
      LOG.warn("A restart will not take {} again: {}", Text.quote(topic), complaint(e));
    }
  }

  private void mark(String topic, String mark) {
    retained.put(topic, mark);
    appender().text(Kind.RETAINED, topic, mark);
  }

  /** Copies what the broker is known to retain. */
  public void recall(RetainedInputs into) {
    retained.forEach(into::put);
  }

  public void seq(String vehicle, long seq) {
    appender().text(Kind.SEQ, vehicle, Long.toString(seq));
  }

  public void orders(String vehicle, Orders orders) {
    appender().text(Kind.ORDERS, vehicle, new String(StandingOrdersJson.write(orders), UTF_8));
  }

  /** Makes all that was added durable. If it throws, nothing is lost, and it can be tried again. */
  public void commit() throws IOException {
    appender().journal.commit(true);
  }

  /** Whether the journal has grown too long, or someone has removed it. */
  public boolean needsSnapshot() {
    return appender().journal.size() > rewriteAt || (!rewriteFailed && !Files.exists(file));
  }

  /** Replaces the journal by a snapshot of all that it holds. If that fails, the old one serves. */
  public void compact(Snapshot state) {
    try {
      Files.createDirectories(folder);
      rewrite(state);
      rewriteFailed = false;
    } catch (IOException e) {
      rewriteFailed = true;
      rewriteAt = appender().journal.size() + SLACK_BYTES;
      LOG.warn("The store could not be compacted: {}", complaint(e));
    }
  }

  private void rewrite(Snapshot state) throws IOException {
    Path next = folder.resolve(NEXT);
    JournalAppender fresh = new JournalAppender(disk.create(next), settings);
    try {
      fresh.start(state, false, this::forecast);
      List<StoreLoss> lost = forecastsLeftOut(state, fresh);
      lost.forEach(loss -> retained.put(loss.topic(), ""));
      retained.forEach((topic, mark) -> fresh.text(Kind.RETAINED, topic, mark));
      fresh.journal.commit(false);
      fresh.journal.sync();
      if (!lost.isEmpty()) {
        incomplete.setForNextStart(true);
        keepDamaged(lost);
      }
      Files.move(next, file, ATOMIC_MOVE);
    } catch (IOException | RuntimeException e) {
      fresh.journal.close();
      Files.deleteIfExists(next);
      throw e;
    }
    JournalAppender old = appender;
    appender = fresh;
    forecastOffsets = fresh.forecastOffsets;
    rewriteAt = 2 * fresh.journal.size() + SLACK_BYTES;
    syncFolder();
    if (old != null) {
      old.journal.close();
    }
  }

  /** The fleet has them in memory, and plans on with them for as long as it runs. */
  private List<StoreLoss> forecastsLeftOut(Snapshot state, JournalAppender fresh) {
    String why = "its bytes are damaged or gone, though it stays in use until the service stops";
    return state.sea().forecasts().held().stream()
        .filter(held -> forecastOffsets.containsKey(held.forecast().id()))
        .filter(held -> !fresh.forecastOffsets.containsKey(held.forecast().id()))
        .map(held -> StoreLoss.of(Kind.FORECAST, held.source(), settings.topics(), why))
        .toList();
  }

  /** Without this, a power cut could undo the rename. */
  private void syncFolder() {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException e) {
      LOG.debug("This system cannot sync a folder", e);
    }
  }

  public String complaint(IOException cause) {
    return "cannot write to the data folder " + folder + ": " + cause.getMessage();
  }

  private JournalAppender appender() {
    return Objects.requireNonNull(appender, "the store has not been recovered");
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (appender != null) {
        appender.journal.close();
      }
    }
  }
}
