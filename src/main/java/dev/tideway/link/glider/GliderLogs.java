package dev.tideway.link.glider;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.link.VehicleReports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Where one make of glider's files are in its folder, and what its logs say. For one thread. */
abstract class GliderLogs {
  /** The size of each file of orders that the glider has newly received. */
  final Queue<Long> transfers = new ArrayDeque<>();

  /** The glider that the newest lines were of. */
  @Nullable String vehicle;

  /** Of the line that is being read. */
  LogFollower.Age age = LogFollower.Age.BACKLOG;

  private @Nullable VehicleReports reports;

  abstract ExportFormat format();

  abstract Path ordersFile();

  /** Oldest first. */
  abstract List<Path> logs() throws IOException;

  abstract void parse(Path log, String line);

  /** Comes after each poll, with how many polls in a row have brought no line. */
  abstract void polled(int quietPolls) throws IOException;

  final void reportTo(VehicleReports reports) {
    this.reports = reports;
  }

  final VehicleReports reports() {
    return Objects.requireNonNull(reports);
  }

  final void line(Path log, String line, LogFollower.Age age) {
    this.age = age;
    parse(log, line);
  }

  final void received(String file, long bytes) {
    if (age == LogFollower.Age.NEW
        && file.equalsIgnoreCase(String.valueOf(ordersFile().getFileName()))) {
      transfers.add(bytes);
    }
  }
}
