package dev.tideway;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the line that docs/library.md draws between what is offered and what is internal. */
class ApiBoundaryTest {
  private static List<Class<?>> types;
  private static Set<String> released;

  @BeforeAll
  static void load() throws IOException, URISyntaxException {
    types =
        Signatures.publicTypes(
            Path.of(Internal.class.getProtectionDomain().getCodeSource().getLocation().toURI()));
    released = Set.copyOf(Files.readAllLines(Path.of("src/test/resources/api/release-0.1.0.txt")));
  }

  private static boolean isInternal(Class<?> type) {
    return type.isAnnotationPresent(Internal.class)
        || type.getPackage().isAnnotationPresent(Internal.class)
        || (type.getEnclosingClass() != null && isInternal(type.getEnclosingClass()));
  }

  private static boolean isReleased(Class<?> type) {
    String name = Signatures.name(type);
    return released.contains(name + " is a class") || released.contains(name + " is an interface");
  }

  @Test
  void everyReleasedSignatureIsStillThere() {
    Set<String> present =
        types.stream().flatMap(type -> Signatures.of(type, true).stream()).collect(toSet());

    assertThat(released).hasSizeGreaterThan(1000);
    assertThat(released.stream().filter(line -> !present.contains(line)).sorted()).isEmpty();
  }

  @Test
  void noReleasedTypeAsksMoreOfThoseWhoImplementIt() {
    Stream<String> abstractMethods =
        types.stream()
            .filter(type -> released.contains(Signatures.name(type) + " is open"))
            .flatMap(
                type ->
                    Signatures.members(type)
                        .filter(member -> Modifier.isAbstract(member.getModifiers()))
                        .map(member -> Signatures.name(type) + " " + Signatures.describe(member)));

    assertThat(abstractMethods).isNotEmpty().filteredOn(line -> !released.contains(line)).isEmpty();
  }

  @Test
  void nothingReleasedIsCalledInternal() {
    assertThat(types.stream().filter(type -> isReleased(type) && isInternal(type))).isEmpty();
  }

  @Test
  void aNewPublicTypeIsInternalOrNamedInTheManual() throws IOException {
    String manual = Files.readString(Path.of("docs/library.md"));

    assertThat(
            types.stream()
                .filter(type -> !isReleased(type) && !isInternal(type))
                .filter(type -> !manual.contains(type.getSimpleName() + "`")))
        .isEmpty();
  }

  @Test
  void noInternalTypeIsInAnOfferedSignature() {
    Set<String> internal =
        types.stream().filter(ApiBoundaryTest::isInternal).map(Signatures::name).collect(toSet());
    Stream<String> offered =
        types.stream().filter(type -> !isInternal(type)).flatMap(ApiBoundaryTest::offeredBy);

    assertThat(internal).isNotEmpty();
    assertThat(
            offered.filter(
                line -> Arrays.stream(line.split("[^\\w.$]+", -1)).anyMatch(internal::contains)))
        .isEmpty();
  }

  private static Stream<String> offeredBy(Class<?> type) {
    return Stream.concat(
            Signatures.supertypes(type)
                .map(parent -> parent.getTypeName().replace("dev.tideway.", "")),
            Signatures.members(type)
                .filter(member -> !((AnnotatedElement) member).isAnnotationPresent(Internal.class))
                .map(Signatures::describe))
        .map(fact -> Signatures.name(type) + " " + fact);
  }
}
