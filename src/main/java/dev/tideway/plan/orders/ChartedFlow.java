package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.GeoBox;

/** A {@link Chart} in place of the forecast. Whatever is not open water for certain is land. */
record ChartedFlow(Soundings soundings, FlowPatches patches, TimedRoute track)
    implements FlowField {
  @Override
  public FlowSlice at(double timeS) {
    return patches.at(track, timeS);
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    return soundings.isOpen(lat, lon) ? Terrain.OPEN : Terrain.LAND;
  }

  @Override
  public GeoBox bounds() {
    return GeoBox.WORLD;
  }

  @Override
  public double startS(double lat, double lon) {
    return track.startS();
  }

  @Override
  public double endS(double lat, double lon) {
    return track.startS() + track.durationS();
  }

  @Override
  public double resolutionM(double lat, double lon) {
    return 2 * soundings.grid().cellHeightM();
  }
}
