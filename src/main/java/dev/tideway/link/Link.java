package dev.tideway.link;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Approval;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Causes;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Position;
import dev.tideway.journal.Locks;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joins a {@link VehicleAdapter} to a broker. One thread takes all news of orders in turn, and has
 * an {@link OrdersGate} for each vehicle. Fixes go up on another, so that no upload delays them.
 */
public final class Link implements Closeable {
  public static final String RECORD = "orders.jsonl";

  private static final Logger LOG = LoggerFactory.getLogger(Link.class);
  private static final Duration BETWEEN_REVIEWS = Duration.ofSeconds(1);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(5);

  /** A noisy line can garble a name, and each would be a vehicle for ever. */
  private static final int MAX_VEHICLES = 256;

  private interface Task {
    void run() throws IOException;
  }

  private interface GateTask {
    void run(OrdersGate gate) throws IOException;
  }

  private final LinkSettings settings;
  private final VehicleAdapter adapter;
  private final InstantSource wall = InstantSource.system();
  private final Closeable lock;
  private final FixQueue fixes;
  private final OrdersRecord record;
  private final StateFile memory;
  private final Map<String, OrdersGate> gates = new TreeMap<>();
  private final BlockingQueue<Task> tasks = new LinkedBlockingQueue<>();
  private final LinkClient client;
  private final FixPublisher publisher;
  private final Thread ordersThread = new Thread(this::run, "link-orders");
  private final Thread fixesThread;
  private @Nullable String adapterFault;
  private @Nullable String ownFault;
  private volatile boolean stopping;

  private Link(LinkSettings settings, VehicleAdapter adapter, Closeable lock) throws IOException {
    this.settings = settings;
    this.adapter = adapter;
    this.lock = lock;
    fixes = new FixQueue(settings.data().resolve("fixes.json"));
    record = new OrdersRecord(settings.data().resolve(RECORD), wall);
    memory = new StateFile(settings.data().resolve("vehicles.json"));
    memory.load(this::read);
    client = new LinkClient(settings, status(false, null, List.of()));
    client.onLoss(() -> tasks.add(() -> gates.values().forEach(OrdersGate::brokerLost)));
    publisher = new FixPublisher(fixes, client, settings.topics());
    fixesThread = new Thread(publisher, "link-fixes");
  }

  /** The broker need not be up yet. The link starts the adapter, and closes it. */
  public static Link start(LinkSettings settings, VehicleAdapter adapter) throws IOException {
    Path data = Files.createDirectories(settings.data());
    Closeable lock = Locks.lock(data.resolve("lock"), "another link is using the folder " + data);
    Closeable started = lock;
    try {
      Link link = new Link(settings, adapter, lock);
      started = link;
      link.gates.keySet().forEach(link::listenFor);
      adapter.start(link.new Reports());
      link.ordersThread.start();
      link.fixesThread.start();
      return link;
    } catch (IOException | RuntimeException e) {
      started.close();
      throw e;
    }
  }

  private void listenFor(String vehicle) {
    Topics topics = settings.topics();
    client.listen(topics.orders(vehicle), m -> tell(vehicle, gate -> gate.orders(m.payload())));
    client.listen(topics.guidance(vehicle), m -> tell(vehicle, gate -> gate.guidance(m.payload())));
    client.listen(
        new LinkTopics(topics).approval(vehicle),
        message -> {
          // One that a broker has kept could be of any age.
          if (!message.retained() && message.payload().length > 0) {
            tell(vehicle, gate -> gate.decide(Approval.read(message.payload())));
          }
        });
  }

  private void tell(String vehicle, GateTask task) {
    tasks.add(
        () -> {
          try {
            task.run(gateOf(vehicle));
          } catch (BadInputException e) {
            LOG.warn("Passed over for {}: {}", Text.quote(vehicle), e.getMessage());
          }
        });
  }

  private OrdersGate gateOf(String vehicle) {
    OrdersGate gate = gates.get(Topics.requireId(vehicle));
    if (gate == null) {
      if (gates.size() == MAX_VEHICLES) {
        throw new BadInputException("a link serves at most " + MAX_VEHICLES + " vehicles");
      }
      gate = new OrdersGate(vehicle, settings, adapter, record, wall);
      gates.put(vehicle, gate);
      listenFor(vehicle);
    }
    return gate;
  }

