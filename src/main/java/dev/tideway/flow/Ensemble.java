package dev.tideway.flow;

import dev.tideway.Internal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The members of an ensemble. As a source of values it is its first member, the control. */
@Internal
public final class Ensemble implements FlowSource {
  /** Any further members are left unread. */
  public static final int MAX_MEMBERS = 100;

  private final List<FlowSource> members;
  private final FlowSource control;

  private Ensemble(List<FlowSource> members) {
    this.members = members;
    control = members.get(0);
  }

  /** The control's flow, holding those of the others that have its grid and its times. */
  public static GriddedFlow of(GriddedFlow control, List<GriddedFlow> others) {
    List<FlowSource> members =
        Stream.concat(Stream.of(control), others.stream())
            .filter(flow -> flow.mesh().equals(control.mesh()))
            .filter(flow -> flow.times().equals(control.times()))
            .flatMap(
                flow ->
                    flow.source() instanceof Ensemble several
                        ? several.members.stream()
                        : Stream.of(flow.source()))
            .limit(MAX_MEMBERS)
            .toList();
    if (members.size() == 1) {
      return control;
    }
    Map<String, String> facts = new LinkedHashMap<>(control.facts());
    facts.put("Ensemble", "flights draw from " + members.size() + " members");
    return control.with(new Ensemble(members), facts);
  }

  /** For each member of a flow, how it differs from the control; none unless it is an ensemble. */
  public static List<GriddedFlow> departures(GriddedFlow flow) {
    return flow.source() instanceof Ensemble ensemble
        ? ensemble.members.stream()
            .map(member -> flow.with(ensemble.new Departure(member), flow.facts()))
            .toList()
        : List.of();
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
