package dev.tideway.fetch;

import java.net.URI;
import java.util.Optional;

/** How a forecast is served. */
public enum Protocol {
  /** OPeNDAP's DAP2. */
  DAP,
  ZARR,
  /** A catalogue that names Zarr stores, as Copernicus Marine keeps one. */
  STAC,
  /** A GRIB file beside its index. */
  GRIB,
  /** A file that is taken whole, and cut here. */
  FILE;

  /** What the customs of servers say that an address is, if anything. */
  static Optional<Protocol> suggestedBy(URI address) {
    String path = address.getRawPath();
    boolean asksForFile = address.getRawQuery() != null && path.matches(".*\\.(nc4?|pl)");
    if (path.endsWith(".stac.json")) {
      return Optional.of(STAC);
    }
    if (path.matches(".*\\.zarr(/.*)?") && !path.endsWith(".zip")) {
      return Optional.of(ZARR);
    }
    if (path.contains("/dodsC/") || path.matches(".*\\.(dds|das|dods)")) {
      return Optional.of(DAP);
    }
    if (asksForFile || path.matches(".*/(fileServer|ncss)/.*")) {
      return Optional.of(FILE);
    }
    return path.contains("/griddap/") ? Optional.of(DAP) : Optional.empty();
  }
}
