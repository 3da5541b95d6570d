package dev.tideway.cli.demo;

import dev.tideway.cli.Wording;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.model.Eta;
import dev.tideway.model.Keeping;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.demo.Bulletin;
import dev.tideway.sim.demo.Bulletin.Row;
import java.io.PrintWriter;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Help.Ansi;

/**
 * Shows the demo. News scrolls by, a line each. On a terminal a table of the fleet is redrawn below
 * it; in a pipe that table is printed with each forecast, in plain ASCII.
 */
final class DemoScreen {
  private static final String ESCAPE = "\u001b[";
  private static final String BOLD = "1";
  private static final String DIM = "2";
  private static final String GREEN = "32";
  private static final String CYAN = "36";
  private static final int BAR = 16;

  private final PrintWriter out;
  private final boolean terminal;
  private final DemoNews news = new DemoNews();
  private String dashboard = "";
  private List<String> drawn = List.of();
  private int tabledForecasts = 1;
  private boolean ended;

  DemoScreen(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  static boolean isTerminal() {
    return Ansi.AUTO.enabled() && !"dumb".equals(System.getenv("TERM"));
  }

  void begin() {
    out.println(
        styled(BOLD, "Tideway demo") + ": seven vehicles sail a sea of tides, eddies and islands.");
    out.println("Its forecasts are a little wrong, and the fleet learns by how much.");
    out.println();
    out.flush();
  }

  void serving(URI url, int mqttPort) {
    dashboard = url.toString();
    out.println("Dashboard: " + styled(BOLD, dashboard));
    out.println("Broker:    MQTT on port " + mqttPort + " of this machine");
    out.println();
    out.flush();
  }

  void show(Bulletin bulletin, boolean stays) {
    List<String> lines = new ArrayList<>();
    String clock = String.format(Locale.ROOT, "%5.1f h  ", bulletin.elapsedS() / 3600);
    news.since(bulletin).forEach(line -> lines.add(styled(DIM, clock) + line));
    if (!terminal && bulletin.forecasts() > tabledForecasts) {
      tabledForecasts = bulletin.forecasts();
      lines.add("");
      bulletin.vehicles().forEach(row -> lines.add("         " + row(row)));
      lines.add("");
    }
    if (!bulletin.anySailing() && !ended) {
      lines.add("");
      lines.add(styled(BOLD, summary(bulletin)));
      if (stays) {
        lines.add("Give a vehicle a new goal on the dashboard, or press Ctrl-C to stop.");
      }
    }
    ended = !bulletin.anySailing();
    draw(lines, terminal && (stays || !ended) ? table(bulletin) : List.of());
  }

  private static String summary(Bulletin bulletin) {
    int all = bulletin.vehicles().size();
    return "%s %d vehicles are home, after %s at sea and %s."
        .formatted(
            bulletin.home() == all ? "All" : bulletin.home() + " of",
            all,
            Wording.duration(bulletin.elapsedS()),
            Wording.count(bulletin.forecasts(), "forecast"));
  }

  private void draw(List<String> lines, List<String> table) {
    if (lines.isEmpty() && table.equals(drawn)) {
      return;
    }
    StringBuilder text = new StringBuilder();
    if (!drawn.isEmpty()) {
      text.append(ESCAPE).append(drawn.size()).append('F').append(ESCAPE).append('J');
    }
    lines.forEach(line -> text.append(line).append(System.lineSeparator()));
    if (!table.isEmpty()) {
      // A line that wrapped in a narrow window would throw off the count of lines to redraw.
      text.append(ESCAPE).append("?7l");
      table.forEach(line -> text.append(line).append(System.lineSeparator()));
      text.append(ESCAPE).append("?7h");
    }
    drawn = table;
    out.print(text);
    out.flush();
  }

  private List<String> table(Bulletin bulletin) {
    List<String> table = new ArrayList<>(List.of(""));
    bulletin.vehicles().forEach(row -> table.add("  " + row(row)));
    table.add("");
    table.add(
        styled(DIM, "  " + Wording.clock(bulletin.time()) + " UTC   Ctrl-C stops   ") + dashboard);
    return table;
  }

  private String row(Row row) {
    boolean home = row.state() == State.ARRIVED;
    int done = home ? BAR : (int) (BAR * row.sailedM() / (row.sailedM() + row.toGoM() + 1));
    String bar =
        terminal
            ? styled(home ? GREEN : CYAN, "━".repeat(done)) + styled(DIM, "─".repeat(BAR - done))
            : "#".repeat(done) + ".".repeat(BAR - done);
    return String.format(Locale.ROOT, "%-8s %-6s %s  %s", row.id(), row.kind(), bar, outlook(row));
  }

  private String outlook(Row row) {
    if (row.state() == State.ARRIVED) {
      return styled(GREEN, "home") + " after " + Wording.duration(row.elapsedS());
    }
    if (!row.sailing()) {
      return row.state() == State.UNDER_WAY ? "at anchor" : Fields.word(row.state());
    }
    GuidanceMessage guidance = row.guidance();
    Keeping keeping = guidance == null ? null : guidance.keeping();
    if (keeping != null && keeping.lap() == null) {
      return String.format(Locale.ROOT, "%7s off its station", Wording.length(keeping.offsetM()));
    }
    Eta eta = guidance == null ? null : guidance.eta();
    String toGo = String.format(Locale.ROOT, "%7s to go, ", Wording.length(row.toGoM()));
    if (eta == null) {
      return toGo + (guidance == null ? "waiting" : Fields.word(guidance.status()));
    }
    return toGo + "ETA " + Wording.duration(eta.p10S()) + " to " + Wording.duration(eta.p90S());
  }

  private String styled(String style, String text) {
    return terminal ? ESCAPE + style + "m" + text + ESCAPE + "0m" : text;
  }
}
