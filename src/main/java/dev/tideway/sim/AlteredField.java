package dev.tideway.sim;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Velocity;
import java.util.function.DoubleFunction;

/** A field with the coasts and times of another, and a flow that differs from it in a known way. */
public final class AlteredField implements FlowField {
  private final FlowField original;
  private final DoubleFunction<FlowSlice> slices;

  private AlteredField(FlowField original, DoubleFunction<FlowSlice> slices) {
    this.original = original;
    this.slices = slices;
  }

  /** The field plus a steady flow, everywhere. */
  public static FlowField biased(FlowField field, Velocity bias) {
    return new AlteredField(
        field,
        timeS -> {
          FlowSlice slice = field.at(timeS);
          return (lat, lon, flow) -> {
            slice.sample(lat, lon, flow);
            flow[0] += (float) bias.eastMps();
            flow[1] += (float) bias.northMps();
          };
        });
  }

  /** The field running ahead of itself: at each time it has the flow of so many seconds later. */
  public static FlowField ahead(FlowField field, double seconds) {
    return new AlteredField(field, timeS -> field.at(timeS + seconds));
  }

  /**
   * A fresh run of a flawed model: the truth at the time it is issued, from which it falls back
   * towards the old forecast, all but 1/e of the way after {@code skillS}.
   */
  static FlowField rerun(FlowField forecast, FlowField truth, double issuedS, double skillS) {
    return new AlteredField(
        forecast,
        timeS -> {
          float skill = (float) Math.exp(-Math.max(0, timeS - issuedS) / skillS);
          FlowSlice old = forecast.at(timeS);
          FlowSlice real = truth.at(timeS);
          return (lat, lon, flow) -> {
            old.sample(lat, lon, flow);
            if (truth.terrain(lat, lon) == Terrain.OPEN) {
              float east = flow[0];
              float north = flow[1];
              real.sample(lat, lon, flow);
              flow[0] = east + skill * (flow[0] - east);
              flow[1] = north + skill * (flow[1] - north);
            }
          };
        });
  }

  @Override
  public FlowSlice at(double timeS) {
    return slices.apply(timeS);
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    return original.terrain(lat, lon);
  }

  @Internal
  @Override
  public TerrainMap terrainMap() {
    return original.terrainMap();
  }

  @Internal
  @Override
  public boolean dries(double lat, double lon) {
    return original.dries(lat, lon);
  }

  @Internal
  @Override
  public boolean isWet(double lat, double lon, double timeS) {
    return original.isWet(lat, lon, timeS);
  }

  @Override
  public GeoBox bounds() {
    return original.bounds();
  }

  @Override
  public double startS(double lat, double lon) {
    return original.startS(lat, lon);
  }

  @Override
  public double endS(double lat, double lon) {
    return original.endS(lat, lon);
  }

  @Override
  public double resolutionM(double lat, double lon) {
    return original.resolutionM(lat, lon);
  }
}
