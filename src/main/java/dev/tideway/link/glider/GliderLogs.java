package dev.tideway.link.glider;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.link.VehicleReports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;

/** Where one make of glider's files are in its folder, and what its logs say. For one thread. */
interface GliderLogs {
  ExportFormat format();

  Path ordersFile();

  /** Oldest first. */
  List<Path> logs() throws IOException;

  /** {@code transfers} hears of each file, by name and size, that the glider has received. */
  void reportTo(VehicleReports reports, ObjLongConsumer<String> transfers);

  void line(Path log, String line, LogFollower.Age age);

  /** Comes after each poll, with how many polls in a row have brought no line. */
  void polled(int quietPolls) throws IOException;

  /** The glider that the newest lines were of. */
  Optional<String> vehicle();
}
