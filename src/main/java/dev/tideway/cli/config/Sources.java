package dev.tideway.cli.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.Internal;
import dev.tideway.fetch.poll.Subscription;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The presets, those built in and the user's own, and the sources that the service polls. */
@Internal
public final class Sources {
  static final Sources NONE = new Sources(List.of(), List.of());

  private final List<SourceDefinition> ownPresets;
  private final List<SourceDefinition> sources;

  Sources(List<SourceDefinition> ownPresets, List<SourceDefinition> sources) {
    this.ownPresets = List.copyOf(ownPresets);
    this.sources = List.copyOf(sources);
  }

  /** By name. A preset may build on one before it, and replaces one of its own name. */
  public Map<String, SourceDefinition> presets() {
    Map<String, SourceDefinition> presets = new LinkedHashMap<>();
    for (List<SourceDefinition> list : List.of(builtIn(), ownPresets)) {
      list.forEach(each -> presets.put(each.name().toLowerCase(Locale.ROOT), each.over(presets)));
    }
    return presets;
  }

  /** The source or else the preset of a name. */
  public SourceDefinition named(String name) {
    Map<String, SourceDefinition> all = presets();
    resolved().forEach(source -> all.put(source.name().toLowerCase(Locale.ROOT), source));
    SourceDefinition found = all.get(name.toLowerCase(Locale.ROOT));
    if (found == null) {
      throw new BadInputException(
          "%s is no preset, and no address that starts with https://; did you mean \"%s\"?"
              .formatted(Text.quote(name), Keys.nearest(name, all.keySet())));
    }
    return found;
  }

  /** What the service polls. This reads their secrets. */
  public List<Subscription> subscriptions() {
    return resolved().stream().map(SourceDefinition::subscription).toList();
  }

  private List<SourceDefinition> resolved() {
    Map<String, SourceDefinition> presets = sources.isEmpty() ? Map.of() : presets();
    return sources.stream().map(source -> source.over(presets)).toList();
  }

  private static List<SourceDefinition> builtIn() {
    try (InputStream in =
        Objects.requireNonNull(Sources.class.getResourceAsStream("presets.yaml"))) {
      String text = new String(in.readAllBytes(), UTF_8);
      return ConfigFile.read(Path.of("presets.yaml"), text).sources().ownPresets;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
