package dev.tideway.service;

import static dev.tideway.fleet.Strait.SETTINGS;
import static dev.tideway.fleet.Strait.at;
import static dev.tideway.service.ServiceClient.TOPICS;
import static dev.tideway.service.ServiceClient.fix;
import static dev.tideway.service.ServiceClient.forecast;
import static dev.tideway.service.ServiceClient.mission;
import static dev.tideway.service.ServiceClient.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Strait;
import dev.tideway.fleet.Update;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.geo.Zone;
import dev.tideway.journal.JournalWriter;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import dev.tideway.service.store.DataFolder;
import dev.tideway.service.store.Store;
import dev.tideway.service.store.StoreReader;
import dev.tideway.testing.Inbox;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class ServiceTest {
  @TempDir Path data;
  @TempDir Path crashed;

  private static Path journal(Path folder) {
    return folder.resolve(DataFolder.JOURNAL);
  }

  /** Starts a service on what a kill would have left, had the journal held these bytes. */
  private ServiceClient restartFrom(byte[] journal) throws IOException {
    Files.write(journal(crashed), journal);
    return ServiceClient.of(crashed, null);
  }

  private byte[] journalNow() {
    try {
      return Files.readAllBytes(journal(data));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void everyMessageIsAcknowledgedInOrderAndABadOneOnlyGoesToErrors() throws IOException {
    Message[] messages = {
      forecast(0),
      new Message(TOPICS.forecast("model"), new byte[0], true),
      new Message(TOPICS.telemetry("g"), "{\"time\":".getBytes(UTF_8), false),
      mission("g", at(10, 0)),
      fix("g", 0, 0),
      new Message(TOPICS.forecast("model"), new byte[0], true)
    };
    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(messages);
      client.service.refuse(TOPICS.forecast("huge"), "too large", () -> {});

      assertThat(client.answer("g", 0).status()).isEqualTo(Status.OK);
      until(() -> client.errors().size() == 2);
      assertThat(client.acknowledged).containsExactly(messages);
      assertThat(client.errors().get(0)).contains("cut off");
    }
  }

  @Test
  void killedAtAnAcknowledgementItHasThatMessage() throws IOException {
    List<byte[]> atAcknowledgement = new CopyOnWriteArrayList<>();
    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(forecast(0), mission("g", at(10, 0)));
      client.service.accept(fix("g", 7, 0), () -> atAcknowledgement.add(journalNow()));
      client.answer("g", 7);
    }

    try (ServiceClient client = restartFrom(atAcknowledgement.get(0))) {
      assertThat(client.answer("g", 7).forecastId())
          .isEqualTo(ForecastReader.idOf(forecast(0).payload()));
    }
  }

  @Test
  void killedAsAPolicyIsPublishedItCountsOnAboveThatSeq() throws IOException {
    List<byte[]> atPublication = new CopyOnWriteArrayList<>();
    try (Service service =
        Service.open(ServiceClient.settings(SETTINGS, data, null), update -> {})) {
      service
          .outputs()
          .filter(message -> message.topic().equals(TOPICS.policy("g")))
          .subscribe(policy -> atPublication.add(journalNow()));
      List.of(forecast(0), mission("g", at(10, 0)), fix("g", 0, 0))
          .forEach(message -> service.accept(message, () -> {}));
      until(() -> !atPublication.isEmpty());
    }

    try (ServiceClient client = restartFrom(atPublication.get(0))) {
      assertThat(client.answer("g", 0).policySeq()).isEqualTo(2);
    }
  }

  @Test
  void goalsReachedAndWhatWasLearnedOutlastRestartsAndRedelivery() throws IOException {
    Message[] voyage = {
      forecast(0),
      mission("g", at(1.5, 0), at(12, 0)),
      fix("g", 0, 0),
      fix("g", 30, 1.44),
      fix("g", 60, 2.88),
      fix("g", 90, 4.32)
    };
    GuidanceMessage before;
    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(voyage);
      before = client.answer("g", 90);
    }
    assertThat(before.eta().meanS()).as("slowed by the learned current").isGreaterThan(1.1 * 7180);

    // The first restart reads the inputs, and the second the snapshot made of them.
    for (int restart = 1; restart <= 2; restart++) {
      try (ServiceClient client = ServiceClient.of(data, null)) {
        client.send(voyage);
        GuidanceMessage after = client.answer("g", 90);

        assertThat(after.goalsReached()).isEqualTo(1);
        assertThat(after.eta().meanS()).isCloseTo(before.eta().meanS(), withinPercentage(3));
        assertThat(after.policySeq()).isEqualTo(before.policySeq() + restart);
      }
    }
  }

  @Test
  void runningOutOfMemoryInAStageIsAFailureAndNoSilentHalt() throws IOException {
    Consumer<Update> observer =
        update -> {
          throw new OutOfMemoryError("a test");
        };
    try (ServiceClient client =
        new ServiceClient(Service.open(ServiceClient.settings(SETTINGS, data, null), observer))) {
      client.send(forecast(0));

      assertThat(client.service.failure().block(Inbox.PATIENCE))
          .isInstanceOf(OutOfMemoryError.class);
      assertThat(client.service.fault().orElseThrow()).contains("has stopped");
    }
  }

  @Test
  void theOrdersThatAVehicleDivedOnOutlastACrash() throws IOException {
    // The orders lead round the zone, so only they show where the way back from the goal runs.
    Geometry circle =
        new GeometryFactory()
            .createPoint(new Coordinate(at(3, 0).lon(), at(3, 0).lat()))
            .buffer(at(0, 2).lat() - at(0, 0).lat());
    Mission there =
        Strait.missionTo(at(6, 0), at(-6, 0)).toBuilder()
            .orders(new OrdersRequest("gpx", 7))
            .avoid(List.of(new Zone(circle, null, null)))
            .build();
    List<Orders> given = new CopyOnWriteArrayList<>();
    Consumer<Update> observer =
        update -> {
          if (update instanceof Update.Guidance guidance && guidance.orders() != null) {
            given.add(guidance.orders());
          }
        };
    try (ServiceClient client =
        new ServiceClient(Service.open(ServiceClient.settings(SETTINGS, data, null), observer))) {
      client.send(
          forecast(0),
          new Message(TOPICS.mission("g"), MissionJson.write(there), false),
          fix("g", 0, 0));
      until(() -> !given.isEmpty());
    }
    Waypoint onTheWayBack =
        given.get(0).waypoints().stream()
            .dropWhile(w -> !there.goal().contains(w.position()))
            .toList()
            .get(1);

    // The fix is there before the fleet can plan again, as one in the broker's queue is.
    Snapshot recovered =
        new StoreReader(RunSettings.of(SETTINGS), new RetainedInputs()).read(journal(data));
    Lockstep fleet = new Lockstep(SETTINGS, recovered);
    fleet.note(new Event.NewFix("g", new Fix(onTheWayBack.time(), onTheWayBack.position())));

    assertThat(fleet.snapshot().vehicles().get(0).goalsReached()).isEqualTo(1);
  }

  @Test
  void twoServicesCannotOpenOneFolder() throws IOException {
    ServiceClient first = ServiceClient.of(data, null);

    assertThatThrownBy(() -> ServiceClient.of(data, null)).hasMessageContaining("another service");
    first.close();
    ServiceClient.of(data, null).close();
  }

  @Test
  void theStoreStaysBoundedAndKeepsTheNewestForecast() throws IOException {
    Message last = null;
    try (ServiceClient client = ServiceClient.of(data, null)) {
      for (int k = 1; k <= 60; k++) {
        String padded = forecast(k / 256.0).text() + " ".repeat(400_000);
        last = new Message(TOPICS.forecast("model"), padded.getBytes(UTF_8), false);
        client.send(last);
        int sent = k;
        until(() -> client.acknowledged.size() == sent);
        assertThat(Files.size(journal(data))).isLessThan(2 * Store.SLACK_BYTES);
      }
    }

    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(mission("g", at(10, 0)), fix("g", 0, 0));
      assertThat(client.answer("g", 0).forecastId()).isEqualTo(ForecastReader.idOf(last.payload()));
    }
  }

  @Test
  void onAFullDiskItAcknowledgesNothingAndSaysWhyUntilThereIsRoom() throws IOException {
    AtomicBoolean full = new AtomicBoolean();
    Store.Disk disk = file -> new JournalWriter(filling(file, full), 0);
    ServiceSettings settings = ServiceClient.settings(SETTINGS, data, null);
    try (ServiceClient client =
        new ServiceClient(Service.open(settings, update -> {}, disk, false))) {
      full.set(true);
      client.send(forecast(0), mission("g", at(10, 0)), fix("g", 0, 0));

      until(() -> client.service.fault().isPresent());
      assertThat(client.service.fault().get()).contains(data.toString(), "No space left");
      assertThat(client.acknowledged).isEmpty();
      assertThat(client.published).isEmpty();
      restartFrom(journalNow()).close();

      full.set(false);
      client.answer("g", 0);
      assertThat(client.service.fault()).isEmpty();
    }
    try (ServiceClient client = ServiceClient.of(data, null)) {
      assertThat(client.answer("g", 0).policySeq()).isEqualTo(2);
    }
  }

  /** While it is full, a write stores half of its bytes and then fails. */
  private static SeekableByteChannel filling(Path file, AtomicBoolean full) throws IOException {
    SeekableByteChannel real = Files.newByteChannel(file, CREATE, WRITE);
    return (SeekableByteChannel)
        Proxy.newProxyInstance(
            ServiceTest.class.getClassLoader(),
            new Class<?>[] {SeekableByteChannel.class},
            (proxy, method, args) -> {
              if (full.get() && method.getName().equals("write")) {
                ByteBuffer bytes = (ByteBuffer) args[0];
                real.write(bytes.limit(bytes.limit() / 2));
                throw new IOException("No space left on device");
              }
              return method.invoke(real, args);
            });
  }

  @Test
  void aFloodOnOneTopicIsRefusedAndTheOthersAreServed() throws IOException {
    var settings = new ServiceSettings(SETTINGS, TOPICS, ReadSettings.DEFAULTS, null, null, 1);
    try (ServiceClient client = new ServiceClient(Service.open(settings, update -> {}))) {
      for (int k = 0; k < 10 * RateLimit.BURST_S; k++) {
        client.send(fix("flood", k, 0));
      }
      client.send(forecast(0), mission("g", at(10, 0)), fix("g", 0, 0));

      assertThat(client.answer("g", 0).status()).isEqualTo(Status.OK);
      assertThat(client.errors()).isNotEmpty().allMatch(why -> why.contains("1 a second"));
    }
  }

  @Test
  void theRateLimitRefillsWithTime() {
    RateLimit limit = new RateLimit(2);
    for (int k = 0; k < 2 * RateLimit.BURST_S; k++) {
      assertThat(limit.admits("t", 0)).isTrue();
    }

    assertThat(limit.admits("t", 499_000_000)).isFalse();
    assertThat(limit.admits("t", 500_000_000)).isTrue();
  }

  @Test
  void weighedSourcesOutlastRestarts() throws IOException {
    ServiceSettings weighing =
        ServiceClient.settings(SETTINGS.withWeighedSources(true), data, null);
    Message other = new Message(TOPICS.forecast("other"), forecast(-0.2).payload(), false);
    try (ServiceClient client = new ServiceClient(Service.open(weighing, update -> {}))) {
      client.send(forecast(0.2), other, mission("g", at(10, 0)), fix("g", 0, 0));
      client.answer("g", 0);
    }
    double stillWaterS;
    try (ServiceClient client = ServiceClient.of(crashed, null)) {
      client.send(forecast(0), mission("g", at(10, 0)), fix("g", 0, 0));
      stillWaterS = client.answer("g", 0).eta().p50S();
    }
    for (int restart = 0; restart < 2; restart++) {
      try (ServiceClient client = new ServiceClient(Service.open(weighing, update -> {}))) {
        assertThat(client.answer("g", 0).eta().p50S()).isEqualTo(stillWaterS);
      }
    }
  }
}
