package dev.tideway.fetch.poll;

import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** Follows a fleet's updates, and says which areas its missions need. Any thread may use it. */
final class MissionAreas {
  /** Each is a fetch of its own, so a scattered fleet has its nearest areas joined. */
  private static final int MAX_AREAS = 8;

  /** Areas are rounded outwards to this, so that a restart tends to find the same ones. */
  private static final double ROUNDING_DEG = 0.1;

  /** An area, from the surface down to a depth. */
  record Region(GeoBox area, double depthM) {
    boolean holds(Region other) {
      return depthM >= other.depthM && Areas.holds(area, other.area);
    }

    Region union(Region other) {
      return new Region(area.union(other.area), Math.max(depthM, other.depthM));
    }
  }

  /** What some vehicles cannot do without, and the more that is fetched so that they can move. */
  private record Group(Region needed, Region wanted) {
    Group union(Group other) {
      return new Group(needed.union(other.needed), wanted.union(other.wanted));
    }

    double squareDegrees() {
      return wanted.area.widthDeg() * wanted.area.heightDeg();
    }
  }

  private final Map<String, Mission> missions = new ConcurrentSkipListMap<>();
  private final Map<String, Position> positions = new ConcurrentHashMap<>();

  /** Takes an update. It is quick, and never blocks. */
  void observe(Update update) {
    // The fix in guidance is one that the fleet believes, which not every fix that comes is.
    if (update instanceof Update.Guidance guidance && guidance.fix() != null) {
      positions.put(guidance.vehicle(), guidance.fix().position());
    } else if (update instanceof Update.Forgotten forgotten) {
      missions.remove(forgotten.vehicle());
      positions.remove(forgotten.vehicle());
    } else if (update instanceof Update.Accepted accepted) {
      if (accepted.event() instanceof Event.NewMission given) {
        missions.put(given.vehicle(), given.mission());
      } else if (accepted.event() instanceof Event.MissionCancelled cancelled) {
        missions.remove(cancelled.vehicle());
      }
    }
  }

  /** The regions to fetch. One that is held stays for as long as it holds what is needed. */
  List<Region> regionsFor(Subscription subscription, Collection<Region> held) {
    GeoBox fixed = subscription.area();
    if (fixed != null) {
      return List.of(
          new Region(fixed, Objects.requireNonNullElse(subscription.depthM(), Extent.ALL_DEPTHS)));
    }
    Medium medium = subscription.source().reading().medium();
    List<Group> groups = new ArrayList<>();
    missions.forEach(
        (vehicle, mission) -> {
          GeoBox trip = Areas.of(mission, positions.get(vehicle));
          Medium felt = mission.flow().medium();
          if ((medium == null || felt == null || felt == medium)
              && trip.intersects(subscription.covers())) {
            double marginM =
                Objects.requireNonNullElse(subscription.marginM(), Areas.marginM(trip));
            double depthM =
                Objects.requireNonNullElse(subscription.depthM(), mission.flow().depthM());
            add(
                new Group(
                    new Region(trip.widened(marginM / 2), depthM),
                    new Region(rounded(trip.widened(marginM)), depthM)),
                groups);
          }
        });
    return groups.stream()
        .map(
            group ->
                held.stream()
                    .filter(region -> region.holds(group.needed))
                    .findFirst()
                    .orElse(group.wanted))
        .distinct()
        .toList();
  }

  /** Joins a group to any that it meets or, if there are too many, to the one that grows least. */
  private static void add(Group group, List<Group> groups) {
    Optional<Group> partner =
        groups.stream()
            .filter(
                other ->
                    groups.size() == MAX_AREAS || other.wanted.area.intersects(group.wanted.area))
            .min(
                Comparator.comparingDouble(
                    other -> other.union(group).squareDegrees() - other.squareDegrees()));
    if (partner.isPresent()) {
      groups.remove(partner.get());
      add(partner.get().union(group), groups);
    } else {
      groups.add(group);
    }
  }

  private static GeoBox rounded(GeoBox box) {
    return new GeoBox(
        Math.floor(box.south() / ROUNDING_DEG) * ROUNDING_DEG,
        Math.floor(box.west() / ROUNDING_DEG) * ROUNDING_DEG,
        Math.ceil(box.north() / ROUNDING_DEG) * ROUNDING_DEG,
        Math.ceil(box.east() / ROUNDING_DEG) * ROUNDING_DEG);
  }
}
