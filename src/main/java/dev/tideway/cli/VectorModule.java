package dev.tideway.cli;

import org.slf4j.LoggerFactory;

/**
 * Loads the JDK's incubating Vector API into a JVM that was started without it.
 *
 * <p>A jar's manifest cannot add a module, and {@code --add-modules} prints a warning at every
 * start. The manifest can export the call by which the JDK itself loads a module late, so that is
 * used. If it fails, the solvers take their scalar path.
 */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  static void load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(VectorModule.class)
          .warn(
              "Planning is slower without the Vector API; start Java with --add-modules={}", NAME);
    }
  }
}
