package dev.tideway.link.mavlink;

import static io.dronefleet.mavlink.common.MavCmd.MAV_CMD_DO_SET_MISSION_CURRENT;
import static io.dronefleet.mavlink.common.MavMissionResult.MAV_MISSION_ACCEPTED;
import static io.dronefleet.mavlink.common.MavMissionResult.MAV_MISSION_INVALID_SEQUENCE;
import static io.dronefleet.mavlink.common.MavMissionResult.MAV_MISSION_OPERATION_CANCELLED;

import dev.tideway.format.mavlink.MissionItem;
import io.dronefleet.mavlink.common.CommandAck;
import io.dronefleet.mavlink.common.MavMissionResult;
import io.dronefleet.mavlink.common.MavResult;
import io.dronefleet.mavlink.common.MissionAck;
import io.dronefleet.mavlink.common.MissionCount;
import io.dronefleet.mavlink.common.MissionCurrent;
import io.dronefleet.mavlink.common.MissionItemInt;
import io.dronefleet.mavlink.common.MissionRequest;
import io.dronefleet.mavlink.common.MissionRequestInt;
import io.dronefleet.mavlink.common.MissionRequestList;
import io.dronefleet.mavlink.common.MissionSetCurrent;
import io.dronefleet.mavlink.util.EnumValue;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The exchanges of MAVLink's mission protocol with one autopilot. Each blocks until it ends. */
@SuppressWarnings("deprecation") // Firmware in use still speaks the older messages.
final class MissionProtocol {
  /** The protocol's first try and five more. */
  private static final int TRIES = 6;

  private final RemoteAutopilot autopilot;
  private final int system;
  private final int component;
  private final Duration timeout;

  MissionProtocol(RemoteAutopilot autopilot, Duration timeout) {
    this.autopilot = autopilot;
    this.system = autopilot.system;
    this.component = autopilot.component;
    this.timeout = timeout;
  }

  List<MissionItem> download() throws IOException {
    autopilot.forgetAnswers();
    try {
      Object list =
          MissionRequestList.builder().targetSystem(system).targetComponent(component).build();
      int count = ask(() -> autopilot.send(list), MissionCount.class, any -> true).count();
      List<MissionItem> items = new ArrayList<>();
      while (items.size() < count) {
        int seq = items.size();
        Object request =
            MissionRequestInt.builder()
                .targetSystem(system)
                .targetComponent(component)
                .seq(seq)
                .build();
        items.add(
            MissionItem.of(
                ask(() -> autopilot.send(request), MissionItemInt.class, it -> it.seq() == seq)));
      }
      acknowledge(MAV_MISSION_ACCEPTED);
      return items;
    } catch (IOException e) {
      acknowledge(MAV_MISSION_OPERATION_CANCELLED);
      throw new IOException("reading its mission failed: " + e.getMessage(), e);
    }
  }

  /**
   * Only a download tells what came of it: a lost or repeated last packet makes a whole upload look
   * like a failure.
   */
  void upload(List<MissionItem> items, int current) throws IOException {
    autopilot.forgetAnswers();
    Object last =
        MissionCount.builder()
            .targetSystem(system)
            .targetComponent(component)
            .count(items.size())
            .build();
    int furthest = -1;
    int tries = 0;
    long deadline = System.nanoTime();
    while (true) {
      Object answer = autopilot.nextAnswer(deadline);
      int seq = requestedBy(answer);
      if (answer == null) {
        if (++tries > TRIES) {
          throw abandon("it stopped answering", furthest, items);
        }
        autopilot.send(last);
        deadline = deadline();
      } else if (seq >= 0 && seq < items.size()) {
        last =
            items
                .get(seq)
                .toMessage()
                .targetSystem(system)
                .targetComponent(component)
                .seq(seq)
                .current(seq == current ? 1 : 0)
                .build();
        autopilot.send(last);
        // Only progress renews the time, or an autopilot that repeats itself would never fail.
        if (seq > furthest) {
          furthest = seq;
          tries = 1;
          deadline = deadline();
        }
      } else if (answer instanceof MissionAck ack) {
        MavMissionResult result = ack.type().entry();
        if (result == MAV_MISSION_ACCEPTED && furthest == items.size() - 1) {
          return;
        }
        // ArduPilot answers a repeated item as out of sequence, and carries on.
        if (result != MAV_MISSION_ACCEPTED && result != MAV_MISSION_INVALID_SEQUENCE) {
          throw abandon("it answered " + nameOf(ack.type()), furthest, items);
        }
      }
    }
  }

