package dev.tideway.bench.learning;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.message.Fields;
import dev.tideway.format.plot.Figure;
import dev.tideway.format.plot.LineChart;
import dev.tideway.format.text.Json;
import dev.tideway.model.Eta;
import dev.tideway.model.Gain;
import dev.tideway.sim.Trip.Promise;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** What the trips of an {@link EtaBench} were promised, beside what happened. */
@Internal
public final class EtaReport {
  private static final Map<Double, ToDoubleFunction<Eta>> QUANTILES =
      Map.of(10.0, Eta::p10S, 50.0, Eta::p50S, 90.0, Eta::p90S);
  private static final double[] ARRIVAL_BINS = {0, 0.7, 0.9, 0.97, 0.99, 2};
  private static final double[] GAIN_BINS = {0, 0.5, 0.7, 0.85, 2};

  /** A bin with fewer trips is too noisy to draw. */
  private static final int LEAST_DRAWN = 10;

  private record Bin(int trips, double promised, double happened) {}

  private final List<TrialTrip> trips;

  EtaReport(List<TrialTrip> trips) {
    this.trips = List.copyOf(trips);
  }

  public String table() {
    List<String> lines = new ArrayList<>();
    lines.add("Forecast   Trips Arrived   Time Straight  Held at first  Held overall  Score");
    for (String sea : trips.stream().map(TrialTrip::sea).distinct().toList()) {
      lines.add(row(sea, trips.stream().filter(trip -> trip.sea().equals(sea)).toList()));
    }
    lines.add(row("all", trips));
    lines.add("");
    lines.add("At departure           Trips  Promised  Happened");
    arrivalBins().forEach(bin -> lines.add(row("Arrives", bin)));
    gainBins().forEach(bin -> lines.add(row("Beats steering straight", bin)));
    return String.join(System.lineSeparator(), lines);
  }

  private static String row(String name, List<TrialTrip> some) {
    return String.format(
        Locale.ROOT,
        "%-10s %5d %7d %6.3f %8.3f %13.0f%% %12.0f%% %6.2f",
        name,
        some.size(),
        some.stream().filter(one -> one.trip().arrived()).count(),
        mean(some, one -> one.cost(one.trip())),
        mean(some, one -> one.cost(one.straight())),
        percent(some, 1, Promise::held),
        percent(some, Integer.MAX_VALUE, Promise::held),
        mean(some, TrialTrip::intervalScore));
  }

  private static String row(String name, Bin bin) {
    return String.format(
        Locale.ROOT,
        "%-23s %4d %8.1f%% %8.1f%%",
        name,
        bin.trips(),
        bin.promised(),
        bin.happened());
  }

  /** Over the trips that have the figure. */
  private static <T> double mean(List<T> some, ToDoubleFunction<T> figure) {
    return some.stream().mapToDouble(figure).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  private interface Test {
    boolean passes(Promise promise, double arrivalS);
  }

  /** The share of each trip's first so many ETAs that pass a test, with all trips alike. */
  private static double percent(List<TrialTrip> some, int first, Test test) {
    return mean(
        some,
        one ->
            mean(
                one.promises().stream().limit(first).toList(),
                promise -> test.passes(promise, one.trip().elapsedS()) ? 100 : 0));
  }

  private List<Bin> arrivalBins() {
    return bins(ARRIVAL_BINS, TrialTrip::arrivalProbability, one -> one.trip().arrived());
  }

  private List<Bin> gainBins() {
    return bins(
        GAIN_BINS,
        one -> one.gain() == null ? Double.NaN : one.gain().probability(),
        TrialTrip::beatStraight);
  }

  private List<Bin> bins(
      double[] edges, ToDoubleFunction<TrialTrip> chance, Predicate<TrialTrip> happened) {
    List<Bin> bins = new ArrayList<>();
    for (int k = 1; k < edges.length; k++) {
      double low = edges[k - 1];
      double high = edges[k];
      List<TrialTrip> some =
          trips.stream()
              .filter(one -> chance.applyAsDouble(one) >= low && chance.applyAsDouble(one) < high)
              .toList();
      if (!some.isEmpty()) {
        bins.add(
            new Bin(
                some.size(),
                100 * mean(some, chance),
                mean(some, t -> happened.test(t) ? 100 : 0)));
      }
    }
    return bins;
  }

  /** How often things happened against how likely they were said to be. */
  public Figure diagram() {
    LineChart chart =
        new LineChart("Reliability over " + trips.size() + " trips", "promised, %", "happened, %")
            .linear()
            .curve("ideal", new TreeMap<>(Map.of(0.0, 0.0, 100.0, 100.0)));
    draw(chart, "first ETA", quantiles(1));
    draw(chart, "every ETA", quantiles(Integer.MAX_VALUE));
    draw(chart, "arrives", arrivalBins());
    draw(chart, "beats straight", gainBins());
    return chart;
  }

  private static void draw(LineChart chart, String name, List<Bin> bins) {
    Map<Double, Double> points = new TreeMap<>();
    bins.stream()
        .filter(bin -> bin.trips() >= LEAST_DRAWN && Double.isFinite(bin.happened()))
        .forEach(bin -> points.put(bin.promised(), bin.happened()));
    if (!points.isEmpty()) {
      chart.curve(name, points);
    }
  }

  private List<Bin> quantiles(int first) {
    List<Bin> bins = new ArrayList<>();
    QUANTILES.forEach(
        (share, time) -> {
          Test inTime = (given, atS) -> atS - given.givenS() <= time.applyAsDouble(given.eta());
          bins.add(new Bin(trips.size(), share, percent(trips, first, inTime)));
        });
    return bins;
  }

  /** Every trip, with every ETA as the time when it was given, p10, p50 and p90. */
  public byte[] json() {
    return Json.write(
        out -> {
          out.writeStartArray();
          for (TrialTrip trip : trips) {
            write(out, trip);
          }
          out.writeEndArray();
        });
  }

  private static void write(JsonGenerator out, TrialTrip one) throws IOException {
    out.writeStartObject();
    out.writeStringField("sea", one.sea());
    out.writeNumberField("seed", one.seed());
    out.writeStringField("end", Fields.word(one.trip().end()));
    out.writeNumberField("elapsedS", Math.round(one.trip().elapsedS()));
    if (one.straight().arrived()) {
      out.writeNumberField("straightS", Math.round(one.straight().elapsedS()));
    }
    if (!Double.isNaN(one.bestS())) {
      out.writeNumberField("bestS", Math.round(one.bestS()));
    }
    out.writeNumberField("arrivalProbability", one.arrivalProbability());
    Gain gain = one.gain();
    if (gain != null) {
      out.writeNumberField("gainProbability", gain.probability());
    }
    out.writeArrayFieldStart("etas");
    for (Promise promise : one.trip().promises()) {
      Eta eta = promise.eta();
      long[] timesS =
          DoubleStream.of(promise.givenS(), eta.p10S(), eta.p50S(), eta.p90S())
              .mapToLong(Math::round)
              .toArray();
      out.writeArray(timesS, 0, timesS.length);
    }
    out.writeEndArray();
    out.writeEndObject();
  }
}
