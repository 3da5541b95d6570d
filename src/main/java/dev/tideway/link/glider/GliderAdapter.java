package dev.tideway.link.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.text.Causes;
import dev.tideway.link.VehicleAdapter;
import dev.tideway.link.VehicleReports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows one glider's folder on a dock server or base station, and leaves its orders there. */
public final class GliderAdapter implements VehicleAdapter {
  static final Duration BETWEEN_POLLS = Duration.ofMillis(250);

  private static final Logger LOG = LoggerFactory.getLogger(GliderAdapter.class);

  private final GliderLogs glider;
  private final LogFollower follower;
  private final OrdersFile orders;
  private final ScheduledExecutorService poller =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "link-logs"));
  private @Nullable String fault;
  private int quietPolls;
  private boolean unsaved = true;
  private boolean closed;

  GliderAdapter(GliderLogs glider, Path data, InstantSource wall) throws IOException {
    this.glider = glider;
    follower = new LogFollower(data.resolve("logs.json"));
    orders = new OrdersFile(glider.ordersFile(), data, wall);
  }

  /**
   * For a glider's folder on a dock server, which holds {@code logs} and {@code to-glider}.
   *
   * @param gotoNumber the NN of the {@code goto_lNN.ma} that its mission reads
   * @param declinationDeg east positive; empty for the magnetic model's
   */
  public static GliderAdapter slocum(
      Path folder, Path data, int gotoNumber, OptionalDouble declinationDeg) throws IOException {
    requireFolder(folder);
    return new GliderAdapter(
        new SlocumLogs(folder, gotoNumber, declinationDeg), data, InstantSource.system());
  }

  /** For a mission's folder on a base station, which holds {@code comm.log}. */
  public static GliderAdapter seaglider(Path folder, Path data) throws IOException {
    requireFolder(folder);
    InstantSource wall = InstantSource.system();
    return new GliderAdapter(new SeagliderLogs(folder, wall), data, wall);
  }

  private static void requireFolder(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + " is not a folder");
    }
  }

  @Override
  public ExportFormat format() {
    return glider.format();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A poll reports its own failures.
  public void start(VehicleReports to) {
    glider.reportTo(to);
    poller.scheduleWithFixedDelay(this::poll, 0, BETWEEN_POLLS.toMillis(), TimeUnit.MILLISECONDS);
  }

  synchronized void poll() {
    VehicleReports to = glider.reports();
    String before = fault;
    try {
      fault = closed ? before : read(to);
    } catch (IOException | RuntimeException e) {
      fault = Causes.of(e);
      LOG.debug("The cause in full", e);
    }
    if (!Objects.equals(fault, before)) {
      to.fault(fault);
    }
  }

  private @Nullable String read(VehicleReports to) throws IOException {
    List<Path> logs = glider.logs();
    boolean news = follower.poll(logs, glider::line);
    quietPolls = news ? 0 : Math.min(quietPolls + 1, Short.MAX_VALUE);
    unsaved |= news;
    glider.polled(quietPolls);
    String vehicle = glider.vehicle;
    if (vehicle != null) {
      orders.watch(vehicle, to);
      while (!glider.transfers.isEmpty()) {
        orders.transferred(vehicle, glider.transfers.remove(), to);
      }
    }
    if (unsaved) {
      to.flush();
      follower.save();
      unsaved = false;
    }
    return vehicle == null ? "no log here names a glider yet" : null;
  }

  @Override
  public synchronized void send(String vehicle, String file) throws IOException {
    // What the log already shows as sent was the file before this one.
    poll();
    if (!vehicle.equals(glider.vehicle)) {
      throw new IOException("the newest log in the folder is not of this glider");
    }
    Files.createDirectories(Objects.requireNonNull(glider.ordersFile().getParent()));
    orders.write(vehicle, file, glider.reports());
  }

  @Override
  public synchronized boolean withdraw(String vehicle) throws IOException {
    poll();
    return orders.withdraw();
  }

  @Override
  public synchronized void close() {
    closed = true;
    poller.shutdown();
  }
}
