package dev.tideway.format.mavlink;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** The plain-text mission of ground stations. Its first row is home, which is not flown. */
public final class MissionFile {
  private static final String HEADER = "QGC WPL 110";
  private static final int FIELDS = 12;
  private static final int MAX_ROWS = 201;
  private static final int FRAME_MISSION = 2;

  private MissionFile() {}

  /**
   * The start and the waypoints of orders as Tideway exports them. Any other command is refused,
   * since a mission can also land a vehicle or change its mode.
   */
  public static List<MissionItem> readOrders(String file) {
    List<String> lines = file.lines().limit(MAX_ROWS + 2).toList();
    if (lines.size() < 3 || lines.size() > MAX_ROWS + 1 || !lines.get(0).equals(HEADER)) {
      throw new BadInputException(
          "the orders are not a MAVLink mission of 1 to " + (MAX_ROWS - 1) + " waypoints");
    }
    List<MissionItem> items = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      try {
        items.add(waypoint(line.split("\t", -1), items.isEmpty()));
      } catch (IllegalArgumentException e) {
        throw new BadInputException("the orders hold more than waypoints: " + Text.quote(line), e);
      }
    }
    return items;
  }

  private static MissionItem waypoint(String[] row, boolean isHome) {
    int frame = isHome ? MissionItem.FRAME_GLOBAL : MissionItem.FRAME_RELATIVE_ALT;
    if (row.length != FIELDS
        || Integer.parseInt(row[2]) != frame
        || Integer.parseInt(row[3]) != MissionItem.WAYPOINT) {
      throw new IllegalArgumentException("not a waypoint");
    }
    return new MissionItem(
        frame,
        MissionItem.WAYPOINT,
        List.of(row).subList(4, 8).stream().map(Float::valueOf).toList(),
        (int) Math.round(1e7 * within(row[8], 90)),
        (int) Math.round(1e7 * within(row[9], 180)),
        (float) within(row[10], 50_000),
        true);
  }

  private static double within(String field, double limit) {
    double value = Double.parseDouble(field);
    if (!(Math.abs(value) <= limit)) {
      throw new IllegalArgumentException("out of range");
    }
    return value;
  }

  /** Any mission, with nothing rounded. The first item is home. */
  public static String write(List<MissionItem> items) {
    StringBuilder file = new StringBuilder(HEADER).append('\n');
    for (int index = 0; index < items.size(); index++) {
      MissionItem item = items.get(index);
      StringJoiner row = new StringJoiner("\t", "", "\n");
      row.add("" + index).add(index == 0 ? "1" : "0");
      row.add("" + item.frame()).add("" + item.command());
      item.params().forEach(param -> row.add(param.toString()));
      int decimals = item.isGlobal() ? 7 : item.frame() == FRAME_MISSION ? 0 : 4;
      row.add(BigDecimal.valueOf(item.x(), decimals).toPlainString());
      row.add(BigDecimal.valueOf(item.y(), decimals).toPlainString());
      file.append(row.add("" + item.z()).add(item.autocontinue() ? "1" : "0"));
    }
    return file.toString();
  }
}
