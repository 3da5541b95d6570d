package dev.tideway.cli.config;

import dev.tideway.Internal;
import dev.tideway.fetch.Protocol;
import dev.tideway.fetch.Source;
import dev.tideway.fetch.http.Credentials;
import dev.tideway.fetch.pattern.AddressPattern;
import dev.tideway.fetch.pattern.RunSchedule;
import dev.tideway.fetch.poll.Subscription;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.text.Text;
import dev.tideway.geo.GeoBox;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The keys of a preset or a source, as they were typed. docs/fetching.md says what each is for. */
@Internal
public final class SourceDefinition {
  private static final String FOLLOWS_MISSIONS = "missions";
  private static final int YEAR_S = 366 * 86_400;
  private static final Map<String, Setting<?>> KEYS = new LinkedHashMap<>();

  private static final Setting<String> PRESET = key("preset", "", GivenValue::text);
  private static final Setting<String> TITLE = key("title", "", GivenValue::text);
  private static final Setting<String> CREDIT = key("credit", "", GivenValue::text);
  private static final Setting<GeoBox> COVERS =
      key("covers", "-90,-180,90,180", e -> e.as(Areas::parse));
  private static final Setting<AddressPattern> URL = key("url", "", e -> e.as(AddressPattern::new));
  private static final Setting<Protocol> PROTOCOL =
      key("protocol", "", e -> e.choice(Protocol.class));
  private static final Setting<List<Integer>> RUNS = key("runs", "", e -> e.as(RunSchedule::hours));
  private static final Setting<List<Integer>> STEPS =
      key("steps", "", e -> e.as(RunSchedule::hours));
  private static final Setting<String> DATASET = key("dataset", "", GivenValue::text);
  private static final Setting<List<String>> FIELDS = key("fields", "", GivenValue::list);
  private static final Setting<String> VARIABLES = key("variables", "", GivenValue::text);
  private static final Setting<String> UNITS = key("units", "", GivenValue::text);
  private static final Setting<ReadSettings.Axes> AXES =
      key("axes", "", e -> e.choice(ReadSettings.Axes.class));
  private static final Setting<Medium> MEDIUM = key("medium", "", e -> e.choice(Medium.class));
  private static final Setting<Boolean> NEEDS_USER = key("needsUser", "false", GivenValue::yesOrNo);
  private static final Setting<String> USER = key("user", "", GivenValue::text);
  private static final Setting<Path> PASSWORD_FILE = key("passwordFile", "", GivenValue::path);
  private static final Setting<Path> TOKEN_FILE = key("tokenFile", "", GivenValue::path);
  private static final Setting<Optional<GeoBox>> AREA =
      key("area", FOLLOWS_MISSIONS, SourceDefinition::area);
  private static final Setting<Double> DEPTH_M = key("depthM", "", e -> e.number(0, 11_000));
  private static final Setting<Double> MARGIN_M = key("marginM", "", e -> e.number(1, 5e6));
  private static final Setting<Integer> AHEAD_S =
      key("aheadS", "" + Extent.OPEN_SPAN.toSeconds(), e -> e.whole(0, YEAR_S));
  private static final Setting<Integer> POLL_S = key("pollS", "1800", e -> e.whole(1, YEAR_S));
  private static final Setting<Integer> STALE_AFTER_S =
      key("staleAfterS", "172800", e -> e.whole(1, YEAR_S));

  private final String name;
  private final String origin;
  private final Map<Setting<?>, GivenValue> entries;

  /** An empty one; {@code origin} says where it is defined, in words that can open a message. */
  public SourceDefinition(String name, String origin) {
    this(name, origin, Map.of());
  }

  private SourceDefinition(String name, String origin, Map<Setting<?>, GivenValue> entries) {
    this.name = name;
    this.origin = origin;
    this.entries = entries;
  }

  private static <T> Setting<T> key(String key, String fallback, Function<GivenValue, T> reader) {
    Setting<T> setting = new Setting<>(key, fallback, reader);
    KEYS.put(key, setting);
    return setting;
  }

  private static Optional<GeoBox> area(GivenValue entry) {
    return entry.text().equalsIgnoreCase(FOLLOWS_MISSIONS)
        ? Optional.empty()
        : Optional.of(entry.as(Areas::parse));
  }

  /** With one key set by a flag, if the flag was given. */
  public SourceDefinition with(String key, String flag, @Nullable Object value) {
    return value == null ? this : with(key, new GivenValue(value.toString(), flag));
  }

