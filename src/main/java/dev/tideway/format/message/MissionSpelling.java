package dev.tideway.format.message;

import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the fields of a mission that mean nothing, and what they may have been meant to be. */
final class MissionSpelling {
  private static final int MAX_REMARKS = 20;
  private static final LevenshteinDistance NEAR = new LevenshteinDistance(2);

  private static final String PLACE = "lat lon latitude longitude lng long ";
  private static final List<String> TOP =
      names(
          "goal goals hold transect speedMps powerW speeds idlePowerW secondsPerJoule uncertainty medium depthM"
              + " forecastError diveDepthM minWaterDepthM clearanceM avoid orders start $schema");
  private static final Map<String, List<String>> WITHIN =
      Map.of(
          "goal", names(PLACE + "radiusM from to"),
          "goals", names(PLACE + "radiusM from to"),
          "hold", names(PLACE + "radiusM until"),
          "transect", names("line widthM laps closed legsDone"),
          "start", names(PLACE + "time timestamp tst"),
          "speeds", names("speedMps powerW"),
          "uncertainty", names("speedSigmaMps flowSigmaMps correlationS persistentSigmaMps"),
          "orders", names("format maxWaypoints steering refreshS altitudeM autopilot"));

  private final List<String> remarks = new ArrayList<>();

  private MissionSpelling() {}

  private static List<String> names(String spaced) {
    return List.of(spaced.split(" ", -1));
  }

  static List<String> ignoredFields(JsonValue mission) {
    MissionSpelling spelling = new MissionSpelling();
    spelling.check(mission, TOP);
    for (String name : TOP) {
      List<String> known = WITHIN.get(name);
      if (known != null && mission.isObject()) {
        JsonValue part = mission.get(name);
        (part.isArray() ? part.items() : List.of(part)).forEach(one -> spelling.check(one, known));
      }
    }
    return List.copyOf(spelling.remarks);
  }

  private void check(JsonValue object, List<String> known) {
    for (String typed : object.isObject() ? object.names() : List.<String>of()) {
      if (remarks.size() < MAX_REMARKS
          && known.stream().noneMatch(name -> JsonValue.sameName(name, typed))) {
        String within = object.path().isEmpty() ? "" : " in " + object.path();
        String hint =
            known.stream()
                .filter(name -> resembles(typed, name))
                .findFirst()
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
        remarks.add(Text.quote(typed) + within + " is ignored" + hint);
      }
    }
  }

  /** A slip of a letter or two, or a name without its unit. */
  private static boolean resembles(String typed, String name) {
    String a = typed.toLowerCase(Locale.ROOT);
    String b = name.toLowerCase(Locale.ROOT);
    return a.length() > 3 && b.length() > 3 && (b.startsWith(a) || NEAR.apply(a, b) >= 0);
  }
}
