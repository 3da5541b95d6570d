package dev.tideway.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderWatchTest {
  private final List<String> taken = new ArrayList<>();

  @TempDir Path folder;
  @TempDir Path data;

  @Test
  void aFileIsTakenOnceWhenItHasStoppedGrowing() throws Exception {
    FolderWatch watch = watch();
    Files.writeString(folder.resolve("a.nc"), "half");
    watch.look();
    Files.writeString(folder.resolve("a.nc"), " and the rest", StandardOpenOption.APPEND);
    watch.look();
    assertThat(taken).isEmpty();
    settle(watch);
    assertThat(taken).containsExactly("a.nc: half and the rest");
  }

  @Test
  void filesComeOldestFirstAndUnfinishedOnesNotAtAll() throws Exception {
    Files.createDirectory(folder.resolve("model"));
    Files.setLastModifiedTime(write("model/b.nc"), FileTime.fromMillis(1000));
    Files.setLastModifiedTime(write("a.nc"), FileTime.fromMillis(2000));
    write("c.nc.part");
    write(".d.nc.Xy12Ab");
    settle(watch());
    assertThat(taken).containsExactly("model/b.nc: x", "a.nc: x");
  }

  @Test
  void afterARestartOnlyWhatChangedMeanwhileIsTaken() throws Exception {
    write("kept.nc");
    write("latest.nc");
    settle(watch());
    taken.clear();
    Files.writeString(folder.resolve("latest.nc"), "newer");
    settle(watch());
    assertThat(taken).containsExactly("latest.nc: newer");
  }

  @Test
  void aSourcesNameDoesNotChangeWithTheDate() {
    assertThat(List.of("hycom_gom_20250301.nc", "rtofs.t00z.nc", "norkyst8/x.nc", "2025.grb"))
        .map(name -> WatchedForecasts.sourceOf(Path.of(name)))
        .containsExactly("hycom_gom", "rtofs", "norkyst8", "files");
  }

  @Test
  void aFileThatCannotBeOpenedIsReportedAndLeftForTheNextStart() throws Exception {
    MessageReceiver service =
        new MessageReceiver() {
          @Override
          public void accept(Message message, Runnable acknowledgement) {
            throw new AssertionError(message);
          }

          @Override
          public void refuse(String topic, String reason, Runnable acknowledgement) {
            taken.add(topic + ": " + reason);
            acknowledgement.run();
          }
        };
    WatchedForecasts drop =
        new WatchedForecasts(
            Topics.DEFAULT,
            ReadSettings.DEFAULTS,
            1 << 20,
            e -> e.getClass().getSimpleName(),
            service);

    assertThat(drop.take(folder.resolve("gone.nc"), Path.of("gone.nc"))).isEmpty();
    assertThat(taken)
        .singleElement()
        .asString()
        .startsWith("tideway/v1/forecast/gone: gone.nc cannot be read")
        .endsWith("NoSuchFileException");
  }

  private FolderWatch watch() throws IOException {
    return new FolderWatch(
        folder,
        data,
        (file, relative) -> {
          taken.add(relative + ": " + Files.readString(file));
          return List.of(file);
        });
  }

  private static void settle(FolderWatch watch) throws Exception {
    for (int k = 0; k < 3; k++) {
      watch.look();
    }
  }

  private Path write(String name) throws IOException {
    return Files.writeString(folder.resolve(name), "x");
  }
}
