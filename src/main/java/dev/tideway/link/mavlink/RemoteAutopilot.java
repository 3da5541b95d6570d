package dev.tideway.link.mavlink;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tideway.format.mavlink.Craft;
import dev.tideway.format.mavlink.Craft.Firmware;
import dev.tideway.format.mavlink.Packet;
import dev.tideway.geo.Position;
import io.dronefleet.mavlink.annotations.MavlinkMessageInfo;
import io.dronefleet.mavlink.ardupilotmega.Wind;
import io.dronefleet.mavlink.common.CommandAck;
import io.dronefleet.mavlink.common.CommandLong;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.GpsRawInt;
import io.dronefleet.mavlink.common.MavCmd;
import io.dronefleet.mavlink.common.MissionAck;
import io.dronefleet.mavlink.common.MissionCount;
import io.dronefleet.mavlink.common.MissionCurrent;
import io.dronefleet.mavlink.common.MissionItemInt;
import io.dronefleet.mavlink.common.MissionRequest;
import io.dronefleet.mavlink.common.MissionRequestInt;
import io.dronefleet.mavlink.common.SystemTime;
import io.dronefleet.mavlink.common.WindCov;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.util.EnumValue;
import java.io.InterruptedIOException;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One autopilot: what it last said, and its answers to the link. Any thread may ask. */
@SuppressWarnings("deprecation") // Firmware in use still speaks the older messages.
final class RemoteAutopilot {
  /** The messages that are read besides the telemetry. */
  static final List<Class<?>> MESSAGES =
      List.of(
          MissionCurrent.class,
          MissionCount.class,
          MissionItemInt.class,
          MissionRequest.class,
          MissionRequestInt.class,
          MissionAck.class,
          CommandAck.class);

  /** What was said longer ago than this is no longer known. */
  private static final Duration MEMORY = Duration.ofSeconds(10);

  private static final int MAX_ANSWERS = 256;
  private static final float STREAM_INTERVAL_US = 1e6f;

  private record Heard(Object message, long nanos) {
    boolean isRecent() {
      return System.nanoTime() - nanos < MEMORY.toNanos();
    }
  }

  final int system;
  final int component;

  private final Station station;
  private final Map<Class<?>, Heard> latest = new ConcurrentHashMap<>();
  private final BlockingQueue<Object> answers = new ArrayBlockingQueue<>(MAX_ANSWERS);
  private volatile Craft craft;
  private volatile SocketAddress address;
  private volatile Heard lastPacket;
  private volatile @Nullable Heard namesake;

  RemoteAutopilot(Station station, SocketAddress address, Packet first, Craft craft) {
    this.station = station;
    this.address = address;
    this.system = first.system();
    this.component = first.component();
    this.craft = craft;
    this.lastPacket = new Heard(first.message(), System.nanoTime());
  }

  /**
   * Takes a packet with its IDs, unless another sender is using them: vehicles leave the factory
   * with the same ones. A new address counts once the old has been silent for a while.
   */
  boolean accept(SocketAddress from, Object message) {
    Heard heard = new Heard(message, System.nanoTime());
    if (!from.equals(address)) {
      if (lastPacket.isRecent()) {
        namesake = heard;
        return false;
      }
      address = from;
      namesake = null;
    }
    lastPacket = heard;
    latest.put(message.getClass(), heard);
    craft = Craft.announcedBy(message).orElse(craft);
    if (isAnswer(message)) {
      while (!answers.offer(message)) {
        answers.poll();
      }
    }
    return true;
  }

  /** A pilot's ground station has its own transfers, and a fence is sent as a mission is. */
  private boolean isAnswer(Object message) {
    if (message instanceof MissionCount m) {
      return isOurs(m.targetSystem(), m.targetComponent(), m.missionType());
    } else if (message instanceof MissionItemInt m) {
      return isOurs(m.targetSystem(), m.targetComponent(), m.missionType());
    } else if (message instanceof MissionRequest m) {
      return isOurs(m.targetSystem(), m.targetComponent(), m.missionType());
    } else if (message instanceof MissionRequestInt m) {
      return isOurs(m.targetSystem(), m.targetComponent(), m.missionType());
    } else if (message instanceof MissionAck m) {
      return isOurs(m.targetSystem(), m.targetComponent(), m.missionType());
    } else if (message instanceof CommandAck m) {
      return station.isAddressed(m.targetSystem(), m.targetComponent());
    }
    return message instanceof MissionCurrent;
  }

  private boolean isOurs(int targetSystem, int targetComponent, EnumValue<?> missionType) {
    return station.isAddressed(targetSystem, targetComponent) && missionType.value() == 0;
  }

  void send(Object message) {
    station.send(address, message);
  }

  CommandLong.Builder command(MavCmd command) {
    return CommandLong.builder().targetSystem(system).targetComponent(component).command(command);
  }

  void forgetAnswers() {
    answers.clear();
  }

  /** Null if none has come by a time of {@link System#nanoTime}. */
  @Nullable Object nextAnswer(long deadlineNanos) throws InterruptedIOException {
    try {
      long leftNanos = deadlineNanos - System.nanoTime();
      return leftNanos > 0 ? answers.poll(leftNanos, NANOSECONDS) : null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the link is stopping");
    }
  }

  /** Only what is missing is asked for, so as not to slow a stream that a pilot is watching. */
  void requestMissingStreams() {
    List<Class<?>> wanted =
        new ArrayList<>(
            List.of(
                GlobalPositionInt.class, SystemTime.class, GpsRawInt.class, MissionCurrent.class));
    if (craft.flies()) {
      wanted.add(craft.firmware() == Firmware.ARDUPILOT ? Wind.class : WindCov.class);
    }
    for (Class<?> type : wanted) {
      if (recent(type).isEmpty()) {
        send(
            command(MavCmd.MAV_CMD_SET_MESSAGE_INTERVAL)
                .param1(type.getAnnotation(MavlinkMessageInfo.class).id())
                .param2(STREAM_INTERVAL_US)
                .build());
      }
    }
  }

  <T> Optional<T> recent(Class<T> type) {
    return Optional.ofNullable(latest.get(type))
        .filter(Heard::isRecent)
        .map(heard -> type.cast(heard.message));
  }

  Craft craft() {
    return craft;
  }

  SocketAddress address() {
    return address;
  }

  /** A vehicle on a satellite link sends no heartbeat, and is sent nothing. */
  boolean isInContact() {
    return recent(Heartbeat.class).isPresent();
  }

  boolean hasEverBeenInContact() {
    return latest.containsKey(Heartbeat.class);
  }

  boolean hasNamesake() {
    Heard other = namesake;
    return other != null && other.isRecent();
  }

  boolean isArmed() {
    return recent(Heartbeat.class).filter(Craft::isArmed).isPresent();
  }

  FlightMode mode() {
    return recent(Heartbeat.class)
        .map(beat -> FlightMode.of(craft, beat.customMode()))
        .orElse(FlightMode.OTHER);
  }

  Optional<Position> position() {
    return recent(GlobalPositionInt.class)
        .filter(at -> Math.abs(at.lat() / 1e7) <= 90)
        .map(at -> new Position(at.lat() / 1e7, at.lon() / 1e7));
  }
}
