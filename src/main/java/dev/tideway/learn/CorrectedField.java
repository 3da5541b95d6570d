package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Provenance;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;

/** A forecast plus a {@link Correction}, whose remaining error adds to the forecast's own. */
sealed class CorrectedField implements FlowField permits AssessedField {
  private final FlowField forecast;
  private final Correction correction;

  CorrectedField(FlowField forecast, Correction correction) {
    this.forecast = forecast;
    this.correction = correction;
  }

  @Override
  public FlowSlice at(double timeS) {
    return correction.addedTo(forecast.at(timeS), timeS);
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    double own = forecast.errorSigmaMps(lat, lon, timeS);
    double learned = correction.sigmaMps(lat, lon, timeS);
    return Math.sqrt(own * own + learned * learned);
  }

  @Override
  public double errorCorrelationS() {
    return correction.correlationS();
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    return forecast.terrain(lat, lon);
  }

  @Override
  public Terrain[] terrain(Grid grid) {
    return forecast.terrain(grid);
  }

  @Override
  public TerrainMap terrainMap() {
    return forecast.terrainMap();
  }

  @Override
  public boolean dries(double lat, double lon) {
    return forecast.dries(lat, lon);
  }

  @Override
  public boolean isWet(double lat, double lon, double timeS) {
    return forecast.isWet(lat, lon, timeS);
  }

  @Override
  public GeoBox bounds() {
    return forecast.bounds();
  }

  @Override
  public double startS(double lat, double lon) {
    return forecast.startS(lat, lon);
  }

  @Override
  public double endS(double lat, double lon) {
    return forecast.endS(lat, lon);
  }

  @Override
  public double resolutionM(double lat, double lon) {
    return forecast.resolutionM(lat, lon);
  }

  @Override
  public Provenance provenance(double lat, double lon) {
    return forecast.provenance(lat, lon);
  }
}
