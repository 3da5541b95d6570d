package dev.tideway.solver.coastal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.bench.speed.ExhaustiveDp;
import dev.tideway.flow.FlowField;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.orders.Orders;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random trips among real shores. The suite plans a few. For the benchmark of 500, run {@code mvn
 * -Dquick test -Dtest=CoastSweepTest -Dtrips=50}.
 */
class CoastSweepTest {
  private static final PlannerSettings ONE_THREAD = PlannerSettings.DEFAULT.withThreads(1);
  private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

  private record Trip(String name, Plan plan, double seconds, int bytes) {}

  @ParameterizedTest
  @ValueSource(strings = {"Fiji", "Georgian Bay", "Chilean fjords"})
  void noRouteAndNoOrdersLeadOverLand(String place) {
    RealShore shore = new RealShore(RealShore.PLACES.get(place));
    for (Trip trip : sweep(place, shore, 2)) {
      assertThat(trip.plan.status()).as(trip.name).isEqualTo(Status.OK);
      assertThat(trip.plan.arrivalProbability()).as(trip.name).isGreaterThan(0.98);
      assertThat(isOverLand(trip.plan.route())).as(trip.name).isFalse();
      FlowField standIn =
          PolicyMessage.of(null, 1, null, trip.plan, shore.field).chart().field(trip.plan.route());
      for (FlowField known : List.of(shore.field, standIn)) {
        Orders orders = Orders.choose(trip.plan, known, 6);
        List<Waypoint> legs =
            Stream.concat(Stream.of(orders.start()), orders.waypoints().stream()).toList();
        assertThat(isOverLand(legs)).as("orders of " + trip.name).isFalse();
      }
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "trips", matches = "\\d+")
  void benchmark() {
    List<Trip> trips = new ArrayList<>();
    List<Double> yardsticksS = new ArrayList<>();
    RealShore.PLACES.forEach(
        (place, middle) -> {
          RealShore shore = new RealShore(middle);
          sweep(place, shore, 6); // Reads the tiles, and lets the JIT compiler work.
          List<Trip> here = sweep(place, shore, Integer.getInteger("trips"));
          trips.addAll(here);
          Plan plan =
              here.stream().map(Trip::plan).filter(p -> p.eta() != null).findFirst().orElseThrow();
          long began = CLOCK.getCurrentThreadCpuTime();
          ExhaustiveDp.solve(
              plan.mission(), shore.forecast, plan.start(), directS(plan), ExhaustiveDp.SIDE);
          yardsticksS.add((CLOCK.getCurrentThreadCpuTime() - began) / 1e9);
        });
    double yardstickS = yardsticksS.stream().sorted().toList().get(yardsticksS.size() / 2);
    for (Trip trip : trips) {
      if (trip.plan.arrivalProbability() < 0.98 || trip.plan.status() != Status.OK) {
        System.out.printf(
            "%s: %s, %.2f arrive at %s m/s%n",
            trip.name,
            trip.plan.status(),
            trip.plan.arrivalProbability(),
            trip.plan.mission().vehicle().topSpeedMps());
      }
    }
    System.out.printf("%d trips; E is %.2f s%n", trips.size(), yardstickS);
    report("Cold plan, in E", trips, trip -> trip.seconds / yardstickS);
    report(
        "The same in a weak flow",
        trips.stream().filter(trip -> trip.plan.mission().vehicle().topSpeedMps() > 0.5).toList(),
        trip -> trip.seconds / yardstickS);
    report("Policy, KB", trips, trip -> trip.bytes / 1e3);
    assertThat(trips.stream().filter(trip -> isOverLand(trip.plan.route())).map(Trip::name))
        .isEmpty();
  }

  private static double directS(Plan plan) {
    return plan.start().position().distanceM(plan.mission().goal().position())
        / plan.mission().vehicle().topSpeedMps();
  }

  private static void report(String what, List<Trip> trips, ToDoubleFunction<Trip> figure) {
    List<Trip> sorted = trips.stream().sorted(Comparator.comparingDouble(figure)).toList();
    Trip worst = sorted.get(sorted.size() - 1);
    System.out.printf(
        "%s: median %.3f, p90 %.3f, p99 %.3f, worst %.3f (%s)%n",
        what,
        figure.applyAsDouble(sorted.get(sorted.size() / 2)),
        figure.applyAsDouble(sorted.get(sorted.size() * 9 / 10)),
        figure.applyAsDouble(sorted.get(sorted.size() * 99 / 100)),
        figure.applyAsDouble(worst),
        worst.name);
  }

  private static List<Trip> sweep(String place, RealShore shore, int count) {
    SplittableRandom random = new SplittableRandom(Long.getLong("seed", 0) + place.hashCode());
    List<Trip> trips = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Mission mission = shore.draw(random);
      long began = CLOCK.getCurrentThreadCpuTime();
      Plan plan = new Planner(mission, ONE_THREAD).plan(shore.field, mission.start().orElseThrow());
      int bytes = PolicyJson.write(PolicyMessage.of(null, 1, null, plan, shore.field)).length;
      trips.add(
          new Trip(place + " " + k, plan, (CLOCK.getCurrentThreadCpuTime() - began) / 1e9, bytes));
    }
    return trips;
  }

  /** By points 5 m apart, and not by the test of legs that the planner itself relies on. */
  private static boolean isOverLand(List<Waypoint> route) {
    for (int leg = 1; leg < route.size(); leg++) {
      Position from = route.get(leg - 1).position();
      Position to = route.get(leg).position();
      int points = 1 + (int) (from.distanceM(to) / 5);
      for (int k = 0; k <= points; k++) {
        if (RealShore.LAND.contains(from.towards(to, (double) k / points))) {
          return true;
        }
      }
    }
    return false;
  }
}
