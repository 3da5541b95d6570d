package dev.tideway.testing;

import dev.tideway.geo.Velocity;
import java.nio.file.Path;
import java.time.Instant;

/**
 * Zarr stores written by Python's zarr, once for all tests. Do not change them.
 *
 * <p>The oceans have 8 steps, 6 hours apart, at 0, 10, 50 and 200 m, on a 1° grid round the globe
 * from 40° S to 40° N. North of 24° N, from 12° E to 75° E, is land.
 */
public final class ZarrStores {
  public static final Instant START = Instant.parse("2024-03-01T00:00:00Z");

  private static Path folder;

  private ZarrStores() {}

  public static synchronized Path folder() {
    if (folder == null) {
      Prerequisites.installed("/usr/lib/python3/dist-packages/zarr", "python3-zarr");
      Path fresh = Programs.scratch("zarr-stores");
      Programs.run("/usr/bin/python3", "src/test/resources/zarr/write_stores.py", fresh);
      folder = fresh;
    }
    return folder;
  }

  /** The flow in the oceans. */
  public static Velocity flow(double lat, double lon, double hours, double depthM) {
    double turn = Math.toRadians(lon);
    return new Velocity(
        lat / 200 + hours / 1000 - depthM / 2000, Math.cos(turn) / 10 + Math.sin(turn) / 20);
  }

  /** The value at a flat index of every array in the stores of encodings. */
  public static double encoded(int index) {
    int k = index % 9001;
    return k < 700 ? 5 : k * k % 10_007 % 120;
  }
}