  SourceDefinition with(String key, GivenValue entry) {
    Setting<?> setting = KEYS.get(key);
    if (setting == null) {
      throw new BadInputException(
          KEYS.containsKey(key + "File")
              ? "%s is a secret; put it in a file named by %sFile".formatted(entry.origin(), key)
              : "%s is no key of a source; did you mean \"%s\"?"
                  .formatted(entry.origin(), Keys.nearest(key, KEYS.keySet())));
    }
    Map<Setting<?>, GivenValue> changed = new HashMap<>(entries);
    if (!entry.text().isEmpty()) {
      setting.read(entry);
      changed.put(setting, entry);
    }
    return new SourceDefinition(name, origin, changed);
  }

  /** With what it leaves open taken from the preset that it names, if it names one. */
  SourceDefinition over(Map<String, SourceDefinition> presets) {
    String named = find(PRESET).orElse(null);
    if (named == null) {
      return this;
    }
    SourceDefinition preset = presets.get(named.toLowerCase(Locale.ROOT));
    if (preset == null) {
      throw refusal(
          "there is no preset %s; did you mean \"%s\"?"
              .formatted(Text.quote(named), Keys.nearest(named, presets.keySet())));
    }
    Map<Setting<?>, GivenValue> both = new HashMap<>(preset.entries);
    if (entries.containsKey(URL)) {
      // A secret is for the server beside which it was named.
      both.keySet().removeAll(List.of(PASSWORD_FILE, TOKEN_FILE));
    }
    both.putAll(entries);
    return new SourceDefinition(name, origin, both);
  }

  public String name() {
    return name;
  }

  public String title() {
    return find(TITLE).orElse("");
  }

  /** Whom to credit for its data; empty if that is not known. */
  public String credit() {
    return find(CREDIT).orElse("");
  }

  public GeoBox covers() {
    return get(COVERS);
  }

  public Optional<Medium> medium() {
    return find(MEDIUM);
  }

  /** Its area, if it has a fixed one. */
  public Optional<GeoBox> area() {
    return get(AREA);
  }

  public Optional<Double> depthM() {
    return find(DEPTH_M);
  }

  /** What it defines. This reads its secrets. */
  public Source source() {
    AddressPattern url = find(URL).orElseThrow(() -> refusal("it needs a url or a preset"));
    String user = find(USER).orElse("");
    if (get(NEEDS_USER) && user.isEmpty()) {
      throw refusal(
          "its server asks for the name of your account: give --user, or user in the settings");
    }
    try {
      return new Source(
          name,
          new RunSchedule(url, find(RUNS).orElse(List.of()), find(STEPS).orElse(List.of())),
          find(PROTOCOL).orElse(null),
          new ReadSettings(
              find(VARIABLES).orElse(null),
              find(UNITS).orElse(null),
              find(AXES).orElse(null),
              find(MEDIUM).orElse(null),
              null),
          find(FIELDS).orElse(List.of()),
          find(DATASET).orElse(""),
          user,
          credentials(url.example(), user));
    } catch (BadInputException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable Credentials credentials(URI server, String user) {
    Optional<String> password = Secrets.read(PASSWORD_FILE, find(PASSWORD_FILE), Map.of());
    Optional<String> token = Secrets.read(TOKEN_FILE, find(TOKEN_FILE), Map.of());
    if (password.isPresent() && (user.isEmpty() || token.isPresent())) {
      throw new BadInputException("a password goes with a user, and with no token");
    }
    return password
        .map(secret -> Credentials.basic(server, user, secret))
        .or(() -> token.map(secret -> Credentials.bearer(server, secret)))
        .orElse(null);
  }

  Subscription subscription() {
    return new Subscription(
        source(),
        area().orElse(null),
        covers(),
        depthM().orElse(null),
        find(MARGIN_M).orElse(null),
        Duration.ofSeconds(get(AHEAD_S)),
        Duration.ofSeconds(get(POLL_S)),
        Duration.ofSeconds(get(STALE_AFTER_S)));
  }

  private <T> T get(Setting<T> setting) {
    return find(setting).orElseThrow();
  }

  private <T> Optional<T> find(Setting<T> setting) {
    return Optional.of(
            entries.getOrDefault(setting, new GivenValue(setting.fallback(), setting.key())))
        .filter(entry -> !entry.text().isEmpty())
        .map(setting::read);
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(origin + ": " + cause);
  }
}
