package dev.tideway.flow;

import dev.tideway.Internal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Some members of an ensemble, by their numbers. As a source of values it is the first of them, the
 * control. Any other source counts as member 0 alone.
 */
@Internal
public final class Ensemble implements FlowSource {
  /** Any further members are left unread. */
  public static final int MAX_MEMBERS = 100;

  private final Map<Integer, FlowSource> members;
  private final FlowSource control;

  private Ensemble(Map<Integer, FlowSource> members) {
    this.members = members;
    control = members.values().iterator().next();
  }

  /** A flow as the member with a number, unless it knows its own numbers already. */
  public static GriddedFlow numbered(GriddedFlow flow, int number) {
    return number == 0 || flow.source() instanceof Ensemble
        ? flow
        : holding(flow, Map.of(number, flow.source()));
  }

  /**
   * The control's flow, holding those of the others that are of its run. One whose number is taken
   * gets the next that is free.
   */
  public static GriddedFlow of(GriddedFlow control, List<GriddedFlow> others) {
    Map<Integer, FlowSource> members = new LinkedHashMap<>(membersOf(control));
    for (GriddedFlow other : others) {
      if (isOneRun(control, other)) {
        membersOf(other).forEach((number, member) -> members.put(free(number, members), member));
      }
    }
    return members.size() == 1 ? control : holding(control, members);
  }

  private static int free(int number, Map<Integer, FlowSource> taken) {
    return taken.containsKey(number) ? free(number + 1, taken) : number;
  }

  /**
   * The members of some flows of one run, which came one after another. The last to give a number
   * has it, and the lowest number is the control.
   */
  public static GriddedFlow joined(List<GriddedFlow> oldestFirst) {
    Map<Integer, FlowSource> members = new TreeMap<>();
    oldestFirst.forEach(flow -> members.putAll(membersOf(flow)));
    return holding(oldestFirst.get(oldestFirst.size() - 1), members);
  }

  private static GriddedFlow holding(GriddedFlow flow, Map<Integer, FlowSource> members) {
    Map<Integer, FlowSource> kept = new LinkedHashMap<>();
    members.entrySet().stream().limit(MAX_MEMBERS).forEach(e -> kept.put(e.getKey(), e.getValue()));
    Map<String, String> facts = new LinkedHashMap<>(flow.facts());
    if (kept.size() > 1) {
      facts.put("Ensemble", "flights draw from " + kept.size() + " members");
    }
    return flow.with(new Ensemble(kept), facts);
  }

  /** Whether two flows have one medium, one grid and the very same times. */
  public static boolean isOneRun(GriddedFlow one, GriddedFlow other) {
    return one.medium() == other.medium()
        && one.times().equals(other.times())
        && one.mesh().equals(other.mesh());
  }

  /** The numbers of a flow's members, the control's first. */
  public static Set<Integer> numbers(GriddedFlow flow) {
    return Collections.unmodifiableSet(membersOf(flow).keySet());
  }

  private static Map<Integer, FlowSource> membersOf(GriddedFlow flow) {
    return flow.source() instanceof Ensemble several ? several.members : Map.of(0, flow.source());
  }

  /** How a member differs from a flow's control: not at all, if the flow lacks that member. */
  public static GriddedFlow departure(GriddedFlow flow, int number) {
    Map<Integer, FlowSource> members = membersOf(flow);
    Ensemble all = new Ensemble(members);
    return flow.with(all.new Departure(members.getOrDefault(number, all.control)), flow.facts());
  }

  private final class Departure implements FlowSource {
    private final FlowSource member;

    Departure(FlowSource member) {
      this.member = member;
    }

    @Override
    public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
      float[] controlEast = new float[window.size()];
      float[] controlNorth = new float[window.size()];
      control.read(step, query, window, controlEast, controlNorth);
      member.read(step, query, window, east, north);
      for (int k = 0; k < window.size(); k++) {
        east[k] -= controlEast[k];
        north[k] -= controlNorth[k];
      }
    }

    @Override
    public double deepestM() {
      return control.deepestM();
    }
  }

  @Override
  public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
    control.read(step, query, window, east, north);
  }

  @Override
  public double deepestM() {
    return control.deepestM();
  }

  @Override
  public boolean hasSeaFloor() {
    return control.hasSeaFloor();
  }

  @Override
  public float[] seaFloorM(Window window) {
    return control.seaFloorM(window);
  }
}
