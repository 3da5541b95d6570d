package dev.tideway.fetch;

import dev.tideway.fetch.http.Credentials;
import dev.tideway.fetch.pattern.RunSchedule;
import dev.tideway.format.forecast.ReadSettings;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a forecast is, and how to read it.
 *
 * @param name for its files, and as its source in the service
 * @param protocol null to find out from the address or the server
 * @param fields the entries of a GRIB index to take; empty for the current, or the wind at 10 m
 * @param dataset which of a catalogue's; otherwise empty
 * @param account a user's name that a catalogue's servers ask for; otherwise empty
 */
public record Source(
    String name,
    RunSchedule schedule,
    @Nullable Protocol protocol,
    ReadSettings reading,
    List<String> fields,
    String dataset,
    String account,
    @Nullable Credentials credentials) {

  /** The arrays that the user has named. */
  List<String> variables() {
    String names = reading.variables();
    return names == null ? List.of() : Stream.of(names.split(",", -1)).map(String::strip).toList();
  }
}