  private void run() {
    try {
      while (!stopping) {
        step(tasks.poll(BETWEEN_REVIEWS.toMillis(), TimeUnit.MILLISECONDS));
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  /** All news is taken before anything is sent, so that orders already replaced are not. */
  private void step(@Nullable Task first) {
    String before = ownFault;
    ownFault = null;
    for (Task task = first; task != null; task = tasks.poll()) {
      guarded(task, before);
    }
    for (OrdersGate gate : gates.values()) {
      guarded(gate::review, before);
    }
    guarded(fixes::save, before);
    guarded(() -> memory.save(this::write), before);
    showStatus();
  }

  private void showStatus() {
    String fault =
        Stream.of(ownFault, adapterFault, publisher.fault().orElse(null))
            .filter(Objects::nonNull)
            .reduce((one, other) -> one + "; " + other)
            .orElse(null);
    client.show(status(true, fault, gates.values().stream().map(OrdersGate::status).toList()));
  }

  private void guarded(Task task, @Nullable String alreadyLogged) {
    try {
      task.run();
    } catch (IOException | RuntimeException e) {
      ownFault = Causes.of(e);
      if (!ownFault.equals(alreadyLogged)) {
        LOG.error("The link {} failed: {}", settings.name(), ownFault);
        LOG.debug("The cause in full", e);
      }
    }
  }

  private LinkStatus status(
      boolean online, @Nullable String fault, List<LinkStatus.Vehicle> vehicles) {
    return new LinkStatus(online, adapter.format().toString(), settings.mode(), fault, vehicles);
  }

  private void write(JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("vehicles");
    for (Map.Entry<String, OrdersGate> gate : gates.entrySet()) {
      out.writeStartObject();
      out.writeStringField("id", gate.getKey());
      gate.getValue().write(out);
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void read(JsonValue state) {
    for (JsonValue vehicle : state.get("vehicles").items()) {
      String id = Topics.requireId(vehicle.get("id").text());
      OrdersGate gate = new OrdersGate(id, settings, adapter, record, wall);
      gate.read(vehicle);
      gates.put(id, gate);
    }
  }

  @Override
  public void close() throws IOException {
    try (lock;
        client) {
      stopping = true;
      adapter.close();
      tasks.add(() -> {});
      ordersThread.join(STOP_LIMIT.toMillis());
      fixesThread.interrupt();
      fixesThread.join(STOP_LIMIT.toMillis());
      fixes.save();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Reports implements VehicleReports {
    @Override
    public void fix(String vehicle, Fix fix) {
      // A name that cannot be a topic is reported by the task.
      if (!Topics.isId(vehicle) || fixes.add(vehicle, fix)) {
        tell(vehicle, gate -> gate.fix(fix.time()));
      }
    }

    @Override
    public void flush() throws IOException {
      fixes.save();
    }

    @Override
    public void steering(String vehicle, Steering steering, String evidence) {
      tell(vehicle, gate -> gate.warnings.steering(steering, evidence));
    }

    @Override
    public void headingFor(String vehicle, Position waypoint) {
      tell(vehicle, gate -> gate.warnings.headingFor(waypoint));
    }

    @Override
    public void delivered(String vehicle, String file) {
      tell(vehicle, gate -> gate.delivered(file));
    }

    @Override
    public void overridden(String vehicle, String evidence) {
      tell(vehicle, gate -> gate.overridden(evidence));
    }

    @Override
    public void copied(String vehicle, String path) {
      tell(vehicle, gate -> record.add(vehicle, OrdersRecord.Event.COPIED, null, path));
    }

    @Override
    public void warning(String vehicle, String subject, @Nullable String text) {
      OrdersGate sending = Thread.currentThread().equals(ordersThread) ? gates.get(vehicle) : null;
      if (sending == null) {
        tell(vehicle, gate -> gate.warnings.set(subject, text));
      } else if (sending.warnings.set(subject, text)) {
        // It comes from within an upload, and the pilot must not wait for that to end.
        showStatus();
      }
    }

    @Override
    public void fault(@Nullable String cause) {
      tasks.add(
          () -> {
            if (cause != null && !cause.equals(adapterFault)) {
              LOG.warn("The link {}: {}", settings.name(), cause);
            }
            adapterFault = cause;
          });
    }
  }
}
