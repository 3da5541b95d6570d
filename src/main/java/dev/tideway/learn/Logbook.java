package dev.tideway.learn;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.learn.DriftFilter.Drift;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns one vehicle's fixes into {@link Measurement}s that can be trusted, and estimates its true
 * speed. Immutable, and of a fixed size.
 *
 * <p>A leg far from what the vehicle has been meeting is held back. If the next leg agrees with it,
 * the flow has changed and both count; otherwise it was an outlier.
 */
public final class Logbook {
  public static final Logbook EMPTY = new Logbook(null, null, null, PlannedSpeed.AS_REPORTED);

  /** Fixes that come faster than this are joined, for the error of a position swamps them. */
  private static final double SHORTEST_LEG_S = 120;

  /** After a longer silence, nobody knows where the vehicle met the flow that it reports. */
  private static final double LONGEST_LEG_S = 86_400;

  private static final double JUMP_SLACK_M = 100;
  private static final double OUTLIER_SIGMAS = 4.5;

  /** Two outlying legs agree when they differ by less than this share of their surprise. */
  private static final double AGREEMENT = 0.5;

  /**
   * What a fix brought.
   *
   * @param logbook the logbook for the next fix
   * @param measurements none, one, or two when this fix confirms one that was held back
   * @param rejection why nothing was learned from a fix that looks faulty
   */
  public record Entry(
      Logbook logbook, List<Measurement> measurements, Optional<String> rejection) {}

  private record Suspect(Measurement measurement, Velocity surprise) {
    void write(DataOutput out) throws IOException {
      measurement.write(out);
      StoredForm.writeVelocity(surprise, out);
    }

    static Suspect read(DataInput in) throws IOException {
      return new Suspect(Measurement.read(in), StoredForm.readVelocity(in));
    }
  }

  private final @Nullable TrackLeg leg;
  private final @Nullable DriftFilter filter;
  private final @Nullable Suspect suspect;
  private final PlannedSpeed speed;

  private Logbook(
      @Nullable TrackLeg leg,
      @Nullable DriftFilter filter,
      @Nullable Suspect suspect,
      PlannedSpeed speed) {
    this.leg = leg;
    this.filter = filter;
    this.suspect = suspect;
    this.speed = speed;
  }

  /**
   * Takes the vehicle's next fix. A repeated fix changes nothing; an earlier one starts the track
   * anew, so the caller drops fixes that are merely late.
   *
   * @param forecasts the forecast of each flow, uncorrected
   */
  public Entry next(Fix fix, Mission mission, Function<FlowQuery, Optional<FlowField>> forecasts) {
    if (leg == null) {
      return quietly(startingAt(fix.waypoint()));
    }
    double sinceS = Times.seconds(fix.time()) - Times.seconds(leg.to().time());
    if (sinceS == 0) {
      return quietly(this);
    }
    if (sinceS < 0 || sinceS > LONGEST_LEG_S || (fix.flow() == null && fix.motion() == null)) {
      DriftFilter later = filter == null ? null : filter.after(Math.max(0, sinceS));
      return quietly(new Logbook(TrackLeg.at(fix.waypoint()), later, null, speed));
    }
    FlowQuery felt = FeltFlow.felt(mission.flow(), forecasts);
    Optional<String> fault = fault(leg.to(), fix, sinceS, mission, felt);
    if (fault.isPresent()) {
      return new Entry(startingAt(fix.waypoint()), List.of(), fault);
    }
    TrackLeg longer = leg.extendedTo(fix);
    if (longer.durationS() < SHORTEST_LEG_S) {
      return quietly(new Logbook(longer, filter, suspect, speed));
    }
    return forecasts
        .apply(felt)
        .flatMap(field -> ForecastMean.along(field, longer.from(), longer.to()))
        .flatMap(forecast -> LegResidual.of(longer, forecast, felt, mission, speed.planned()))
        .map(reading -> weigh(reading, mission))
        .orElseGet(() -> quietly(startingAt(fix.waypoint())));
  }

  /** The same, with its next leg counted from here. */
  @Internal
  public Logbook startingAt(Waypoint start) {
    return new Logbook(TrackLeg.at(start), filter, null, speed);
  }

