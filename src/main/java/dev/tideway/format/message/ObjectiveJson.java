package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Hold;
import dev.tideway.model.Mission;
import dev.tideway.model.TimeWindow;
import dev.tideway.model.Transect;
import dev.tideway.model.Vehicle;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields that say what a mission is for, both ways: its goals, its hold or its transect. */
final class ObjectiveJson {
  private ObjectiveJson() {}

  static Mission.Builder read(JsonValue mission, Vehicle vehicle) {
    double speedMps = vehicle.topSpeedMps();
    JsonValue goals = MissionReader.oneOf(mission, "goal", "goals");
    JsonValue hold = mission.get("hold");
    JsonValue transect = mission.get("transect");
    if (transect.isPresent()) {
      if (goals.isPresent() || hold.isPresent()) {
        String other = (goals.isPresent() ? goals : hold).path();
        throw transect.refusal("and " + other + " are both given; keep one of them");
      }
      Transect line = transect(transect, speedMps);
      long done = transect.get("legsDone").optional(n -> n.integer(0, line.legs() - 1)).orElse(0L);
      return Mission.along(line, vehicle).transect(line, (int) done);
    }
    if (hold.isPresent() && !goals.isPresent()) {
      return Mission.holding(hold(hold, speedMps), vehicle);
    }
    List<Goal> visits = goals(goals, speedMps);
    Mission.Builder builder = Mission.to(visits.get(0), vehicle).goals(visits);
    return hold.isPresent() ? builder.thenHold(hold(hold, speedMps)) : builder;
  }

  private static List<Goal> goals(JsonValue given, double speedMps) {
    if (!given.isArray()) {
      return List.of(goal(given, speedMps));
    }
    if (given.items().isEmpty() || !given.items().stream().allMatch(JsonValue::isObject)) {
      throw given.refusal("must list at least one goal, each an object with lat and lon");
    }
    return given.items().stream().map(goal -> goal(goal, speedMps)).toList();
  }

  private static Goal goal(JsonValue goal, double speedMps) {
    Position position = position(goal);
    double radiusM = goal.get("radiusM").number(Goal.forSpeed(position, speedMps).radiusM());
    Instant from = time(goal.get("from"));
    Instant to = time(goal.get("to"));
    return goal.check(
        () ->
            new Goal(
                position, radiusM, from == null && to == null ? null : new TimeWindow(from, to)));
  }

  private static Position position(JsonValue place) {
    if (!place.isObject()) {
      throw place.isNot("an object with lat and lon");
    }
    return Fields.position(place);
  }

  private static @Nullable Instant time(JsonValue field) {
    return field.optional(JsonValue::typedTime).orElse(null);
  }

  private static Hold hold(JsonValue hold, double speedMps) {
    Goal station = goal(hold, speedMps);
    Instant until = time(hold.get("until"));
    return hold.check(() -> new Hold(station, until));
  }

  private static Transect transect(JsonValue transect, double speedMps) {
    if (!transect.isObject()) {
      throw transect.isNot("an object with a line");
    }
    JsonValue points = transect.get("line");
    if (!points.isArray() || points.items().size() < 2) {
      throw points.isNot("a list of at least two points, each an object with lat and lon");
    }
    List<Position> line =
        new ArrayList<>(points.items().stream().map(ObjectiveJson::position).toList());
    if (transect.get("closed").flag() && !line.get(0).equals(line.get(line.size() - 1))) {
      line.add(line.get(0));
    }
    double widthM = transect.get("widthM").number(Goal.forSpeed(line.get(0), speedMps).radiusM());
    long laps = transect.get("laps").optional(n -> n.integer(1, Transect.MAX_LEGS)).orElse(1L);
    return transect.check(() -> new Transect(line, widthM, (int) laps));
  }

  /** Writes the fields into an open mission. */
  static void write(JsonGenerator out, Mission mission) throws IOException {
    if (mission.transect().isPresent()) {
      transect(out, mission.transect().get(), mission.legsDone());
      return;
    }
    Hold hold = mission.hold().orElse(null);
    List<Goal> visits = mission.goals().subList(0, mission.goals().size() - (hold == null ? 0 : 1));
    if (visits.size() == 1) {
      out.writeFieldName("goal");
      goal(out, visits.get(0), null);
    } else if (visits.size() > 1) {
      out.writeArrayFieldStart("goals");
      for (Goal goal : visits) {
        goal(out, goal, null);
      }
      out.writeEndArray();
    }
    if (hold != null) {
      out.writeFieldName("hold");
      goal(out, hold.station(), hold.until());
    }
  }

  private static void goal(JsonGenerator out, Goal goal, @Nullable Instant until)
      throws IOException {
    out.writeStartObject();
    Fields.position(out, goal.position());
    Fields.number(out, "radiusM", goal.radiusM());
    TimeWindow window = goal.window();
    if (window != null) {
      Fields.time(out, "from", window.from());
      Fields.time(out, "to", window.to());
    }
    Fields.time(out, "until", until);
    out.writeEndObject();
  }

  private static void transect(JsonGenerator out, Transect transect, int legsDone)
      throws IOException {
    out.writeObjectFieldStart("transect");
    out.writeArrayFieldStart("line");
    for (Position point : transect.line()) {
      out.writeStartObject();
      Fields.position(out, point);
      out.writeEndObject();
    }
    out.writeEndArray();
    Fields.number(out, "widthM", transect.widthM());
    out.writeNumberField("laps", transect.laps());
    Fields.unlessZero(out, "legsDone", legsDone);
    out.writeEndObject();
  }
}
