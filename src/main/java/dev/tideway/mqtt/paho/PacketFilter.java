package dev.tideway.mqtt.paho;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the wire and Paho, and takes the topic and payload out of each PUBLISH packet.
 *
 * <p>Paho allocates whatever length a packet declares, copies it several times, and dies on some
 * topics that brokers allow. A persistent session would deliver such a message again for ever. So
 * Paho gets a small stand-in with the same flags and packet id, and the contents wait in {@link
 * #next()}: read once, skipped if over the limit, and bounded in total until they are acknowledged.
 *
 * <p>Paho also drops the connection over reason codes that it does not expect, and loses the code.
 * So those of CONNACK and PUBACK are read here.
 */
final class PacketFilter extends InputStream {
  /** The contents of one PUBLISH. */
  static final class Publish {
    final String topic;
    final int length;

    /** Null if it was over the limit. */
    final byte @Nullable [] payload;

    /** Whether the broker sent it from what it retains, because the subscription was new. */
    final boolean resent;

    Publish(String topic, int length, byte @Nullable [] payload, boolean resent) {
      this.resent = resent;
      this.topic = topic;
      this.length = length;
      this.payload = payload;
    }
  }

  private static final int CONNACK = 2;
  private static final int PUBLISH = 3;
  private static final int PUBACK = 4;
  private static final int RETAIN = 1;
  private static final int MAX_CONTROL_PACKET_BYTES = 1 << 20;

  /** Reading pauses while this much is unacknowledged. A larger payload comes alone. */
  private static final int UNACKNOWLEDGED_BYTES = 32 << 20;

  /** Paho gets a byte for each of these, so a long download does not look like a dead line. */
  private static final int CHUNK_BYTES = 32 << 10;

  private final DataInputStream wire;
  private final int maxPayloadBytes;
  private final Queue<Publish> publishes = new ConcurrentLinkedQueue<>();
  private final Map<Integer, Integer> refusals = new ConcurrentHashMap<>();
  private final Semaphore room = new Semaphore(UNACKNOWLEDGED_BYTES);
  private final CountDownLatch opened = new CountDownLatch(1);
  private volatile boolean closed;
  private ByteBuffer ready = ByteBuffer.allocate(0);
  private @Nullable Publish arriving;
  private int arrived;
  private boolean answered;

  PacketFilter(InputStream wire, int maxPayloadBytes) {
    this.wire = new DataInputStream(wire);
    this.maxPayloadBytes = maxPayloadBytes;
  }

  /** Lets reading begin. */
  void open() {
    opened.countDown();
  }

  /** The contents of the message that Paho is delivering. */
  Publish next() {
    return publishes.remove();
  }

  /** The reason code with which the broker has answered a publication; 0 unless it refused it. */
  int takeRefusal(int packetId) {
    return Objects.requireNonNullElse(refusals.remove(packetId), 0);
  }

  /** Makes room for more, once a message of this many bytes has been dealt with. */
  void release(int payloadBytes) {
    room.release(share(payloadBytes));
  }

  @Override
  public int read() throws IOException {
    fill();
    return ready.get() & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0) {
      fill();
    }
    int count = Math.min(length, ready.remaining());
    ready.get(into, offset, count);
    return count;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      open();
      room.release(UNACKNOWLEDGED_BYTES);
    }
  }

  private void fill() throws IOException {
    if (ready.hasRemaining()) {
      return;
    }
    try {
      opened.await();
      ready = arriving != null ? chunk(arriving) : packet();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private ByteBuffer packet() throws IOException, InterruptedException {
    int header = wire.read();
    if (header < 0) {
      throw answered
          ? new EOFException()
          : new IOException(
              "it hung up without an answer, as one does that lacks MQTT 5 or wants TLS");
    }
    answered = true;
    int length = readLength();
    if (header >> 4 == PUBLISH) {
      return standIn(header, length);
    }
    if (length > MAX_CONTROL_PACKET_BYTES) {
      throw new IOException("what it sends is not MQTT");
    }
    byte[] body = new byte[length];
    wire.readFully(body);
    if (header >> 4 == CONNACK) {
      requireWelcome(body);
    } else if (header >> 4 == PUBACK && length > 2 && FailureReasons.isFailure(body[2] & 0xFF)) {
      refusals.put(ByteBuffer.wrap(body).getShort() & 0xFFFF, body[2] & 0xFF);
      body[2] = (byte) FailureReasons.FIRST_FAILURE_CODE;
    }
    return start(header, length, length).put(body).flip();
  }

  /** Before MQTT 5, a CONNACK had two bytes: flags and a code, and no properties. */
  private static void requireWelcome(byte[] connack) throws IOException {
    int code = connack.length < 2 ? 0 : connack[1] & 0xFF;
    if (FailureReasons.isFailure(code)) {
      throw new IOException(FailureReasons.of(code));
    }
    if (connack.length <= 2 || code != 0) {
      throw new IOException(FailureReasons.NO_MQTT_5);
    }
  }

  /** The layout is that of section 3.3 of MQTT 5.0. */
  private ByteBuffer standIn(int header, int length) throws IOException, InterruptedException {
    byte[] topic = new byte[wire.readUnsignedShort()];
    wire.readFully(topic);
    byte[] packetId = new byte[(header & 0b110) == 0 ? 0 : 2];
    wire.readFully(packetId);
    int properties = readLength();
    int size = length - 2 - topic.length - packetId.length - sizeOfLength(properties) - properties;
    if (size < 0) {
      throw new IOException("what it sends is not MQTT 5");
    }
    boolean resent = false;
    if ((header & RETAIN) == 0) {
      wire.skipNBytes(properties);
    } else {
      resent = PublishProperties.nameASubscription(wire, properties);
    }
    boolean fits = size <= maxPayloadBytes;
    room.acquire(fits ? share(size) : 0);
    if (closed) {
      throw new IOException("closed");
    }
    Publish incoming =
        new Publish(new String(topic, UTF_8), size, fits ? new byte[size] : null, resent);
    publishes.add(incoming);
    arriving = size > 0 ? incoming : null;
    arrived = 0;

    byte[] oneLetterTopic = {0, 1, 't'};
    int head = oneLetterTopic.length + packetId.length + 1;
    int chunks = (size + CHUNK_BYTES - 1) / CHUNK_BYTES;
    return start(header, head + chunks, head)
        .put(oneLetterTopic)
        .put(packetId)
        .put((byte) 0)
        .flip();
  }

  private ByteBuffer chunk(Publish incoming) throws IOException {
    int count = Math.min(CHUNK_BYTES, incoming.length - arrived);
    if (incoming.payload == null) {
      wire.skipNBytes(count);
    } else {
      wire.readFully(incoming.payload, arrived, count);
    }
    arrived += count;
    if (arrived == incoming.length) {
      arriving = null;
    }
    return ByteBuffer.allocate(1);
  }

  private int readLength() throws IOException {
    int length = 0;
    for (int shift = 0; shift < 28; shift += 7) {
      int digit = wire.readUnsignedByte();
      length |= (digit & 0x7F) << shift;
      if (digit < 0x80) {
        return length;
      }
    }
    throw new IOException("what it sends is not MQTT");
  }

  /** A buffer that holds a fixed header, and has space for so many more bytes. */
  private static ByteBuffer start(int header, int length, int space) {
    ByteBuffer packet = ByteBuffer.allocate(1 + sizeOfLength(length) + space).put((byte) header);
    int rest = length;
    for (; rest >= 0x80; rest >>= 7) {
      packet.put((byte) (rest | 0x80));
    }
    return packet.put((byte) rest);
  }

  private static int sizeOfLength(int length) {
    return length < 0x80 ? 1 : 1 + sizeOfLength(length >> 7);
  }

  private static int share(int payloadBytes) {
    return Math.min(payloadBytes, UNACKNOWLEDGED_BYTES);
  }
}
