package dev.tideway.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What some tests need from the machine. Without it they are skipped, but in CI they fail. */
public final class Prerequisites {
  private Prerequisites() {}

  /** A file of the real data, such as {@code forecasts/rtofs_washington_8d.nc}. */
  public static Path realData(String name) {
    String folder = System.getenv("TIDEWAY_TEST_DATA");
    if (folder == null || !Files.exists(Path.of(folder, name))) {
      return missing(name + " is not under TIDEWAY_TEST_DATA");
    }
    return Path.of(folder, name);
  }

  /** An installed program, such as {@code mosquitto} or {@code chromium}. */
  public static Path program(String name) {
    String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    return Arrays.stream(folders.split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> missing(name + " is not installed"));
  }

  /** A file that a package installs, such as a library's header or a Python module. */
  public static Path installed(String file, String debianPackage) {
    return Files.exists(Path.of(file))
        ? Path.of(file)
        : missing(debianPackage + " is not installed");
  }

  private static Path missing(String what) {
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      return fail(what + ", and CI=true");
    }
    System.err.println("Skipped: " + what);
    return abort("Skipped: " + what);
  }
}
