package dev.tideway.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fetch.http.ClientSettings;
import dev.tideway.fetch.http.Proxies;
import dev.tideway.fetch.pattern.AddressPattern;
import dev.tideway.fetch.pattern.RunSchedule;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.ZarrStores;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;

/** What the tests of fetching share. */
public final class Fetches {
  public static final ClientSettings QUICK =
      new ClientSettings(Duration.ofSeconds(60), 3, Duration.ofMillis(1), Proxies.NONE);

  static final Instant START = ZarrStores.START;

  private Fetches() {}

  static Instant hour(long hours) {
    return START.plus(Duration.ofHours(hours));
  }

  static Fetcher fetcherAt(Instant now) {
    return new Fetcher(QUICK, Clock.fixed(now, ZoneOffset.UTC), 1L << 30, 1L << 30);
  }

  public static Source source(String address) {
    return source(address, "", ReadSettings.DEFAULTS);
  }

  public static Source source(String address, String steps, ReadSettings reading) {
    AddressPattern pattern = new AddressPattern(address);
    RunSchedule schedule =
        new RunSchedule(
            pattern,
            pattern.hasHour() ? List.of(0, 6, 12, 18) : List.of(),
            steps.isEmpty() ? List.of() : RunSchedule.hours(steps));
    return new Source("test", schedule, null, reading, List.of(), "", "", null);
  }

  /** Every depth of an area, at the times that are taken unless others are named. */
  static Extent area(String box) {
    return new Extent(Areas.parse(box), Extent.ALL_DEPTHS, null, null);
  }

  static Fetch.Result fetch(Source source, Extent extent, Instant now, Path folder)
      throws IOException {
    return fetcherAt(now).prepare(source, extent, new Progress() {}).run(folder);
  }

  static Fetch.Result fetch(String address, Extent extent, Path folder) throws IOException {
    return fetch(source(address), extent, hour(0), folder);
  }

  static ForecastSet load(List<Path> files) {
    return new ForecastReader().load(files, Interpolation.LINEAR);
  }

  static NetCdf open(Path file) throws IOException {
    return NetCdf.open(Bytes.map(file));
  }

  /** Compares a fetched ocean with the formula that made it. */
  static void assertFlow(Fetch.Result result, double lat, double lon, int hours, double depthM) {
    Velocity found =
        load(result.files())
            .valueAt(new FlowQuery(null, depthM, false, 0), new Position(lat, lon), hour(hours))
            .orElseThrow();
    Velocity expected = ZarrStores.flow(lat, lon, hours, depthM);
    assertThat(found.eastMps()).isCloseTo(expected.eastMps(), within(1e-4));
    assertThat(found.northMps()).isCloseTo(expected.northMps(), within(1e-4));
  }
}
