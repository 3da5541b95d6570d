package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.Window;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The levels of a flow, from the surface down. */
public interface Levels {

  int count();

  /** How deep a level lies in water of some depth, which is NaN if it is not known. */
  double depthM(int level, double floorM);

  /** How deep a level lies at each node of a window, given the depths of the water there. */
  default double[] depthsM(int step, int level, Window window, float[] floorM) {
    double[] depthsM = new double[floorM.length];
    Arrays.setAll(depthsM, k -> depthM(level, floorM[k]));
    return depthsM;
  }

  /** The depth of the last level; infinite if the levels follow the sea floor down. */
  double deepestM();

  /** Levels whose depths a file gives node by node. */
  record Varying(int count, Reader reader) implements Levels {
    /** Does what {@link Levels#depthsM} does. */
    @FunctionalInterface
    public interface Reader {
      double[] depthsM(int step, int level, Window window, float[] floorM);
    }

    @Override
    public double depthM(int level, double floorM) {
      return Double.NaN;
    }

    @Override
    public double[] depthsM(int step, int level, Window window, float[] floorM) {
      return reader.depthsM(step, level, window, floorM);
    }

    @Override
    public double deepestM() {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** Levels at the same depths everywhere. */
  record Fixed(List<Double> depthsM) implements Levels {
    public static final Levels SURFACE_ONLY = new Fixed(List.of(0.0));

    @Override
    public int count() {
      return depthsM.size();
    }

    @Override
    public double depthM(int level, double floorM) {
      return depthsM.get(level);
    }

    @Override
    public double deepestM() {
      return count() == 1 ? 0 : depthsM.get(count() - 1);
    }

    @Override
    public String toString() {
      return count() == 1
          ? String.format(Locale.ROOT, "one, at %.4g m", depthsM.get(0)).replace(".000 ", " ")
          : String.format(
              Locale.ROOT, "%d, from %.1f m to %.1f m deep", count(), depthsM.get(0), deepestM());
    }
  }

  /**
   * ROMS's s-levels, by appendix D of the CF conventions, under a level sea. With a critical depth
   * of zero they are plain sigma levels.
   *
   * @param s each level's coordinate, from 0 at the surface to -1 at the floor
   * @param stretching its C(s)
   * @param secondForm true for ocean_s_coordinate_g2, which ROMS calls Vtransform 2
   */
  record TerrainFollowing(
      List<Double> s, List<Double> stretching, double criticalDepthM, boolean secondForm)
      implements Levels {
    @Override
    public int count() {
      return s.size();
    }

    @Override
    public double depthM(int level, double floorM) {
      double even = criticalDepthM * s.get(level);
      double c = stretching.get(level);
      return secondForm
          ? -floorM * (even + floorM * c) / (criticalDepthM + floorM)
          : -(even + (floorM - criticalDepthM) * c);
    }

    @Override
    public double deepestM() {
      return count() == 1 ? 0 : Double.POSITIVE_INFINITY;
    }

    @Override
    public String toString() {
      return count() + " that follow the sea floor";
    }
  }
}
