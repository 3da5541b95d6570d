package dev.tideway.cli.config;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Reads the YAML file. Values are kept as typed and each setting reads its own, so YAML's guesses
 * (that {@code 010} is eight, or {@code no} is not a word) never apply.
 */
final class ConfigFile {
  static final int VERSION = 1;

  private final Path file;
  private final Map<Setting<?>, GivenValue> entries = new HashMap<>();
  private final List<SourceDefinition> presets = new ArrayList<>();
  private final List<SourceDefinition> sources = new ArrayList<>();

  private ConfigFile(Path file) {
    this.file = file;
  }

  static ConfigFile read(Path file) {
    return read(file, SmallFiles.text(file));
  }

  static ConfigFile read(Path file, String text) {
    ConfigFile reader = new ConfigFile(file);
    Node root = reader.parse(text);
    if (root instanceof MappingNode mapping) {
      // A later release's file may well have keys that this one lacks: say the real cause first.
      mapping.getValue().forEach(reader::checkVersion);
      reader.section("", mapping);
    } else if (root != null && !isEmpty(root)) {
      throw new BadInputException(
          reader.place(root) + ": expected lines of the form \"key: value\"");
    }
    return reader;
  }

  Map<Setting<?>, GivenValue> entries() {
    return entries;
  }

  Sources sources() {
    return new Sources(presets, sources);
  }

  private @Nullable Node parse(String text) {
    // Pasted from a page or a document, spaces and quotes come in forms that YAML takes for
    // letters.
    String plain =
        text.replace('\u00a0', ' ')
            .replaceAll("(?m)(:\\h+)[\u201c\u2018]([^\u201d\u2019\r\n]*)[\u201d\u2019]", "$1'$2'");
    try {
      return new Yaml(new LoaderOptions()).compose(new StringReader(plain));
    } catch (MarkedYAMLException e) {
      // Not the exception's own message: that quotes the line, which may hold a misplaced secret.
      String problem =
          Objects.requireNonNullElse(e.getProblem(), "it cannot be parsed")
              .replaceFirst("(undefined alias).*", "$1");
      throw new BadInputException(
          "%s, line %d: not valid YAML: %s"
              .formatted(file, e.getProblemMark().getLine() + 1, problem));
    } catch (YAMLException e) {
      throw new BadInputException(file + " is not valid YAML: " + e.getMessage());
    }
  }

  private void checkVersion(NodeTuple pair) {
    if (text(pair.getKeyNode()).equals("version")) {
      int version = entry("version", pair).whole(1, Integer.MAX_VALUE);
      if (version > VERSION) {
        throw new BadInputException(
            "%s has version %d, and this Tideway reads up to version %d"
                .formatted(file, version, VERSION));
      }
    }
  }

  private void section(String prefix, MappingNode mapping) {
    for (NodeTuple pair : mapping.getValue()) {
      String key = prefix + text(pair.getKeyNode());
      String place = place(pair.getKeyNode());
      if (key.equals("presets") || key.equals("sources")) {
        definitions(key, pair, key.equals("presets") ? presets : sources);
      } else if (Keys.isSection(key)) {
        if (pair.getValueNode() instanceof MappingNode inner) {
          section(key + ".", inner);
        } else if (!isEmpty(pair.getValueNode())) {
          throw new BadInputException(
              "%s: %s is a section; its settings go below it, indented, as \"key: value\""
                  .formatted(place, key));
        }
      } else if (!key.equals("version")) {
        Setting<?> setting = Keys.find(key).orElseThrow(() -> unknown(key, pair));
        if (entries.put(setting, entry(key, pair)) != null) {
          throw new BadInputException("%s: %s is set twice".formatted(place, key));
        }
      }
    }
  }

  /** A section whose keys are names that the user has chosen, each with settings of its own. */
  private void definitions(String section, NodeTuple all, List<SourceDefinition> into) {
    for (NodeTuple named : below(section, all, "names")) {
      String name = text(named.getKeyNode());
      String place = place(named.getKeyNode());
      // It names a folder, and is a level of a topic.
      if (!name.matches("[A-Za-z0-9][\\w-]{0,63}")) {
        throw new BadInputException(
            "%s: the name %s must be up to 64 letters, digits, - and _"
                .formatted(place, Text.quote(name)));
      }
      if (into.stream().anyMatch(other -> other.name().equalsIgnoreCase(name))) {
        throw new BadInputException("%s: %s is defined twice".formatted(place, name));
      }
      String path = section + "." + name;
      SourceDefinition definition = new SourceDefinition(name, place + ": " + path);
      Set<String> seen = new HashSet<>();
      for (NodeTuple pair : below(path, named, "settings")) {
        String key = text(pair.getKeyNode());
        if (!seen.add(key)) {
          throw new BadInputException(
              "%s: %s.%s is set twice".formatted(place(pair.getKeyNode()), path, key));
        }
        definition = definition.with(key, entry(path + "." + key, pair));
      }
      into.add(definition);
    }
  }

  private List<NodeTuple> below(String key, NodeTuple pair, String what) {
    if (pair.getValueNode() instanceof MappingNode inner) {
      return inner.getValue();
    }
    if (isEmpty(pair.getValueNode())) {
      return List.of();
    }
    throw new BadInputException(
        "%s: %s is a section; its %s go below it, indented, each followed by a colon"
            .formatted(place(pair.getKeyNode()), key, what));
  }

  /** A misspelt section is matched together with its first key, which tells much more. */
  private BadInputException unknown(String key, NodeTuple pair) {
    String section = Keys.nearest(key, List.of("presets", "sources"));
    if (Keys.distance(key, section) <= 1) {
      return new BadInputException(
          "%s: there is no section \"%s\"; did you mean \"%s\"?"
              .formatted(place(pair.getKeyNode()), key, section));
    }
    String whole =
        pair.getValueNode() instanceof MappingNode inner && !inner.getValue().isEmpty()
            ? key + "." + text(inner.getValue().get(0).getKeyNode())
            : key;
    return Keys.unknown(whole, place(pair.getKeyNode()));
  }

  private GivenValue entry(String key, NodeTuple pair) {
    String text =
        pair.getValueNode() instanceof SequenceNode list
            ? list.getValue().stream().map(this::text).collect(Collectors.joining(","))
            : text(pair.getValueNode());
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    return new GivenValue(text, place(pair.getKeyNode()) + ": " + key, folder);
  }

  private String text(Node node) {
    if (node instanceof ScalarNode scalar) {
      return isEmpty(scalar) ? "" : scalar.getValue();
    }
    throw new BadInputException(
        place(node) + ": expected a single value; check the indentation, and quote any braces");
  }

  private static boolean isEmpty(Node node) {
    return node.getTag().equals(Tag.NULL);
  }

  private String place(Node node) {
    return file + ", line " + (node.getStartMark().getLine() + 1);
  }
}
