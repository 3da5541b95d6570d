package dev.tideway.format.plot;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.flow.FlowField;
import dev.tideway.format.plot.Canvas.Pen;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Zone;
import dev.tideway.model.Eta;
import dev.tideway.model.Status;
import dev.tideway.plan.Plan;
import dev.tideway.plan.reach.PowerlessDrift;
import dev.tideway.plan.reach.Reachable;
import java.awt.geom.Ellipse2D;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A map of a flow, a plan or tracks.
 *
 * <pre>{@code
 * MapPlot.of(flow, plan).save(Path.of("plan.png"));
 * }</pre>
 */
public final class MapPlot extends Figure {
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final int SCALE_WIDTH = 110;
  private static final int AXIS_HEIGHT = 34;

  /** The margin round what is shown, as a share of its longer side. */
  private static final double MARGIN = 0.12;

  private final MapFrame frame;
  private final @Nullable FlowLayer flow;
  private final @Nullable PlanLayer plan;
  private final Map<String, List<Position>> tracks;
  private final ShoreLayer shore;
  private final ZoneLayer zones;
  private final Legend legend;
  private @Nullable ReachLayer reach;
  private String title;

  private MapPlot(
      MapFrame frame,
      @Nullable FlowLayer flow,
      @Nullable PlanLayer plan,
      Map<String, List<Position>> tracks,
      String title) {
    this(frame, flow, plan, tracks, title, Chart.NONE, 0);
  }

  private MapPlot(
      MapFrame frame,
      @Nullable FlowLayer flow,
      @Nullable PlanLayer plan,
      Map<String, List<Position>> tracks,
      String title,
      Chart chart,
      double minWaterDepthM) {
    this.frame = frame;
    this.flow = flow;
    this.plan = plan;
    this.tracks = new LinkedHashMap<>(tracks);
    this.title = title;
    shore = new ShoreLayer(chart, minWaterDepthM, frame);
    Stream<Zone> standing =
        chart.zones().stream().filter(zone -> zone.bounds().intersects(frame.area()));
    zones =
        new ZoneLayer(
            Stream.concat(plan == null ? Stream.empty() : plan.zones().stream(), standing)
                .distinct()
                .toList());
    legend = new Legend(frame.box().getWidth() + SCALE_WIDTH);
    if (plan != null) {
      plan.explain(legend);
    }
    zones.explain(legend);
    int number = 0;
    for (String name : tracks.keySet()) {
      legend.add(name, trackPen(number++));
    }
    shore.explain(legend);
    if (flow != null) {
      flow.explain(legend, shore);
    }
  }

  /** The whole of a flow at one instant. */
  public static MapPlot of(FlowField flow, Instant time) {
    MapFrame frame = new MapFrame(flow.bounds());
    FlowLayer layer = new FlowLayer(flow, Times.seconds(time), frame);
    return new MapPlot(frame, layer, null, Map.of(), "Flow at " + MINUTE.format(time));
  }

  /** A plan over the flow at its start. */
  public static MapPlot of(FlowField flow, Plan plan) {
    PlanLayer layer = new PlanLayer(plan, flow);
    MapFrame frame = frameRound(layer.extent());
    Instant time = plan.start().time();
    Eta eta = plan.eta();
    String outcome =
        plan.status() == Status.OK && plan.mission().objective().isHold()
            ? "Holding station"
            : eta == null
                ? "No plan: " + plan.status().name().toLowerCase(Locale.ROOT).replace('_', ' ')
                : String.format(
                    Locale.ROOT,
                    "%s to go, %s arrive",
                    duration(eta.meanS()),
                    Text.chance(plan.arrivalProbability()));
    String title = outcome + "; flow at " + MINUTE.format(time);
    return new MapPlot(
        frame, new FlowLayer(flow, Times.seconds(time), frame), layer, Map.of(), title);
  }

  /** Where a vehicle can be, over the flow at its start. */
  @Internal
  public static MapPlot of(FlowField flow, Reachable reachable, PowerlessDrift drift) {
    ReachLayer layer = new ReachLayer(reachable, drift);
    MapFrame frame = frameRound(layer.extent());
    Instant time = reachable.start().time();
    String title =
        "Within %s; flow at %s"
            .formatted(
                duration(Times.seconds(reachable.by()) - Times.seconds(time)), MINUTE.format(time));
    FlowLayer below = new FlowLayer(flow, Times.seconds(time), frame);
    return new MapPlot(frame, below, null, Map.of(), title).showing(layer);
  }

