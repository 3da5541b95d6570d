package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.Zone;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a vehicle is to go, what it can do, and what it must keep out of. Immutable. */
public final class Mission {
  public static final int MAX_GOALS = 100;

  private final List<Goal> goals;
  private final @Nullable Hold hold;
  private final @Nullable Transect transect;
  private final int legsDone;
  private final Vehicle vehicle;
  private final Uncertainty uncertainty;
  private final @Nullable ForecastError forecastError;
  private final FlowQuery flow;
  private final List<Zone> avoid;
  private final double clearanceM;
  private final double secondsPerJoule;
  private final @Nullable OrdersRequest orders;
  private final @Nullable Waypoint start;

  private Mission(Builder from) {
    hold = from.hold;
    transect = from.transect;
    legsDone = from.legsDone;
    if (transect != null) {
      Require.within("legsDone", legsDone, 0, transect.legs() - 1);
    } else if (from.goals.isEmpty() || from.goals.size() > MAX_GOALS) {
      throw new IllegalArgumentException(
          "a mission has from 1 to " + MAX_GOALS + " goals, not " + from.goals.size());
    }
    goals =
        transect == null
            ? List.copyOf(from.goals)
            : transect.corners().subList(legsDone, transect.legs());
    vehicle = from.vehicle;
    uncertainty = from.uncertainty;
    forecastError = from.forecastError;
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

  /** As {@link #to}, for a vehicle that is to keep a station. */
  public static Builder holding(Hold hold, Vehicle vehicle) {
    return to(hold.station(), vehicle).goals(List.of()).thenHold(hold);
  }

  /** As {@link #to}, for a vehicle that is to follow a line. */
  public static Builder along(Transect transect, Vehicle vehicle) {
    return to(new Goal(transect.line().get(0), transect.widthM()), vehicle).transect(transect, 0);
  }

  public Builder toBuilder() {
    Builder copy =
        to(goal(), vehicle)
            .goals(goals)
            .uncertainty(uncertainty)
            .forecastError(forecastError)
            .flow(flow)
            .avoid(avoid)
            .clearanceM(clearanceM)
            .secondsPerJoule(secondsPerJoule);
    copy.hold = hold;
    copy.transect = transect;
    copy.legsDone = legsDone;
    return copy.orders(orders).start(start);
  }

  /**
   * The goals to visit, in order. The station of a hold is the last of them, and those of a
   * transect are the ends of the legs that it has left.
   */
  public List<Goal> goals() {
    return goals;
  }

  /** The next goal. */
  public Goal goal() {
    return goals.get(0);
  }

  /** The hold in which the mission ends. */
  public Optional<Hold> hold() {
    return Optional.ofNullable(hold);
  }

  public Optional<Transect> transect() {
    return Optional.ofNullable(transect);
  }

  /** How many legs of its transect are behind the vehicle when this mission begins. */
  public int legsDone() {
    return legsDone;
  }

  /** What is left of the mission once its first {@code reached} goals have been visited. */
  public Mission after(int reached) {
    if (reached == 0) {
      return this;
    }
    Builder rest = toBuilder();
    rest.goals = goals.subList(reached, goals.size());
    rest.legsDone += transect == null ? 0 : reached;
    return rest.build();
  }

  /** The same vehicle, bound only for the place of the next goal, and as soon as it can. */
  @Internal
  public Mission toNextPlace() {
    return toBuilder().goals(List.of(new Goal(goal().position(), goal().radiusM()))).build();
  }

  /** This mission with its goals and its station elsewhere. A transect's line stays where it is. */
  @Internal
  public Mission withGoalsMoved(UnaryOperator<Goal> move) {
    List<Goal> moved = transect == null ? goals.stream().map(move).toList() : goals;
    if (transect != null || moved.equals(goals)) {
      return this;
    }
    Builder copy = toBuilder().goals(moved);
    copy.hold = hold == null ? null : new Hold(moved.get(moved.size() - 1), hold.until());
    return copy.build();
  }

  /** What the mission is for, as solvers see it. */
  @Internal
  public Objective objective() {
    return new Objective(this);
  }

  public Vehicle vehicle() {
    return vehicle;
  }

  public Uncertainty uncertainty() {
    return uncertainty;
  }

  /**
   * Present if the ETA and the arrival probability are to allow for the error that forecasts really
   * have. Otherwise the flow is taken at its word until fixes show it to be wrong.
   */
  public Optional<ForecastError> forecastError() {
    return Optional.ofNullable(forecastError);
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
        transect == null ? goals : List.of(transect, legsDone),
        hold,
        vehicle,
        uncertainty,
        forecastError,
        flow,
        avoid,
        clearanceM,
        secondsPerJoule,
        orders,
        start);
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
    private @Nullable Hold hold;
    private @Nullable Transect transect;
    private int legsDone;
    private Vehicle vehicle;
    private Uncertainty uncertainty;
    private @Nullable ForecastError forecastError;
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

    /** These take the place of any goals, hold or transect. */
    public Builder goals(List<Goal> goals) {
      this.goals = goals;
      hold = null;
      transect = null;
      legsDone = 0;
      return this;
    }

    /** Ends the goals in a hold, in place of any that they ended in. */
    public Builder thenHold(Hold next) {
      if (transect != null) {
        throw new IllegalArgumentException("a hold can follow goals, but not a transect");
      }
      Stream<Goal> visits = goals.stream().limit(goals.size() - (hold == null ? 0 : 1));
      goals = Stream.concat(visits, Stream.of(next.station())).toList();
      hold = next;
      return this;
    }

    /** This takes the place of any goals or hold. The first {@code legsDone} legs are left out. */
    public Builder transect(Transect transect, int legsDone) {
      goals(List.of());
      this.transect = transect;
      this.legsDone = legsDone;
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

    public Builder forecastError(@Nullable ForecastError forecastError) {
      this.forecastError = forecastError;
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
