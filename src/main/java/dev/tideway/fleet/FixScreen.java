package dev.tideway.fleet;

import static dev.tideway.fleet.TravelLimits.apartM;
import static dev.tideway.fleet.TravelLimits.secondsBetween;

import dev.tideway.fleet.FixHistory.Doubt;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Decides what to believe of a new fix. There is no clock to ask, so it goes by how a vehicle's
 * fixes fit each other, and the forecasts.
 */
final class FixScreen {
  /** A receiver that misses the rollover of GPS's week number is this far behind. */
  private static final Duration ROLLOVER = Duration.ofDays(7 * 1024);

  /** A mended date must come this near to the forecasts, or to the last fix. */
  private static final Duration SAME_SEASON = Duration.ofDays(60);

  /** Fixes further apart than this are not one journey, and one of the two may be misdated. */
  private static final Duration LEAP = Duration.ofDays(7);

  private static final double DAY_S = 86_400;

  /** So many earlier fixes in a row, sailing on from the last, show that it was dated ahead. */
  private static final int WITNESSES = 3;

  /** The time between a vehicle's calls varies by up to this share. */
  private static final double CALL_SLACK = 0.2;

  /**
   * What to do about a fix.
   *
   * @param retracted how many of the fixes that were taken are wrong, counted from the last
   * @param misdated whether only their times are wrong
   * @param taken the fixes to take after that, in order; empty if this one is passed over
   * @param passedOver what {@link FixHistory#passedOver} becomes
   * @param report what to tell the operator; null if all is well, or for a mere repeat
   */
  record Verdict(
      int retracted,
      boolean misdated,
      List<Fix> taken,
      List<Fix> passedOver,
      Doubt doubt,
      @Nullable String report) {}

  private final VehicleState state;
  private final Sea sea;
  private final TravelLimits limits;
  private final Fix fix;
  private final boolean mended;

  /** The fixes that were taken, oldest first. */
  private final List<Fix> track = new ArrayList<>();

  private FixScreen(VehicleState state, Fix reported, Sea sea) {
    this.state = state;
    this.sea = sea;
    limits = new TravelLimits(state.mission(), sea);
    state.history().earlier().forEach(taken -> track.add(taken.fix()));
    if (state.fix() != null) {
      track.add(state.fix());
    }
    fix = reported.at(likeliestDate(reported.time()));
    mended = !fix.time().equals(reported.time());
  }

  static Verdict judge(VehicleState state, Fix fix, Sea sea) {
    return new FixScreen(state, fix, sea).verdict();
  }

  /**
   * Whether the last fix is the first to be further on than is likely. It was taken, as a flow that
   * nobody forecast could explain it, but it is more often a spike.
   */
  static boolean hasJumped(VehicleState state, Sea sea) {
    List<FixHistory.Taken> earlier = state.history().earlier();
    Fix fix = state.fix();
    if (fix == null || earlier.isEmpty()) {
      return false;
    }
    TravelLimits limits = new TravelLimits(state.mission(), sea);
    int count = earlier.size();
    Fix before = earlier.get(count - 1).fix();
    return !limits.isLikely(before, fix)
        && (count == 1 || limits.isLikely(earlier.get(count - 2).fix(), before));
  }

  private Instant likeliestDate(Instant stated) {
    if (isNearForecasts(stated)) {
      return stated;
    }
    for (int rollovers : new int[] {1, 2, -1}) {
      Instant date = stated.plus(ROLLOVER.multipliedBy(rollovers));
      // A last fix from long ago is no reason to turn a date back: it may be the wrong one.
      if (isNearForecasts(date)
          || (rollovers > 0
              && !track.isEmpty()
              && isSameSeason(Duration.between(last().time(), date)))) {
        return date;
      }
    }
    return stated;
  }

  private boolean isNearForecasts(Instant time) {
    return sea.gapTo(time).filter(FixScreen::isSameSeason).isPresent();
  }

