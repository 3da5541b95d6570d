package dev.tideway.format.forecast;

import dev.tideway.flow.Ensemble;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Chooses among files that give one medium on one grid at the very same times. Merging would keep
 * whichever comes last, and say nothing.
 */
final class RivalFlows {
  /**
   * A forecast as it was read.
   *
   * @param member its number in an ensemble
   * @param borrowsMesh whether its mesh is in another file. SCHISM keeps the mesh beside the mean
   *     over depth, and the flow by layers apart.
   */
  record Candidate(String name, Forecast forecast, OptionalInt member, boolean borrowsMesh) {}

  private RivalFlows() {}

  /**
   * The forecasts, in their order, without the flows that lose and with a note on those that win.
   */
  static List<Forecast> settled(List<Candidate> candidates) {
    Map<List<Object>, List<Candidate>> rivals = new HashMap<>();
    for (Candidate candidate : candidates) {
      for (GriddedFlow flow : candidate.forecast.flows()) {
        rivals.computeIfAbsent(key(flow), unseen -> new ArrayList<>()).add(candidate);
      }
    }
    List<Forecast> settled = new ArrayList<>();
    for (Candidate candidate : candidates) {
      Forecast forecast = candidate.forecast;
      List<GriddedFlow> kept =
          forecast.flows().stream()
              .flatMap(
                  flow ->
                      kept(flow, candidate, Objects.requireNonNull(rivals.get(key(flow)))).stream())
              .toList();
      if (!kept.isEmpty()) {
        long heapBytes =
            Stream.concat(
                    Stream.of(candidate),
                    kept.stream()
                        .filter(flow -> Ensemble.numbers(flow).size() > 1)
                        .flatMap(flow -> Objects.requireNonNull(rivals.get(key(flow))).stream()))
                .distinct()
                .mapToLong(held -> held.forecast.heapBytes())
                .sum();
        settled.add(new Forecast(forecast.id(), kept, heapBytes));
      }
    }
    return settled;
  }

  private static List<Object> key(GriddedFlow flow) {
    return List.of(flow.medium(), flow.mesh(), flow.times());
  }

  private static List<GriddedFlow> otherMembers(GriddedFlow flow, int member, List<Candidate> all) {
    return all.stream()
        .filter(rival -> rival.member.orElse(0) != member)
        .sorted(Comparator.comparingInt(rival -> rival.member.orElse(0)))
        .flatMap(rival -> rival.forecast.flows().stream())
        .filter(other -> key(other).equals(key(flow)))
        .toList();
  }

  private static Optional<GriddedFlow> kept(GriddedFlow flow, Candidate own, List<Candidate> all) {
    int[] members =
        all.stream().mapToInt(rival -> rival.member.orElse(0)).distinct().sorted().toArray();
    int member = own.member.orElse(0);
    if (members.length > 1) {
      return Optional.of(flow)
          .filter(first -> member == members[0])
          .map(
              first ->
                  ForecastAssembler.assuming(
                      Ensemble.of(first, otherMembers(first, member, all)),
                      "the files hold %d members of an ensemble; routes follow number %d"
                          .formatted(members.length, member)));
    }
    if (!own.borrowsMesh && all.stream().anyMatch(Candidate::borrowsMesh)) {
      return Optional.empty();
    }
    List<String> names =
        all.stream()
            .filter(rival -> rival.borrowsMesh == own.borrowsMesh)
            .map(Candidate::name)
            .distinct()
            .toList();
    if (names.size() > 1 && !flow.hasGaps() && own.name.equals(all.get(all.size() - 1).name)) {
      return Optional.of(
          ForecastAssembler.assuming(
              flow,
              "%d files have the same grid and times, as members of an ensemble do; only the last, %s, is used"
                  .formatted(names.size(), ForecastAssembler.shown(own.name))));
    }
    return Optional.of(
        member == 0
            ? flow
            : ForecastAssembler.assuming(
                flow,
                "it is member %d of an ensemble; routes follow the lowest number that its source has sent"
                    .formatted(member)));
  }
}
