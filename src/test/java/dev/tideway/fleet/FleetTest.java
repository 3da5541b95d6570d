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

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.fleet.Update.Step;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Who is solved when. */
class FleetTest {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final ManualFleet rig = new ManualFleet(SETTINGS);

  /** Puts each vehicle under way to a goal of its own, and forgets what that published. */
  private void setOut(String... vehicles) {
    rig.send(forecast("f1", 0));
    for (int k = 0; k < vehicles.length; k++) {
      rig.send(mission(vehicles[k], at(6, 6 * k - 9)), fix(vehicles[k], 0, 0, 6 * k - 9));
    }
    rig.solveAll();
    rig.drain();
  }

  private List<Guidance> guidance() {
    return only(Guidance.class, rig.drain());
  }

  @Test
  void theStreamEndsOnceEveryEventIsAnsweredAndSolvesRunOffTheCallersThread() {
    Thread caller = Thread.currentThread();
    Event current =
        forecast(
            "f1",
            T0,
            (lat, lon, t) -> {
              assertThat(Thread.currentThread()).isNotSameAs(caller);
              return Velocity.ZERO;
            });
    Event bad = new Event.Unreadable("topic", "why");
    Flux<Event> events = Flux.just(current, bad, mission("g", at(6, 0)), fix("g", 0, 0, 0));

    StepVerifier.create(new Fleet(SETTINGS).run(events).collectList())
        .assertNext(
            updates -> {
              assertThat(updates).contains(new Update.Refused(bad, "why"));
              assertThat(only(Guidance.class, updates)).last().returns(Status.OK, Guidance::status);
            })
        .expectComplete()
        .verify(PATIENCE);
  }

  @Test
  void withoutDemandNoMoreEventsAreRequested() {
    AtomicLong taken = new AtomicLong();
    Flux<Event> endless = Flux.generate(out -> out.next(fix("g", taken.incrementAndGet(), 0, 0)));

    StepVerifier.withVirtualTime(
            () ->
                new Fleet(SETTINGS)
                    .run(endless, VirtualTimeScheduler.get(), Schedulers.immediate()),
            0)
        .expectSubscription()
        .expectNoEvent(Duration.ofMinutes(1))
        .then(() -> assertThat(taken).hasValue(0))
        .thenRequest(1)
        .expectNextCount(1)
        .expectNoEvent(Duration.ofMinutes(1))
        .then(() -> assertThat(taken).hasValue(Dispatcher.PREFETCH))
        .thenCancel()
        .verify(PATIENCE);
  }

  @Test
  void aSilentVehicleIsFlaggedUntilItsNextFix() {
    Flux<Event> start = Flux.just(forecast("f1", 0), mission("g", at(6, 0)), fix("g", 0, 0, 0));
    FleetSettings settings = SETTINGS.withTimeouts(PATIENCE, Duration.ofMinutes(10));

    StepVerifier.withVirtualTime(
            () ->
                new Fleet(settings)
                    .run(
                        start.concatWith(
                            Flux.just(fix("g", 1, 0, 0)).delayElements(Duration.ofMinutes(30))),
                        VirtualTimeScheduler.get(),
                        Schedulers.immediate())
                    .ofType(Guidance.class)
                    .filter(guidance -> guidance.status() == Status.OK)
                    .map(Guidance::warnings))
        .expectNext(List.of())
        .expectNoEvent(Duration.ofMinutes(9))
        .thenAwait(Duration.ofMinutes(2))
        .expectNext(List.of(Warning.SILENT_VEHICLE))
        .thenAwait(Duration.ofMinutes(20))
        .expectNext(List.of())
        .expectComplete()
        .verify(PATIENCE);
  }

  @Test
  void ofABacklogOnlyTheNewestFixIsAnsweredButAllCountForGoals() {
    rig.send(forecast("f1", 0), mission("g", at(2, 0), at(2, 6)), fix("g", 0, 0, 0));
    rig.solveAll();
    rig.drain();

    rig.send(fix("g", 10, 0.6, 0), fix("g", 35, 2, 0), fix("g", 70, 0, 1), fix("g", 80, 0, 2));
    rig.solveAll();

    assertThat(guidance())
        .singleElement()
        .returns(minute(80), guidance -> guidance.fix().time())
        .returns(1, Guidance::goalsReached);
    assertThat(rig.stats().mergedFixes()).isEqualTo(3);
  }

  @Test
  void underABacklogDoubtfulReplansAreHurriedAndLookedAtAgainOnceAllHaveOne() {
    int count = Dispatcher.LONG_LINE + 4;
    List<Event> events = new ArrayList<>(List.of(forecast("f1", 0)));
    for (int k = 0; k < count; k++) {
      events.addAll(List.of(mission("g" + k, at(6, 0)), fix("g" + k, 0, 0, 0)));
    }
    events.forEach(rig::send);
    rig.solveAll();
    rig.send(forecast("f2", -0.2));
    rig.solveAll();

    List<Update> updates = rig.drain();
    List<Step> steps = only(Step.class, updates);
    List<String> hurried =
        steps.stream().filter(step -> step.kind() == Step.Kind.HURRY).map(Step::vehicle).toList();
    List<Guidance> answers = only(Guidance.class, updates);
    List<String> replanned =
        answers.stream().filter(g -> "f2".equals(g.forecastId())).map(Guidance::vehicle).toList();
    assertThat(hurried).isNotEmpty().doesNotHaveDuplicates();
    assertThat(replanned.subList(0, count)).doesNotHaveDuplicates();
    assertThat(replanned.subList(count, replanned.size())).containsExactlyElementsOf(hurried);
    assertThat(answers.get(answers.size() - 1).plan().effort().warm()).isFalse();
  }