  private static boolean isSameSeason(Duration gap) {
    return gap.abs().compareTo(SAME_SEASON) <= 0;
  }

  private Fix last() {
    return track.get(track.size() - 1);
  }

  private Verdict verdict() {
    if (track.isEmpty()) {
      return take(0, false, List.of(fix), null);
    }
    if (isRepeat()) {
      return passOver(null);
    }
    int ahead = (int) track.stream().filter(taken -> !taken.time().isBefore(fix.time())).count();
    if (state.history().doubt() == Doubt.OVERRULED) {
      return take(ahead, true, List.of(fix), null);
    }
    if (isTooRough()) {
      return passOver(
          words("its accuracy of %.0f m is too poor for the goal's radius", fix.accuracyM()));
    }
    if (fix.time().equals(last().time())) {
      return passOver("the vehicle has given another position for that time");
    }
    return ahead == 0 ? later() : earlier(ahead);
  }

  private boolean isRepeat() {
    return track.stream().anyMatch(this::repeats)
        || state.history().passedOver().stream().anyMatch(this::repeats);
  }

  private boolean repeats(Fix known) {
    return known.time().equals(fix.time()) && apartM(known, fix) == 0;
  }

  /** A rough fix is better than none, or than one so old that the vehicle has sailed further. */
  private boolean isTooRough() {
    Mission mission = state.mission();
    return mission != null
        && state.underWay()
        && fix.accuracyM() > TravelLimits.SCATTER_M
        && fix.accuracyM() > mission.goals().get(state.goalsReached()).radiusM()
        && fix.accuracyM() > secondsBetween(last(), fix) * mission.vehicle().topSpeedMps() / 4;
  }

  /** A fix that is later than the last. Only its position can be in doubt. */
  private Verdict later() {
    if (limits.isLikely(last(), fix)) {
      return take(0, false, List.of(fix), null);
    }
    for (int kept = track.size() - 1; kept > 0; kept--) {
      Fix before = track.get(kept - 1);
      if (!limits.isLikely(before, track.get(kept)) && limits.isLikely(before, fix)) {
        return take(track.size() - kept, false, List.of(fix), spike(track.get(kept)));
      }
    }
    if (limits.isPossible(last(), fix)) {
      return take(0, false, List.of(fix), null);
    }
    List<Fix> run = run(true);
    boolean alone = track.size() == 1;
    if (run.size() > 1 || (alone && isDeadEnd(last().position()))) {
      return take(alone ? 1 : 0, false, run, alone ? spike(last()) : null);
    }
    String why =
        words(
            "it is %.0f m from the fix %.0f s before it, further than the vehicle can go. A second"
                + " fix near it will be believed",
            last().position().distanceM(fix.position()), secondsBetween(last(), fix));
    return new Verdict(0, false, List.of(), run, Doubt.CONTRADICTED, passedOver(why));
  }

  /** Of two lone fixes that disagree, the one that leaves nothing to plan is the likelier spike. */
  private boolean isDeadEnd(Position place) {
    Mission mission = state.mission();
    return state.arrived()
        || (mission != null
            && ForecastReads.orElse(
                () ->
                    sea.field(mission, place)
                        .filter(
                            flow -> flow.terrainMap().at(place.lat(), place.lon()) != Terrain.OPEN)
                        .isPresent(),
                false));
  }

  /** A fix that is earlier than the last few: part of a backlog, unless those were dated ahead. */
  private Verdict earlier(int ahead) {
    List<Fix> run = run(false);
    if (isLeap()) {
      return take(ahead, true, List.of(fix), misdated());
    }
    if (wereDatedAhead(ahead, run) || fillsMissedCall(ahead, run)) {
      return take(ahead, true, run, misdated());
    }
    String why = "the vehicle's last fix, of " + last().time() + ", is later";
    return new Verdict(0, false, List.of(), run, state.history().doubt(), passedOver(why));
  }