  /** ArduPilot asks with the older message, and is answered as if with the newer. */
  private static int requestedBy(@Nullable Object answer) {
    if (answer instanceof MissionRequestInt request) {
      return request.seq();
    }
    return answer instanceof MissionRequest request ? request.seq() : -1;
  }

  private IOException abandon(String cause, int furthest, List<MissionItem> items) {
    acknowledge(MAV_MISSION_OPERATION_CANCELLED);
    return new IOException(
        furthest < 0
            ? "the upload did not begin: " + cause
            : "the upload failed at item %d of %d: %s"
                .formatted(furthest + 1, items.size(), cause));
  }

  /** Makes it go to an item. Until then, ArduPilot may keep to a waypoint of the old mission. */
  void setCurrent(int seq) throws IOException {
    autopilot.forgetAnswers();
    Object command = autopilot.command(MAV_CMD_DO_SET_MISSION_CURRENT).param1(seq).build();
    try {
      CommandAck ack =
          ask(
              () -> autopilot.send(command),
              CommandAck.class,
              it -> it.command().entry() == MAV_CMD_DO_SET_MISSION_CURRENT);
      if (ack.result().entry() == MavResult.MAV_RESULT_UNSUPPORTED) {
        setCurrentByMessage(seq);
      } else if (ack.result().entry() != MavResult.MAV_RESULT_ACCEPTED) {
        throw new IOException("it answered " + nameOf(ack.result()));
      }
    } catch (IOException e) {
      throw new IOException(
          "it holds the orders, but may still be making for an old waypoint: " + e.getMessage(), e);
    }
  }

  /**
   * For older firmware. The message has no answer of its own, and the streamed number may be right
   * already, so it is sent thrice.
   */
  private void setCurrentByMessage(int seq) throws IOException {
    Object message =
        MissionSetCurrent.builder()
            .targetSystem(system)
            .targetComponent(component)
            .seq(seq)
            .build();
    autopilot.forgetAnswers();
    ask(
        () -> {
          acknowledge(MAV_MISSION_ACCEPTED); // PX4 ignores it while a download seems unfinished.
          List.of(message, message, message).forEach(autopilot::send);
        },
        MissionCurrent.class,
        it -> it.seq() == seq);
  }

  /** A refusal ends nothing here, since it may be a late answer to something else. */
  private <T> T ask(Runnable question, Class<T> type, Predicate<T> fits) throws IOException {
    String cause = "it does not answer";
    for (int tries = 0; tries < TRIES; tries++) {
      question.run();
      long deadline = deadline();
      Object answer;
      while ((answer = autopilot.nextAnswer(deadline)) != null) {
        if (type.isInstance(answer) && fits.test(type.cast(answer))) {
          return type.cast(answer);
        }
        if (answer instanceof MissionAck ack && ack.type().entry() != MAV_MISSION_ACCEPTED) {
          cause = "it answered " + nameOf(ack.type());
        }
      }
    }
    throw new IOException(cause);
  }

  private long deadline() {
    return System.nanoTime() + timeout.toNanos();
  }

  /** PX4 is busy until a transfer is acknowledged or cancelled. */
  private void acknowledge(MavMissionResult result) {
    autopilot.send(
        MissionAck.builder().targetSystem(system).targetComponent(component).type(result).build());
  }

  private static String nameOf(EnumValue<?> result) {
    Object entry = result.entry();
    return entry == null ? "with code " + result.value() : entry.toString();
  }
}
