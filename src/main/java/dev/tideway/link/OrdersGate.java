package dev.tideway.link;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.message.Approval;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.LinkStatus.Mode;
import dev.tideway.format.message.Offer;
import dev.tideway.format.message.OrdersSummary;
import dev.tideway.format.text.Causes;
import dev.tideway.format.text.JsonValue;
import dev.tideway.link.OrdersRecord.Event;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which orders reach one vehicle. They are first waiting, then sent, then in force. Nothing
 * is sent that is not in the record. For one thread.
 */
final class OrdersGate {
  static final String UNATTENDED = "unattended";
  static final Duration BETWEEN_TRIES = Duration.ofSeconds(5);

  private static final String SENDING = "sending";
  private static final String APPROVAL = "approval";
  private static final String TAKEN_OVER = "taken over";
  private static final String WAITS_AGAIN =
      "Someone else has given the vehicle orders. Nothing is sent until a pilot approves again.";
  private static final String UNCONFIRMED =
      "Orders %s could not be taken back, and nothing shows whether they arrived.";

  final VehicleWarnings warnings;

  private final String vehicle;
  private final Mode mode;
  private final VehicleAdapter adapter;
  private final OrdersRecord record;
  private final InstantSource wall;
  private final OfferMaker offers;

  private ServiceAnswer answer = ServiceAnswer.NONE;

  /** Whether any guidance has come on this connection. */
  private boolean answered;

  private @Nullable Offer waiting;
  private @Nullable Offer sent;

  /** The vehicle may have fetched these just before they were replaced. */
  private @Nullable Offer sentBefore;

  private @Nullable Offer inForce;

  /** The last that were declined or sent. They are not offered again. */
  private @Nullable Offer settled;

  /** Someone else has given the vehicle orders, and no pilot has approved any of ours since. */
  private boolean overridden;

  private Instant nextTry = Instant.MIN;

  OrdersGate(
      String vehicle,
      LinkSettings settings,
      VehicleAdapter adapter,
      OrdersRecord record,
      InstantSource wall) {
    this.vehicle = vehicle;
    this.mode = settings.mode();
    this.adapter = adapter;
    this.record = record;
    this.wall = wall;
    this.offers = new OfferMaker(adapter.format(), settings.staleAfter());
    this.warnings = new VehicleWarnings(vehicle, adapter.format());
  }

  void fix(Instant time) {
    offers.heard(time);
    warnings.fixHeard(time, wall.instant());
  }

  void guidance(byte[] payload) {
    // Guidance that cannot be read must not leave the one before it standing.
    answer = answer.withGuidance(new byte[0]);
    answer = answer.withGuidance(payload);
    answered = true;
  }

  void orders(byte[] payload) {
    answer = answer.withOrders(payload);
  }

  /** What the service said may change unheard, so nothing is sent until it is heard again. */
  void brokerLost() {
    answer = ServiceAnswer.NONE;
    answered = false;
  }

  /** Brings the offers up to date, and sends what may be sent. */
  void review() throws IOException {
    dropWhatLapsed();
    takeLatest();
    warnings.set(TAKEN_OVER, overridden && mode == Mode.UNATTENDED ? WAITS_AGAIN : null);
    if (waiting != null
        && waiting.release() == null
        && mode == Mode.UNATTENDED
        && !overridden
        && waiting.danger() == null) {
      release(waiting, UNATTENDED);
    }
    if (waiting != null && waiting.release() != null && !wall.instant().isBefore(nextTry)) {
      send(waiting);
    }
  }

  private void dropWhatLapsed() throws IOException {
    String why = sent == null ? null : lapse(sent);
    if (sent != null && why != null) {
      settled = null;
      withdraw(sent, why);
    }
    if (waiting != null) {
      why = answered ? lapse(waiting) : "the broker is away";
      if (why != null) {
        dropWaiting(why);
      }
    }
  }

  /** Why these orders should no longer reach the vehicle; null while they should. */
  private @Nullable String lapse(Offer offer) {
    OrdersSummary summary = answer.summary();
    if (offers.isStale(offer, wall.instant())) {
      return "they have grown stale";
    }
    if (!answered) {
      return null;
    }
    if (summary == null) {
      return "the service has withdrawn its orders";
    }
    return summary.missionId().equals(offer.missionId()) ? null : "the mission has moved on";
  }

  private void takeLatest() throws IOException {
    Offer latest = offers.from(answer, wall.instant()).orElse(null);
    if (latest != null && !covers(waiting, latest) && !covers(settled, latest)) {
      dropWaiting("newer orders have come");
      settled = null;
      waiting = latest;
      nextTry = Instant.MIN;
      warnings.set(APPROVAL, null);
    }
  }

  private static boolean covers(@Nullable Offer held, Offer latest) {
    return held != null
        && (held.id().equals(latest.id()) || OfferMaker.merelyFollows(latest, held));
  }

