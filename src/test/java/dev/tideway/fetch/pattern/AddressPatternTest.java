package dev.tideway.fetch.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressPatternTest {
  private static final String HOST = "http://127.0.0.1/";

  @ParameterizedTest
  @CsvSource({
    "{yyyy/MM/dd}/t{HH}z.f{step:3}, 2024/03/09/t06z.f012",
    "{YYYYMMDD}{hh}-{STEP}h,        2024030906-12h",
    "{yyyymmddHHmm},                202403090600",
    "{yyyy-MM-ddTHH:00:00Z},        2024-03-09T06:00:00Z",
    "{yy}{DDD},                     24069",
    "a b.nc?u[({yyyy})]#top,        a%20b.nc?u%5B(2024)%5D",
  })
  void aPatternIsFilledAsPeopleWriteIt(String pattern, String filled) {
    assertThat(new AddressPattern(HOST + pattern).at(Instant.parse("2024-03-09T06:00:00Z"), 12))
        .hasToString(HOST + filled);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{date}", "{yyyy", "{}", "%Y%m%d", "{yyy}"})
  void whatMeansNothingIsRefused(String pattern) {
    assertThatThrownBy(() -> new AddressPattern(HOST + pattern))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void hoursAreListsAndRanges() {
    assertThat(RunSchedule.hours("0 - 6/3, 12,18")).containsExactly(0, 3, 6, 12, 18);
    assertThatThrownBy(() -> RunSchedule.hours("6-0")).isInstanceOf(BadInputException.class);
  }
}
