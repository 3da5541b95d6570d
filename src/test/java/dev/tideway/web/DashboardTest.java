package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fetch.Progress;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.MissionJson;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Transect;
import dev.tideway.testing.Schemas;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** The page in a real browser, as a pilot uses it. Each test also holds it to a clean console. */
class DashboardTest {
  private static final String CHOSEN = "#ffb547";
  private static final String MARKER = "#8fd4fb";
  private static final String PREVIEW = "#f0e442";
  private static final String TROUBLE = "#ff8a5c";
  private static final String LAND = "#3d4347";
  private static final String NAMES = "#fleet td.name";

  @TempDir private static Path folder;
  @AutoClose private static Browser browser;

  private ServedFleet served = new ServedFleet();
  private boolean linkWasCut;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser(folder);
  }

  @AfterEach
  void theConsoleIsClean() {
    List<String> console = browser.leave();
    served.close();
    assertThat(console).filteredOn(line -> !(linkWasCut && line.contains("net::ERR_"))).isEmpty();
  }

  @Test
  void aPilotWatchesAVehicleMoveThenSetsAGoalAndSeesTheNewRoute() {
    served.underWay(0);
    open("");
    // The map spans the trip, so the vehicle starts well to the left of its middle.
    browser.eventually(() -> assertThat(browser.paint("fleet", MARKER).x()).isLessThan(-350));

    served.fix("g1", 60, 0, -0.0676);
    browser.eventually(
        () -> assertThat(browser.paint("fleet", MARKER).x()).isBetween(-320.0, -240.0));
    browser.click(NAMES);
    shows("#vehicle", "g1", "Under way", "0.0000°N 0.0676°W", "Arrives in 5 h");
    shows("#clock", "1 Jun 2021 01:0");
    shows("#latency-key", "Warm, median", "Cold, median");

    browser.click("#set-goal");
    shows("#tool-hint", "Click the goal");
    browser.clickMap(0, 150);
    shows("#preview", "it would arrive", "sooner than planned");
    assertThat(painted("draft", PREVIEW).y()).isGreaterThan(40);
    assertThat(served.actions).isEmpty();

    browser.click("#editor-send");
    shows("#notices", "was sent");
    Position goal = sentMission().goal().position();
    assertThat(goal.lon()).isCloseTo(0, within(0.003));
    assertThat(goal.lat()).isBetween(-0.06, -0.03);
    assertThat(sentMission().goal().radiusM()).isEqualTo(500);
    browser.eventually(() -> assertThat(browser.paint("fleet", CHOSEN).y()).isGreaterThan(40));
  }

  @Test
  void aZoneIsDrawnAcrossTheDateLineAndDeparturesAreCompared() {
    served.underWay(180);
    open("#vehicle=g1");
    assertThat(painted("fleet", CHOSEN).pixels()).isLessThan(4000);

    browser.click("#draw-zone");
    shows("#tool-hint", "each corner");
    browser.clickMap(-60, -50);
    browser.clickMap(60, -50);
    browser.clickMap(0, 70);
    browser.click("#tool-finish");
    shows("#preview", "later than planned");
    browser.click("#compare");
    shows("#departures", "1 Jun 00:00", "1 Jun 14:00");
    browser.click("#editor-send");
    shows("#notices", "was sent");

    assertThat(sentMission().avoid())
        .singleElement()
        .matches(zone -> zone.covers(0, 179.999) && zone.covers(0, -179.999) && !zone.covers(0, 0));

    browser.click("#tab-forecasts");
    browser.click("#forecasts button");
    browser.eventually(
        () -> {
          Browser.Paint island = browser.paint("coast", LAND);
          assertThat(island.pixels()).isGreaterThan(1000);
          assertThat(island.x()).isCloseTo(0, within(5.0));
        });
  }

  @Test
  void everyLayerIsDrawnTheSliderMovesAndWaypointsAreSaved() {
    served
        .underWay(0)
        .fix("g1", 60, 0, -0.0676, ", \"flow\": {\"eastMps\": 0.2, \"northMps\": 0.1}");
    open("#vehicle=g1");
    browser.click("#layers summary");
    browser.click("#layers [name=policy]");
    browser.click("#layers [name=correction]");

    shows("#legend", "Surface current", "m/s", "Chance to pass", "heading to steer", "up to 0.");
    List.of("flow", "spread", "reach", "arrows").forEach(layer -> painted(layer, ""));

    browser.find("#time").sendKeys(Keys.END);
    shows("#timeline .shown", "3 Jun 00:00 UTC", "+1 d 23 h");

    browser.click("#download button");
    browser.eventually(
        () -> assertThat(folder.resolve("goto_l10.ma")).content().contains("<start:waypoints>"));
  }

  @Test
  void aLineIsDrawnAndFollowedAndTheVehiclesReachIsShown() {
    served.underWay(0);
    open("#vehicle=g1");
    browser.click("#edit-mission");
    browser.click("#editor-line");
    browser.clickMap(-300, 0);
    browser.clickMap(0, 120);
    browser.clickMap(300, 0);
    browser.click("#tool-finish");
    browser.find("#editor-width").sendKeys("400", Keys.TAB);
    browser.find("#editor-laps").sendKeys("3", Keys.TAB);
    shows("#preview", "Lap: 1 of 3");
    browser.click("#editor-send");

    shows("#vehicle", "1 of 3", "Time on line");
    Transect sent = sentMission().transect().orElseThrow();
    assertThat(sent.legs()).isEqualTo(6);
    assertThat(sent.widthM()).isEqualTo(400);
    byte[] guidance = GuidanceJson.write(GuidanceMessage.of(served.lastGuidance()));
    assertThat(Schemas.faults("guidance", guidance)).isEmpty();
    assertThat(GuidanceJson.read(guidance).keeping().lap().of()).isEqualTo(3);

    browser.click("#layers summary");
    browser.click("#layers [name=reachable]");
    shows("#legend", "Reach by 2 Jun 00:00", "Drift if it failed now");
    painted("reachable", "");
    browser.click("#layers [name=reachable]");
  }

  @Test
  void aGoalWithAWindowIsMadeAStationThatEnds() {
    String meeting =
        """
        {"goal": {"lat": 0, "lon": -0.098, "radiusM": 500, "from": "2021-06-01T06:00:00Z"},
         "speedMps": 0.8}""";
    served.underWay(0).mission("g1", meeting);
    open("#vehicle=g1");
    shows("#vehicle", "In the window", "1 Jun 06:00");

    browser.click("#edit-mission");
    assertThat(browser.find("#editor [name=from]").getDomProperty("value"))
        .isEqualTo("2021-06-01T06:00");
    browser.find("#editor-task").sendKeys("Hold");
    browser.find("#editor-until");
    browser.run(
        """
        const until = document.getElementById("editor-until");
        until.value = "2021-06-02T12:00";
        until.dispatchEvent(new Event("change"));""");
    shows("#preview", "Time on station");
    browser.click("#editor-send");

    shows("#vehicle", "Holding station", "until 2 Jun 12:00");
    assertThat(sentMission().hold().orElseThrow().until()).isEqualTo("2021-06-02T12:00:00Z");
  }

  @Test
  void waypointsThatShaveAZoneComeWithAWarning() {
    String besideAZone =
        """
        {"goal": {"lat": 0, "lon": 0.1, "radiusM": 500}, "speedMps": 0.8,
         "uncertainty": {"speedSigmaMps": 0.1, "flowSigmaMps": 0.1, "correlationS": 600},
         "orders": {"format": "gpx", "maxWaypoints": 1, "refreshS": 86400},
         "avoid": {"type": "Polygon", "coordinates":
           [[[-0.02, 0.001], [0.02, 0.001], [0.02, 0.05], [-0.02, 0.05], [-0.02, 0.001]]]}}""";
    served.underWay(0).mission("g1", besideAZone);
    byte[] guidance = GuidanceJson.write(GuidanceMessage.of(served.lastGuidance()));
    assertThat(Schemas.faults("guidance", guidance)).isEmpty();
    assertThat(GuidanceJson.read(guidance).warnings()).containsExactly("orders-near-hazard");
    assertThat(GuidanceJson.read(guidance).ordersDanger().position().lon()).isBetween(-0.03, 0.0);

    open("#vehicle=g1");
    shows("#vehicle", "dangerously near land or a zone");
    browser.find("#download-max").clear();
    browser.find("#download-max").sendKeys("1");
    browser.find("#download-format").sendKeys("gpx");
    browser.click("#download button");
    shows("#notices", "saved for g1 risk land or a zone from 1 Jun 02:");
  }

  @Test
  void anEmptyServiceSaysWhatToDoAndTakesAForecastFile() throws IOException {
    open("");
    shows("#welcome", "A forecast.", "A mission.", "tideway/v1/vehicle/glider-1/telemetry");

    browser.chooseFile("#forecast-file", Files.writeString(folder.resolve("notes.txt"), "hello"));
    shows("#notices", "notes.txt was refused");
    browser.chooseFile(
        "#forecast-file", Files.write(folder.resolve("north sea_2.json"), ServedFleet.sea(0, 48)));
    shows("#notices", "north sea_2.json is in use");

    painted("coast", LAND);
    assertThat(browser.texts("#welcome")).isEmpty();
    assertThat(served.actions.get(1).topic()).endsWith("forecast/north sea");
  }

  @Test
  void configuredTilesAreFetchedAndCredited() {
    String tile = "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'/>";
    DisposableServer tiles =
        HttpServer.create()
            .host("127.0.0.1")
            .port(0)
            .handle(
                (request, response) ->
                    response.header("Content-Type", "image/svg+xml").sendString(Mono.just(tile)))
            .bindNow();
    try {
      String url = "http://127.0.0.1:" + tiles.port() + "/{z}/{x}/{y}.svg";
      WebSettings.Tiles source = new WebSettings.Tiles(url, "<b>a mapmaker</b>");
      replace(
          new ServedFleet(
              new WebSettings("127.0.0.1", 0, List.of(), null, null, source), web -> web));
      open("");

      shows("#attribution", "<b>a mapmaker</b>");
      browser.find(".leaflet-tile-loaded");
      browser.eventually(
          () ->
              assertThat(browser.run("return [...document.images].every(i => i.complete)"))
                  .isEqualTo(true));
    } finally {
      tiles.disposeNow();
    }
  }

  @Test
  void namesAndErrorsStayText() {
    String markup = "<img src=x><b>bold</b>";
    served
        .web()
        .show(
            WaitingVehicles.waiting(
                markup, new Fix(ServedFleet.START, new Position(0, 0)), markup));
    served.web().show(new Update.Refused(new Event.Unreadable(markup, markup), markup));
    open("");

    browser.click(NAMES);
    shows("#vehicle-name", markup);
    shows("#vehicle-notes", markup);
    browser.click("#tab-refusals");
    browser.eventually(
        () -> assertThat(browser.texts("#refusals .wrap")).containsExactly(markup, markup));
    assertThat(browser.run("return document.querySelectorAll('main img').length")).isEqualTo(0L);
  }

  @Test
  void aThousandVehiclesAreSortedFilteredAndWalkedByKeyboard() {
    WaitingVehicles.show(served.web(), 1000, 0, "waiting for a mission");
    open("");
    browser.eventually(() -> assertThat(browser.texts(NAMES)).startsWith("v0", "v1", "v2"));
    assertThat(browser.texts(NAMES)).hasSizeLessThan(30);

    browser.find("#fleet-table").sendKeys(Keys.END, Keys.ARROW_UP);
    shows("#vehicle-name", "v998");
    browser.eventually(() -> assertThat(browser.texts(NAMES)).endsWith("v998", "v999"));

    browser.press("/v99");
    browser.find("#fleet th.age button").sendKeys(Keys.ENTER);
    browser.eventually(
        () -> assertThat(browser.texts(NAMES)).hasSize(11).startsWith("v999").endsWith("v99"));
  }

  @Test
  void aCrowdDoesNotHideAVehicleInTrouble() {
    served.forecast(0, 48).mission("g1", ServedFleet.missionTo(0.15, 0)).fix("g1", 0, 0, 0.001);
    open("");
    shows("#counts", "1 goal blocked");

    Fix samePlace = new Fix(ServedFleet.START, new Position(0, 0));
    for (int k = 0; k < 200; k++) {
      served.web().show(WaitingVehicles.waiting("v" + k, samePlace, "waiting for a mission"));
    }

    shows("#legend", "Zoom in for routes");
    // Its diamond covers 112 pixels, of which those on the rim are blended.
    assertThat(browser.paint("fleet", TROUBLE).pixels()).isGreaterThan(70);
  }

  @Test
  void onAPhoneAnOperatorSignsInAndSetsAGoalByKeyboard() {
    String token = "a-token-to-act-with";
    replace(
        new ServedFleet(new WebSettings("127.0.0.1", 0, List.of(), null, token, null), web -> web));
    served.underWay(0);
    browser.open(URI.create(served.web().url() + "#vehicle=g1"), 375, 740);

    browser.find("#token").sendKeys("not-the-right-one", Keys.ENTER);
    shows("#sign-in-fault", "not accepted");
    browser.find("#token").sendKeys(token, Keys.ENTER);
    shows("#vehicle", "Under way");
    assertThat(browser.run("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);

    browser.find("#set-goal").sendKeys(Keys.ENTER);
    shows("#tool-hint", "press Enter");
    browser.press(Keys.ENTER);
    shows("#preview", "it would arrive");
    browser.find("#editor-send").sendKeys(Keys.ENTER);
    shows("#notices", "was sent");
    assertThat(sentMission().goal().position().distanceM(new Position(0, 0))).isLessThan(1000);
  }

  @Test
  void afterAnOutageThePageCatchesUpByItself() {
    served.fix("g1", 0, 0, 0.001);
    open("");
    shows("#fleet", "g1");
    int port = served.web().port();
    linkWasCut = true;

    served.close();
    shows("#banner", "may be out of date");
    served.fix("g2", 1, 0, 0.1);
    served.serve(WebSettings.loopback(port));

    browser.eventually(() -> assertThat(browser.texts(NAMES)).containsExactly("g1", "g2"));
    assertThat(browser.texts("#banner")).isEmpty();
  }

  @Test
  void aRecordingIsPausedSpedUpAndSought() {
    Tape tape = new Tape();
    replace(new ServedFleet(WebSettings.loopback(0), web -> web.playback(tape)));
    open("");
    shows("#clock", "2 Jun 2021 00:00 UTC");

    browser.click("#replay-pause");
    browser.eventually(() -> assertThat(tape.told).containsExactly("paused true"));
    browser.find("#replay-speed").sendKeys(Keys.END);
    browser.eventually(() -> assertThat(tape.told).endsWith("speed 86400.0"));
    browser.find("#replay-seek").sendKeys(Keys.END);
    browser.eventually(() -> assertThat(tape.told).endsWith("seek 2021-06-03T00:00:00Z"));
  }

  private void replace(ServedFleet other) {
    served.close();
    served = other;
  }

  private void open(String fragment) {
    browser.open(URI.create(served.web().url() + fragment), 1400, 860);
  }

  private static void shows(String selector, String... words) {
    browser.eventually(() -> assertThat(browser.text(selector)).contains(words));
  }

  private static Browser.Paint painted(String layer, String colour) {
    return browser.soon(
        () -> {
          Browser.Paint paint = browser.paint(layer, colour);
          assertThat(paint.pixels()).as("pixels of the %s layer", layer).isGreaterThan(200);
          return paint;
        });
  }

  private Mission sentMission() {
    assertThat(served.actions).hasSize(1);
    return MissionJson.read(served.actions.get(0).payload());
  }

  /** Stands in the middle of two days, and only notes what it is told. */
  private static final class Tape implements Playback {
    final List<String> told = new CopyOnWriteArrayList<>();

    @Override
    public Progress progress() {
      Instant middle = ServedFleet.START.plus(Duration.ofDays(1));
      return new Progress(ServedFleet.START, middle.plus(Duration.ofDays(1)), middle, false, 60);
    }

    @Override
    public void pause(boolean paused) {
      told.add("paused " + paused);
    }

    @Override
    public void speed(double speed) {
      told.add("speed " + speed);
    }

    @Override
    public void seek(Instant time) {
      told.add("seek " + time);
    }
  }
}
