package dev.tideway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** When the launcher makes and uses its archive of classes. A script stands in for Java. */
@Timeout(60)
class LauncherTest {
  private static final String USES = "-XX:SharedArchiveFile";
  private static final String LISTS = "-XX:DumpLoadedClassList";
  private static final String JAVA =
      """
      #!/bin/sh
      for word; do case $word in
        -XX:DumpLoadedClassList=*) echo "$LOADED" >"${word#*=}" ;;
        -XX:SharedArchiveFile=*/new) [ -z "$CANNOT_DUMP" ] && echo classes >"${word#*=}" || exit 1 ;;
      esac; done
      echo "$@"
      """;

  @TempDir Path home;
  private ProcessBuilder launcher;

  @BeforeEach
  void install() throws IOException {
    Path java = Files.createDirectories(home.resolve("jdk/bin")).resolve("java");
    assertThat(Files.writeString(java, JAVA).toFile().setExecutable(true)).isTrue();
    Files.writeString(home.resolve("tideway.jar"), "one");
    Path script = Files.copy(Path.of("tideway"), home.resolve("tideway"));
    launcher =
        new ProcessBuilder(Prerequisites.program("bash").toString(), script.toString(), "plan");
    launcher.environment().keySet().removeIf(name -> name.startsWith("TIDEWAY_"));
    launcher.environment().put("JAVA_HOME", home.resolve("jdk").toString());
    launcher.environment().put("LOADED", "dev/tideway/plan/Itinerary");
  }

  /** The arguments that Java got, once the work in the background is done. */
  private String plan() throws IOException, InterruptedException {
    Process process = launcher.start();
    String words = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    while (!files(".work").isEmpty()) {
      Thread.sleep(20);
    }
    return words;
  }

  private List<Path> files(String ending) throws IOException {
    try (Stream<Path> all = Files.list(home)) {
      return all.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  @Test
  void anArchiveServesOnlyTheJarThatItWasMadeOf() throws Exception {
    assertThat(plan()).contains(LISTS).doesNotContain(USES);
    assertThat(plan()).contains(USES).doesNotContain(LISTS);

    Path jar = home.resolve("tideway.jar");
    Path other = Files.writeString(home.resolve("new"), "two");
    Files.setLastModifiedTime(other, Files.getLastModifiedTime(jar));
    Files.move(other, jar, StandardCopyOption.REPLACE_EXISTING);

    assertThat(plan()).contains(LISTS).doesNotContain(USES);
    assertThat(files(".jsa")).hasSize(1);
  }

  @Test
  void aCommandThatMadeNoPlanLeavesNone() throws Exception {
    launcher.environment().put("LOADED", "picocli/CommandLine");
    plan();

    assertThat(files(".jsa")).isEmpty();
  }

  @Test
  void aJavaThatCannotMakeOneIsNotAskedAgain() throws Exception {
    launcher.environment().put("CANNOT_DUMP", "true");
    plan();

    assertThat(plan()).doesNotContain(LISTS, USES);
  }
}
