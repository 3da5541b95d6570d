package dev.tideway.format.message;

import static dev.tideway.format.message.Samples.FULL_MISSION;
import static dev.tideway.format.message.Samples.bytes;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Vehicle.Gear;
import dev.tideway.model.Waypoint;
import dev.tideway.testing.Schemas;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissionJsonTest {
  private static final Mission FULL = MissionJson.read(bytes(FULL_MISSION));

  @Test
  void everyFieldArrives() {
    assertThat(FULL.goals())
        .containsExactly(
            new Goal(new Position(10, 20.2), 1500), new Goal(new Position(10.1, 20.3), 450));
    assertThat(FULL.vehicle())
        .isEqualTo(new Vehicle(List.of(new Gear(0.25, 2), new Gear(0.5, 6)), 0.5));
    assertThat(FULL.secondsPerJoule()).isEqualTo(0.05);
    assertThat(FULL.uncertainty()).isEqualTo(new Uncertainty(0.01, 0.02, 1800, 0.005));
    assertThat(FULL.flow()).isEqualTo(new FlowQuery(Medium.WATER, 200, true, 30));
    assertThat(FULL.clearanceM()).isEqualTo(400);
    assertThat(FULL.avoid().get(0).from()).isEqualTo("2024-06-01T06:00:00Z");
    assertThat(FULL.orders()).contains(new OrdersRequest("qgc", 5, Steering.HEADING, 600, 40));
    assertThat(FULL.start())
        .contains(new Waypoint(new Position(10, 20), Instant.parse("2024-06-01T00:00:00Z")));
    assertThat(MissionJson.ignoredFields(bytes(FULL_MISSION))).isEmpty();
  }

  @Test
  void aGoalAndASpeedAreEnough() {
    Mission mission =
        MissionJson.read(bytes("{goal: {lat: 10, lon: 380}, speedMps: 2, crew: [1]}"));

    assertThat(mission)
        .isEqualTo(
            Mission.to(new Goal(new Position(10, 20), 1800), Vehicle.withSpeed(2))
                .forecastError(ForecastError.USUAL)
                .build());
    assertThat(MissionJson.read(MissionJson.write(mission))).isEqualTo(mission);
  }

  @Test
  void whatIsWrittenReadsBackEqualAndFitsTheSchema() {
    assertThat(MissionJson.read(MissionJson.write(FULL))).isEqualTo(FULL);
    assertThat(Schemas.faults("mission", MissionJson.write(FULL))).isEmpty();
    assertThat(Schemas.faults("mission", bytes(FULL_MISSION))).isEmpty();
    assertThat(Schemas.faults("mission", bytes(FULL_MISSION.replace("0.25", "-1")))).isNotEmpty();
  }

  @Test
  void aMissionSavedByNotepadWithQuotedNumbersIsTheSame() {
    String typed =
        FULL_MISSION
            .replaceAll(": (\\d[\\d.]*)", ": \"$1\"")
            .replace("\n", "\r\n")
            .replace("water\"", "Water\"");

    assertThat(MissionJson.read(typed.getBytes(UTF_16))).isEqualTo(FULL);
  }

  @Test
  void aFormatsNameAloneAsksForOrders() {
    Mission mission =
        MissionJson.read(bytes("{goal: {lat: 1, lon: 2}, speedMps: 1, orders: 'MAVLink'}"));

    assertThat(mission.orders())
        .contains(new OrdersRequest("mavlink", 7, Steering.COURSE, 10_800, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'slocum'                                                | CORRECTED | 0
          {format: 'seaglider'}                                   | CORRECTED | 0
          {format: 'slocum', steering: 'heading'}                 | HEADING   | 0
          {format: 'csv', steering: 'corrected'}                  | CORRECTED | 0
          {format: 'qgc', autopilot: 'ArduSub'}                   | COURSE    | -15
          {format: 'qgc', autopilot: 'ardusub', altitudeM: 0}     | COURSE    | 0
          {format: 'mavlink', autopilot: 'px4', altitudeM: -3}    | COURSE    | -3
          """)
  void ordersSuitTheirVehicleAndAreStoredAsRead(
      String orders, Steering steering, double altitudeM) {
    Mission mission =
        MissionJson.read(
            bytes("{goal: {lat: 1, lon: 2}, speedMps: 1, depthM: 15, orders: " + orders + "}"));

    assertThat(mission.orders().orElseThrow().steering()).isEqualTo(steering);
    assertThat(mission.orders().orElseThrow().altitudeM()).isEqualTo(altitudeM);
    assertThat(MissionJson.read(MissionJson.write(mission))).isEqualTo(mission);
    assertThat(Schemas.faults("mission", MissionJson.write(mission))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.01, 25", "0.3, 270", "2.5, 2250", "4, 100", "18, 270"})
  void aFastVehicleGetsASmallGoal(double speedMps, double radiusM) {
    Mission mission =
        MissionJson.read(bytes("{goal: {lat: 1, lon: 2}, speedMps: " + speedMps + "}"));

    assertThat(mission.goal().radiusM()).isEqualTo(radiusM);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          []                                               | the document is an array
          {speedMps: 1}                                    | goal is missing
          {GOAL}                                           | speedMps is missing
          {GOAL, speedMps: -1}                             | speedMps is -1.0; it must be from 0.001 to 400
          {GOAL, speedMps: '2 kn'}                         | speedMps: "2 kn" is not a number
          {GOAL, speedMps: 1, speeds: []}                  | speedMps and speeds are both given
          {GOAL, speeds: [{speedMps: 1}, {powerW: 2}]}     | speeds[1].speedMps is missing
          {GOAL, speeds: [{speedMps: 1, powerW: -2}]}      | speeds[0]: powerW is -2.0
          {goals: [{lat: 95, lon: 2}], speedMps: 1}        | goals[0]: lat is 95.0
          {goal: [2, 1], speedMps: 1}                      | each an object with lat and lon
          {goal: {lat: 1, lon: 2, radiusM: '1,500'}, speedMps: 1} | could be 1500 or 1.500
          {GOAL, speedMps: 1, medium: 'ice'}               | medium is "ice"; it must be one of water, air
          {GOAL, speedMps: 1, depthM: 5, diveDepthM: 9}    | depthM and diveDepthM are both given
          {GOAL, speedMps: 1, diveDepthM: -200}            | diveDepthM is -200; it must be metres below
          {GOAL, speedMps: 1, secondsPerJoule: 1}          | no speed has a powerW
          {GOAL, speedMps: 1, uncertainty: {correlationS: 0}} | uncertainty: correlationS is 0.0
          {GOAL, speedMps: 1, orders: 'spray'}             | one of slocum, seaglider
          {GOAL, speedMps: 1, orders: {format: 'sbd', maxWaypoints: 26}} | from 1 to 25
          {GOAL, speedMps: 1, orders: {format: 'qgc', autopilot: 'ardusub', altitudeM: 9}} | depth as a negative
          {GOAL, speedMps: 1, start: {lat: 1, lon: 2}}     | start.time is missing
          """)
  void aRefusalNamesTheFieldAndTheCause(String typed, String cause) {
    assertThatThrownBy(
            () -> MissionJson.read(bytes(typed.replace("GOAL", "goal: {lat: 1, lon: 2}"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aMisspeltFieldIsPointedOut() {
    assertThat(
            MissionJson.ignoredFields(
                bytes("{goal: {lat: 1, lon: 2, radius: 5}, aviod: [], name: 'x'}")))
        .containsExactly(
            "\"aviod\" is ignored; did you mean avoid?",
            "\"name\" is ignored",
            "\"radius\" in goal is ignored; did you mean radiusM?");
  }
}
