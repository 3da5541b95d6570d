package dev.tideway.kafka.records;

import dev.tideway.fleet.Sea;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.learn.Measurement;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A change to the sea, as it is broadcast. */
public sealed interface SeaChange {
  Sea applyTo(Sea sea);

  /**
   * The sea after all of it. SeaChange that cannot be merged is left out, by every reader alike.
   */
  static Sea fold(Sea sea, List<? extends SeaChange> news) {
    Sea next = sea;
    for (SeaChange item : news) {
      try {
        next = item.applyTo(next);
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(SeaChange.class).warn("A change to the sea was left out", e);
      }
    }
    return next;
  }

  /**
   * A forecast.
   *
   * @param chunked the name of the chunked value that it came in
   * @param fixTimes those of the whole fleet, so that every worker lets the same forecasts expire
   */
  record Issued(String chunked, String source, Forecast forecast, List<Instant> fixTimes)
      implements SeaChange {
    public static final String KIND = "forecast";

    /** The settings travel with the file, so that no worker can take it to mean something else. */
    public static ChunkedValue wrap(
        String source, byte[] file, ReadSettings reading, Collection<Instant> fixTimes) {
      RecordFrame times = new RecordFrame();
      fixTimes.forEach(time -> times.add(time.getEpochSecond()));
      RecordFrame label =
          new RecordFrame()
              .add(source)
              .add(times)
              .add(Objects.toString(reading.variables(), ""))
              .add(Objects.toString(reading.units(), ""))
              .add(Objects.toString(reading.axes(), ""))
              .add(Objects.toString(reading.medium(), ""))
              .add(Objects.toString(reading.missing(), ""));
      return ChunkedValue.of(KIND, label, file);
    }

    public static Issued unwrap(ChunkedValue chunked) {
      RecordFrame label = chunked.label;
      RecordFrame times = label.nested(1);
      ReadSettings reading =
          new ReadSettings(
              given(label.text(2), Function.identity()),
              given(label.text(3), Function.identity()),
              given(label.text(4), ReadSettings.Axes::valueOf),
              given(label.text(5), Medium::valueOf),
              given(label.text(6), ReadSettings.Missing::valueOf));
      try {
        return new Issued(
            chunked.name,
            label.text(0),
            new ForecastReader(reading).read(chunked.body),
            IntStream.range(0, times.size())
                .mapToObj(k -> Instant.ofEpochSecond(times.number(k)))
                .toList());
      } catch (BadInputException e) {
        // The bridge could read it, and planning without it would be worse than stopping.
        throw new BadInputException(
            "the forecast from %s cannot be read here, as the bridge read it: %s"
                .formatted(label.text(0), e.getMessage()),
            e);
      }
    }

    private static <T> @Nullable T given(String text, Function<String, T> parser) {
      return text.isEmpty() ? null : parser.apply(text);
    }

    @Override
    public Sea applyTo(Sea sea) {
      return sea.with(source, forecast, fixTimes);
    }
  }

  /**
   * What one fix measured of the flow.
   *
   * @param origin the run of the worker that took the fix, and so has applied this already
   */
  record Measured(String origin, List<Measurement> measurements) implements SeaChange {
    public static final String KEY_PREFIX = "measured/";

    public byte[] toBytes() {
      RecordFrame all = new RecordFrame();
      measurements.forEach(measurement -> all.add(measurement.toBytes()));
      return new RecordFrame().add(origin).add(all).toBytes();
    }

    public static Measured fromBytes(byte[] bytes) {
      RecordFrame parts = RecordFrame.of(bytes);
      RecordFrame all = parts.nested(1);
      return new Measured(
          parts.text(0),
          IntStream.range(0, all.size())
              .mapToObj(k -> Measurement.fromBytes(all.bytes(k)))
              .toList());
    }

    @Override
    public Sea applyTo(Sea sea) {
      Sea next = sea;
      for (Measurement measurement : measurements) {
        next = next.with(measurement);
      }
      return next;
    }
  }
}
