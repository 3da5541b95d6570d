package dev.tideway.link.mavlink;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;

import dev.tideway.format.BadInputException;
import dev.tideway.format.mavlink.Craft;
import dev.tideway.format.mavlink.Craft.Firmware;
import dev.tideway.format.mavlink.Craft.Kind;
import dev.tideway.format.mavlink.MissionFile;
import dev.tideway.format.mavlink.MissionItem;
import dev.tideway.link.VehicleReports;
import io.dronefleet.mavlink.common.MissionCurrent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts orders on one autopilot: reads its mission, keeps a copy of one that is someone else's,
 * uploads, reads back, and sets it going. For one thread at a time.
 */
final class MissionDelivery {
  private static final Logger LOG = LoggerFactory.getLogger(MissionDelivery.class);
  private static final int ATTEMPTS = 3;

  /** Land and take off, the same for a VTOL aircraft, and the start of a landing's approach. */
  private static final Set<Integer> NEAR_GROUND = Set.of(21, 22, 84, 85, 189);

  private static final Set<Integer> LANDINGS = Set.of(21, 85);
  private static final int LAND_START = 189;

  private static final DateTimeFormatter FILE_TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);

  /** How the autopilot's mission stood when the link last saw it. */
  private enum Standing {
    THEIRS,
    OURS,
    /** An upload was begun, and may have left any mix of old items and new. */
    UNCERTAIN
  }

  private final String vehicle;
  private final RemoteAutopilot autopilot;
  private final MissionProtocol protocol;
  private final MavlinkSettings settings;
  private final VehicleReports reports;
  private volatile Standing standing = Standing.THEIRS;

  /** The items that the link wrote or has a copy of, without home. */
  private List<MissionItem> known = List.of();

  private boolean theirsLands;

  MissionDelivery(
      String vehicle, RemoteAutopilot autopilot, MavlinkSettings settings, VehicleReports reports) {
    this.vehicle = vehicle;
    this.autopilot = autopilot;
    this.protocol = new MissionProtocol(autopilot, settings.timeout());
    this.settings = settings;
    this.reports = reports;
  }

  boolean holdsOrders() {
    return standing == Standing.OURS;
  }

  void deliver(String file) throws IOException {
    AutopilotOrders orders;
    try {
      orders = AutopilotOrders.read(file);
    } catch (BadInputException e) {
      throw new IOException(e.getMessage(), e);
    }
    requireFit(orders);
    List<MissionItem> held = protocol.download();
    accountFor(held, orders);
    requireClearOfGround(held);
    List<MissionItem> flown = orders.itemsFor(autopilot.craft(), settings.loiterAtEnd());
    if (!same(withoutHome(held), flown)) {
      replace(held, flown, orders);
    }
    known = flown;
    standing = Standing.OURS;
    warnOfMix();
    warnOfLostLanding();
    protocol.setCurrent(nextItem(orders));
    warnOfRadius(orders.waypoints().get(0).radiusM());
    reports.delivered(vehicle, file);
  }

  private void requireFit(AutopilotOrders orders) throws IOException {
    Craft craft = autopilot.craft();
    if (!autopilot.isInContact()) {
      throw new IOException("its heartbeat is not heard");
    }
    if (autopilot.hasNamesake()) {
      throw new IOException("two senders use its system ID, and the wrong one might get them");
    }
    if (craft.firmware() == Firmware.OTHER || craft.kind() == Kind.UNKNOWN) {
      throw new IOException("it is not an aircraft, rover, boat or submarine of ArduPilot or PX4");
    }
    if (craft.flies() && orders.waypoints().stream().anyMatch(point -> point.z() <= 0)) {
      throw new IOException(
          "it flies, and the waypoints are no higher than its home; set the mission's"
              + " orders.altitudeM");
    }
    if (craft.flies() && !autopilot.isArmed()) {
      throw new IOException("orders hold no take-off, so they wait until the aircraft is armed");
    }
  }

  private void requireClearOfGround(List<MissionItem> held) throws IOException {
    if (!autopilot.craft().flies()
        || held.stream().noneMatch(item -> NEAR_GROUND.contains(item.command()))) {
      return;
    }
    if (autopilot.mode() == FlightMode.RETURN) {
      throw new IOException("it is returning, and may need its own mission to land");
    }
    int seq = autopilot.recent(MissionCurrent.class).map(MissionCurrent::seq).orElse(-1);
    if (seq < 0) {
      throw new IOException("it has not said whether it is taking off or landing");
    }
    // Before it has begun, ArduPilot's mission stands at home. Items that go nowhere come first.
    int next = Math.max(seq, firstItem());
    while (next < held.size() && !isNavigation(held.get(next))) {
      next++;
    }
    boolean approaching =
        held.subList(0, Math.min(next, held.size())).stream()
            .anyMatch(item -> item.command() == LAND_START);
    if (approaching || (next < held.size() && NEAR_GROUND.contains(held.get(next).command()))) {
      throw new IOException("its own mission is at a take-off or a landing");
    }
  }

  /** MAV_CMD_NAV_LAST is 95. */
  private static boolean isNavigation(MissionItem item) {
    return item.command() < 95;
  }

  /** Keeps a copy of what the link did not write, and gives way if that replaced its orders. */
  private void accountFor(List<MissionItem> held, AutopilotOrders orders) throws IOException {
    List<MissionItem> items = withoutHome(held);
    boolean familiar =
        switch (standing) {
          case THEIRS -> items.equals(known);
          case OURS -> same(items, known);
          case UNCERTAIN -> isMixOfKnown(items);
        };
    if (familiar) {
      return;
    }
    if (!items.isEmpty()) {
      keepCopy(held, orders);
    }
    boolean takenOver = standing != Standing.THEIRS;
    known = items;
    standing = Standing.THEIRS;
    theirsLands = items.stream().anyMatch(item -> LANDINGS.contains(item.command()));
    if (takenOver) {
      warnOfMix();
      warnOfLostLanding();
      reports.overridden(vehicle, "the autopilot holds a mission that the link did not upload");
      throw new IOException("someone else has changed its mission since the last orders");
    }
  }

  private void keepCopy(List<MissionItem> held, AutopilotOrders orders) throws IOException {
    List<MissionItem> rows = withHome(held, withoutHome(held), orders);
    Path copy =
        settings.copies().resolve(vehicle + "-" + FILE_TIME.format(Instant.now()) + ".waypoints");
    try {
      Files.createDirectories(settings.copies());
      Files.writeString(copy, MissionFile.write(rows), CREATE_NEW, SYNC);
    } catch (IOException e) {
      throw new IOException("its own mission is left, as no copy could be written to " + copy, e);
    }
    reports.copied(vehicle, copy.toString());
  }

  private void replace(List<MissionItem> held, List<MissionItem> flown, AutopilotOrders orders)
      throws IOException {
    List<MissionItem> items = firstItem() == 0 ? flown : withHome(held, flown, orders);
    Standing standingBefore = standing;
    List<MissionItem> knownBefore = known;
    known = Stream.concat(known.stream(), flown.stream()).toList();
    for (int attempt = 1; ; attempt++) {
      standing = Standing.UNCERTAIN;
      String failure = tryUpload(items, orders);
      List<MissionItem> after = readBack(failure);
      if (same(withoutHome(after), flown)) {
        return;
      }
      if (failure != null) {
        accountFor(after, orders); // It may have failed because a pilot was uploading.
      } else if (!isMixOfKnown(withoutHome(after))) {
        keepCopy(after, orders);
        known = Stream.concat(known.stream(), withoutHome(after).stream()).toList();
      }
      boolean untouched = same(withoutHome(after), withoutHome(held));
      standing = untouched ? standingBefore : Standing.UNCERTAIN;
      warnOfMix();
      if (attempt == ATTEMPTS) {
        known = standing == Standing.UNCERTAIN ? known : knownBefore;
        throw new IOException(
            failure != null ? failure : "what was read back is not what was sent");
      }
    }
  }

  /** Why it seems to have failed, if it does. */
  private @Nullable String tryUpload(List<MissionItem> items, AutopilotOrders orders) {
    try {
      protocol.upload(items, nextItem(orders));
      return null;
    } catch (IOException e) {
      LOG.warn("{}: {}", vehicle, e.getMessage());
      return e.getMessage();
    }
  }

  private List<MissionItem> readBack(@Nullable String failure) throws IOException {
    if (failure != null) {
      warnOfMix(); // On a dead radio, reading back takes as long to fail again.
    }
    try {
      return protocol.download();
    } catch (IOException e) {
      warnOfMix();
      throw failure == null ? e : new IOException(failure, e);
    }
  }

  private boolean isMixOfKnown(List<MissionItem> items) {
    return items.stream().allMatch(item -> known.stream().anyMatch(item::matches));
  }

  /** PX4 swaps whole missions. ArduPilot overwrites the one that it is flying, item by item. */
  private void warnOfMix() {
    boolean mixed = standing == Standing.UNCERTAIN && firstItem() > 0;
    reports.warning(
        vehicle,
        "mixed-mission",
        mixed
            ? "An upload broke off, so the autopilot may be following a mix of old and new"
                + " waypoints that nobody has checked. Take control unless this clears at once."
            : null);
  }

  private void warnOfLostLanding() {
    reports.warning(
        vehicle,
        "landing",
        theirsLands && holdsOrders() && autopilot.craft().flies()
            ? "The orders replaced a mission with a landing, which a failsafe can no longer use."
                + " A copy of it was kept."
            : null);
  }

  private void warnOfRadius(float radiusM) {
    Craft craft = autopilot.craft();
    boolean ownRadius = craft.firmware() == Firmware.ARDUPILOT && craft.kind() != Kind.PLANE;
    reports.warning(
        vehicle,
        "radius",
        ownRadius && radiusM > 10
            ? "The orders were planned for a radius of %d m, which this firmware ignores."
                    .formatted(Math.round(radiusM))
                + " Correct the mission's orders.autopilot."
            : null);
  }

  private int nextItem(AutopilotOrders orders) {
    return firstItem() + autopilot.position().map(orders::nextFrom).orElse(0);
  }

  /** ArduPilot's item 0 is its home, and PX4's is flown. */
  private int firstItem() {
    return autopilot.craft().firmware() == Firmware.ARDUPILOT ? 1 : 0;
  }

  private List<MissionItem> withoutHome(List<MissionItem> held) {
    return held.subList(Math.min(firstItem(), held.size()), held.size());
  }

  /** The autopilot's own home where it has given one, so that an upload cannot move it. */
  private List<MissionItem> withHome(
      List<MissionItem> held, List<MissionItem> items, AutopilotOrders orders) {
    List<MissionItem> all = new ArrayList<>(items);
    all.add(0, firstItem() > 0 && !held.isEmpty() ? held.get(0) : orders.start());
    return all;
  }

  private static boolean same(List<MissionItem> a, List<MissionItem> b) {
    return a.size() == b.size()
        && IntStream.range(0, a.size()).allMatch(k -> a.get(k).matches(b.get(k)));
  }
}
