package dev.tideway.format.forecast;

import dev.tideway.flow.Ensemble;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.text.Text;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes forecasts of many files. Two that each hold one component become one forecast, and a file
 * without any flow, such as a model's grid, serves the others.
 */
final class ForecastAssembler {
  private static final int MAX_NAME_CHARS = 300;

  /** An open file; its name is for messages, and may be empty. */
  record Entry(String name, Document document, String id) {}

  private ForecastAssembler() {}

  static List<Forecast> forecasts(List<Entry> entries) {
    List<Entry> helpers = entries.stream().filter(entry -> holdsNoFlow(entry, entries)).toList();
    Deque<Entry> waiting = new ArrayDeque<>(entries);
    waiting.removeAll(helpers);
    if (waiting.isEmpty()) {
      // Reading it says what it lacks.
      return List.of(forecast(List.of(entries.get(0)), List.of(), List.of()));
    }
    Map<Entry, Object> keys = new HashMap<>();
    Function<Entry, Object> key =
        entry -> keys.computeIfAbsent(entry, e -> named(e.name, e.document::pairingKey));
    List<RivalFlows.Candidate> read = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Entry entry = waiting.remove();
      List<Entry> files = new ArrayList<>(List.of(entry));
      if (entry.document.holding().isHalf()) {
        List<Entry> opposite =
            waiting.stream().filter(other -> areOpposite(entry.document, other.document)).toList();
        opposite.stream()
            .filter(other -> opposite.size() == 1 || key.apply(other).equals(key.apply(entry)))
            .findFirst()
            .ifPresent(files::add);
      }
      waiting.stream()
          .filter(other -> entry.document.isReadWith(other.document))
          .forEach(files::add);
      if (files.size() > 1) {
        waiting.removeAll(new HashSet<>(files));
      }
      List<Entry> lenders =
          entries.stream().filter(other -> other.document.lendsMeshTo(entry.document)).toList();
      read.add(
          new RivalFlows.Candidate(
              entry.name,
              forecast(files, helpers, lenders),
              entry.document.member(),
              !lenders.isEmpty()));
    }
    return RivalFlows.settled(read);
  }

  private static boolean holdsNoFlow(Entry entry, List<Entry> all) {
    return switch (entry.document.holding()) {
      case NEITHER -> true;
      case SPEED, DIRECTION ->
          all.stream().noneMatch(other -> areOpposite(entry.document, other.document));
      case BOTH, EAST, NORTH -> false;
    };
  }

  static boolean areOpposite(Document one, Document other) {
    return one.getClass() == other.getClass()
        && one.holding().isCompletedBy(other.holding())
        && one.member().equals(other.member());
  }

  private static Forecast forecast(List<Entry> files, List<Entry> helpers, List<Entry> lenders) {
    Entry first = files.get(0);
    List<Document> others =
        Stream.of(files.subList(1, files.size()), helpers, lenders)
            .flatMap(List::stream)
            .map(Entry::document)
            .distinct()
            .toList();
    String name = files.stream().limit(2).map(Entry::name).collect(Collectors.joining(" with "));
    List<GriddedFlow> flows =
        named(name, () -> first.document.flows(others)).stream()
            .map(
                flow -> Ensemble.numbered(noting(helpers, flow), first.document.member().orElse(0)))
            .toList();
    String ids = files.stream().map(Entry::id).sorted().collect(Collectors.joining());
    return new Forecast(
        files.size() == 1 ? ids : ForecastReader.idOf(ids.getBytes(StandardCharsets.US_ASCII)),
        flows,
        files.stream().mapToLong(file -> file.document.heapBytes()).sum());
  }

  /** A file whose variables were merely not recognised must not be passed over in silence. */
  private static GriddedFlow noting(List<Entry> helpers, GriddedFlow flow) {
    if (helpers.isEmpty()) {
      return flow;
    }
    return assuming(
        flow,
        "no current or wind was found in %s%s, so at most a grid and masks are taken from there"
            .formatted(
                shown(helpers.get(0).name),
                helpers.size() > 1 ? " and " + (helpers.size() - 1) + " more" : ""));
  }

  static GriddedFlow assuming(GriddedFlow flow, String assumption) {
    List<String> assumptions = new ArrayList<>(flow.assumptions());
    assumptions.add(assumption);
    return new GriddedFlow(
        flow.medium(),
        flow.mesh(),
        flow.times(),
        flow.source(),
        flow.hasGaps(),
        flow.facts(),
        assumptions);
  }

  static String shown(String name) {
    return Text.printable(name, MAX_NAME_CHARS);
  }

  /** Runs a step, and puts a file's name before any refusal. */
  static <T> T named(String name, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw name.isEmpty() ? e : new BadInputException(shown(name) + ": " + e.getMessage(), e);
    }
  }
}
