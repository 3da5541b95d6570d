package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings.Missing;
import dev.tideway.format.forecast.Survey;
import dev.tideway.format.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects what a reader finds out about one flow, and checks the flow once it is whole. */
public final class FlowBuilder {
  static final int MAX_STEPS = 10_000;

  private static final Instant EARLIEST = Instant.parse("1000-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");
  private static final int MAX_NOTE_CHARS = 400;

  /** A payload is checked more widely than a file: once accepted, it replaces other forecasts. */
  private static final long CHECKED_IN_MEMORY = 32_000_000;

  private static final long CHECKED_ON_DISK = 4_000_000;

  /** Tidal flats are less than this share of a model's water; a radar's fringe is often more. */
  private static final double MOSTLY_INTERMITTENT = 0.6;

  private final Medium medium;
  private final long valuesToCheck;
  private final Map<String, String> facts = new LinkedHashMap<>();
  private final List<String> assumptions = new ArrayList<>();
  private @Nullable Missing missing;
  private boolean scaleIsGuessed;

  public FlowBuilder(Medium medium, boolean isInMemory, @Nullable Missing missing) {
    this.medium = medium;
    this.valuesToCheck = isInMemory ? CHECKED_IN_MEMORY : CHECKED_ON_DISK;
    this.missing = missing;
  }

  public Medium medium() {
    return medium;
  }

  public void fact(String label, String text) {
    facts.put(label, Text.printable(text, MAX_NOTE_CHARS));
  }

  public void assume(String text) {
    String shown = Text.printable(text, MAX_NOTE_CHARS);
    if (!assumptions.contains(shown)) {
      assumptions.add(shown);
    }
  }

  /** An assumption that speeds too high for the medium would disprove. */
  public void assumeScale(String text) {
    assume(text);
    scaleIsGuessed = true;
  }

  /** Says what a node without a value is, unless the user has. */
  public void missingMeans(Missing meaning) {
    missing = missing == null ? meaning : missing;
  }

  public static void requireSteps(long steps) {
    if (steps > MAX_STEPS) {
      throw new BadInputException("it has %,d steps; the limit is %,d".formatted(steps, MAX_STEPS));
    }
  }

  public GriddedFlow finish(Mesh mesh, List<Instant> times, FlowSource source) {
    return checked(
        mesh, times, mesh instanceof TriangleMesh ? new WholeStepCache(source, mesh) : source);
  }

  private GriddedFlow checked(Mesh mesh, List<Instant> times, FlowSource source) {
    requireSteps(times.size());
    for (Instant time : times) {
      if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
        throw new BadInputException("it has the time " + time + ", which is no forecast's");
      }
    }
    Survey survey = Survey.of(mesh, times.size(), source, valuesToCheck);
    if (survey.isEmpty()) {
      throw new BadInputException("it holds no flow: every value is missing");
    }
    int[] kept = survey.stepsWithValues();
    if (kept.length < times.size()) {
      assume(
          "%d of its %d steps hold no values, and are left out"
              .formatted(times.size() - kept.length, times.size()));
      return checked(
          mesh, Arrays.stream(kept).mapToObj(times::get).toList(), withSteps(source, kept));
    }
    checkSpeeds(survey);
    checkCoverage(survey, source);
    return new GriddedFlow(medium, mesh, times, source, missing == Missing.GAP, facts, assumptions);
  }

  private static FlowSource withSteps(FlowSource source, int[] kept) {
    return new ForwardingSource(source) {
      @Override
      public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
        source.read(kept[step], query, window, east, north);
      }
    };
  }

  private void checkSpeeds(Survey survey) {
    double limitMps = medium == Medium.WATER ? 10 : 120;
    if (survey.maxSpeedMps() <= limitMps) {
      return;
    }
    String finding =
        String.format(
            Locale.ROOT,
            "speeds reach %.1f m/s, which no %s does",
            survey.maxSpeedMps(),
            medium == Medium.WATER ? "current" : "wind");
    if (scaleIsGuessed) {
      throw new BadInputException(
          "%s, but then %s. Say what it holds with --forecast-units or --forecast-medium"
              .formatted(String.join("; ", assumptions), finding));
    }
    assume(finding + "; they are used as they are");
  }

  private void checkCoverage(Survey survey, FlowSource source) {
    if (missing == null
        && !source.hasSeaFloor()
        && survey.intermittentShare() > MOSTLY_INTERMITTENT) {
      missing = Missing.GAP;
      assume(
          "most nodes have values at only some steps, so missing ones are taken as gaps in"
              + " observations; --forecast-missing land says otherwise");
    }
    if (medium == Medium.WATER
        && survey.landShare() == 0
        && survey.stillShare() > 0.02
        && survey.stillShare() < 0.9
        && missing == null) {
      assume(
          "%.0f%% of the nodes are exactly zero at every step; they are taken as still water, since"
                  .formatted(100 * survey.stillShare())
              + " nothing marks them as land");
    }
  }
}
