package dev.tideway.fetch;

import dev.tideway.fetch.http.Addresses;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.OutsideCoverageException;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.geo.GeoBox;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;

/** One run of a source, found but not yet taken. It is for one thread. */
public final class Fetch {
  /** The files that were written, in the order of their times, and what they hold. */
  public record Result(List<Path> files, Medium medium, Instant start, Instant end) {}

  /** What one address gave. The forecast itself would keep its files in memory. */
  private record Piece(Medium medium, GeoBox bounds, List<Instant> times, List<String> notes) {}

  private final Requests requests;
  private final Cutter cutter;
  private final Meter meter;
  private final Progress progress;
  private final Remotes remotes;
  private final List<URI> addresses;
  private final Remote last;
  private final String edition;

  Fetch(Requests requests, Cutter cutter, Meter meter, Progress progress) {
    this.requests = requests;
    this.cutter = cutter;
    this.meter = meter;
    this.progress = progress;
    remotes = new Remotes(cutter.source(), requests, cutter);
    addresses = cutter.source().schedule().find(cutter.extent(), cutter.now(), remotes::exists);
    URI address = addresses.get(addresses.size() - 1);
    last = named(address, () -> remotes.open(address));
    edition =
        Cutter.digest(
            tag(), address, last.version(), "" + cutter.extent().from(), cutter.maxFileBytes());
  }

  /** The same for every fetch of this source, area and depth. */
  public String tag() {
    return cutter.tag();
  }

  /** The same for two fetches only if the later has nothing that the earlier lacked. */
  public String edition() {
    return edition;
  }

  /**
   * What it would take. For a grid that is not along meridians, that needs all its positions.
   *
   * @throws OutsideCoverageException if the forecast is known to have nothing of the area
   */
  public Estimate estimate() {
    Estimate each = named(addresses.get(addresses.size() - 1), last::estimate);
    return addresses.size() == 1
        ? each
        : new Estimate(
            addresses.size() + " files, each of " + each.content(),
            addresses.size() * each.bytes());
  }

  /**
   * Takes it, and checks that it is read as a forecast. What an earlier attempt at the same edition
   * left in the folder is not taken again; anything else there is removed.
   *
   * @throws FetchException if the server fails
   * @throws BadInputException if it is too large, or is no forecast
   * @throws OutsideCoverageException if it has nothing of the area
   */
  public Result run(Path workFolder) throws IOException {
    try (WorkFolder work = new WorkFolder(workFolder, edition)) {
      if (!addresses.stream().allMatch(work::isDone)) {
        requests.keepRepliesIn(work.scratch(addresses.get(0)));
        Estimate estimate = estimate();
        meter.admit(estimate);
        progress.planned(estimate);
      }
      Map<Path, Path> byName = new TreeMap<>();
      List<Piece> pieces = new ArrayList<>();
      for (int k = 0; k < addresses.size(); k++) {
        URI address = addresses.get(k);
        if (!work.isDone(address)) {
          take(k, work);
        }
        try {
          pieces.add(named(address, () -> read(work.done(address))));
        } catch (BadInputException e) {
          work.discard(address);
          throw e;
        }
        work.filesOf(address).forEach(file -> byName.put(file.getFileName(), file));
        meter.advanceTo((k + 1.0) / addresses.size());
      }
      return result(List.copyOf(byName.values()), pieces);
    }
  }

  private void take(int index, WorkFolder work) throws IOException {
    URI address = addresses.get(index);
    requests.keepRepliesIn(null);
    Remote remote =
        index == addresses.size() - 1 ? last : named(address, () -> remotes.open(address));
    Path scratch = work.scratch(address);
    Path output = work.freshOutput(address);
    requests.keepRepliesIn(scratch);
    try {
      remote.save(output, scratch, share -> meter.advanceTo((index + share) / addresses.size()));
    } catch (BadInputException e) {
      throw refusal(address, e);
    }
    work.finish(address);
  }

  /**
   * As {@code inspect} and {@code plan} will read it: with no flags but for what no file can say.
   */
  private Piece read(Path folder) {
    try {
      ReadSettings reading = cutter.source().reading();
      Forecast read =
          new ForecastReader(new ReadSettings(null, null, null, null, reading.missing()))
              .read(folder);
      return new Piece(read.medium(), read.bounds(), read.times(), read.assumptions());
    } catch (BadInputException e) {
      throw Cutter.withoutPath(e, folder);
    }
  }

  private Result result(List<Path> files, List<Piece> pieces) {
    Extent extent = cutter.extent();
    List<Instant> times =
        pieces.stream().flatMap(p -> p.times.stream()).distinct().sorted().toList();
    Instant start = times.get(0);
    Instant end = times.get(times.size() - 1);
    GeoBox bounds = pieces.stream().map(Piece::bounds).reduce(GeoBox::union).orElseThrow();
    extent.requireOverlap(start, end);
    if (!bounds.intersects(extent.area())) {
      throw new OutsideCoverageException(extent.area(), bounds);
    }
    pieces.stream().flatMap(piece -> piece.notes.stream()).distinct().forEach(progress::note);
    if (!Areas.holds(bounds, extent.area())) {
      progress.note("the forecast covers only a part of the area: " + Areas.describe(bounds));
    }
    noteGaps(times);
    Instant from = extent.from();
    Instant to = extent.to();
    if (from != null && start.isAfter(from)) {
      progress.note("the forecast starts only at " + start);
    }
    if (from == null && end.isBefore(cutter.now()) && (to == null || to.isAfter(cutter.now()))) {
      progress.note("the forecast ended at " + end + ", before the present");
    } else if (to != null && end.isBefore(to)) {
      progress.note("the forecast ends at " + end);
    }
    return new Result(files, pieces.get(0).medium(), start, end);
  }

  /** A run that a centre has missed leaves a hole, across which the flow would be interpolated. */
  private void noteGaps(List<Instant> times) {
    IntToLongFunction stepS = k -> Duration.between(times.get(k), times.get(k + 1)).toSeconds();
    for (int k = 1; k < times.size() - 2; k++) {
      if (stepS.applyAsLong(k) > 2 * Math.max(stepS.applyAsLong(k - 1), stepS.applyAsLong(k + 1))) {
        progress.note(
            "the forecast has no step between %s and %s".formatted(times.get(k), times.get(k + 1)));
      }
    }
  }

  private static <T> T named(URI address, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw refusal(address, e);
    }
  }

  private static BadInputException refusal(URI address, BadInputException cause) {
    return new BadInputException(Addresses.shown(address) + ": " + cause.getMessage(), cause);
  }
}