  /** Named tracks over a flow at one instant. */
  public static MapPlot of(FlowField flow, Instant time, Map<String, List<Position>> tracks) {
    MapFrame frame = frameRound(placesOf(tracks));
    FlowLayer layer = new FlowLayer(flow, Times.seconds(time), frame);
    return new MapPlot(frame, layer, null, tracks, "Tracks; flow at " + MINUTE.format(time));
  }

  /** Named tracks alone. A dot marks where each begins. */
  public static MapPlot ofTracks(Map<String, List<Position>> tracks) {
    return new MapPlot(frameRound(placesOf(tracks)), null, null, tracks, "Tracks");
  }

  /** An area with nothing on it, to draw a chart in. */
  @Internal
  public static MapPlot of(GeoBox area) {
    double marginM = MARGIN * area.heightDeg() * Earth.METRES_PER_DEGREE;
    return new MapPlot(new MapFrame(area.widened(marginM)), null, null, Map.of(), "Chart");
  }

  /** This map with a chart's land and zones, and its shoals for a least depth of water. */
  @Internal
  public MapPlot on(Chart chart, double minWaterDepthM) {
    return new MapPlot(frame, flow, plan, tracks, title, chart, minWaterDepthM).showing(reach);
  }

  private MapPlot showing(@Nullable ReachLayer layer) {
    reach = layer;
    if (layer != null) {
      layer.explain(legend);
    }
    return this;
  }

  /** Replaces the title. */
  public MapPlot title(String title) {
    this.title = title;
    return this;
  }

  private static String duration(double seconds) {
    return seconds < 3600
        ? String.format(Locale.ROOT, "%.0f min", seconds / 60)
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }

  private static List<Position> placesOf(Map<String, List<Position>> tracks) {
    List<Position> places = new ArrayList<>();
    tracks.values().forEach(places::addAll);
    if (places.isEmpty()) {
      throw new IllegalArgumentException("there is no position to draw");
    }
    return places;
  }

  /** The narrowest frame round some places leaves out their widest gap in longitude. */
  private static MapFrame frameRound(List<Position> places) {
    double[] lons = places.stream().mapToDouble(Position::lon).sorted().toArray();
    double west = lons[0];
    double width = lons[lons.length - 1] - west;
    for (int k = 1; k < lons.length; k++) {
      if (360 - (lons[k] - lons[k - 1]) < width) {
        west = lons[k];
        width = 360 - (lons[k] - lons[k - 1]);
      }
    }
    double[] lats = places.stream().mapToDouble(Position::lat).sorted().toArray();
    GeoBox box = new GeoBox(lats[0], west, lats[lats.length - 1], west + width);
    double sideM =
        Math.max(
            box.heightDeg() * Earth.METRES_PER_DEGREE,
            width * Earth.metresPerLonDegree(box.centre().lat()));
    return new MapFrame(box.widened(MARGIN * sideM));
  }

  private static Pen trackPen(int number) {
    return new Pen(Palette.series(number), 1.8, number % 2 == 1);
  }

  @Override
  int width() {
    return (int) frame.box().getMaxX() + SCALE_WIDTH;
  }

  @Override
  int height() {
    return (int) frame.box().getMaxY() + AXIS_HEIGHT + legend.height() + 8;
  }

  @Override
  String heading() {
    return title;
  }

  @Override
  void draw(Canvas canvas) {
    canvas.clipped(frame.box(), () -> drawLayers(canvas));
    frame.drawAxes(canvas);
    if (flow != null) {
      flow.drawScale(canvas);
    }
    legend.draw(canvas, MapFrame.LEFT, frame.box().getMaxY() + AXIS_HEIGHT);
  }

  private void drawLayers(Canvas canvas) {
    shore.fill(canvas);
    if (flow != null) {
      flow.draw(canvas, shore);
    }
    shore.outline(canvas);
    zones.draw(canvas, frame);
    if (flow != null) {
      // A pale edge keeps a line legible over the darkest water.
      tracks.values().forEach(track -> canvas.stroke(frame.line(track), new Pen(Palette.PAPER, 4)));
    }
    int number = 0;
    for (List<Position> track : tracks.values()) {
      Pen pen = trackPen(number++);
      canvas.stroke(frame.line(track), pen);
      if (!track.isEmpty()) {
        double x = frame.x(track.get(0).lon());
        double y = frame.y(track.get(0).lat());
        canvas.fill(new Ellipse2D.Double(x - 4, y - 4, 8, 8), pen.colour());
      }
    }
    if (plan != null) {
      plan.draw(canvas, frame);
    }
    if (reach != null) {
      reach.draw(canvas, frame);
    }
  }
}
