package dev.tideway.fetch;

import static dev.tideway.fetch.Fetches.START;
import static dev.tideway.fetch.Fetches.area;
import static dev.tideway.fetch.Fetches.assertFlow;
import static dev.tideway.fetch.Fetches.fetch;
import static dev.tideway.fetch.Fetches.fetcherAt;
import static dev.tideway.fetch.Fetches.hour;
import static dev.tideway.fetch.Fetches.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.Nginx;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileFetchTest {
  private static final byte[] RUN = GlobalOcean.file(GlobalOcean.run(START));

  @TempDir Path folder;
  @TempDir Path site;

  @Test
  void aPatternFindsTheNewestFileOrThoseOfThePast() throws IOException {
    Files.write(site.resolve("20240228.nc"), GlobalOcean.file(GlobalOcean.run(hour(-48))));
    Files.write(site.resolve("20240301.nc"), RUN);
    try (Nginx server = new Nginx(site)) {
      Source source = source(server.url("{yyyyMMdd}.nc"));
      Extent past = new Extent(Areas.parse("0,0,2,2"), 0, hour(-20), hour(30));

      Fetch.Result newest = fetch(source, area("0,0,2,2"), hour(30), folder);
      assertThat(newest.files()).hasSize(1);
      assertFlow(newest, 1, 1, 30, 50);

      Fetch.Result both = fetch(source, past, hour(999), folder);
      assertThat(both.start()).isEqualTo(hour(-24));
      assertFlow(both, 1, 1, 6, 0);
    }
  }

  @Test
  void whatASeriesLacksIsNoted() throws IOException {
    Files.write(site.resolve("20240226.nc"), GlobalOcean.file(GlobalOcean.run(hour(-96))));
    Files.write(site.resolve("20240301.nc"), RUN);
    List<String> notes = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    try (Nginx server = new Nginx(site)) {
      Extent extent = new Extent(Areas.parse("-35,0,-28,2"), 0, hour(-100), hour(80));

      fetcherAt(hour(999))
          .prepare(source(server.url("{yyyyMMdd}.nc")), extent, listener)
          .run(folder);
    }

    assertThat(notes)
        .containsExactly(
            "the forecast covers only a part of the area: lat -30.00 to -26.00, lon -2.00 to 4.00",
            "the forecast has no step between 2024-02-28T18:00:00Z and 2024-03-01T00:00:00Z",
            "the forecast starts only at 2024-02-26T00:00:00Z",
            "the forecast ends at 2024-03-03T18:00:00Z");
  }

  @Test
  void aDownloadThatIsStoppedGoesOnFromItsLastByte() throws IOException {
    Files.write(site.resolve("run.nc"), RUN);
    try (Nginx server = new Nginx(site)) {
      Progress impatient =
          new Progress() {
            @Override
            public void advanced(double share, long receivedBytes) {
              if (share > 0.5) {
                throw new CancellationException();
              }
            }
          };
      Fetch first =
          fetcherAt(START).prepare(source(server.url("run.nc")), area("0,0,2,2"), impatient);
      assertThatThrownBy(() -> first.run(folder)).isInstanceOf(CancellationException.class);

      assertFlow(fetch(server.url("run.nc"), area("0,0,2,2"), folder), 1, 1, 66, 200);

      await()
          .untilAsserted(
              () ->
                  assertThat(server.requests())
                      .filteredOn(line -> line.startsWith("GET /run.nc 206 "))
                      .singleElement()
                      .matches(line -> Long.parseLong(line.substring(16)) < RUN.length / 2));
    }
  }

  @Test
  void aFileThatEndsEarlyOrIsAWebPageIsNotAForecast() {
    Reply page =
        Reply.of(200, "<html><title>Sign in</title></html>").with("Content-Type", "text/html");
    try (ScriptedServer server = new ScriptedServer(request -> Reply.of(RUN).endedEarly())) {
      String url = server.url("fileServer/run.nc");
      assertThatThrownBy(() -> fetch(url, area("0,0,2,2"), folder))
          .hasMessageContaining("truncated");

      server.play(
          request -> request.method().equals("HEAD") ? Reply.of(RUN) : Reply.of(RUN).endedEarly());
      assertThatThrownBy(() -> fetch(url, area("0,0,2,2"), folder)).hasMessageContaining("cut off");

      server.play(request -> page);
      assertThatThrownBy(() -> fetch(url, area("0,0,2,2"), folder))
          .hasMessageContaining("web page");
    }
  }
}
