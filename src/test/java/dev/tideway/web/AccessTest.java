package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  private static final String VIEWER = "a-token-to-look-with";
  private static final String OPERATOR = "a-token-to-act-with";
  private static final String MISSION = ServedFleet.missionTo(0, 0.1);
  private static final WebSettings.Tiles TILES =
      new WebSettings.Tiles("https://{s}.tiles.example.org/{z}/{x}/{y}.png?key=k", "Example");
  private static final WebSettings GUARDED =
      new WebSettings("127.0.0.1", 0, List.of("Fleet.example.org"), VIEWER, OPERATOR, TILES);

  private final AtomicReference<String> fault = new AtomicReference<>();

  @AutoClose
  private final ServedFleet served =
      new ServedFleet(GUARDED, web -> web.health(() -> Optional.ofNullable(fault.get())));

  private final Http nobody = served.http();
  private final Http viewer = nobody.with("Authorization", "Bearer " + VIEWER);
  private final Http operator = nobody.with("Authorization", "bearer " + OPERATOR);

  @Test
  void nothingAboutTheFleetIsShownWithoutAToken() {
    Http guesser = nobody.with("Authorization", "Bearer " + VIEWER.substring(1));
    for (String path :
        List.of(
            "/metrics",
            "/api/events",
            "/api/vehicles",
            "/api/vehicles/g1",
            "/api/vehicles/g1/arrows",
            "/api/vehicles/g1/flights",
            "/api/vehicles/g1/reach",
            "/api/vehicles/g1/waypoints",
            "/api/forecasts",
            "/api/refusals",
            "/api/map/chart",
            "/api/map/coast",
            "/api/map/flow",
            "/api/map/correction")) {
      assertThat(nobody.get(path).status()).as(path).isEqualTo(401);
      assertThat(guesser.get(path).status()).as(path).isEqualTo(401);
    }
    assertThat(nobody.get("/api/session").text()).isEqualTo("{\"role\":\"none\"}");
    assertThat(viewer.get("/api/vehicles").status()).isEqualTo(200);
    assertThat(operator.get("/metrics").status()).isEqualTo(200);
  }

  @Test
  void onlyAnOperatorMayAct() {
    for (String route :
        List.of(
            "PUT /api/vehicles/g1/mission",
            "DELETE /api/vehicles/g1/mission",
            "PUT /api/forecasts/model",
            "POST /api/preview")) {
      String[] words = route.split(" ", 2);
      assertThat(nobody.send(words[0], words[1], MISSION).status()).as(route).isEqualTo(401);
      assertThat(viewer.send(words[0], words[1], MISSION).status()).as(route).isEqualTo(403);
    }
    assertThat(served.actions).isEmpty();
    assertThat(viewer.get("/api/session").json().get("canAct").asBoolean()).isFalse();

    assertThat(sendMission(operator)).isEqualTo(202);
    assertThat(served.actions).hasSize(1);
  }

  @Test
  void healthNeedsNoTokenButKeepsItsCauseForThoseWithOne() {
    Http container = nobody.with("Host", "tideway:8080");
    assertThat(container.get("/health").status()).isEqualTo(200);
    assertThat(container.send("HEAD", "/health", "").status()).isEqualTo(200);

    fault.set("the disk is full");

    assertThat(container.get("/health").status()).isEqualTo(503);
    assertThat(container.get("/health").text()).doesNotContain("disk");
    assertThat(viewer.get("/health").message()).isEqualTo("the disk is full");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8080, 202",
    "'[::1]:8080', 202",
    "192.0.2.7, 202",
    "fleet.EXAMPLE.org:443, 202",
    "other.example.org, 403",
    "localhost.example.org, 403",
    "127.0.0.1.example.org:8080, 403"
  })
  void aForeignHostIsRefused(String host, int status) {
    assertThat(sendMission(operator.with("Host", host))).isEqualTo(status);
    assertThat(served.actions).hasSize(status == 202 ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "Sec-Fetch-Site, same-origin, 202",
    "Sec-Fetch-Site, same-site, 403",
    "Sec-Fetch-Site, cross-site, 403",
    "Origin, http://localhost:8080, 202",
    "Origin, http://localhost:3000, 403",
    "Origin, https://other.example.org, 403",
    "Origin, null, 403"
  })
  void aRequestFromAnotherSiteIsRefused(String header, String value, int status) {
    assertThat(sendMission(operator.with("Host", "localhost:8080").with(header, value)))
        .isEqualTo(status);
    assertThat(served.actions).hasSize(status == 202 ? 1 : 0);
  }

  @Test
  void thePageMayLoadOnlyItsOwnFilesAndTheConfiguredTiles() {
    Http.Answer page = nobody.with("Sec-Fetch-Site", "cross-site").get("/");

    assertThat(page.status()).isEqualTo(200);
    assertThat(page.headers().get("Content-Security-Policy"))
        .contains("default-src 'none'", "img-src 'self' data: https://*.tiles.example.org;")
        .doesNotContain("unsafe", "key=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/js/..%2Findex.html", "/js/..", "/css/Gate.class", "/lib/pom.xml"})
  void onlyThePagesFilesAreServed(String path) {
    assertThat(nobody.get(path).status()).isEqualTo(404);
  }

  @Test
  void tokensStayOutOfLogsAndMessages() {
    assertThat(GUARDED.toString()).doesNotContain(VIEWER, OPERATOR);
    assertThatThrownBy(() -> new WebSettings("::", 0, List.of(), "secret", null, null))
        .hasMessageContaining("12 to 512")
        .hasMessageNotContaining("secret");
  }

  @Test
  void aPortThatIsTakenIsNamed() {
    int port = served.web().port();
    assertThatThrownBy(() -> WebServer.at(WebSettings.loopback(port)).start())
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("127.0.0.1:" + port);
  }

  private static int sendMission(Http client) {
    return client.send("PUT", "/api/vehicles/g1/mission", MISSION).status();
  }
}
