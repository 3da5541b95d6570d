package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Transect;
import dev.tideway.plan.orders.Navigator;
import dev.tideway.plan.orders.Orders;
import dev.tideway.solver.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransectTest {
  private static final double SPEED_MPS = 0.5;
  private static final FlowField STILL = SEA.field(Scene.STILL);

  private static Transect line(double widthM, int laps, double... xy) {
    List<Position> points =
        IntStream.range(0, xy.length / 2).mapToObj(k -> SEA.at(xy[2 * k], xy[2 * k + 1])).toList();
    return new Transect(points, widthM, laps);
  }

  private static Mission.Builder along(Transect transect) {
    return SEA.to(0, 0, 1, SPEED_MPS).transect(transect, 0);
  }

  /** The quickest way lets a cross-current that reverses set it 7 km off the line and back. */
  @Test
  void crabsAlongTheLineWhereATripWouldLeaveIt() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(0, x < 12_000 ? 0.3 : -0.3));

    Plan plan = Scene.plan(along(line(800, 1, 0, 0, 24_000, 0)), flow, SEA.start(0, 0));

    assertThat(Scene.safeTripS(plan, flow) / (23_200 / 0.4)).isBetween(0.97, 1.03);
    assertThat(plan.keeping().rmsOffsetM()).isLessThan(250);
  }

  /**
   * In still water the cost is a path's length weighted by n = 1 + (y/w)², so the best path obeys
   * Snell's law, n cos(angle) = 1, which integrates to y = w √2 / sinh(√2 x / w + c).
   */
  @Test
  void joinsTheLineAsSnellsLawSays() {
    double widthM = 1500;
    Plan plan =
        Scene.plan(along(line(widthM, 1, 0, 0, 20_000, 0)), STILL, SEA.start(0, 3 * widthM));

    double c = Math.log(Math.sqrt(2) / 3 + Math.sqrt(2 / 9.0 + 1));
    for (double afterS = 2000; afterS <= 8000; afterS += 2000) {
      Position at = Routes.positionAt(plan.route(), Times.seconds(Scene.T0) + afterS);
      double ratio = Math.sqrt(2) * widthM / SEA.y(at.lat());
      double alongM = (Math.log(ratio + Math.hypot(ratio, 1)) - c) * widthM / Math.sqrt(2);
      assertThat(SEA.x(at.lon())).isCloseTo(alongM, within(150 + 0.15 * alongM));
    }
  }

  @Test
  void goesThereAndBackOrRoundAndRound() {
    Transect open = line(500, 3, 0, 0, 8000, 0, 8000, 6000);
    Transect closed = line(500, 2, 0, 0, 8000, 0, 8000, 6000, 0, 0);

    assertThat(
            along(open).build().goals().stream().map(goal -> open.line().indexOf(goal.position())))
        .containsExactly(1, 2, 1, 0, 1, 2);
    assertThat(
            along(closed).build().goals().stream()
                .map(goal -> closed.line().indexOf(goal.position())))
        .containsExactly(1, 2, 0, 1, 2, 0);
  }

  @Test
  void takesOnlyRealTurnsForCorners() {
    double[] wavy = new double[400];
    for (int k = 0; k < 200; k++) {
      wavy[2 * k] = 100 * k;
      wavy[2 * k + 1] = 100 * Math.sin(k / 5.0);
    }

    assertThat(line(500, 1, wavy).legs()).isEqualTo(1);
    assertThat(line(500, 1, 0, 0, 10_000, 0, 5000, 0, 20_000, 0).legs()).isEqualTo(3);
    assertThatThrownBy(() -> line(500, 2, 0, 0, 900, 0)).hasMessageContaining("use a hold");
  }

  @Test
  void timesAllItsLapsThoughItSolvesAFew() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(0.2, 0));

    Plan plan = Scene.plan(along(line(200, 20, 0, 0, 10_000, 0)), flow, SEA.start(2500, 0));

    double lapsS = 10 * 9600 * (1 / 0.7 + 1 / 0.3) - 2300 / 0.7;
    assertThat(plan.eta().meanS() / lapsS).isBetween(0.96, 1.06);
    assertThat(plan.keeping().lap().number()).isEqualTo(1);
    assertThat(plan.keeping().lap().progress()).isCloseTo(0.25, within(0.001));
  }

  @Test
  void isJoinedOnTheLegThatTheVehicleIsOn() {
    Mission.Builder mission = along(line(300, 1, 0, 0, 8000, 0, 8000, 8000, 0, 8000));

    assertThat(Scene.plan(mission, STILL, SEA.start(8200, 4000)).mission().legsDone()).isOne();
    assertThat(Scene.plan(mission, STILL, SEA.start(0, 8000)).mission().legsDone()).isZero();
  }

  @Test
  void goesRoundAnIslandOnTheLineAndComesBack() {
    FlowField flow = SEA.field(Scene.STILL, (x, y) -> Math.hypot(x - 8000, y) < 2000);

    Plan plan = Scene.plan(along(line(500, 1, 0, 0, 24_000, 0)), flow, SEA.start(0, 0));

    Scene.safeTripS(plan, flow);
    Position later = Routes.positionAt(plan.route(), Times.seconds(Scene.T0) + 34_000);
    assertThat(SEA.y(later.lat())).isBetween(-200., 200.);
  }

  @Test
  void ordersNeverLeadBackThoughTheFlowDrivesTheRouteBack() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(t < 50_000 ? -0.6 : 0, 0));
    Plan plan = Scene.plan(along(line(1000, 1, -15_000, 0, 15_000, 0)), flow, SEA.start(0, 0));

    assertThat(Orders.choose(plan, flow, 7).waypoints())
        .allMatch(point -> SEA.x(point.position().lon()) > -1500);
  }

  @Test
  void ordersCutNoCornerEvenIfNoOthersCome() {
    Transect transect = line(400, 1, 0, 0, 3000, 0, 3000, 3000, 0, 3000, 0, 6000);
    FlowField flow = SEA.field((x, y, t) -> new Velocity(0.1, -0.15));
    Plan plan = Scene.plan(along(transect), flow, SEA.start(0, 0));
    OrdersRequest request = new OrdersRequest("csv", 7);
    Navigator navigator = new Navigator(request, SPEED_MPS, flow, plan.start());
    navigator.follow(Orders.choose(plan, flow, request, null));

    List<Goal> corners = new ArrayList<>(plan.mission().goals());
    Position at = plan.start().position();
    for (int step = 0; step < 1000 && !corners.isEmpty(); step++) {
      Velocity own = navigator.steer(at, Scene.T0.plusSeconds(60L * step)).velocity();
      at = at.moved(60 * (own.eastMps() + 0.1), 60 * (own.northMps() - 0.15));
      if (corners.get(0).contains(at)) {
        corners.remove(0);
      }
    }

    assertThat(corners).isEmpty();
  }
}
