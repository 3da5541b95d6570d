package dev.tideway.link.mavlink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.mavlink.Craft;
import dev.tideway.format.mavlink.Craft.Firmware;
import dev.tideway.format.mavlink.Packet;
import dev.tideway.format.mavlink.PacketDecoder;
import dev.tideway.format.mavlink.Telemetry;
import dev.tideway.link.VehicleAdapter;
import dev.tideway.link.VehicleReports;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import io.dronefleet.mavlink.common.MissionCurrent;
import io.dronefleet.mavlink.common.MissionState;
import java.io.IOException;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hears the autopilots at one endpoint, and gives them orders. It sends heartbeats, requests for
 * telemetry and the mission protocol, and nothing that could arm a vehicle or change its mode.
 */
public final class MavlinkAdapter implements VehicleAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(MavlinkAdapter.class);
  private static final Duration TICK = Duration.ofSeconds(1);
  private static final Duration FIRST_WAIT = Duration.ofSeconds(3);
  private static final Duration UPLOAD_GRACE = Duration.ofSeconds(10);

  /** Streams are asked for this often, and first when they have had time to show themselves. */
  private static final int REQUEST_TICKS = 10;

  private static final int FIRST_REQUEST_TICK = 2;

  private final MavlinkSettings settings;
  private final Station station;
  private final Map<Integer, Vehicle> vehicles = new ConcurrentHashMap<>();
  private final Lock sending = new ReentrantLock();
  private volatile @Nullable Thread thread;
  private volatile int localPort;
  private volatile boolean closing;

  public MavlinkAdapter(MavlinkSettings settings) {
    this.settings = settings;
    List<Class<?>> messages =
        Stream.concat(Telemetry.MESSAGES.stream(), RemoteAutopilot.MESSAGES.stream()).toList();
    this.station =
        new Station(settings.endpoint(), settings.ownSystem(), new PacketDecoder(messages));
  }

  @Override
  public ExportFormat format() {
    return ExportFormat.MAVLINK;
  }

  /** Fails if it cannot listen. An autopilot that is to be called may come later. */
  @Override
  public void start(VehicleReports reports) throws IOException {
    if (settings.endpoint().transport() == Endpoint.Transport.UDP_LISTEN) {
      try {
        localPort = station.connect().localPort();
      } catch (IOException e) {
        throw new IOException(
            "cannot listen on %s: %s".formatted(settings.endpoint(), e.getMessage()), e);
      }
    }
    Thread started = new Thread(new Listener(reports), "mavlink");
    started.setDaemon(true);
    thread = started;
    started.start();
  }

  /** The endpoint, with the port that was taken if any free one was asked for. */
  public Endpoint endpoint() {
    Endpoint asked = settings.endpoint();
    return localPort == 0 ? asked : new Endpoint(asked.transport(), asked.host(), localPort);
  }

  @Override
  public void send(String vehicle, String file) throws IOException {
    sending.lock();
    try {
      if (closing) {
        throw new IOException("the link is stopping");
      }
      vehicles.values().stream()
          .filter(known -> known.name.equals(vehicle))
          .findAny()
          .orElseThrow(() -> new IOException("its heartbeat is not heard"))
          .delivery
          .deliver(file);
    } finally {
      sending.unlock();
    }
  }

  /** Gives an upload time to end, since ArduPilot would keep the half that it has. */
  @Override
  public void close() {
    closing = true;
    Thread running = thread;
    if (running == null) {
      return;
    }
    try {
      if (sending.tryLock(UPLOAD_GRACE.toMillis(), MILLISECONDS)) {
        sending.unlock();
      } else {
        LOG.warn("Stopping in the middle of a transfer: check the autopilot's mission");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    running.interrupt();
    station.disconnect();
  }

  private static final class Vehicle {
    final String name;
    final RemoteAutopilot autopilot;
    final MissionDelivery delivery;
    int ticksInContact;

    Vehicle(String name, RemoteAutopilot autopilot, MissionDelivery delivery) {
      this.name = name;
      this.autopilot = autopilot;
      this.delivery = delivery;
    }
  }

  /** All that happens on the link's own thread. */
  private final class Listener implements Runnable, Telemetry.Receiver {
    private final VehicleReports reports;
    private final Telemetry telemetry = new Telemetry(settings.fixInterval(), this);
    private final long started = System.nanoTime();
    private long nextTick = started;
    private @Nullable Integer unlistedSystem;

    Listener(VehicleReports reports) {
      this.reports = reports;
    }

    @Override
    public void run() {
      try {
        while (!Thread.currentThread().isInterrupted()) {
          listen();
        }
      } catch (InterruptedException closed) {
        Thread.currentThread().interrupt();
      } finally {
        station.disconnect();
      }
    }

    private void listen() throws InterruptedException {
      try {
        station.connect();
        if (System.nanoTime() - nextTick >= 0) {
          nextTick = System.nanoTime() + TICK.toNanos();
          tick();
        }
        station.receive(this::accept);
      } catch (IOException e) {
        station.disconnect();
        if (!Thread.currentThread().isInterrupted()) {
          reports.fault("No connection to %s: %s".formatted(endpoint(), e.getMessage()));
        }
        Thread.sleep(TICK.toMillis());
      } catch (RuntimeException e) {
        LOG.error("A MAVLink packet could not be handled", e);
        station.disconnect();
        Thread.sleep(TICK.toMillis());
      }
    }

    private void accept(SocketAddress from, Packet packet) {
      if (!vehicles.containsKey(packet.system())) {
        Craft.announcedBy(packet.message()).ifPresent(craft -> meet(from, packet, craft));
      }
      Vehicle vehicle = vehicles.get(packet.system());
      if (vehicle != null
          && vehicle.autopilot.component == packet.component()
          && vehicle.autopilot.accept(from, packet.message())) {
        telemetry.accept(packet, Instant.now());
      }
    }

    private void meet(SocketAddress from, Packet first, Craft craft) {
      String name = settings.nameOf(first.system()).orElse(null);
      if (name == null) {
        unlistedSystem = first.system();
        return;
      }
      LOG.info("{}: system {} at {} is {}", name, first.system(), from, craft);
      RemoteAutopilot autopilot = new RemoteAutopilot(station, from, first, craft);
      MissionDelivery delivery = new MissionDelivery(name, autopilot, settings, reports);
      vehicles.put(first.system(), new Vehicle(name, autopilot, delivery));
      reports.fault(null);
      reports.steering(name, Steering.COURSE, "it is an autopilot");
    }

    private void tick() {
      station.sendHeartbeat(
          vehicles.values().stream()
              .map(vehicle -> vehicle.autopilot)
              .filter(RemoteAutopilot::hasEverBeenInContact)
              .map(RemoteAutopilot::address)
              .toList());
      String others = unlistedSystem == null ? "" : ", but for system " + unlistedSystem;
      boolean unheard = vehicles.isEmpty() && System.nanoTime() - started > FIRST_WAIT.toNanos();
      reports.fault(unheard ? "No autopilot is heard on " + endpoint() + others : null);
      for (Vehicle vehicle : vehicles.values()) {
        vehicle.ticksInContact = vehicle.autopilot.isInContact() ? vehicle.ticksInContact + 1 : 0;
        if (vehicle.ticksInContact % REQUEST_TICKS == FIRST_REQUEST_TICK) {
          vehicle.autopilot.requestMissingStreams();
        }
        reports.warning(vehicle.name, "autopilot", troubleOf(vehicle));
      }
    }

    private @Nullable String troubleOf(Vehicle vehicle) {
      RemoteAutopilot autopilot = vehicle.autopilot;
      if (autopilot.hasNamesake()) {
        return "Two senders use system ID %d. Only the first is heard, and no orders are sent."
            .formatted(autopilot.system);
      }
      if (!autopilot.isInContact()) {
        return "Its heartbeat is not heard, so no orders can be sent.";
      }
      if (!vehicle.delivery.holdsOrders()) {
        return null;
      }
      if (autopilot.craft().firmware() == Firmware.PX4
          && autopilot
              .recent(MissionCurrent.class)
              .filter(now -> now.missionState().entry() == MissionState.MISSION_STATE_NO_MISSION)
              .isPresent()) {
        return "PX4 stored the orders, but says that it has no valid mission. Its own log says"
            + " why; MIS_TKO_LAND_REQ may be asking for a landing.";
      }
      return autopilot.isArmed() && autopilot.mode() == FlightMode.AUTO
          ? null
          : "It holds the orders, but follows them only once its pilot has it armed and in Auto"
              + " (on PX4, Mission).";
    }

    private String nameOf(int system) {
      return settings.nameOf(system).orElseThrow();
    }

    @Override
    public void fix(int system, Fix fix, boolean datedByReceipt) {
      String name = nameOf(system);
      reports.fix(name, fix);
      reports.warning(
          name,
          "fixes",
          datedByReceipt ? "It gives no UTC, so this computer's clock dates its fixes." : null);
    }

    @Override
    public void noFix(int system, Telemetry.Lack lack) {
      reports.warning(nameOf(system), "fixes", "No fix is published: " + lack + ".");
    }
  }
}
