package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.SETTINGS;
import static dev.tideway.fleet.Strait.T0;
import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.fix;
import static dev.tideway.fleet.Strait.forecast;
import static dev.tideway.fleet.Strait.minute;
import static dev.tideway.fleet.Strait.mission;
import static dev.tideway.fleet.Strait.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.fleet.Update.NewPolicy;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a vehicle is told, whatever the timing. */
class GuidanceTest {
  private static final long YEAR = Duration.ofDays(365).toMinutes();

  private Lockstep fleet = new Lockstep(SETTINGS);

  private List<Update> send(Event... events) {
    List<Update> updates = new ArrayList<>();
    for (Event event : events) {
      updates.addAll(fleet.accept(event));
    }
    return updates;
  }

  private Guidance answer(Event... events) {
    List<Guidance> all = only(Guidance.class, send(events));
    return all.get(all.size() - 1);
  }

  private Guidance setOut() {
    return answer(forecast("f1", 0), mission("g", at(10, 0)), fix("g", 0, 0, 0));
  }

  private List<String> heldForecasts() {
    return fleet.snapshot().sea().forecasts().held().stream().map(h -> h.forecast().id()).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void forecastMissionAndFixMayComeInAnyOrder(int order) {
    List<Event> events =
        new ArrayList<>(List.of(forecast("f1", 0.25), mission("g", at(10, 0)), fix("g", 0, 0, 0)));
    Collections.rotate(events, order / 2);
    Collections.swap(events, 0, order % 2);

    Guidance guidance = answer(events.toArray(Event[]::new));

    assertThat(guidance.status()).isEqualTo(Status.OK);
    assertThat(guidance.forecastId()).isEqualTo("f1");
    assertThat(guidance.plan().eta().meanS()).isCloseTo(9500 / 1.25, withinPercentage(4));
  }

  @Test
  void waitingNamesWhatIsMissing() {
    assertThat(answer(fix("a", 0, 0, 0)).reason()).contains("no mission");
    assertThat(answer(mission("b", at(10, 0))).reason()).contains("no fix");
    Guidance guidance = answer(mission("a", at(10, 0)));
    assertThat(guidance.status()).isEqualTo(Status.WAITING);
    assertThat(guidance.reason()).contains("no forecast");
  }

  @Test
  void aPolicyComesBeforeTheGuidanceThatNamesItAndIsNotRepeated() {
    send(forecast("f1", 0), mission("g", at(10, 0)));
    List<Update> first = send(fix("g", 0, 0, 0));
    List<Update> second = send(fix("g", 1, 0.06, 0));

    assertThat(first.subList(first.size() - 2, first.size()))
        .satisfiesExactly(
            policy -> assertThat(((NewPolicy) policy).seq()).isEqualTo(1),
            guidance -> assertThat(((Guidance) guidance).policySeq()).isEqualTo(1));
    assertThat(only(NewPolicy.class, second)).isEmpty();
    assertThat(only(Guidance.class, second).get(0).plan().effort().warm()).isTrue();
  }

  @Test
  void whatIsDeliveredTwiceChangesNothing() {
    setOut();
    send(fix("g", 10, 0.6, 0));

    List<Update> updates =
        send(fix("g", 10, 0.6, 0), fix("g", 0, 0, 0), mission("g", at(10, 0)), forecast("f1", 0));

    assertThat(updates).hasSize(4).allMatch(Update.Accepted.class::isInstance);
  }

  @Test
  void aForecastReplansOnlyTheVehiclesWhoseRegionItTouches() {
    setOut();
    GeoBox elsewhere = new GeoBox(-20, 40, -19, 41);
    Event tile = forecast("tile", "far", elsewhere, T0, (lat, lon, t) -> Velocity.ZERO);

    assertThat(only(Guidance.class, send(tile))).isEmpty();
    Guidance replanned = answer(forecast("f2", -0.5));
    assertThat(replanned.forecastId()).isEqualTo("f2");
    assertThat(replanned.plan().eta().meanS()).isCloseTo(9500 / 0.5, withinPercentage(5));
  }

  @Test
  void aGoalPassedBetweenTwoFixesCountsAndArrivedStaysArrived() {
    send(forecast("f1", 0), mission("g", at(3, 0), at(8, 0)), fix("g", 0, 0, 0));

    Guidance past = answer(fix("g", 80, 4.5, 0.2));
    assertThat(past.goalsReached()).isEqualTo(1);
    assertThat(past.plan().eta().meanS()).isCloseTo(3000, withinPercentage(10));
    assertThat(answer(fix("g", 150, 8, 0)).status()).isEqualTo(Status.ARRIVED);
    Guidance drifted = answer(forecast("f2", 0.3), fix("g", 600, 15, 0));
    assertThat(drifted.status()).isEqualTo(Status.ARRIVED);
  }

  @Test
  void goalsCountOnlyInOrderAndNotAcrossAJumpOfTheReceiver() {
    send(forecast("f1", 0), mission("g", at(4, 0), at(2, 0)), fix("g", 0, 0, 0));

    assertThat(answer(fix("g", 1, 20, 0)).goalsReached()).isZero();
    assertThat(answer(fix("g", 2, 0, 0)).goalsReached()).isZero();
    assertThat(answer(fix("g", 90, 5, 0)).goalsReached()).isEqualTo(1);
  }

  @Test
  void aChangeOfStatusPublishesTheStandingPolicyAgain() {
    NewPolicy first =
        only(NewPolicy.class, send(forecast("f1", 0), mission("g", at(10, 0)), fix("g", 0, 0, 0)))
            .get(0);

    NewPolicy ashore = only(NewPolicy.class, send(fix("g", 600, 0, 29))).get(0);

    assertThat(ashore.plan().status()).isEqualTo(Status.START_BLOCKED);
    assertThat(ashore.plan().policy()).isSameAs(first.plan().policy());
    assertThat(ashore.seq()).isEqualTo(2);
  }

  @Test
  void aPolicyIsWithdrawnWithItsMissionAndSeqCountsOn() {
    setOut();

    List<Update> blocked = send(mission("g", at(0, 30)));
    assertThat(blocked).contains(new Update.PolicyWithdrawn("g"));
    assertThat(only(Guidance.class, blocked))
        .singleElement()
        .returns(Status.GOAL_BLOCKED, Guidance::status)
        .returns(0L, Guidance::policySeq);
    assertThat(answer(new Event.MissionCancelled("g")).status()).isEqualTo(Status.WAITING);
    assertThat(answer(mission("g", at(10, 0))).policySeq()).isEqualTo(2);
  }

  @Test
  void ordersLastOnlyAsLongAsTheMissionAsksForThem() {
    setOut();
    var asking = Strait.missionTo(at(10, 0)).toBuilder().orders(new OrdersRequest("gpx", 3));

    assertThat(answer(new Event.NewMission("g", asking.build())).orders()).isNotNull();
    assertThat(send(mission("g", at(10, 0)))).contains(new Update.OrdersWithdrawn("g"));
  }

  @Test
  void ordersAreWithdrawnAfterACrashThatCameBeforeTheNewMissionsAnswer() {
    setOut();
    var asking = Strait.missionTo(at(10, 0)).toBuilder().orders(new OrdersRequest("gpx", 3));
    send(new Event.NewMission("g", asking.build()));
    fleet.note(mission("g", at(-10, 0)));

    fleet = new Lockstep(SETTINGS, fleet.snapshot());

    assertThat(fleet.settle()).contains(new Update.OrdersWithdrawn("g"));
    assertThat(send(fix("g", 5, -0.3, 0))).doesNotContain(new Update.OrdersWithdrawn("g"));
  }

  @Test
  void aFixDatedYearsAheadBlocksNothingAndExpiresNothing() {
    setOut();

    assertThat(answer(fix("g", 40 * YEAR, 0.3, 0)).status()).isEqualTo(Status.OUTSIDE_FORECAST);
    send(forecast("f2", minute(2000), (lat, lon, t) -> Velocity.ZERO));
    Guidance next = answer(fix("g", 10, 0.6, 0));

    assertThat(next.status()).isEqualTo(Status.OK);
    assertThat(next.fix().time()).isEqualTo(minute(10));
    assertThat(heldForecasts()).containsExactly("f1", "f2");
  }

  @Test
  void aFixDatedYearsAgoIsMerelyLate() {
    setOut();

    assertThat(only(Guidance.class, send(fix("g", -20 * YEAR, 0.3, 0)))).isEmpty();
  }

  @Test
  void aForecastExpiresOnceItsSourceAndEveryVehicleHaveMovedOn() {
    setOut();
    long week = Duration.ofDays(7).toMinutes();

    send(forecast("f2", minute(week), (lat, lon, t) -> Velocity.ZERO));
    assertThat(heldForecasts()).containsExactly("f1", "f2");
    send(fix("g", week, 1, 0), forecast("f3", minute(week + 600), (lat, lon, t) -> Velocity.ZERO));
    assertThat(heldForecasts()).containsExactly("f2", "f3");
  }

  @Test
  void aForecastThatHasEndedIsFlagged() {
    assertThat(setOut().warnings()).isEmpty();

    Guidance late = answer(fix("g", Duration.ofDays(3).toMinutes(), 1, 0));

    assertThat(late.status()).isEqualTo(Status.OK);
    assertThat(late.warnings()).containsExactly(Warning.STALE_FORECAST);
  }

  @Test
  void aDepthThatTheForecastLacksIsFlagged() {
    setOut();
    var deep = Strait.missionTo(at(10, 0)).toBuilder().flow(new FlowQuery(null, 200, true, 0));

    assertThat(answer(new Event.NewMission("g", deep.build())).warnings())
        .containsExactly(Warning.DEPTH_NOT_COVERED);
  }

  @Test
  void aSolveThatThrowsLeavesTheLastPolicyAndTheOthersAlone() {
    Guidance before = setOut();

    Guidance failed =
        answer(
            forecast(
                "broken",
                T0,
                (lat, lon, t) -> {
                  throw new IllegalStateException("unreadable");
                }),
            fix("g", 10, 0.6, 0));

    assertThat(failed.warnings()).containsExactly(Warning.SOLVE_FAILED);
    assertThat(failed.reason()).contains("failed");
    assertThat(failed.policySeq()).isEqualTo(before.policySeq());
    assertThat(failed.forecastId()).isEqualTo("f1");
    assertThat(failed.action()).isPresent();
    assertThat(failed.plan().eta().meanS()).isEqualTo(before.plan().eta().meanS() - 600);
    assertThat(answer(forecast("f3", 0)).warnings()).isEmpty();
  }

  @Test
  void aFullFleetRefusesANewVehicleUnlessOneHasNoMission() {
    fleet = new Lockstep(SETTINGS.withLimits(1, Long.MAX_VALUE));
    setOut();

    assertThat(only(Update.Refused.class, send(fix("h", 0, 0, 0))))
        .singleElement()
        .satisfies(refused -> assertThat(refused.reason()).contains("limit is 1"));
    send(new Event.MissionCancelled("g"));
    assertThat(send(fix("h", 0, 0, 0))).contains(new Update.Forgotten("g"));
    assertThat(setOut().policySeq()).isEqualTo(2);
  }

  @Test
  void withNoMemoryToSpareEveryPlanIsColdButNoneFails() {
    fleet = new Lockstep(SETTINGS.withLimits(10, 1));
    setOut();

    Guidance next = answer(fix("g", 1, 0.06, 0));

    assertThat(next.status()).isEqualTo(Status.OK);
    assertThat(next.plan().effort().warm()).isFalse();
  }

  @Test
  void aVehicleOnAnothersMissionStartsWarmFromItsValues() {
    setOut();

    Guidance twin = answer(mission("twin", at(10, 0)), fix("twin", 1, 0.05, 0.05));
    Guidance other = answer(mission("other", at(10, 1)), fix("other", 1, 0.05, 0.05));

    assertThat(twin.plan().effort().warm()).isTrue();
    assertThat(twin.policySeq()).isEqualTo(1);
    assertThat(other.plan().effort().warm()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneVehiclesMeasurementsReplanItsNeighbourUnlessLearningIsOff(boolean learning) {
    fleet =
        new Lockstep(SETTINGS.withPlanning(SETTINGS.planner(), SETTINGS.interpolation(), learning));
    setOut();
    GeoBox elsewhere = new GeoBox(-20, 40, -19, 41);
    Position far = new Position(-19.5, 40.5);
    send(
        forecast("tile", "far", elsewhere, T0, (lat, lon, t) -> Velocity.ZERO),
        mission("far", far.moved(10_000, 0)),
        new Event.NewFix("far", new Fix(T0, far)),
        mission("scout", at(20, 1)));

    List<Update> updates = new ArrayList<>();
    for (int k = 0; k <= 4; k++) {
      Fix fix = new Fix(minute(30L * k), at(1.26 * k, 1), new Velocity(-0.3, 0), null);
      updates.addAll(send(new Event.NewFix("scout", fix)));
    }

    assertThat(only(Guidance.class, updates).stream().map(Guidance::vehicle).distinct())
        .containsExactlyElementsOf(learning ? List.of("scout", "g") : List.of("scout"));
  }
}
