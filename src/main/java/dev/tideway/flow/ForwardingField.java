package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;

/** A field that is another in all that a subclass does not override. */
@Internal
public abstract class ForwardingField implements FlowField {
  private final FlowField original;

  protected ForwardingField(FlowField original) {
    this.original = original;
  }

  protected final FlowField original() {
    return original;
  }

  @Override
  public FlowSlice at(double timeS) {
    return original.at(timeS);
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    return original.terrain(lat, lon);
  }

  @Override
  public Terrain[] terrain(Grid grid) {
    return original.terrain(grid);
  }

  @Override
  public TerrainMap terrainMap() {
    return original.terrainMap();
  }

  @Override
  public boolean dries(double lat, double lon) {
    return original.dries(lat, lon);
  }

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

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    return original.errorSigmaMps(lat, lon, timeS);
  }

  @Override
  public double errorCorrelationS() {
    return original.errorCorrelationS();
  }

  @Override
  public Provenance provenance(double lat, double lon) {
    return original.provenance(lat, lon);
  }
}
