package dev.tideway.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  private static final List<String> PAYLOADS = List.of("first", "", "third");

  @TempDir Path folder;
  private Path file;
  private final List<Long> ends = new ArrayList<>();
  private long tornBytes;

  private static Entry entry(String name, String payload) {
    return new Entry(
        Entry.Kind.INPUT, Instant.ofEpochMilli(1), name, payload.getBytes(UTF_8), true);
  }

  @BeforeEach
  void writeThreeEntries() throws IOException {
    file = folder.resolve("journal");
    try (JournalWriter writer = JournalWriter.create(file)) {
      for (String payload : PAYLOADS) {
        writer.append(entry("t", payload));
        ends.add(writer.size());
      }
      writer.commit(false);
    }
  }

  private List<String> read(byte[] bytes) throws IOException {
    Files.write(file, bytes);
    List<String> payloads = new ArrayList<>();
    try (JournalReader reader = JournalReader.open(file)) {
      for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
        payloads.add(new String(next.get().payload(), UTF_8));
      }
      tornBytes = reader.tornBytes();
    }
    return payloads;
  }

  @Test
  void versionOneKeepsItsLayout() throws IOException {
    byte[] bytes = Arrays.copyOf(Files.readAllBytes(file), ends.get(0).intValue());

    assertThat(HexFormat.of().formatHex(bytes))
        .isEqualTo(
            "5449444557415901"
                + "49"
                + "01"
                + "0000000000000001"
                + "0001"
                + "00000005"
                + "636cb0b6"
                + "74"
                + "6669727374"
                + "616fe1c0");
  }

  @Test
  void cutAnywhereItGivesEveryWholeEntryAndSaysWhatWasLeft() throws IOException {
    byte[] whole = Files.readAllBytes(file);
    for (int length = JournalFormat.SIGNATURE_BYTES; length <= whole.length; length++) {
      long cut = length;
      int entries = (int) ends.stream().filter(end -> end <= cut).count();

      assertThat(read(Arrays.copyOf(whole, length))).isEqualTo(PAYLOADS.subList(0, entries));
      assertThat(tornBytes)
          .isEqualTo(cut - (entries == 0 ? JournalFormat.SIGNATURE_BYTES : ends.get(entries - 1)));
    }
  }

  @Test
  void zerosLeftByAPowerCutAreATornTail() throws IOException {
    byte[] whole = Files.readAllBytes(file);

    assertThat(read(Arrays.copyOf(whole, whole.length + 200_000))).isEqualTo(PAYLOADS);
    assertThat(tornBytes).isEqualTo(200_000);
  }

  @Test
  void noChangedByteGoesUnnoticed() throws IOException {
    byte[] whole = Files.readAllBytes(file);
    Random random = new Random(1);
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] = (byte) (changed[at] ^ (1 + random.nextInt(255)));
      if (at < ends.get(1)) {
        assertThatThrownBy(() -> read(changed)).isInstanceOf(BadInputException.class);
      } else {
        assertThat(read(changed)).isEqualTo(PAYLOADS.subList(0, 2));
        assertThat(tornBytes).isPositive();
      }
    }
  }

  @Test
  void aLaterVersionIsRefusedByName() throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[JournalFormat.MAGIC.length] = 2;

    assertThatThrownBy(() -> read(bytes)).hasMessageContaining("format version 2");
  }

  @Test
  void aRepeatReadsAsTheWholePayloadButDoesNotStoreIt() throws IOException {
    String large = "forecast".repeat(30_000);
    try (JournalWriter writer = JournalWriter.create(file)) {
      writer.appendRepeat(entry("again", large), writer.append(entry("once", large)));
      writer.commit(true);
    }

    assertThat(Files.size(file)).isLessThan(large.length() + 100);
    assertThat(read(Files.readAllBytes(file))).containsExactly(large, large);
  }

  @Test
  void aLockHasOneHolderAtATime() throws IOException {
    Closeable held = Locks.lock(file, "taken");

    assertThatThrownBy(() -> Locks.lock(folder.resolve("./journal"), "taken")).hasMessage("taken");
    held.close();
    Locks.lock(file, "taken").close();
  }
}
