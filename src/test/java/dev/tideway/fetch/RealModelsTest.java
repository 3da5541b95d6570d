package dev.tideway.fetch;

import static dev.tideway.fetch.Fetches.fetch;
import static dev.tideway.fetch.Fetches.load;
import static dev.tideway.fetch.Fetches.open;
import static dev.tideway.fetch.Fetches.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.Subset;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Mesh;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.cf.FlowAxes;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.LibDap;
import dev.tideway.testing.Nginx;
import dev.tideway.testing.Prerequisites;
import dev.tideway.testing.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A part of a real model's output must give, within its area, the flow that the whole gives. */
class RealModelsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "hycom_gom_hourly_4d.nc4,      '21.5,-97.6,22.2,-96.8', 0",
    "roms_nordic4_native.nc,       '67.1,13.4,67.5,14.4',   40",
    "roms_doppio_maine.nc,         '43.4,-69.8,43.9,-69.1', 0",
    "arctic20_barents_daily_3d.nc, '70,15,73,25',           60",
  })
  void throughOpendap(String name, String box, double depthM) throws IOException {
    Path whole = Prerequisites.realData("forecasts/" + name);
    try (ScriptedServer server = new ScriptedServer(new LibDap(open(whole)))) {
      assertSameFlow(whole, server.url("dodsC/" + name), Areas.parse(box), depthM);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "arctic20_northsea_hourly.nc, '57,2,60,7',             0",
    "roms_wcofs_surface.nc,       '44.4,-124.8,45,-124',   0",
    "roms_doppio_maine.nc,        '43.4,-69.8,43.9,-69.1', 30",
    "mohid_arousa_300m.nc4,       '42.5,-9,42.6,-8.85',    0",
    "hfradar_maracoos_6km.nc,     '38,-75,40,-72.5',       0",
    "arome_metcoop_lambert.nc,    '',                      0",
    "meps_ensemble.nc,            '',                      0",
    "metoffice_laea.nc,           '',                      0",
    "made_up_croco_new_levels.nc, '',                      50",
    "era5_5d_hourly.nc,           '2,-55,6,-50',           0",
    "natlantic_currents_grib1.grb, '40,-12,52,3',          0",
    "gfs_natlantic_grib1.grb,     '40,-12,52,3',           0",
  })
  void asAPlainFile(String name, String box, double depthM) throws IOException {
    Path whole = Prerequisites.realData("forecasts/" + name);
    try (Nginx server = new Nginx(whole.getParent())) {
      assertSameFlow(
          whole, server.url(name), box.isEmpty() ? middleOf(whole) : Areas.parse(box), depthM);
    }
  }

  /** These have no rows and columns to cut, but of their variables only some are taken. */
  @ParameterizedTest
  @ValueSource(
      strings = {"fvcom_sfbofs.nc", "adcirc_rio.nc", "ugrid_pearl_harbor.nc", "wrf_moving_nest.nc"})
  void aMeshOrAMovingNestLosesNothingThatReadingUses(String name) throws IOException {
    Path whole = Prerequisites.realData("forecasts/" + name);
    FlowAxes axes = new FlowAxes(open(whole), ReadSettings.DEFAULTS);
    Subset subset = new Subset(axes, null, 0, axes.steps());

    GriddedFlow part = new ForecastReader().read(GlobalOcean.file(subset.dataset())).flows().get(0);

    GriddedFlow original = new ForecastReader().read(whole).flows().get(0);
    Map<String, String> facts = new HashMap<>(original.facts());
    facts.keySet().removeAll(List.of("Format", "Not used"));
    assertThat(axes.horizontal()).isEmpty();
    assertThat(part.facts()).containsAllEntriesOf(facts);
    assertThat(part.mesh()).isEqualTo(original.mesh());
  }

  private static GeoBox middleOf(Path file) {
    GeoBox all = new ForecastReader().read(file).bounds();
    return new GeoBox(
        all.south() + 0.4 * all.heightDeg(),
        all.west() + 0.4 * all.widthDeg(),
        all.south() + 0.6 * all.heightDeg(),
        all.west() + 0.6 * all.widthDeg());
  }

  private void assertSameFlow(Path file, String url, GeoBox area, double depthM)
      throws IOException {
    Fetch.Result result =
        fetch(source(url), new Extent(area, depthM, null, null), Instant.now(), folder);
    ForecastSet whole = load(List.of(file));
    ForecastSet part = load(result.files());
    Forecast original = whole.held().get(0).forecast();

    assertThat(part.held().get(0).forecast().times()).isEqualTo(original.times());
    assertThat(part.held().get(0).forecast().bounds().heightDeg())
        .isLessThan(original.bounds().heightDeg());
    Random random = new Random(1);
    // The part and the whole each find a place in their own cells, which is exact only so far.
    Mesh mesh = original.flows().get(0).mesh();
    double slackM = (mesh.isRectilinear() ? 0.002 : 0.04) * mesh.spacingM();
    int wet = 0;
    for (int k = 0; k < 300; k++) {
      Position place =
          new Position(
              area.south() + random.nextDouble() * area.heightDeg(),
              area.west() + random.nextDouble() * area.widthDeg());
      Instant time = original.times().get(random.nextInt(Math.min(3, original.times().size())));
      FlowQuery query = new FlowQuery(null, depthM, k % 2 == 0, 0);
      Optional<Velocity> expected = whole.valueAt(query, place, time);
      Optional<Velocity> found = part.valueAt(query, place, time);
      assertThat(found.isPresent()).as("water at " + place).isEqualTo(expected.isPresent());
      if (expected.isPresent()) {
        wet++;
        double tolerance = 2e-4;
        for (Position beside : List.of(place.moved(slackM, 0), place.moved(0, slackM))) {
          Velocity there = whole.valueAt(query, beside, time).orElse(expected.get());
          tolerance += there.minus(expected.get()).speedMps();
        }
        assertThat(found.get().eastMps()).isCloseTo(expected.get().eastMps(), within(tolerance));
        assertThat(found.get().northMps()).isCloseTo(expected.get().northMps(), within(tolerance));
      }
    }
    assertThat(wet).isGreaterThan(50);
  }
}
