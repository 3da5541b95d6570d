package dev.tideway.service;

import static dev.tideway.fleet.Strait.SETTINGS;
import static dev.tideway.fleet.Strait.at;
import static dev.tideway.service.ServiceClient.TOPICS;
import static dev.tideway.service.ServiceClient.fix;
import static dev.tideway.service.ServiceClient.forecast;
import static dev.tideway.service.ServiceClient.mission;
import static dev.tideway.service.ServiceClient.until;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.VehicleState;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.journal.Entry;
import dev.tideway.journal.JournalWriter;
import dev.tideway.model.Status;
import dev.tideway.service.store.DataFolder;
import dev.tideway.service.store.Store;
import dev.tideway.service.store.StoreReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedStoreTest {
  @TempDir Path data;

  private Path journal() {
    return data.resolve(DataFolder.JOURNAL);
  }

  private static Message retained(Message message) {
    return new Message(message.topic(), message.payload(), true);
  }

  private static Message resent(Message message) {
    return Message.resending(message.topic(), message.payload());
  }

  /**
   * Leaves a snapshot with the forecast and g, followed by the inputs of h. Each has policy 1 or 2.
   */
  private void runTwice() throws IOException {
    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(retained(forecast(0)), retained(mission("g", at(10, 0))), fix("g", 0, 0));
      client.answer("g", 0);
    }
    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.answer("g", 0);
      client.send(retained(mission("h", at(5, 0))), fix("h", 0, 0));
      client.answer("h", 0);
    }
  }

  private static void flipWithin(Path file, String text) throws IOException {
    int at = Files.readString(file, ISO_8859_1).indexOf(text);
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(at);
      bytes.write(text.charAt(0) ^ 1);
    }
  }

  private List<Path> keptAside() throws IOException {
    try (Stream<Path> files = Files.list(data)) {
      return files.filter(file -> file.toString().contains(".damaged-")).toList();
    }
  }

  @Test
  void aFlippedBitAnywhereCostsOneEntryAndIsSaid() throws IOException {
    runTwice();
    byte[] whole = Files.readAllBytes(journal());
    Message[] inputs = {forecast(0), mission("g", at(10, 0)), mission("h", at(5, 0))};
    Random random = new Random(1);
    for (int at = 0; at < whole.length; at += 1 + random.nextInt(8)) {
      byte[] damaged = whole.clone();
      // Not the low bits of the version, which would make it the file of a later release.
      damaged[at] ^= (byte) (1 << (at == 7 ? 7 : random.nextInt(8)));
      Files.write(journal(), damaged);
      RetainedInputs marks = new RetainedInputs();
      StoreReader reader = new StoreReader(RunSettings.of(SETTINGS), marks);

      Snapshot state = reader.read(journal());

      List<String> withMission =
          state.vehicles().stream().filter(v -> v.mission() != null).map(VehicleState::id).toList();
      List<Boolean> held =
          List.of(
              !state.sea().forecasts().isEmpty(),
              withMission.contains("g"),
              withMission.contains("h"));
      assertThat(reader.losses).as("byte %d", at).hasSize(1);
      assertThat(held).as("byte %d", at).filteredOn(is -> !is).hasSizeLessThan(2);
      for (int k = 0; k < inputs.length; k++) {
        assertThat(held.get(k) || marks.admit(resent(inputs[k])))
            .as("byte %d: %s is held, or is taken again", at, inputs[k])
            .isTrue();
      }
    }
  }

  @Test
  void itKeepsTheFileSaysWhatIsLostAndTakesOnlyThatAgain() throws IOException {
    runTwice();
    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(mission("g", at(-10, 0)));
    }
    flipWithin(journal(), "lons");
    byte[] damaged = Files.readAllBytes(journal());
    Files.writeString(data.resolve(DataFolder.WATCHED), "");

    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(resent(forecast(0)), resent(mission("g", at(10, 0))));

      GuidanceMessage answer = client.answer("g", 0);
      assertThat(answer.action().headingDeg()).as("still westward").isBetween(225.0, 315.0);
      assertThat(answer.policySeq()).isGreaterThan(1000);
      assertThat(client.errors())
          .singleElement()
          .asString()
          .contains("lost a forecast from \"model\"", keptAside().get(0).getFileName().toString());
      assertThat(client.service.isIncomplete()).isTrue();
    }
    assertThat(keptAside().get(0)).hasBinaryContent(damaged);
    assertThat(data.resolve(DataFolder.WATCHED)).doesNotExist();
  }

  @Test
  void aFileCutShortAnywhereNeverRepeatsASeq() throws IOException {
    runTwice();
    byte[] whole = Files.readAllBytes(journal());
    for (int length : new int[] {0, 5, 8, 100, whole.length / 2, whole.length - 9}) {
      Files.write(journal(), Arrays.copyOf(whole, length));
      try (ServiceClient client = ServiceClient.of(data, null)) {
        client.send(forecast(0), mission("h", at(5, 0)), fix("h", 0, 0));

        assertThat(client.answer("h", 0).policySeq()).as("%d bytes", length).isGreaterThan(2);
        client.service.resynchronised();
      }
    }
  }

  @Test
  void theFileOfALaterReleaseIsLeftAlone() throws IOException {
    runTwice();
    byte[] later = Files.readAllBytes(journal());
    later[7] = 2;
    Files.write(journal(), later);

    assertThatThrownBy(() -> ServiceClient.of(data, null)).hasMessageContaining("format version 2");
    assertThat(journal()).hasBinaryContent(later);
  }

  @Test
  void aWholeEntryThatCannotBeReadIsALossUnlessItIsAFix() throws IOException {
    runTwice();
    try (JournalWriter writer =
        new JournalWriter(
            Files.newByteChannel(journal(), StandardOpenOption.WRITE), Files.size(journal()))) {
      for (String topic : List.of(TOPICS.telemetry("g"), TOPICS.mission("k"))) {
        writer.append(
            new Entry(Entry.Kind.INPUT, Instant.EPOCH, topic, "{}".getBytes(UTF_8), false));
      }
      writer.commit(false);
    }

    try (ServiceClient client = ServiceClient.of(data, null)) {
      assertThat(client.answer("g", 0).status()).isEqualTo(Status.OK);
      assertThat(client.errors()).singleElement().asString().contains("cannot read it");
    }
  }

  @Test
  void damageFoundWhileRunningIsSaidAndTheForecastStaysInUse() throws IOException {
    runTwice();
    try (ServiceClient client = ServiceClient.of(data, null)) {
      flipWithin(journal(), "lons");
      String ballast = "{\"more\": \"" + "x".repeat(50_000) + "\", ";
      for (int minute = 1; minute <= 2 * Store.SLACK_BYTES / ballast.length() + 20; minute++) {
        String text = ballast + fix("k", minute, 0).text().substring(1);
        client.send(new Message(TOPICS.telemetry("k"), text.getBytes(UTF_8), false));
      }
      client.send(fix("g", 10, 0.4));

      assertThat(client.answer("g", 10).status()).isEqualTo(Status.OK);
      until(() -> !client.errors().isEmpty());
      assertThat(client.errors()).singleElement().asString().contains("stays in use");
      assertThat(client.service.fault()).isEmpty();
      client.service.resynchronised();
    }
    assertThat(keptAside()).hasSize(1);

    try (ServiceClient client = ServiceClient.of(data, null)) {
      assertThat(client.service.isIncomplete()).isTrue();
      client.send(resent(forecast(0)));
      assertThat(client.answer("g", 10).status()).isEqualTo(Status.OK);
    }
  }

  @Test
  void aJournalThatIsRemovedWhileRunningIsWrittenAgain() throws IOException {
    runTwice();
    try (ServiceClient client = ServiceClient.of(data, null)) {
      Files.delete(journal());
      client.send(fix("g", 10, 0.4));
      until(() -> !client.errors().isEmpty());
    }

    try (ServiceClient client = ServiceClient.of(data, null)) {
      client.send(resent(forecast(0)));
      assertThat(client.answer("g", 10).status()).isEqualTo(Status.OK);
    }
  }

  @Test
  void aDamagedRecordingIsKeptAsideAndAnotherBegun() throws IOException {
    Path recording = data.resolve("run.tideway");
    try (ServiceClient client = ServiceClient.of(null, recording)) {
      client.send(forecast(0), mission("g", at(10, 0)));
    }
    flipWithin(recording, "lons");

    ServiceClient.of(null, recording).close();

    assertThat(Files.readString(keptAside().get(0), ISO_8859_1)).contains("mons");
    assertThat(Files.readString(recording, ISO_8859_1))
        .startsWith("TIDEWAY")
        .doesNotContain("mons");
  }

  @Test
  void aRetainedMessageThatIsTurnedAwayForNoFaultOfItsOwnIsTakenWhenItComesAgain()
      throws IOException {
    var slow = new ServiceSettings(SETTINGS, TOPICS, ReadSettings.DEFAULTS, data, null, 1);
    try (ServiceClient client = new ServiceClient(Service.open(slow, update -> {}))) {
      for (int k = 0; k < 10 * RateLimit.BURST_S; k++) {
        client.send(retained(mission("g", at(1 + k / 64.0, 0))));
      }
      client.send(retained(mission("g", at(-10, 0))));
    }

    try (ServiceClient client = ServiceClient.of(data, null)) {
      assertThat(client.service.isIncomplete()).isTrue();
      client.send(resent(mission("g", at(-10, 0))), forecast(0), fix("g", 0, 0));
      assertThat(client.answer("g", 0).action().headingDeg()).isBetween(225.0, 315.0);
    }
  }

  @Test
  void onlyBadInputIsBlamedOnTheMessage() {
    Throwable wrapped = new BadInputException("no array", new OutOfMemoryError());

    assertThat(FleetCodec.blamesTheMessage(new BadInputException("cut off"))).isTrue();
    assertThat(FleetCodec.blamesTheMessage(wrapped)).isFalse();
    assertThat(FleetCodec.refusal("t", wrapped).reason()).contains("larger heap");
    assertThat(FleetCodec.refusal("t", new ArithmeticException()).reason())
        .contains("fault in Tideway");
  }
}
