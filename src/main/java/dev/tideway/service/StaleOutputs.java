package dev.tideway.service;

import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Update;
import dev.tideway.fleet.VehicleState;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Withdraws what a broker may still retain from before the store was lost. Nothing here replaces a
 * message that this run has published. Any thread may use it.
 */
final class StaleOutputs {
  private static final String REASON =
      "the service has no record of this vehicle; send its mission and a fix";

  private final FleetCodec codec;
  private final Outbox outbox;
  private final Set<String> recovered;

  /** Only a store that counts on from somewhere has had vehicles that it does not know. */
  private final boolean hasPast;

  StaleOutputs(FleetCodec codec, Outbox outbox, Snapshot from) {
    this.codec = codec;
    this.outbox = outbox;
    this.recovered = from.vehicles().stream().map(VehicleState::id).collect(Collectors.toSet());
    this.hasPast = from.seqFloor() > 0;
  }

  /** For a vehicle whose guidance the broker retains. One that was recovered is answered anyway. */
  void foundRetained(String vehicle) {
    if (Topics.isId(vehicle) && !recovered.contains(vehicle)) {
      List.of(
              new Update.PolicyWithdrawn(vehicle),
              new Update.OrdersWithdrawn(vehicle),
              waiting(vehicle))
          .forEach(update -> codec.write(update).forEach(outbox::addIfFirst));
    }
  }

  /** For a broker that does not show what it retains: first guidance clears the orders too. */
  void before(Update update) {
    if (hasPast && update instanceof Update.Guidance guidance && guidance.orders() == null) {
      outbox.addIfFirst(Message.clearing(codec.topics().orders(guidance.vehicle())));
    }
  }

  private static Update waiting(String vehicle) {
    return new Update.Guidance(
        vehicle, Status.WAITING, REASON, null, 0, null, null, null, 0, null, List.of(), null);
  }
}
