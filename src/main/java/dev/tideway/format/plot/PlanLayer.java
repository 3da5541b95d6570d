package dev.tideway.format.plot;

import dev.tideway.flow.FlowField;
import dev.tideway.format.plot.Canvas.Anchor;
import dev.tideway.format.plot.Canvas.Pen;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.model.Goal;
import dev.tideway.model.Transect;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** A plan over a map: the spread of its flights, its route and its goals. */
final class PlanLayer {
  private static final int FLIGHTS = 40;
  private static final double LEAST_GOAL_RADIUS = 5;
  private static final Pen ROUTE = new Pen(Palette.ROUTE, 2.6);
  private static final Pen GOAL = new Pen(Palette.INK, 1.8);

  private static final Pen LINE = new Pen(Palette.INK, 1.2, true);

  private final Plan plan;
  private final List<List<Position>> flights;

  PlanLayer(Plan plan, FlowField flow) {
    this.plan = plan;
    flights = Planner.sampleFlights(plan, flow, FLIGHTS).stream().map(PlanLayer::places).toList();
  }

  private static List<Position> places(List<Waypoint> track) {
    return track.stream().map(Waypoint::position).toList();
  }

  /** The places that a map of the plan should show. */
  List<Position> extent() {
    List<Position> places = new ArrayList<>(List.of(plan.start().position()));
    places.addAll(places(plan.route()));
    flights.forEach(places::addAll);
    plan.mission().transect().ifPresent(transect -> places.addAll(transect.line()));
    for (Goal goal : plan.mission().goals()) {
      places.add(goal.position().moved(-goal.radiusM(), -goal.radiusM()));
      places.add(goal.position().moved(goal.radiusM(), goal.radiusM()));
    }
    return places;
  }

  void explain(Legend legend) {
    plan.mission().transect().ifPresent(transect -> legend.add("transect", LINE));
    if (!flights.isEmpty()) {
      legend.add("expected route", ROUTE);
      String reach =
          plan.mission().goals().size() > 1
              ? " to " + plan.mission().objective().nameOfEnd(0).replace("the end of", "end")
              : "";
      legend.add(FLIGHTS + " noisy flights" + reach, new Pen(Palette.SPREAD, 1.2));
    }
  }

  List<Zone> zones() {
    return plan.mission().avoid();
  }

  void draw(Canvas canvas, MapFrame frame) {
    for (List<Position> flight : flights) {
      canvas.stroke(frame.line(flight), new Pen(Palette.faded(Palette.SPREAD, 0.45), 1));
    }
    Path2D route = frame.line(places(plan.route()));
    canvas.stroke(route, new Pen(Palette.PAPER, ROUTE.width() + 2));
    canvas.stroke(route, ROUTE);
    List<Goal> goals = plan.mission().goals();
    Transect transect = plan.mission().transect().orElse(null);
    if (transect != null) {
      canvas.stroke(frame.line(transect.line()), LINE);
      drawGoal(canvas, frame, goals.get(0), "end of leg");
    }
    for (int k = 0; transect == null && k < goals.size(); k++) {
      String name = plan.mission().objective().nameOfEnd(k);
      drawGoal(canvas, frame, goals.get(k), name.replace("the ", ""));
    }
    double x = frame.x(plan.start().position().lon());
    double y = frame.y(plan.start().position().lat());
    canvas.fill(new Ellipse2D.Double(x - 5, y - 5, 10, 10), Palette.INK);
    label(canvas, "start", x, y - 16);
  }

  private static void drawGoal(Canvas canvas, MapFrame frame, Goal goal, String name) {
    Position place = goal.position();
    double x = frame.x(place.lon());
    double y = frame.y(place.lat());
    double across = frame.width(goal.radiusM() / Earth.metresPerLonDegree(place.lat()));
    double along = y - frame.y(place.lat() + goal.radiusM() / Earth.METRES_PER_DEGREE);
    across = Math.max(LEAST_GOAL_RADIUS, Math.min(frame.width(180), across));
    along = Math.max(LEAST_GOAL_RADIUS, along);
    canvas.stroke(new Ellipse2D.Double(x - across, y - along, 2 * across, 2 * along), GOAL);
    label(canvas, name, x, y - along - 11);
  }

  private static void label(Canvas canvas, String text, double x, double y) {
    double half = text.length() * Figure.TEXT_SIZE * Figure.CHARACTER_WIDTH / 2 + 2;
    canvas.fill(
        new Rectangle2D.Double(x - half, y - 8, 2 * half, 16), Palette.faded(Palette.PAPER, 0.8));
    canvas.text(text, x, y, Figure.TEXT_SIZE, Anchor.MIDDLE);
  }
}
