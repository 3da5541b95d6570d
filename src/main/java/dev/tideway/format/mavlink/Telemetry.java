package dev.tideway.format.mavlink;

import dev.tideway.format.mavlink.Craft.Firmware;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import io.dronefleet.mavlink.ardupilotmega.Wind;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.Gps2Raw;
import io.dronefleet.mavlink.common.GpsRawInt;
import io.dronefleet.mavlink.common.HighLatency2;
import io.dronefleet.mavlink.common.SystemTime;
import io.dronefleet.mavlink.common.WindCov;
import io.dronefleet.mavlink.minimal.Heartbeat;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns the position, time and wind messages of any number of autopilots into fixes, one for each
 * interval of a vehicle's own clock. A sender counts once it has announced itself as an autopilot,
 * since a ground station that is being followed sends positions too. Not thread-safe.
 */
public final class Telemetry {
  /** The messages that are read. */
  public static final List<Class<?>> MESSAGES =
      List.of(
          Heartbeat.class,
          SystemTime.class,
          GpsRawInt.class,
          Gps2Raw.class,
          GlobalPositionInt.class,
          Wind.class,
          WindCov.class,
          HighLatency2.class);

  /** After this long unheard, a vehicle may have been restarted. */
  private static final Duration SILENCE = Duration.ofSeconds(30);

  /** A packet up to this much older than the newest was overtaken; beyond, it follows a restart. */
  private static final long OVERTAKEN_MS = 5000;

  private static final long WAIT_FOR_UTC_MS = 10_000;

  /** Without GPS time, an autopilot's clock counts from 1970 or from 2000. */
  private static final Instant EARLIEST = Instant.parse("2005-01-01T00:00:00Z");

  private static final Instant LATEST = Instant.parse("2100-01-01T00:00:00Z");
  private static final double FASTEST_WIND_MPS = 150;
  private static final int GPS_FIX_2D = 2;
  private static final int GPS_FAILED = 1;

  /** Why a position gave no fix. */
  public enum Lack {
    GPS("the GPS has no fix"),
    UTC("the autopilot has not given the time of day");

    private final String words;

