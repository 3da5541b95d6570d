package dev.tideway.format.message;

import dev.tideway.Internal;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.text.Text;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Orders;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Messages to a fleet's events, and its updates to messages. Any thread may use it. */
public final class FleetCodec {
  /** Version 2 screens fixes, allows for the forecast's error, and names the orders in guidance. */
  @Internal public static final int INPUT_VERSION = 2;

  private static final Logger LOG = LoggerFactory.getLogger(FleetCodec.class);
  private static final int MAX_BLANK_BYTES = 16;

  private final Topics topics;
  private final ForecastReader forecasts;
  private final int version;

  public FleetCodec(Topics topics, ForecastReader forecasts) {
    this(topics, forecasts, INPUT_VERSION);
  }

  private FleetCodec(Topics topics, ForecastReader forecasts, int version) {
    this.topics = topics;
    this.forecasts = forecasts;
    this.version = version;
  }

  /** One that reads messages as an earlier release did, so that what that stored opens whole. */
  @Internal
  public FleetCodec forVersion(int version) {
    return new FleetCodec(topics, forecasts, version);
  }

  public Topics topics() {
    return topics;
  }

  /**
   * The event that a message stands for. There is none for an empty forecast, which only clears a
   * retained one from the broker.
   *
   * @throws BadInputException if the topic or the payload is refused
   */
  public Optional<Event> read(Message message) {
    Topics.Address address = topics.parse(message.topic()).orElseThrow(FleetCodec::notAnInput);
    String id = address.id();
    byte[] payload = message.payload();
    return switch (address.kind()) {
      case FORECAST ->
          isBlank(payload)
              ? Optional.empty()
              : Optional.of(new Event.NewForecast(Topics.requireId(id), forecasts.read(payload)));
      case MISSION ->
          Optional.of(
              isBlank(payload)
                  ? new Event.MissionCancelled(Topics.requireId(id))
                  : new Event.NewMission(Topics.requireId(id), mission(payload)));
      case TELEMETRY -> Optional.of(telemetry(Topics.requireId(id), payload));
      default -> throw notAnInput();
    };
  }

  private Mission mission(byte[] payload) {
    Mission mission = MissionJson.read(payload);
    return version == 1 ? mission.toBuilder().forecastError(null).build() : mission;
  }

  private Event telemetry(String vehicle, byte[] payload) {
    if (version == 1) {
      return new Event.NewFix(vehicle, FixPayload.read(payload));
    }
    return isBlank(payload)
        ? new Event.FixForgotten(vehicle)
        : new Event.NewFix(vehicle, FixPayload.readReport(payload));
  }

  /** As {@link #read}, but whatever goes wrong with a message becomes its refusal. */
  public Optional<Event> readOrRefuse(Message message) {
    try {
      return read(message);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return Optional.of(refusal(message.topic(), e));
    }
  }

  /** The refusal for what {@link #read} threw. A fault of the reader's own is logged in full. */
  @Internal
  public static Event.Unreadable refusal(String topic, Throwable thrown) {
    if (blamesTheMessage(thrown)) {
      return new Event.Unreadable(topic, String.valueOf(thrown.getMessage()));
    }
    LOG.error("Reading the message on {} failed", Text.quote(topic), thrown);
    String cause = thrown instanceof BadInputException ? thrown.getMessage() : thrown.toString();
    String advice =
        lackedMemory(thrown)
            ? "Memory ran out: send a smaller part, or give Tideway a larger heap"
            : "That is a fault in Tideway, and its log has the trace";
    return new Event.Unreadable(topic, "it could not be read: " + cause + ". " + advice);
  }

  /** Whether what {@link #read} threw lies in the message, so that a second try is of no use. */
  @Internal
  public static boolean blamesTheMessage(Throwable thrown) {
    return thrown instanceof BadInputException && !lackedMemory(thrown);
  }

  @Internal
  public static boolean lackedMemory(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return thrown instanceof OutOfMemoryError || (cause != null && lackedMemory(cause));
  }

  private static BadInputException notAnInput() {
    return new BadInputException(
        "the service listens only to forecast/{source}, vehicle/{id}/mission and"
            + " vehicle/{id}/telemetry");
  }

  /** A shell's {@code echo} sends a line ending where nothing was meant. */
  private static boolean isBlank(byte[] payload) {
    return payload.length <= MAX_BLANK_BYTES && Text.trim(Text.decode(payload)).isEmpty();
  }

  /** What to publish for an update, in order. Updates that concern no client give nothing. */
  public List<Message> write(Update update) {
    if (update instanceof Update.Guidance guidance) {
      return guidanceAndOrders(guidance);
    }
    if (update instanceof Update.NewPolicy policy) {
      PolicyMessage document =
          PolicyMessage.of(
              policy.vehicle(), policy.seq(), policy.forecastId(), policy.plan(), policy.flow());
      return List.of(
          new Message(topics.policy(policy.vehicle()), PolicyJson.write(document), true));
    }
    if (update instanceof Update.Refused refused) {
      return List.of(Notices.error(topics, topicOf(refused.event()), refused.reason()));
    }
    if (update instanceof Update.FixDoubted doubted) {
      return List.of(Notices.error(topics, topics.telemetry(doubted.vehicle()), doubted.reason()));
    }
    if (update instanceof Update.PolicyWithdrawn withdrawn) {
      return List.of(Message.clearing(topics.policy(withdrawn.vehicle())));
    }
    if (update instanceof Update.OrdersWithdrawn withdrawn) {
      return List.of(Message.clearing(topics.orders(withdrawn.vehicle())));
    }
    if (update instanceof Update.Forgotten forgotten) {
      return List.of(
          Message.clearing(topics.guidance(forgotten.vehicle())),
          Message.clearing(topics.policy(forgotten.vehicle())),
          Message.clearing(topics.orders(forgotten.vehicle())));
    }
    return List.of();
  }

  /** Orders go first, so that whoever sees the guidance can already fetch them. */
  private List<Message> guidanceAndOrders(Update.Guidance update) {
    Orders orders = update.orders();
    Plan plan = update.plan();
    OrdersRequest request = plan == null ? null : plan.mission().orders().orElse(null);
    if (orders == null || plan == null || request == null) {
      return List.of(guidance(update, null));
    }
    byte[] file = ExportFormat.named(request.format()).write(orders, request);
    OrdersSummary summary =
        version == 1
            ? null
            : OrdersSummary.of(file, orders.start().time(), plan.mission(), request);
    return List.of(
        new Message(topics.orders(update.vehicle()), file, true), guidance(update, summary));
  }

  private Message guidance(Update.Guidance update, @Nullable OrdersSummary orders) {
    byte[] payload = GuidanceJson.write(GuidanceMessage.of(update), orders);
    return new Message(topics.guidance(update.vehicle()), payload, true);
  }

  /** The topic on which an event came. */
  public String topicOf(Event event) {
    if (event instanceof Event.NewForecast forecast) {
      return topics.forecast(forecast.source());
    }
    if (event instanceof Event.NewMission mission) {
      return topics.mission(mission.vehicle());
    }
    if (event instanceof Event.MissionCancelled cancelled) {
      return topics.mission(cancelled.vehicle());
    }
    if (event instanceof Event.NewFix fix) {
      return topics.telemetry(fix.vehicle());
    }
    if (event instanceof Event.FixForgotten forgotten) {
      return topics.telemetry(forgotten.vehicle());
    }
    return ((Event.Unreadable) event).topic();
  }
}
