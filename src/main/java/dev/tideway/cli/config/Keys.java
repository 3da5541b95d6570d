package dev.tideway.cli.config;

import dev.tideway.format.BadInputException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the setting that a name stands for, or the one that it was probably meant to. */
final class Keys {
  private static final int LONGEST_COMPARED = 100;

  private Keys() {}

  static Optional<Setting<?>> find(String key) {
    return Settings.all().stream().filter(setting -> setting.key().equals(key)).findFirst();
  }

  static boolean isSection(String key) {
    return Settings.all().stream().anyMatch(setting -> setting.key().startsWith(key + "."));
  }

  /** The setting with this key; {@code place} says where the key was read. */
  static Setting<?> require(String key, String place) {
    return find(key).orElseThrow(() -> unknown(key, place));
  }

  static BadInputException unknown(String key, String place) {
    Optional<Setting<?>> secretFile = find(key + "File");
    if (secretFile.isPresent() && Settings.SECRET_FILES.contains(secretFile.get())) {
      return new BadInputException(
          "%s: %s is a secret; put it in a file named by %s, or in the environment as %s"
              .formatted(place, key, secretFile.get(), Secrets.variable(secretFile.get())));
    }
    return new BadInputException(
        "%s: there is no setting \"%s\"; did you mean \"%s\"?".formatted(place, key, nearest(key)));
  }

  /** The nearest of the settings' names. A right word under the wrong section counts as near. */
  private static String nearest(String typed) {
    return Settings.all().stream()
        .map(Setting::key)
        .min(
            Comparator.comparingInt(
                    (String known) ->
                        Math.min(distance(typed, known), 1 + distance(leaf(typed), leaf(known))))
                .thenComparingInt(known -> distance(typed, known)))
        .orElseThrow();
  }

  static String nearest(String typed, Collection<String> known) {
    return Collections.min(known, Comparator.comparingInt(name -> distance(typed, name)));
  }

  static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance().apply(folded(a), folded(b));
  }

  private static String leaf(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }

  private static String folded(String key) {
    return key.substring(0, Math.min(key.length(), LONGEST_COMPARED))
        .toLowerCase(Locale.ROOT)
        .replaceAll("[-_ ]", "");
  }
}
