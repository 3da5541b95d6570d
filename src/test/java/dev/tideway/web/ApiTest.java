package dev.tideway.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class ApiTest {
  /** 0.2 degrees less the goal's radius, at 0.8 + 0.2 m/s. */
  private static final double TRIP_S = 0.2 * 111_195 - 500;

  private static final String VIEW = "?south=-0.1&north=0.1&west=-0.1&east=0.1&nx=3&ny=3";
  private static final String NOON = "&time=2021-06-01T12:00:00Z";

  @AutoClose private final ServedFleet served = new ServedFleet();
  private final Http http = served.http();

  @Test
  void aVehicleHasItsPlanItsMissionAndItsHistory() {
    served.underWay(0).fix("g1", 60, 0, -0.0676);

    JsonNode vehicle = http.get("/api/vehicles/g1").json();

    assertThat(vehicle.get("status").asText()).isEqualTo("ok");
    assertThat(vehicle.at("/eta/p50S").asDouble()).isCloseTo(TRIP_S - 3600, withinPercentage(4));
    assertThat(vehicle.at("/mission/goal/lon").asDouble()).isEqualTo(0.1);
    assertThat(vehicle.get("track")).hasSize(2);
    assertThat(vehicle.get("etaHistory")).hasSize(2);
    assertThat(vehicle.has("forecastEnds")).isFalse();
    assertThat(vehicle.get("forecastId"))
        .isEqualTo(http.get("/api/forecasts").json().at("/forecasts/0/id"));
    assertThat(http.get("/api/vehicles").json().at("/vehicles/0/eta"))
        .isEqualTo(vehicle.get("eta"));
  }

  @Test
  void aPlanShowsItsGainAndASourceItsSkill() {
    served
        .forecast(0, 48)
        .mission("g1", ServedFleet.missionTo(0, 0.1).replace("false", "true"))
        .fix("g1", 0, 0, -0.1);
    assertThat(http.get("/api/skills").json().get("skills")).isEmpty();

    served.fix("g1", 180, 0, -0.003, ", \"flow\": {\"eastMps\": 0.2, \"northMps\": 0}");

    JsonNode vehicle = http.get("/api/vehicles/g1").json();
    assertThat(vehicle.get("arrivalProbability").asDouble()).isBetween(0.9, 0.995);
    assertThat(vehicle.at("/gain/straightArrivalProbability").asDouble()).isBetween(0.9, 0.99);
    JsonNode skill = http.get("/api/skills").json().at("/skills/0");
    assertThat(skill.get("source").asText()).isEqualTo("model");
    assertThat(skill.get("measuredS").asLong()).isEqualTo(3 * 3600);
  }

  @Test
  void aRouteIsMarkedWhereItOutrunsTheForecast() {
    served.forecast(0, 3).mission("g1", ServedFleet.missionTo(0, 0.1)).fix("g1", 0, 0, -0.1);

    JsonNode mark = http.get("/api/vehicles/g1").json().get("forecastEnds");

    assertThat(mark.get("time").asText()).isEqualTo("2021-06-01T03:00:00Z");
    assertThat(mark.get("lon").asDouble()).isCloseTo(-0.1 + 10_800 / 111_195.0, within(0.005));
  }

  @Test
  void actionsBecomeTheMessagesThatAnMqttClientWouldSend() {
    String mission =
        ServedFleet.missionTo(0, 0.1).replace("\"speedMps\"", "\"clearence\": 5, \"speedMps\"");
    String topic = "tideway/v1/vehicle/sea glider/mission";

    Http.Answer sent = http.send("PUT", "/api/vehicles/sea%20glider/mission", mission);
    http.send("DELETE", "/api/vehicles/sea%20glider/mission", "");

    assertThat(sent.json().at("/warnings/0").asText()).contains("clearence");
    assertThat(served.actions)
        .containsExactly(
            new Message(topic, mission.getBytes(UTF_8), true), Message.clearing(topic));
    assertThat(http.get("/api/vehicles/sea%20glider").json().get("mission").isNull()).isTrue();
  }

  @Test
  void aBadActionIsRefusedWithItsCauseAndSendsNothing() {
    String good = ServedFleet.missionTo(0, 0.1);

    assertRefused(
        http.send("PUT", "/api/vehicles/g1/mission", ServedFleet.missionTo(91, 0)), 400, "lat");
    assertRefused(http.send("PUT", "/api/vehicles/g1/mission", ""), 400, "empty");
    assertRefused(http.send("PUT", "/api/vehicles/a%2Fb/mission", good), 400, "the id");
    assertRefused(http.send("PUT", "/api/vehicles/+/mission", good), 400, "the id");
    assertRefused(http.send("PUT", "/api/forecasts/model", ""), 400, "empty");
    assertRefused(http.send("POST", "/api/vehicles/g1/mission", good), 405, "PUT or DELETE");
    String huge = good + " ".repeat(MissionJson.MAX_BYTES);
    assertRefused(http.send("PUT", "/api/vehicles/g1/mission", huge), 413, "limit");
    assertRefused(http.sendChunked("PUT", "/api/vehicles/g1/mission", huge), 413, "limit");

    assertThat(served.actions).isEmpty();
  }

  @Test
  void anUploadIsEitherUsedOrListedAsRefused() {
    http.send("PUT", "/api/forecasts/upload", "not a forecast");
    Http.Answer good =
        http.send("PUT", "/api/forecasts/upload", new String(ServedFleet.sea(0, 48), UTF_8));

    assertThat(http.get("/api/refusals").json().findValuesAsText("topic"))
        .containsExactly("tideway/v1/forecast/upload");
    assertThat(http.get("/api/forecasts").json().findValuesAsText("id"))
        .containsExactly(good.json().get("forecastId").asText());
  }

  @Test
  void aPreviewComparesDeparturesAndChangesNothing() {
    served.underWay(0);
    JsonNode before = http.get("/api/vehicles/g1").json();

    JsonNode plans =
        http.send(
                "POST",
                "/api/preview?vehicle=g1&departures=2&everyS=7200",
                ServedFleet.missionTo(0, -0.2))
            .json()
            .get("plans");

    assertThat(plans.findValuesAsText("departure"))
        .map(Instant::parse)
        .containsExactly(ServedFleet.START, ServedFleet.START.plus(Duration.ofHours(2)));
    double upstreamS = (0.1 * 111_195 - 500) / (0.8 - ServedFleet.CURRENT_MPS);
    assertThat(plans.at("/1/eta/p50S").asDouble()).isCloseTo(upstreamS, withinPercentage(5));
    assertThat(served.actions).isEmpty();
    assertThat(http.get("/api/vehicles/g1").json()).isEqualTo(before);
  }

  @Test
  void aVehicleThatHasSlowedIsPreviewedAndFlownAtItsTrueSpeed() {
    served.underWay(0);
    Update.Guidance sound = served.lastGuidance();
    served
        .web()
        .show(
            new Update.Guidance(
                "g1",
                sound.status(),
                null,
                sound.fix(),
                1,
                null,
                sound.plan(),
                null,
                0,
                0.4,
                List.of(),
                null));
    double slowTripS = TRIP_S / (0.4 + ServedFleet.CURRENT_MPS);

    JsonNode preview =
        http.send("POST", "/api/preview?vehicle=g1", ServedFleet.missionTo(0, 0.1)).json();
    JsonNode flight = http.get("/api/vehicles/g1/flights?count=1").json().at("/flights/0");

    assertThat(preview.at("/plans/0/eta/p50S").asDouble())
        .isCloseTo(slowTripS, withinPercentage(5));
    assertThat(flight.get(flight.size() - 1).get(2).asDouble() - ServedFleet.START.getEpochSecond())
        .isCloseTo(slowTripS, withinPercentage(15));
  }

  @Test
  void waypointsComeAsAFileInTheVehiclesFormat() {
    served.underWay(0).fix("idle", 0, 0, 0.001);

    Http.Answer file = http.get("/api/vehicles/g1/waypoints?format=slocum&max=3");

    assertThat(file.text()).startsWith("behavior_name=goto_list");
    assertThat(file.headers().get("Content-Disposition")).contains("goto_l10.ma");
    assertRefused(http.get("/api/vehicles/g1/waypoints?format=doc"), 400, "choose from slocum");
    assertRefused(http.get("/api/vehicles/idle/waypoints?format=gpx"), 409, "under way");
  }

  @Test
  void waypointsAreAtTheAltitudeThatTheMissionAsksFor() {
    String orders = "\"orders\": {\"format\": \"qgc\", \"altitudeM\": 80}, \"speedMps\"";
    served.underWay(0).mission("g1", ServedFleet.missionTo(0, 0.1).replace("\"speedMps\"", orders));

    String file = http.get("/api/vehicles/g1/waypoints?format=mavlink").text();

    // After the header and the home position; the altitude is the eleventh column.
    assertThat(file.lines().skip(2).map(row -> Double.valueOf(row.split("\t", -1)[10])))
        .containsOnly(80.0);
  }

  @Test
  void anActionThatComesTooEarlyIsToBeTriedAgain() {
    Mono<Void> notYet = Mono.error(new IOException("the service is still starting"));
    try (ServedFleet early =
        new ServedFleet(
            WebSettings.loopback(0), web -> web.actions(Topics.DEFAULT, sent -> notYet))) {
      assertRefused(early.http().send("DELETE", "/api/vehicles/g1/mission", ""), 503, "starting");
    }
  }

  @Test
  void arrowsGiveTheForecastThePolicyAndWhatWasLearned() {
    served.underWay(0);
    assertThat(middleOf("/api/map/flow")).containsExactly(ServedFleet.CURRENT_MPS, 0.0);
    assertThat(middleOf("/api/map/correction")).containsExactly(0.0, 0.0);
    assertThat(middleOf("/api/vehicles/g1/arrows").get(0)).isCloseTo(0.8, within(0.05));

    for (int k = 1; k <= 6; k++) {
      served.fix(
          "g1", 60 * k, 0, -0.1 + 0.02 * k, ", \"flow\": {\"eastMps\": 0.2, \"northMps\": 0.1}");
    }

    assertThat(middleOf("/api/map/flow")).containsExactly(ServedFleet.CURRENT_MPS, 0.0);
    assertThat(middleOf("/api/map/correction").get(1)).isBetween(0.02, 0.11);
  }

  @Test
  void aBadQuestionIsRefusedWithItsCause() {
    assertRefused(http.get("/api/map/flow" + VIEW + NOON), 409, "no forecast");
    assertRefused(
        http.send("POST", "/api/preview", ServedFleet.missionTo(0, 0)), 409, "needs a start");
    served.forecast(0, 48);

    assertRefused(http.get("/api/map/flow" + VIEW), 400, "missing time");
    assertRefused(http.get("/api/map/flow" + VIEW + "&time=soon"), 400, "time: ");
    assertRefused(http.get("/api/map/flow" + VIEW + NOON + "&medium=ice"), 400, "water or air");
    assertRefused(http.get("/api/map/coast" + VIEW.replace("=3", "=3000")), 400, "limit");
    assertRefused(http.get("/api/map/coast" + VIEW.replace("east=0.1", "east=-1")), 400, "east");
    assertRefused(http.get("/api/map/coast" + VIEW.replace("nx=3", "nx=NaN")), 400, "nx");
    assertRefused(http.get("/api/vehicles/nobody"), 404, "nobody");
    assertRefused(http.get("/api/vehicles?x=%zz"), 400, "hex");
  }

  private List<Double> middleOf(String path) {
    JsonNode arrows = http.get(path + VIEW + "&time=2021-06-01T03:00:00Z").json();
    return List.of(arrows.at("/eastMps/4").asDouble(-9), arrows.at("/northMps/4").asDouble(-9));
  }

  private static void assertRefused(Http.Answer answer, int status, String cause) {
    assertThat(answer.message()).contains(cause);
    assertThat(answer.status()).isEqualTo(status);
  }
}
