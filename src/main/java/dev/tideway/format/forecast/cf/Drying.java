package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Blanks the flow at the points of a mesh that are dry at a step, by the best sign that there is.
 */
@FunctionalInterface
interface Drying {
  Drying NEVER = (step, window, east, north) -> {};

  /** Models leave a film of water on dry ground. */
  float FILM_M = 0.05f;

  /** Water that stands exactly still is taken for dry ground only where it is this shallow. */
  float INTERTIDAL_M = 2;

  void blank(int step, Window window, float[] east, float[] north);

  static Drying of(MeshVariables variables, @Nullable Function<Window, float[]> seaFloorM) {
    return byFlags(variables)
        .or(() -> byWaterDepth(variables))
        .or(() -> byElevation(variables, seaFloorM))
        .orElseGet(
            () ->
                seaFloorM != null && variables.flow().name().startsWith("u-vel")
                    ? byStillness(seaFloorM, variables.builder())
                    : NEVER);
  }

  private static Optional<Drying> byFlags(MeshVariables variables) {
    return variables
        .changing(
            MeshVariables.named("wet_(cells|nodes)|wetdry_(node|elem)|dryflag(node|element)"),
            Set.of())
        .map(
            flags -> {
              boolean oneIsDry = flags.variable().name().toLowerCase(Locale.ROOT).contains("dry");
              variables
                  .builder()
                  .fact("Dry", "where " + flags.variable().name() + " is " + (oneIsDry ? 1 : 0));
              // A face is wet if all its nodes are, and a node if any of its faces is.
              float leastWetShare = flags.isAtFaces() ? 0.01f : 0.99f;
              return where(flags, flag -> (oneIsDry ? 1 - flag : flag) < leastWetShare);
            });
  }

  private static Optional<Drying> byWaterDepth(MeshVariables variables) {
    return variables
        .changing(MeshVariables.named("water_?depth"), Set.of())
        .map(
            depth -> {
              variables
                  .builder()
                  .fact("Dry", "where " + depth.variable().name() + " is under 5 cm");
              return where(depth, depthM -> !(depthM >= FILM_M));
            });
  }

  private static Optional<Drying> byElevation(
      MeshVariables variables, @Nullable Function<Window, float[]> seaFloorM) {
    return variables
        .elevation()
        .map(
            elevation -> {
              variables
                  .builder()
                  .fact(
                      "Dry",
                      "where "
                          + elevation.variable().name()
                          + " is missing"
                          + (seaFloorM == null ? "" : " or within 5 cm of the floor"));
              return (step, window, east, north) -> {
                float[] heightsM = FlowVariables.scaled(elevation.read(step, window), 1);
                float[] floorM = seaFloorM == null ? null : seaFloorM.apply(window);
                for (int k = 0; k < heightsM.length; k++) {
                  if (Float.isNaN(heightsM[k])
                      || (floorM != null && heightsM[k] + floorM[k] < FILM_M)) {
                    east[k] = Float.NaN;
                  }
                }
              };
            });
  }

  /** ADCIRC's file of velocities has no other sign. */
  private static Drying byStillness(Function<Window, float[]> seaFloorM, FlowBuilder builder) {
    builder.fact(
        "Dry",
        "where water under 2 m deep is exactly still; fort.63 beside it would tell for sure");
    return (step, window, east, north) -> {
      float[] floorM = seaFloorM.apply(window);
      for (int k = 0; k < floorM.length; k++) {
        if (east[k] == 0 && north[k] == 0 && floorM[k] < INTERTIDAL_M) {
          east[k] = Float.NaN;
        }
      }
    };
  }

  private static Drying where(MeshVariable sign, DoublePredicate isDry) {
    return (step, window, east, north) -> {
      float[] values = sign.read(step, window);
      for (int k = 0; k < values.length; k++) {
        if (isDry.test(values[k])) {
          east[k] = Float.NaN;
        }
      }
    };
  }
}
