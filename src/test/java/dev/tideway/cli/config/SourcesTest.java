package dev.tideway.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.fetch.Protocol;
import dev.tideway.fetch.Source;
import dev.tideway.fetch.poll.Subscription;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.GeoBox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These only read settings: no address in them is called. */
class SourcesTest {
  @TempDir Path folder;

  private Sources read(String text) throws IOException {
    return Configuration.read(Files.writeString(folder.resolve("t.yaml"), text), Map.of())
        .sources();
  }

  @Test
  void everyBuiltInPresetIsAWholeSourceOverHttps() {
    Map<String, SourceDefinition> presets = Sources.NONE.presets();

    assertThat(presets)
        .containsKeys("espc", "hycom", "copernicus", "wcofs", "norkyst", "gfs", "ecmwf");
    for (SourceDefinition preset : presets.values()) {
      Source source = preset.with("user", "--user", "me").source();
      assertThat(source.schedule().pattern().example()).hasScheme("https");
      assertThat(preset.medium()).isPresent();
      assertThat(List.of(preset.title(), preset.credit())).doesNotContain("");
    }
  }

  @Test
  void aSourceBuildsOnAPresetWhichMayBuildOnAnother() throws IOException {
    Sources sources =
        read(
            """
            sources:
              wind:
                preset: short
                area: [40, -12, 52, 3]
                pollS: 600
            presets:
              short:
                preset: gfs
                url: http://127.0.0.1/{yyyyMMdd}/{HH}/f{step:3}
                steps: 0-12/6
            """);

    Subscription wind = sources.subscriptions().get(0);

    assertThat(wind.source().name()).isEqualTo("wind");
    assertThat(wind.source().protocol()).isEqualTo(Protocol.GRIB);
    assertThat(wind.source().schedule().runHours()).containsExactly(0, 6, 12, 18);
    assertThat(wind.source().schedule().stepHours()).containsExactly(0, 6, 12);
    assertThat(wind.area()).isEqualTo(new GeoBox(40, -12, 52, 3));
    assertThat(wind.interval()).hasMinutes(10);
  }

  @Test
  void aPresetsSecretDoesNotGoToAnotherAddress() throws IOException {
    Files.writeString(folder.resolve("token"), "abc\n");
    Sources sources =
        read(
            """
            presets:
              ours: {url: "http://127.0.0.1/a", tokenFile: token}
            sources:
              same: {preset: ours}
              other: {preset: ours, url: "http://127.0.0.2/a"}
            """);

    assertThat(sources.subscriptions())
        .extracting(each -> each.source().credentials() != null)
        .containsExactly(true, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sources: {a: {preset: gsf}}            | sources.a: there is no preset \"gsf\"",
        "sources: {a: {preset: gfs, depth: 5}}  | line 1: sources.a.depth is no key of a source; did you mean \"depthM\"?",
        "sources: {a: {password: x}}            | put it in a file named by passwordFile",
        "sources: {a: {area: '1,2,3'}}          | sources.a.area: an area is four numbers",
        "sources: {a: {area: missions}}         | it needs a url or a preset",
        "sources: {a: {preset: copernicus}}     | the name of your account",
        "sources: {a: {pollS: 5, pollS: 6}}     | sources.a.pollS is set twice",
        "sources: {a: {}, A: {}}                | A is defined twice",
        "sources: {../a: {}}                    | must be up to 64 letters",
        "sources: [gfs]                         | its names go below it",
        "source: {a: {}}                        | did you mean \"sources\"?",
      })
  void aMistakeIsNamedWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> read(text).subscriptions())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