  private static Entry quietly(Logbook logbook) {
    return new Entry(logbook, List.of(), Optional.empty());
  }

  /** What is physically impossible about a fix, if anything. */
  private static Optional<String> fault(
      Waypoint last, Fix fix, double sinceS, Mission mission, FlowQuery felt) {
    double fastestMps = FeltFlow.fastestMps(felt);
    double reachMps = 2 * mission.vehicle().topSpeedMps() + fastestMps;
    double movedM = last.position().distanceM(fix.position());
    if (movedM > reachMps * sinceS + JUMP_SLACK_M) {
      return because("the position jumped by %.0f m in %.0f s", movedM, sinceS);
    }
    Velocity flow = fix.flow();
    if (flow != null && flow.speedMps() > fastestMps) {
      return because("a flow of %.1f m/s is not believable", flow.speedMps());
    }
    Action motion = fix.motion();
    if (motion != null && motion.speedMps() > reachMps) {
      return because("a speed of %.1f m/s is not believable", motion.speedMps());
    }
    return Optional.empty();
  }

  private static Optional<String> because(String format, Object... values) {
    return Optional.of(String.format(Locale.ROOT, format, values));
  }

  private Entry weigh(LegResidual reading, Mission mission) {
    Measurement measurement = reading.measurement();
    TrackLeg nextLeg = TrackLeg.at(measurement.to());
    DriftFilter now = filterFor(measurement.flow()).after(measurement.durationS());
    List<Measurement> trusted = List.of(measurement);
    if (now.sigmasOff(reading.fromForecast()) > OUTLIER_SIGMAS) {
      Velocity surprise = now.surprise(reading.fromForecast());
      if (suspect == null
          || surprise.minus(suspect.surprise()).speedMps() > AGREEMENT * surprise.speedMps()) {
        return new Entry(
            new Logbook(nextLeg, now, new Suspect(measurement, surprise), speed),
            List.of(),
            because("the flow is %.2f m/s from what was expected", surprise.speedMps()));
      }
      trusted = List.of(suspect.measurement(), measurement);
      now = now.unsettledBy(surprise.speedMps());
    }
    now = now.seeing(reading.fromForecast());
    Drift throughMedium = reading.throughMedium();
    if (throughMedium != null && now.sigmasOff(throughMedium) <= OUTLIER_SIGMAS) {
      now = now.seeing(throughMedium);
    }
    PlannedSpeed newSpeed = speed.revised(now, mission.vehicle().topSpeedMps());
    return new Entry(new Logbook(nextLeg, now, null, newSpeed), trusted, Optional.empty());
  }

  private DriftFilter filterFor(FlowQuery flow) {
    double usualMps = FeltFlow.usualErrorMps(flow);
    return filter != null && filter.usualErrorMps() == usualMps
        ? filter
        : DriftFilter.knowingNothing(usualMps);
  }

  /** The vehicle's true speed; empty until the data separate it from the flow. */
  public Optional<SpeedEstimate> speed() {
    return filter == null ? Optional.empty() : speed.estimate(filter);
  }

  /** The share of its speed to plan with: 1 unless it surely differs, and then in steps of 5%. */
  public double speedFactor() {
    return speed.planned();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Logbook logbook && Arrays.equals(toBytes(), logbook.toBytes());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(toBytes());
  }

  public byte[] toBytes() {
    return StoredForm.toBytes(this, Logbook::write);
  }

  /** Reads what {@link #toBytes} wrote, or throws {@link IllegalArgumentException}. */
  public static Logbook fromBytes(byte[] bytes) {
    return StoredForm.fromBytes(
        "logbook",
        bytes,
        in ->
            new Logbook(
                StoredForm.readOptional(in, TrackLeg::read),
                StoredForm.readOptional(in, DriftFilter::read),
                StoredForm.readOptional(in, Suspect::read),
                new PlannedSpeed(StoredForm.readNumber(in), StoredForm.readNumber(in))));
  }

  private void write(DataOutput out) throws IOException {
    StoredForm.writeOptional(leg, out, TrackLeg::write);
    StoredForm.writeOptional(filter, out, DriftFilter::write);
    StoredForm.writeOptional(suspect, out, Suspect::write);
    StoredForm.writeNumbers(out, speed.planned(), speed.nominalMps());
  }
}
