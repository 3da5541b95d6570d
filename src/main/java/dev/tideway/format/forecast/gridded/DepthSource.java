package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Window;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The flow at one depth, or its mean down to one, from a flow's levels. It is linear between them,
 * and the top and bottom levels reach to the surface and the floor.
 */
public final class DepthSource implements FlowSource {
  /** Reads one level, counted from the surface. */
  @FunctionalInterface
  public interface LevelReader {
    void read(int step, int level, Window window, float[] east, float[] north);
  }

  private final Levels levels;
  private final LevelReader reader;
  private final @Nullable Function<Window, float[]> seaFloorM;

  public DepthSource(
      Levels levels, LevelReader reader, @Nullable Function<Window, float[]> seaFloorM) {
    this.levels = levels;
    this.reader = reader;
    this.seaFloorM = seaFloorM;
  }

  @Override
  public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
    if (query.depthM() == 0 || levels.count() == 1) {
      reader.read(step, 0, window, east, north);
      return;
    }
    float[] floorM = seaFloorM(window);
    Descent descent = new Descent(query, floorM);
    int level = 0;
    while (!query.depthAveraged()
        && level < levels.count() - 1
        && levels.depthM(level + 1, Double.NaN) <= query.depthM()) {
      level++;
    }
    for (boolean more = true; more && level < levels.count(); level++) {
      reader.read(step, level, window, east, north);
      more = descent.pass(levels.depthsM(step, level, window, floorM), east, north);
    }
    descent.finish(east, north);
  }

  @Override
  public double deepestM() {
    return levels.deepestM();
  }

  @Override
  public boolean hasSeaFloor() {
    return seaFloorM != null;
  }

  @Override
  public float[] seaFloorM(Window window) {
    return seaFloorM == null ? FlowSource.super.seaFloorM(window) : seaFloorM.apply(window);
  }

  /** Follows each node's column of water down, as far as the depth asked for. */
  private static final class Descent {
    private final FlowQuery query;
    private final float[] floorM;
    private final float[] reachedM;
    private final float[] lastEast;
    private final float[] lastNorth;
    private final float[] sumEast;
    private final float[] sumNorth;

    /** Whether a column ran out of values above the depth asked for. */
    private final boolean[] grounded;

    private boolean started;

    Descent(FlowQuery query, float[] floorM) {
      this.query = query;
      this.floorM = floorM;
      reachedM = new float[floorM.length];
      lastEast = new float[floorM.length];
      lastNorth = new float[floorM.length];
      sumEast = new float[floorM.length];
      sumNorth = new float[floorM.length];
      grounded = new boolean[floorM.length];
    }

    /** Takes in the next level, and answers whether any column needs a deeper one. */
    boolean pass(double[] depthsM, float[] east, float[] north) {
      if (!started) {
        System.arraycopy(east, 0, lastEast, 0, lastEast.length);
        System.arraycopy(north, 0, lastNorth, 0, lastNorth.length);
        started = true;
      }
      boolean more = false;
      for (int k = 0; k < floorM.length; k++) {
        if (!grounded[k] && !isDone(k)) {
          double depthM = Math.max(reachedM[k], depthsM[k]);
          grounded[k] = Double.isNaN(east[k] + north[k] + depthM);
          if (!grounded[k]) {
            descend(k, depthM, east[k], north[k]);
            more |= !isDone(k);
          }
        }
      }
      return more;
    }

    private boolean isDone(int k) {
      return reachedM[k] >= (float) query.depthM();
    }

    private void descend(int k, double depthM, float east, float north) {
      float toM = (float) Math.min(depthM, query.depthM());
      float share =
          depthM <= query.depthM() ? 1 : (float) ((toM - reachedM[k]) / (depthM - reachedM[k]));
      float nextEast = lastEast[k] + share * (east - lastEast[k]);
      float nextNorth = lastNorth[k] + share * (north - lastNorth[k]);
      sumEast[k] += (toM - reachedM[k]) * (lastEast[k] + nextEast) / 2;
      sumNorth[k] += (toM - reachedM[k]) * (lastNorth[k] + nextNorth) / 2;
      lastEast[k] = nextEast;
      lastNorth[k] = nextNorth;
      reachedM[k] = toM;
    }

    /** A glider turns above the floor, so its mean is over the water that there is. */
    void finish(float[] east, float[] north) {
      for (int k = 0; k < floorM.length; k++) {
        double waterM = floorM[k];
        if (Double.isNaN(waterM)) {
          waterM = grounded[k] ? reachedM[k] : query.depthM();
        }
        float bottomM = (float) Math.max(reachedM[k], Math.min(waterM, query.depthM()));
        if (query.depthAveraged() && bottomM > 0) {
          east[k] = (sumEast[k] + (bottomM - reachedM[k]) * lastEast[k]) / bottomM;
          north[k] = (sumNorth[k] + (bottomM - reachedM[k]) * lastNorth[k]) / bottomM;
        } else {
          boolean aground = !query.depthAveraged() && bottomM < (float) query.depthM();
          east[k] = aground ? Float.NaN : lastEast[k];
          north[k] = aground ? Float.NaN : lastNorth[k];
        }
      }
    }
  }
}