  private void dropWaiting(String why) throws IOException {
    Offer dropped = waiting;
    waiting = null;
    if (dropped != null && dropped.release() != null) {
      record.add(vehicle, Event.LAPSED, dropped, why);
    }
  }

  /** Takes a pilot's word. It counts only for the orders that it names, as they stand now. */
  void decide(Approval word) throws IOException {
    dropWhatLapsed();
    takeLatest();
    warnings.set(APPROVAL, null);
    if (mode == Mode.SHADOW) {
      refuse(word, "the link runs in shadow mode, and sends nothing");
    } else if (waiting != null && waiting.id().equals(word.offer())) {
      if (!word.approved()) {
        record.add(vehicle, Event.DECLINED, waiting.released(word.by(), now()), null);
        settled = waiting;
        waiting = null;
      } else if (waiting.release() == null) {
        release(waiting, word.by());
        overridden = false;
      }
    } else if (sent != null && sent.id().equals(word.offer())) {
      if (!word.approved()) {
        record.add(vehicle, Event.DECLINED, sent.released(word.by(), now()), null);
        withdraw(sent, word.by() + " took them back");
      }
    } else if (inForce == null || !inForce.id().equals(word.offer())) {
      refuse(word, "they have lapsed, or newer orders have replaced them");
    } else if (!word.approved()) {
      refuse(word, "the vehicle already has them");
    }
  }

  private void refuse(Approval word, String why) throws IOException {
    String text = "The word of %s on orders %s did not count: %s.";
    text = text.formatted(word.by(), word.offer(), why);
    warnings.set(APPROVAL, text);
    record.add(vehicle, Event.REFUSED, null, text);
  }

  private void release(Offer offer, String by) throws IOException {
    Offer released = offer.released(by, now());
    record.add(vehicle, Event.APPROVED, released, null);
    waiting = released;
  }

  private void send(Offer offer) throws IOException {
    try {
      adapter.send(vehicle, offer.file());
    } catch (IOException e) {
      nextTry = wall.instant().plus(BETWEEN_TRIES);
      failed(offer, "could not be sent", e);
      return;
    }
    warnings.set(SENDING, null);
    sentBefore = sent;
    sent = offer;
    settled = offer;
    waiting = null;
    record.add(vehicle, Event.SENT, offer, null);
  }

  private void withdraw(Offer offer, String why) throws IOException {
    boolean takenBack;
    try {
      takenBack = adapter.withdraw(vehicle);
    } catch (IOException e) {
      failed(offer, "could not be taken back", e);
      return;
    }
    sentBefore = offer;
    sent = null;
    warnings.set(SENDING, takenBack ? null : UNCONFIRMED.formatted(offer.id()));
    record.add(vehicle, takenBack ? Event.WITHDRAWN : Event.LAPSED, offer, why);
  }

  private void failed(Offer offer, String what, IOException cause) throws IOException {
    String why = Causes.of(cause);
    if (warnings.set(SENDING, "Orders %s %s: %s.".formatted(offer.id(), what, why))) {
      record.add(vehicle, Event.FAILED, offer, why);
    }
  }

  void delivered(String file) throws IOException {
    Offer offer =
        Stream.of(sent, sentBefore)
            .filter(candidate -> candidate != null && candidate.file().equals(file))
            .findFirst()
            .orElse(null);
    if (offer != null) {
      sent = offer.equals(sent) ? null : sent;
      sentBefore = null;
      putInForce(offer);
      warnings.clear(SENDING, UNCONFIRMED.formatted(offer.id()));
      record.add(vehicle, Event.DELIVERED, offer, null);
    }
  }

  void overridden(String evidence) throws IOException {
    putInForce(null);
    overridden = true;
    if (waiting != null && waiting.release() != null) {
      dropWaiting("someone else has given the vehicle orders");
    }
    record.add(vehicle, Event.OVERRIDDEN, null, evidence);
  }

  private void putInForce(@Nullable Offer offer) {
    inForce = offer;
    warnings.ordersChanged();
  }

  private Instant now() {
    return wall.instant().truncatedTo(ChronoUnit.SECONDS);
  }

  LinkStatus.Vehicle status() {
    return new LinkStatus.Vehicle(
        vehicle,
        offers.lastFix(),
        warnings.steering(),
        warnings.headingFor(),
        warnings.all(answer, inForce, wall.instant()),
        waiting,
        sent,
        inForce);
  }

  /** An approval is not kept across a restart; what has gone out is. */
  void write(JsonGenerator out) throws IOException {
    offers.write(out);
    out.writeBooleanField("overridden", overridden);
    Offer.write(out, "sent", sent);
    Offer.write(out, "sentBefore", sentBefore);
    Offer.write(out, "inForce", inForce);
    Offer.write(out, "settled", settled);
  }

  void read(JsonValue state) {
    offers.read(state);
    overridden = state.get("overridden").flag();
    sent = Offer.read(state.get("sent"));
    sentBefore = Offer.read(state.get("sentBefore"));
    inForce = Offer.read(state.get("inForce"));
    settled = Offer.read(state.get("settled"));
  }
}
