package dev.tideway.mqtt.hivemq;

import com.hivemq.extension.sdk.api.async.Async;
import com.hivemq.extension.sdk.api.client.ClientContext;
import com.hivemq.extension.sdk.api.packets.general.Qos;
import com.hivemq.extension.sdk.api.packets.publish.AckReasonCode;
import com.hivemq.extension.sdk.api.packets.publish.PublishPacket;
import com.hivemq.extension.sdk.api.services.session.ClientService;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.mqtt.Receiver;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/**
 * Holds back a publisher's acknowledgement until the service has given its own.
 *
 * <p>The embedded broker dies with the service and keeps its queues in memory. Were it to answer at
 * once, as brokers do, a crash would lose messages that their senders believe delivered.
 */
public final class DeferredAcks {
  /** After this the publisher is cut off unanswered, so that it sends the message again. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  /** Tells a message from others on its way through the broker, which gives it no lasting id. */
  private record Fingerprint(String topic, int length, long checksum) {
    static Fingerprint of(String topic, ByteBuffer payload) {
      int length = payload.remaining();
      CRC32C checksum = new CRC32C();
      checksum.update(payload);
      return new Fingerprint(topic, length, checksum.getValue());
    }
  }

  private final Map<Fingerprint, Queue<CompletableFuture<Void>>> awaited = new HashMap<>();
  private final int maxPayloadBytes;
  private volatile List<String> filters = List.of();
  private volatile @Nullable MessageReceiver service;

  public DeferredAcks(int maxPayloadBytes) {
    this.maxPayloadBytes = maxPayloadBytes;
  }

  /** From now on, holds what matches the filters until this receiver has acknowledged it. */
  public Receiver entrust(List<String> filters, MessageReceiver receiver) {
    this.filters = List.copyOf(filters);
    service = receiver;
    return new Receiver() {
      @Override
      public void accept(Message message, Runnable acknowledgement) {
        Fingerprint print = Fingerprint.of(message.topic(), ByteBuffer.wrap(message.payload()));
        receiver.accept(
            message,
            () -> {
              acknowledgement.run();
              CompletableFuture<Void> receipt = oldest(print);
              if (receipt != null) {
                receipt.complete(null);
              }
            });
      }

      @Override
      public void refuse(String topic, String reason, Runnable acknowledgement) {
        receiver.refuse(topic, reason, acknowledgement);
      }
    };
  }

  /** The broker drops such a packet at its length, before the topic, so that is not known. */
  public void reportTooLarge(String client) {
    MessageReceiver receiver = service;
    if (receiver != null) {
      String reason =
          "the client %s was cut off for a payload over the limit of %d bytes (limits.payloadBytes)"
              .formatted(client, maxPayloadBytes);
      // The receiver may wait for room, which the broker's own threads must not.
      Schedulers.boundedElastic().schedule(() -> receiver.refuse("#", reason, () -> {}));
    }
  }

  /** Sets up one client's connection. */
  public void watch(String clientId, ClientContext client, ClientService clients) {
    Map<Integer, CompletableFuture<Void>> receipts = new ConcurrentHashMap<>();
    Runnable cutOff =
        () -> {
          CompletableFuture<?> unused = clients.disconnectClient(clientId);
        };
    client.addPublishInboundInterceptor(
        (in, out) -> {
          PublishPacket packet = in.getPublishPacket();
          ByteBuffer payload = packet.getPayload().orElse(ByteBuffer.allocate(0));
          if (isHeld(packet) && payload.remaining() <= maxPayloadBytes) {
            receipts.put(packet.getPacketId(), expect(Fingerprint.of(packet.getTopic(), payload)));
          }
        });
    client.addPubackOutboundInterceptor(
        (in, out) ->
            hold(
                receipts.remove(in.getPubackPacket().getPacketIdentifier()),
                in.getPubackPacket().getReasonCode(),
                out::async,
                cutOff));
    client.addPubrecOutboundInterceptor(
        (in, out) ->
            hold(
                receipts.remove(in.getPubrecPacket().getPacketIdentifier()),
                in.getPubrecPacket().getReasonCode(),
                out::async,
                cutOff));
  }

  private boolean isHeld(PublishPacket packet) {
    return packet.getQos() != Qos.AT_MOST_ONCE
        && filters.stream().anyMatch(filter -> matches(filter, packet.getTopic()));
  }

  private static void hold(
      @Nullable CompletableFuture<Void> receipt,
      AckReasonCode outcome,
      Function<Duration, Async<?>> suspend,
      Runnable cutOff) {
    if (receipt != null && outcome != AckReasonCode.SUCCESS) {
      receipt.complete(null);
    } else if (receipt != null) {
      Async<?> answer = suspend.apply(PATIENCE.plusSeconds(5));
      CompletableFuture<?> unused =
          receipt.whenComplete(
              (nothing, late) -> {
                if (late == null) {
                  answer.resume();
                } else {
                  cutOff.run();
                }
              });
    }
  }

  private synchronized CompletableFuture<Void> expect(Fingerprint print) {
    CompletableFuture<Void> receipt = new CompletableFuture<>();
    awaited.computeIfAbsent(print, first -> new ArrayDeque<>(1)).add(receipt);
    CompletableFuture<?> unused =
        receipt
            .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
            .whenComplete((nothing, late) -> forget(print, receipt));
    return receipt;
  }

  private synchronized @Nullable CompletableFuture<Void> oldest(Fingerprint print) {
    Queue<CompletableFuture<Void>> receipts = awaited.get(print);
    return receipts == null ? null : receipts.peek();
  }

  private synchronized void forget(Fingerprint print, CompletableFuture<Void> receipt) {
    Queue<CompletableFuture<Void>> receipts = awaited.get(print);
    if (receipts != null && receipts.removeIf(other -> other == receipt) && receipts.isEmpty()) {
      awaited.remove(print);
    }
  }

  /** Section 4.7 of MQTT 5.0. */
  private static boolean matches(String filter, String topic) {
    String[] wanted = filter.split("/", -1);
    String[] levels = topic.split("/", -1);
    for (int k = 0; k < wanted.length; k++) {
      if (wanted[k].equals("#")) {
        return true;
      }
      if (k == levels.length || !(wanted[k].equals("+") || wanted[k].equals(levels[k]))) {
        return false;
      }
    }
    return wanted.length == levels.length;
  }
}