  /** The fixes that were passed over, on the same side of the last, and that this one continues. */
  private List<Fix> run(boolean afterLast) {
    List<Fix> run = new ArrayList<>(state.history().passedOver());
    Fix end = run.isEmpty() ? null : run.get(run.size() - 1);
    if (end == null
        || end.time().isAfter(last().time()) != afterLast
        || !end.time().isBefore(fix.time())
        || !limits.isPossible(end, fix)) {
      run.clear();
    }
    run.add(fix);
    return run;
  }

  /** The forecasts say which of two distant dates is the likelier. */
  private boolean isLeap() {
    return Duration.between(fix.time(), last().time()).compareTo(LEAP) > 0
        && sea.gapTo(last().time())
            .flatMap(ofLast -> sea.gapTo(fix.time()).map(gap -> gap.compareTo(ofLast) < 0))
            .orElse(true);
  }

  /**
   * A backlog closes in on the last fix. After a misdated one, the fixes lie on a single track in
   * the order in which they came, and sail on away from it.
   */
  private boolean wereDatedAhead(int ahead, List<Fix> run) {
    Fix first = run.get(0);
    double recededM = apartM(last(), fix) - apartM(last(), first);
    if (ahead == track.size()) {
      return ahead == 1
          && run.size() >= WITNESSES
          && recededM > 0
          && limits.isLikely(apartM(last(), first), secondsBetween(first, fix), first, fix);
    }
    Fix before = track.get(track.size() - ahead - 1);
    double gapS = secondsBetween(before, first);
    double detourM = apartM(before, last()) + apartM(last(), first);
    if (gapS <= 0 || !limits.isLikely(detourM, gapS, before, first)) {
      return false;
    }
    // A wrong day leaves the time of day right, and so puts the last fix between the other two.
    double aheadS = secondsBetween(before, last());
    boolean wholeDays = aheadS > DAY_S && aheadS % DAY_S <= gapS;
    boolean onTheWay =
        apartM(before, last()) > 0
            && apartM(last(), first) > 0
            && detourM <= 1.1 * apartM(before, first);
    return (wholeDays && onTheWay) || (run.size() >= WITNESSES && (recededM > 0 || wholeDays));
  }

  /**
   * Whether a vehicle that calls at a steady rate has skipped the call before this one, and the
   * last fix has that call's time of day and a place to suit. A backlog would not skip it.
   */
  private boolean fillsMissedCall(int ahead, List<Fix> run) {
    int sound = track.size() - ahead;
    if (sound < 2) {
      return false;
    }
    double usualS = secondsBetween(track.get(sound - 2), track.get(sound - 1));
    Fix before = run.size() > 1 ? run.get(run.size() - 2) : track.get(sound - 1);
    double aheadS = secondsBetween(before, last());
    double gapS = secondsBetween(before, fix);
    return aheadS > DAY_S
        && Math.abs(aheadS % DAY_S - usualS) < CALL_SLACK * usualS
        && Math.abs(gapS / 2 - usualS) < CALL_SLACK * usualS
        && limits.isLikely(apartM(before, last()) + apartM(last(), fix), gapS, before, fix);
  }

  private Verdict take(int retracted, boolean misdated, List<Fix> taken, @Nullable String report) {
    return new Verdict(
        retracted, misdated, taken, List.of(), mended ? Doubt.DATE_MENDED : Doubt.NONE, report);
  }

  private Verdict passOver(@Nullable String why) {
    FixHistory history = state.history();
    String report = why == null ? null : passedOver(why);
    return new Verdict(0, false, List.of(), history.passedOver(), history.doubt(), report);
  }

  private String passedOver(String why) {
    return "the fix of " + fix.time() + " is passed over: " + why;
  }

  private static String spike(Fix wrong) {
    return "the fix of "
        + wrong.time()
        + " is taken back: the others show that the vehicle was not there";
  }

  private String misdated() {
    return "the fix of "
        + last().time()
        + " is taken back: the others show that it was dated ahead";
  }

  private static String words(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
