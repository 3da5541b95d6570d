package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.Zone;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a vehicle is to go, what it can do, and what it must keep out of. Immutable. */
public final class Mission {
  public static final int MAX_GOALS = 100;

  private final List<Goal> goals;
  private final Vehicle vehicle;
  private final Uncertainty uncertainty;
  private final FlowQuery flow;
  private final List<Zone> avoid;
  private final double clearanceM;
  private final double secondsPerJoule;
  private final @Nullable OrdersRequest orders;
  private final @Nullable Waypoint start;

  private Mission(Builder from) {
    if (from.goals.isEmpty() || from.goals.size() > MAX_GOALS) {
      throw new IllegalArgumentException(
          "a mission has from 1 to " + MAX_GOALS + " goals, not " + from.goals.size());
    }
    goals = List.copyOf(from.goals);
    vehicle = from.vehicle;
    uncertainty = from.uncertainty;
    flow = from.flow;
    avoid = List.copyOf(from.avoid);
    clearanceM = Require.within("clearanceM", from.clearanceM, 0, 1_000_000);
    secondsPerJoule = Require.within("secondsPerJoule", from.secondsPerJoule, 0, 1_000_000);
    orders = from.orders;
    start = from.start;
  }

  /** Starts a mission with the default uncertainty, in the surface flow, with nothing to avoid. */
  public static Builder to(Goal goal, Vehicle vehicle) {
    return new Builder(goal, vehicle);
  }

  public Builder toBuilder() {
    Builder copy =
        to(goal(), vehicle)
            .goals(goals)
            .uncertainty(uncertainty)
            .flow(flow)
            .avoid(avoid)
            .clearanceM(clearanceM)
            .secondsPerJoule(secondsPerJoule);
    return copy.orders(orders).start(start);
  }

  /** The goals to visit, in order. */
  public List<Goal> goals() {
    return goals;
  }

  /** The next goal. */
  public Goal goal() {
    return goals.get(0);
  }

  /** What is left of the mission once its first {@code reached} goals have been visited. */
  public Mission after(int reached) {
    return reached == 0 ? this : toBuilder().goals(goals.subList(reached, goals.size())).build();
  }

  /** What the mission is for, as solvers see it. */
  @Internal
  public Objective objective() {
    return new Objective(goals, vehicle, secondsPerJoule);
  }

  public Vehicle vehicle() {
    return vehicle;
  }

  public Uncertainty uncertainty() {
    return uncertainty;
  }

  public FlowQuery flow() {
    return flow;
  }

  public List<Zone> avoid() {
    return avoid;
  }

  /** How far to keep from land, beyond what the noise calls for. */
  public double clearanceM() {
    return clearanceM;
  }

  /** How many seconds of travel one joule saved is worth. At zero, only time counts. */
  public double secondsPerJoule() {
    return secondsPerJoule;
  }

  public Optional<OrdersRequest> orders() {
    return Optional.ofNullable(orders);
  }

  /** Where a single plan or a simulation begins. A live service starts from the fix instead. */
  public Optional<Waypoint> start() {
    return Optional.ofNullable(start);
  }

  private List<@Nullable Object> parts() {
    return Arrays.asList(
        goals, vehicle, uncertainty, flow, avoid, clearanceM, secondsPerJoule, orders, start);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mission mission && parts().equals(mission.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  @Override
  public String toString() {
    return "Mission" + parts();
  }

  /** Collects a mission's parts; each is described on {@link Mission}. */
  public static final class Builder {
    private List<Goal> goals;
    private Vehicle vehicle;
    private Uncertainty uncertainty;
    private FlowQuery flow = FlowQuery.SURFACE;
    private List<Zone> avoid = List.of();
    private double clearanceM;
    private double secondsPerJoule;
    private @Nullable OrdersRequest orders;
    private @Nullable Waypoint start;

    private Builder(Goal goal, Vehicle vehicle) {
      this.goals = List.of(goal);
      this.vehicle = vehicle;
      this.uncertainty = Uncertainty.forSpeed(vehicle.topSpeedMps());
    }

    public Builder goals(List<Goal> goals) {
      this.goals = goals;
      return this;
    }

    public Builder vehicle(Vehicle vehicle) {
      this.vehicle = vehicle;
      return this;
    }

    public Builder uncertainty(Uncertainty uncertainty) {
      this.uncertainty = uncertainty;
      return this;
    }

    public Builder flow(FlowQuery flow) {
      this.flow = flow;
      return this;
    }

    public Builder avoid(List<Zone> avoid) {
      this.avoid = avoid;
      return this;
    }

    public Builder clearanceM(double clearanceM) {
      this.clearanceM = clearanceM;
      return this;
    }

    public Builder secondsPerJoule(double secondsPerJoule) {
      this.secondsPerJoule = secondsPerJoule;
      return this;
    }

    public Builder orders(@Nullable OrdersRequest orders) {
      this.orders = orders;
      return this;
    }

    public Builder start(@Nullable Waypoint start) {
      this.start = start;
      return this;
    }

    public Mission build() {
      return new Mission(this);
    }
  }
}
