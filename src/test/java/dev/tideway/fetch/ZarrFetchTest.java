package dev.tideway.fetch;

import static dev.tideway.fetch.Fetches.START;
import static dev.tideway.fetch.Fetches.area;
import static dev.tideway.fetch.Fetches.assertFlow;
import static dev.tideway.fetch.Fetches.fetch;
import static dev.tideway.fetch.Fetches.hour;
import static dev.tideway.fetch.Fetches.load;
import static dev.tideway.fetch.Fetches.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.pattern.RunSchedule;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.flow.FlowQuery;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.geo.Position;
import dev.tideway.testing.Nginx;
import dev.tideway.testing.Programs;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import dev.tideway.testing.ZarrStores;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZarrFetchTest {
  @TempDir Path folder;
  @TempDir Path site;

  private static List<String> chunksOf(String variable, Nginx server) {
    return server.requests().stream()
        .filter(line -> line.matches(".*/" + variable + "/[c\\d].*"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"ocean2.zarr, 6", "series2.zarr/, 2", "unlisted2.zarr, 1", "ocean3.zarr, 4"})
  void onlyTheChunksThatAreNeededAreAskedFor(String store, int requests) throws IOException {
    try (Nginx server = new Nginx(ZarrStores.folder())) {
      Extent extent = new Extent(Areas.parse("10,-80,14,-75"), 10, hour(6), hour(18));

      Fetch.Result result = fetch(server.url(store), extent, folder);

      assertFlow(result, 10, -80, 6, 10);
      assertFlow(result, 14, -75, 15, 0);
      assertThat(chunksOf("uo", server)).hasSize(requests);
      assertThat(chunksOf("thetao", server)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ocean2.zarr", "ocean3.zarr"})
  void aChunkThatWasNeverWrittenIsLand(String store) throws IOException {
    try (Nginx server = new Nginx(ZarrStores.folder())) {
      Fetch.Result result = fetch(server.url(store), area("20,20,30,30"), folder);

      assertFlow(result, 21, 25, 42, 200);
      assertThat(load(result.files()).valueAt(FlowQuery.SURFACE, new Position(28, 25), START))
          .isEmpty();
    }
  }

  @Test
  void shardsAreReadFromAServerThatKnowsNoRangesAndFoundUnderAnyName() throws IOException {
    Programs.run("cp", "-r", ZarrStores.folder().resolve("ocean3.zarr"), site.resolve("store"));
    try (Nginx server = new Nginx(site, "max_ranges 0;")) {
      assertFlow(fetch(server.url("store"), area("0,178,2,-178"), folder), 1, -179, 36, 50);
      assertThat(chunksOf("uo", server)).isNotEmpty().noneMatch(line -> line.contains(" 206 "));
    }
  }

  @Test
  void aStoreThatIsStillBeingWrittenIsNotTakenForLand() throws IOException {
    try (Nginx server =
        new Nginx(ZarrStores.folder(), "location ~ /vo/7\\.3\\.1\\.2$ { return 404; }")) {
      assertThatThrownBy(() -> fetch(server.url("ocean2.zarr"), area("0,-60,2,-40"), folder))
          .hasMessageContaining("vo lacks chunks at some times that it has at others");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "return 403;                        | answered 403 (forbidden)",
        "return 503;                        | answered 503",
        "return 200 '<html>Sign in</html>'; | an error page in place of data",
        "return 200 'half a chunk';         | the reply is damaged",
      })
  void anErrorInPlaceOfAChunkIsNeitherLandNorData(String answer, String cause) {
    try (Nginx server = new Nginx(ZarrStores.folder(), "location ~ /vo/ { " + answer + " }")) {
      assertThatThrownBy(() -> fetch(server.url("ocean2.zarr"), area("0,0,2,2"), folder))
          .isInstanceOf(FetchException.class)
          .hasMessageContaining(cause);
    }
  }

  @ParameterizedTest
  @CsvSource({"'0,0,2,2', series2", "'-5,-48,20,8', ocean2"})
  void aCatalogueGivesTheNewestVersionInServiceAndItsCheaperStore(String box, String cheaper)
      throws IOException {
    try (Nginx stores = new Nginx(ZarrStores.folder());
        ScriptedServer catalogue = catalogue(stores, "null")) {
      Extent extent = new Extent(Areas.parse(box), 0, START, hour(12));

      assertFlow(fetch(copernicus(catalogue), extent, START, folder), 1, 1, 12, 0);

      assertThat(chunksOf("uo", stores)).isNotEmpty().allMatch(line -> line.contains(cheaper));
      assertThat(catalogue.requests())
          .allMatch(request -> request.target().endsWith("?x-cop-user=a%20pilot"));
    }
  }

  @Test
  void aDatasetThatIsBeingUpdatedIsLeftForLater() {
    try (Nginx stores = new Nginx(ZarrStores.folder());
        ScriptedServer catalogue = catalogue(stores, "\"2024-03-01T00:00:00Z\"")) {
      assertThatThrownBy(() -> fetch(copernicus(catalogue), area("0,0,2,2"), START, folder))
          .hasMessageContaining("is being updated");
    }
  }

  private static Source copernicus(ScriptedServer catalogue) {
    RunSchedule schedule = source(catalogue.url("product.stac.json")).schedule();
    return new Source(
        "c", schedule, null, ReadSettings.DEFAULTS, List.of(), "cur", "a pilot", null);
  }

  private static ScriptedServer catalogue(Nginx stores, String updating) {
    Map<String, String> documents =
        Map.of(
            "/product.stac.json",
            """
            {"links": [{"href": "cur_202211/dataset.stac.json"}, {"href": "cur_202411/dataset.stac.json"},
                       {"href": "cur_202311/dataset.stac.json"}, {"href": "cur_2D_202501/dataset.stac.json"}]}""",
            "/cur_202411/dataset.stac.json",
            """
            {"properties": {"admp_released_date": "2024-11-26T00:00:00Z"}, "assets": {}}""",
            "/cur_202311/dataset.stac.json",
            """
            {"properties": {"admp_updating_start_date": %s},
             "assets": {"timeChunked": {"href": "%s"}, "geoChunked": {"href": "%s"}}}"""
                .formatted(updating, stores.url("ocean2.zarr"), stores.url("series2.zarr")));
    return new ScriptedServer(
        request -> Reply.of(200, documents.get(request.target().replaceFirst("\\?.*", ""))));
  }
}