  @Test
  void aVehicleWhoseFixesOutrunItsSolvesStillGetsEveryOtherOneAnswered() {
    setOut("g");

    rig.send(fix("g", 1, 0, -9));
    for (int k = 2; k <= 9; k++) {
      rig.send(fix("g", k, 0, -9));
      rig.solveOne();
    }

    assertThat(guidance()).hasSize(4);
  }

  @Test
  void aNewMissionAlwaysSupersedesTheSolveForTheOld() {
    setOut("g");

    rig.send(mission("g", at(7, -9)));
    for (int k = 1; k <= 3; k++) {
      rig.send(mission("g", at(7 + k, -9)));
      rig.solveOne();
    }
    rig.solveAll();

    assertThat(guidance())
        .singleElement()
        .returns(at(10, -9), guidance -> guidance.plan().mission().goal().position());
  }

  @Test
  void aChattyVehicleWaitsItsTurn() {
    setOut("chatty", "a", "b");

    rig.send(fix("chatty", 1, 0, -9), fix("a", 1, 0, -3), fix("b", 1, 0, 3));
    for (int k = 2; k <= 5; k++) {
      rig.send(fix("chatty", k, 0, -9));
      rig.solveOne();
    }
    rig.solveAll();

    assertThat(guidance())
        .extracting(Guidance::vehicle)
        .containsExactly("chatty", "a", "b", "chatty");
  }

  @Test
  void theMostDisturbedAreReplannedFirstAndAFixMeanwhileIsAnsweredFromTheLastPolicy() {
    setOut("calm", "mild", "rough", "wild");

    rig.send(forecast("f2", T0, (lat, lon, t) -> new Velocity(Math.max(0, 0.2 + 2 * lat), 0)));
    rig.send(fix("calm", 1, 0.06, -9));
    rig.solveAll();

    assertThat(guidance())
        .extracting(guidance -> guidance.vehicle() + " " + guidance.forecastId())
        .containsExactly("wild f2", "calm f1", "rough f2", "mild f2", "calm f2");
  }

  @Test
  void aLongLineOfFixesIsAnsweredFromThePoliciesFirstAndPlannedAfterwards() {
    int vehicles = Dispatcher.LONG_LINE + 4;
    rig.send(forecast("f1", 0));
    for (int minute = 0; minute <= 1; minute++) {
      for (int k = 0; k < vehicles; k++) {
        rig.send(mission("v" + k, at(6, 0)), fix("v" + k, minute, 0, 0));
      }
      rig.solveAll();
    }

    List<Guidance> told = guidance();
    assertThat(rig.stats().followed()).isPositive();
    for (int k = 0; k < vehicles; k++) {
      String vehicle = "v" + k;
      assertThat(told)
          .filteredOn(guidance -> guidance.vehicle().equals(vehicle))
          .last()
          .returns(minute(1), guidance -> guidance.fix().time())
          .returns(true, guidance -> guidance.plan().effort().warm());
    }
  }

  @Test
  void aRunawaySolveHoldsUpNobodyAndEndsInGuidanceThatSaysSo() {
    setOut("stuck", "other");
    rig.send(fix("stuck", 1, 0.06, -9), fix("other", 1, 0.06, -3));
    Runnable runaway = rig.takeSolve();

    rig.pass(Duration.ofMillis(RunningSolves.SLOW_MS));
    rig.solveAll();
    assertThat(guidance()).extracting(Guidance::vehicle).containsExactly("other");

    rig.pass(SETTINGS.solveTimeout());
    rig.send(fix("stuck", 2, 0.12, -9));
    assertThat(guidance())
        .hasSize(2)
        .allSatisfy(
            guidance -> {
              assertThat(guidance.reason()).contains("ran out of time");
              assertThat(guidance.policySeq()).isEqualTo(1);
              assertThat(guidance.action()).isPresent();
            });

    runaway.run();
    rig.send(fix("stuck", 3, 0.18, -9));
    rig.solveAll();
    assertThat(guidance()).singleElement().returns(List.of(), Guidance::warnings);
  }

  @Test
  void aForecastThatThrowsWhenReadStopsNeitherLearningNorTheStream() {
    setOut("g");
    rig.send(
        forecast(
            "broken",
            T0,
            (lat, lon, t) -> {
              throw new IllegalStateException("unreadable");
            }));
    for (int k = 1; k <= 2; k++) {
      rig.send(
          new Event.NewFix("g", new Fix(minute(10L * k), at(0.6 * k, -9), Velocity.ZERO, null)));
      rig.solveAll();
    }

    assertThat(guidance())
        .last()
        .returns(minute(20), guidance -> guidance.fix().time())
        .returns(List.of(Warning.SOLVE_FAILED), Guidance::warnings);
  }

  @Test
  void aFleetThatStartsFromASnapshotAnswersEveryVehicleWithAHigherSeq() {
    setOut("a", "b");
    rig.save();
    Snapshot saved = only(Update.Saved.class, rig.drain()).get(0).snapshot();

    StepVerifier.create(new Fleet(SETTINGS, saved).run(Flux.empty()).ofType(Guidance.class))
        .expectNextMatches(guidance -> guidance.policySeq() == 2)
        .expectNextMatches(guidance -> guidance.policySeq() == 2)
        .expectComplete()
        .verify(PATIENCE);
  }
}
