package dev.tideway;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What other programs can link against, a line for each fact. To freeze a release, run it with that
 * release's jar as its argument, and on its class path.
 */
public final class Signatures {
  private Signatures() {}

  public static void main(String[] args) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(args[0]))) {
      publicTypes(jar.getPath("/")).stream()
          .flatMap(type -> of(type, false).stream())
          .distinct()
          .sorted()
          .forEach(System.out::println);
    }
  }

  /** The types under a folder of classes that other packages can name. */
  static List<Class<?>> publicTypes(Path classes) throws IOException {
    try (Stream<Path> files = Files.walk(classes.resolve("dev"))) {
      return files
          .map(file -> classes.relativize(file).toString())
          .filter(name -> name.endsWith(".class"))
          .<Class<?>>map(name -> load(name.replace(".class", "").replaceAll("[/\\\\]", ".")))
          .filter(Signatures::isReachable)
          .toList();
    }
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Signatures.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean isReachable(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isReachable(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  static String name(Class<?> type) {
    return brief(type.getName());
  }

  /** A member that has moved up to a supertype still links, so {@code inherited} ones may count. */
  static List<String> of(Class<?> type, boolean inherited) {
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? "is an interface" : "is a class");
    if (isOpen(type)) {
      facts.add("is open");
    }
    supertypes(type).forEach(parent -> facts.add("is a " + brief(parent.getTypeName())));
    members(type).forEach(member -> facts.add(describe(member)));
    if (inherited) {
      Arrays.stream(type.getMethods()).forEach(method -> facts.add(describe(method)));
    }
    return facts.stream().map(fact -> name(type) + " " + fact).toList();
  }

  /** Whether other programs may extend or implement it. */
  static boolean isOpen(Class<?> type) {
    return !Modifier.isFinal(type.getModifiers())
        && !type.isSealed()
        && (type.isInterface() || members(type).anyMatch(Constructor.class::isInstance));
  }

  static Stream<Type> supertypes(Class<?> type) {
    return Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .filter(
            parent ->
                !(parent instanceof Class<?> plain)
                    || (isReachable(plain) && plain != Object.class));
  }

  static Stream<Member> members(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic());
  }

  static String describe(Member member) {
    String scope = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return brief(scope + field.getName() + ": " + field.getGenericType().getTypeName());
    }
    if (member instanceof Method method) {
      return brief(
          scope
              + method.getName()
              + list(method.getGenericParameterTypes())
              + ": "
              + method.getGenericReturnType().getTypeName()
              + thrown(method.getGenericExceptionTypes()));
    }
    Constructor<?> constructor = (Constructor<?>) member;
    return brief(
        "new"
            + list(constructor.getGenericParameterTypes())
            + thrown(constructor.getGenericExceptionTypes()));
  }

  private static String thrown(Type[] types) {
    return types.length == 0 ? "" : " throws " + list(types);
  }

  private static String list(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", ", "(", ")"));
  }

  private static String brief(String text) {
    return text.replace("dev.tideway.", "").replace("java.lang.", "").replace("java.util.", "");
  }
}
