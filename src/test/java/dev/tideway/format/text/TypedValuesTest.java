package dev.tideway.format.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Timestamps.DateOrder;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedValuesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2020-11-21T15:00:00Z",
        "2020-11-21t15:00z",
        " 2020-11-21 15:00:00 UTC ",
        "2020-11-21T15:00:00.000",
        "2020-11-21T15:00:00,0+00",
        "2020-11-21T16:00:00+01:00",
        "2020-11-21T16:00:00+01:00[Europe/Paris]",
        "2020-11-21 09:30:00 -0530",
        "2020-11-21 10:00 GMT-5",
        "20201121T150000Z",
        "20201121150000",
        "2020/11/21 15:00",
        "21/11/2020 15:00",
        "11/21/2020 3:00:00 PM",
        "21.11.2020 15:00",
        "21-Nov-2020 15:00:00",
        "15:00:00 21-Nov-2020",
        "3:00 pm, 21/11/2020 UTC",
        "16:00 +01:00 2020-11-21",
        "Sat Nov 21 15:00:00 UTC 2020",
        "Sat, 21 Nov 2020 15:00:00 GMT",
        "November 21, 2020 3 pm",
        "1605970800",
        "1605970800000",
        "1605970800.0"
      })
  void oneTimeHasManySpellings(String typed) {
    assertThat(Timestamps.parse(typed)).isEqualTo("2020-11-21T15:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "2020-11-21T24:00:00Z, 2020-11-22T00:00:00Z",
    "2016-12-31T23:59:60Z, 2016-12-31T23:59:59Z",
    "2020-11-21 12:05 AM, 2020-11-21T00:05:00Z",
    "2020-11-21, 2020-11-21T00:00:00Z",
    "01.02.2024, 2024-02-01T00:00:00Z",
    "2020-11-21T15:00:00.1234567891Z, 2020-11-21T15:00:00.123456789Z"
  })
  void theEdgesOfTheClock(String typed, Instant meant) {
    assertThat(Timestamps.parse(typed)).isEqualTo(meant);
  }

  @ParameterizedTest
  @CsvSource({
    "01/02/2024 12:00, day or the month first",
    "20201121, could be a date",
    "202011211500, could be a date",
    "1.60597E+09, rounded",
    "2020-02-30T00:00Z, FEBRUARY 30",
    "2020-11-21 15:00 EST, is not a time",
    "2020-11-21 15:00 PM, twelve-hour",
    "1605970800000000, years 1900 to 2499",
    "0020-11-21, years 1900 to 2499",
    "yesterday, is not a time"
  })
  void aTimeInDoubtIsRefused(String typed, String cause) {
    assertThatThrownBy(() -> Timestamps.parse(typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void tenDigitsAreAnHourWhereAPersonTypesThemAndSecondsInAMessage() {
    Instant noon = Instant.parse("2024-06-01T12:00:00Z");
    Instant in2034 = Instant.ofEpochSecond(2_024_060_112);
    JsonValue times = Json.read("{\"text\": \"2024060112\", \"number\": 2024060112}");

    assertThat(Timestamps.parseTyped(" 2024060112")).isEqualTo(noon);
    assertThat(Timestamps.parseTyped("202406011200")).isEqualTo(noon);
    assertThat(Timestamps.parseTyped("1717243200")).isEqualTo(noon);
    assertThat(times.get("text").typedTime()).isEqualTo(noon);
    assertThat(times.get("number").typedTime()).isEqualTo(in2034);
    assertThat(times.get("text").time()).isEqualTo(in2034);
  }

  @Test
  void oneRowSettlesTheOrderOfAFile() {
    DateOrder order = Timestamps.orderOf("02/13/2024 08:00");

    assertThat(Timestamps.parse("02/01/2024", order)).isEqualTo("2024-02-01T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-0.25", " -.25 ", "−0,25", "-0,250", "-2.5E-1", "\u00A0-0.25"})
  void oneNumberHasManySpellings(String typed) {
    assertThat(Numbers.parse(typed)).isEqualTo(-0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,500", "1,500.5", "3 km", "0x10", "1d", "NaN", "1e999", ""})
  void aNumberInDoubtIsRefused(String typed) {
    assertThatThrownBy(() -> Numbers.parse(typed)).isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-96,51",
        "96.51W",
        "w 96.51°",
        "96°30.6'W",
        "96° 30′ 36″ W",
        "-96 30 36",
        "96:30:36W"
      })
  void oneLongitudeHasManySpellings(String typed) {
    assertThat(Degrees.longitude(typed)).isCloseTo(-96.51, within(1e-12));
  }

  @Test
  void theSignOfZeroDegreesCounts() {
    assertThat(Degrees.latitude("-0°30'")).isEqualTo(-0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"22.5E", "-22.5S", "22°61'N", "22.5°30'N", "2230.5N", "north"})
  void aLatitudeInDoubtIsRefused(String typed) {
    assertThatThrownBy(() -> Degrees.latitude(typed)).isInstanceOf(BadInputException.class);
  }
}
