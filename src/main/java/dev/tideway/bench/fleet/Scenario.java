package dev.tideway.bench.fleet;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Terrain;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import java.util.SplittableRandom;

/** A forecast, an update of it, and seeded missions within it. */
public final class Scenario {
  private static final int MAX_UPDATE_VALUES = 2_000_000;
  private static final int MAX_DRAWS = 100_000;

  final byte[] payload;
  final FlowField flow;
  final double updateLeadS;
  private final Forecast forecast;
  private final double speedMps;
  private final double tripM;

  /** Trips are from three to five quarters of {@code tripM} long; the update leads by 3 hours. */
  public Scenario(
      byte[] payload,
      ForecastReader reader,
      Interpolation interpolation,
      double speedMps,
      double tripM) {
    this(payload, reader, interpolation, speedMps, tripM, 3 * 3600);
  }

  /** The same, with an update in which everything happens {@code updateLeadS} sooner. */
  public Scenario(
      byte[] payload,
      ForecastReader reader,
      Interpolation interpolation,
      double speedMps,
      double tripM,
      double updateLeadS) {
    this.payload = payload;
    this.updateLeadS = updateLeadS;
    this.forecast = reader.read(payload);
    this.flow =
        ForecastSet.empty(interpolation)
            .with("bench", forecast)
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    this.speedMps = speedMps;
    this.tripM = tripM;
    // Refuses trips that do not fit before any service is started.
    draw(new SplittableRandom(0));
  }

  /** The same sea with everything happening sooner, so that every layer of every plan is stale. */
  byte[] update() {
    return forecastOf((lat, lon, timeS) -> velocity(lat, lon, timeS + updateLeadS));
  }

  /** Another flow with the same coast and the same times, as a payload. */
  byte[] forecastOf(AnalyticField.Formula other) {
    Mesh mesh = forecast.flows().get(0).mesh();
    FlowField field =
        new AnalyticField(
            flow.bounds(),
            mesh.spacingM(),
            other,
            (lat, lon) -> flow.terrain(lat, lon) != Terrain.OPEN);
    return ForecastJson.write(field, gridLike(mesh), forecast.times(), forecast.medium());
  }

  /** The model's own nodes where JSON can carry them, since a real update keeps its coast. */
  private Grid gridLike(Mesh mesh) {
    int mostCells = MAX_UPDATE_VALUES / forecast.times().size();
    int lastI = mesh.nx() - 1;
    int lastJ = mesh.ny() - 1;
    long cells = (long) mesh.nx() * mesh.ny();
    double widthDeg = mesh.lon(lastI, 0) - mesh.lon(0, 0);
    double heightDeg = mesh.lat(0, lastJ) - mesh.lat(0, 0);
    if (!mesh.isRectilinear() || cells > mostCells || widthDeg <= 0 || heightDeg <= 0) {
      return Grid.covering(forecast.bounds(), (int) Math.min(cells, mostCells));
    }
    return new Grid(
        mesh.lon(0, 0), mesh.lat(0, 0), widthDeg / lastI, heightDeg / lastJ, mesh.nx(), mesh.ny());
  }

  Velocity velocity(double lat, double lon, double timeS) {
    float[] here = new float[2];
    flow.at(timeS).sample(lat, lon, here);
    return new Velocity(here[0], here[1]);
  }

  /** A mission as one that states no uncertainty is read, with both ends in open water. */
  Mission draw(SplittableRandom random) {
    GeoBox box = flow.bounds();
    for (int draw = 0; draw < MAX_DRAWS; draw++) {
      Position start =
          new Position(
              box.south() + random.nextDouble() * box.heightDeg(),
              box.west() + random.nextDouble() * box.widthDeg());
      double lengthM = tripM * random.nextDouble(0.75, 1.25);
      Position goal = away(start, random.nextDouble(360), lengthM);
      if (isClear(start) && isClear(goal)) {
        return Mission.to(new Goal(goal, 0.03 * lengthM), Vehicle.withSpeed(speedMps))
            .forecastError(ForecastError.USUAL)
            .start(new Waypoint(start, forecast.start()))
            .build();
      }
    }
    throw new BadInputException(
        "the forecast has no room for trips of " + Math.round(tripM / 1000) + " km");
  }

  private boolean isClear(Position place) {
    for (int heading = 0; heading < 360; heading += 45) {
      Position near = away(place, heading, tripM / 8);
      if (flow.terrain(near.lat(), near.lon()) != Terrain.OPEN) {
        return false;
      }
    }
    return flow.terrain(place.lat(), place.lon()) == Terrain.OPEN;
  }

  private static Position away(Position from, double headingDeg, double lengthM) {
    Velocity offset = Velocity.onHeading(headingDeg, lengthM);
    return from.moved(offset.eastMps(), offset.northMps());
  }
}
