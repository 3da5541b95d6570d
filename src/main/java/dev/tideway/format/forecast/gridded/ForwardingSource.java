package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Window;

/** A source that changes another's flow, and passes on the rest. */
abstract class ForwardingSource implements FlowSource {
  private final FlowSource inner;

  ForwardingSource(FlowSource inner) {
    this.inner = inner;
  }

  @Override
  public double deepestM() {
    return inner.deepestM();
  }

  @Override
  public boolean hasSeaFloor() {
    return inner.hasSeaFloor();
  }

  @Override
  public float[] seaFloorM(Window window) {
    return inner.seaFloorM(window);
  }
}