    Lack(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** Takes what comes of each interval. */
  public interface Receiver {
    /** Takes a fix, which is dated by its receipt if the autopilot does not give UTC. */
    void fix(int system, Fix fix, boolean datedByReceipt);

    void noFix(int system, Lack lack);
  }

  private final long intervalMs;
  private final Receiver receiver;
  private final Map<Integer, Sender> senders = new TreeMap<>();

  public Telemetry(Duration interval, Receiver receiver) {
    this.intervalMs = Math.max(1, interval.toMillis());
    this.receiver = receiver;
  }

  /** What a system is called unless it is given a name. */
  public static String vehicleName(int system) {
    return "mav" + system;
  }

  /** Takes the next packet, with the time at which it came by the receiving computer's clock. */
  public void accept(Packet packet, Instant received) {
    Craft.announcedBy(packet.message())
        .ifPresent(
            craft ->
                senders.computeIfAbsent(
                    packet.system(), id -> new Sender(packet, craft, received)));
    Sender sender = senders.get(packet.system());
    if (sender != null && sender.component == packet.component()) {
      sender.accept(packet.message(), received);
    }
  }

  /** Gives each vehicle's last position, if it is still waiting for its interval to end. */
  public void finish() {
    senders.values().forEach(Sender::report);
  }

  private static boolean isDate(Instant time) {
    return time.isAfter(EARLIEST) && time.isBefore(LATEST);
  }

  private static Duration between(Instant a, Instant b) {
    return Duration.between(a, b).abs();
  }

  /** What is known of an autopilot since it last started, or fell silent. */
  private static final class Session {
    long newestBootMs = -1;
    long firstPositionMs = -1;
    long lastPositionMs = -1;
    long fixedInterval = -1;
    long lackingInterval = -1;
    @Nullable Instant bootTime;
    @Nullable Boolean firstGpsFixed;
    boolean secondGpsFixed;
    boolean armed;
    Velocity windSum = Velocity.ZERO;
    int windCount;
    boolean windSinceLastFix;
    @Nullable Fix unreported;
    boolean datedByReceipt;
  }

  private final class Sender {
    final int system;
    final int component;
    Craft craft;
    Instant heard;
    Instant streamed = Instant.EPOCH;
    Session now = new Session();

    Sender(Packet first, Craft craft, Instant heard) {
      this.system = first.system();
      this.component = first.component();
      this.craft = craft;
      this.heard = heard;
    }

    void accept(Object message, Instant received) {
      if (between(heard, received).compareTo(SILENCE) > 0) {
        restart();
      }
      heard = received;
      craft = Craft.announcedBy(message).orElse(craft);
      if (message instanceof Heartbeat beat) {
        now.armed = Craft.isArmed(beat);
      } else if (message instanceof SystemTime clock) {
        takeClock(clock);
      } else if (message instanceof GpsRawInt gps) {
        now.firstGpsFixed = gps.fixType().value() >= GPS_FIX_2D;
      } else if (message instanceof Gps2Raw gps) {
        now.secondGpsFixed = gps.fixType().value() >= GPS_FIX_2D;
      } else if (message instanceof Wind wind && now.armed) {
        takeWind(wind.direction() + 180, wind.speed());
      } else if (message instanceof WindCov wind && now.armed) {
        double towardsDeg = Math.toDegrees(Math.atan2(wind.windY(), wind.windX()));
        takeWind(towardsDeg, Math.hypot(wind.windX(), wind.windY()));
      } else if (message instanceof GlobalPositionInt at && isNext(at.timeBootMs())) {
        streamed = received;
        // Without GPS the autopilot goes on sending its dead reckoning.
        boolean fixed = now.firstGpsFixed == null || now.firstGpsFixed || now.secondGpsFixed;
        takePosition(at.timeBootMs(), at.lat(), at.lon(), fixed, WAIT_FOR_UTC_MS);
      } else if (message instanceof HighLatency2 report) {
        takeSummary(report);
      }
    }

    void restart() {
      report();
      now = new Session();
    }

    /** Follows the time since boot, which starts again at a restart and every 49.7 days. */
    void advance(long bootMs) {
      if (bootMs < now.newestBootMs - OVERTAKEN_MS) {
        restart();
      }
      now.newestBootMs = Math.max(now.newestBootMs, bootMs);
    }

    /** Whether a position is neither a repeat nor overtaken. */
    boolean isNext(long bootMs) {
      advance(bootMs);
      boolean next = bootMs > now.lastPositionMs;
      now.lastPositionMs = Math.max(now.lastPositionMs, bootMs);
      return next;
    }

    void takeClock(SystemTime clock) {
      advance(clock.timeBootMs());
      Instant utc = Instant.ofEpochMilli(clock.timeUnixUsec().longValue() / 1000);
      if (isDate(utc)) {
        now.bootTime = utc.minusMillis(clock.timeBootMs());
      }
    }

    /** A boat's vane measures wind too, which is not its flow. Exactly 0 means no estimate. */
    void takeWind(double towardsDeg, double speedMps) {
      if (craft.flies() && speedMps > 0 && speedMps <= FASTEST_WIND_MPS) {
        if (Double.isFinite(towardsDeg)) {
          now.windSum = now.windSum.plus(Velocity.onHeading(towardsDeg, speedMps));
          now.windCount++;
        }
      }
    }

    /** A satellite link's summary comes late, so it counts only while nothing better does. */
    void takeSummary(HighLatency2 report) {
      if (between(streamed, heard).compareTo(SILENCE) <= 0 || !isNext(report.timestamp())) {
        return;
      }
      // ArduPilot says where the wind comes from, and PX4 where it goes.
      if (craft.firmware() != Firmware.OTHER) {
        double turnDeg = craft.firmware() == Firmware.ARDUPILOT ? 180 : 0;
        takeWind(2.0 * report.windHeading() + turnDeg, report.windspeed() / 5.0);
        now.windSinceLastFix = true;
      }
      boolean fixed = (report.failureFlags().value() & GPS_FAILED) == 0;
      takePosition(report.timestamp(), report.latitude(), report.longitude(), fixed, 0);
    }

    void takePosition(long bootMs, int latE7, int lonE7, boolean fixed, long waitForUtcMs) {
      long interval = bootMs / intervalMs;
      double lat = latE7 / 1e7;
      double lon = lonE7 / 1e7;
      if (!fixed || (latE7 == 0 && lonE7 == 0) || Math.abs(lat) > 90 || Math.abs(lon) > 180) {
        lack(interval, Lack.GPS);
        return;
      }
      if (now.firstPositionMs < 0) {
        now.firstPositionMs = bootMs;
      }
      Instant bootTime = now.bootTime;
      if (bootTime == null && (bootMs - now.firstPositionMs < waitForUtcMs || !isDate(heard))) {
        lack(interval, Lack.UTC);
        return;
      }
      Instant time = bootTime == null ? heard : bootTime.plusMillis(bootMs);
      now.unreported = new Fix(time, new Position(lat, lon), meanWind(), null);
      now.datedByReceipt = bootTime == null;
      if (interval != now.fixedInterval) {
        now.fixedInterval = interval;
        report();
      }
    }

    /** The first fix after a silence has none, as it would stand for all of the silence. */
    @Nullable Velocity meanWind() {
      int count = now.windCount;
      return count == 0 || !now.windSinceLastFix
          ? null
          : new Velocity(now.windSum.eastMps() / count, now.windSum.northMps() / count);
    }

    void lack(long interval, Lack lack) {
      if (interval != now.lackingInterval) {
        now.lackingInterval = interval;
        receiver.noFix(system, lack);
      }
    }

    void report() {
      Fix fix = now.unreported;
      if (fix != null) {
        now.unreported = null;
        now.windSum = Velocity.ZERO;
        now.windCount = 0;
        now.windSinceLastFix = true;
        receiver.fix(system, fix, now.datedByReceipt);
      }
    }
  }
}
