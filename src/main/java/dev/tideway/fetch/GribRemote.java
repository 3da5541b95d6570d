package dev.tideway.fetch;

import dev.tideway.fetch.grib.IndexedGrib;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/** A GRIB file with an index. Ranges choose fields but not areas, so those are cut here. */
record GribRemote(IndexedGrib grib, Cutter cutter) implements Remote {
  @Override
  public String version() {
    return grib.version();
  }

  @Override
  public Estimate estimate() {
    return new Estimate(grib.messages() + " GRIB messages, to be cut here", grib.bytes());
  }

  @Override
  public void save(Path folder, Path scratch, DoubleConsumer progress) throws IOException {
    Path messages = scratch.resolve("messages");
    grib.save(messages, progress);
    cutter.cut(messages, ".grib2", folder);
  }
}
