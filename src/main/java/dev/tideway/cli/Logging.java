package dev.tideway.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import dev.tideway.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the program's logs to standard error, and keeps its libraries quiet.
 *
 * <p>Logback finds this class as a service. It stands aside unless {@link Tideway#main} is running,
 * so an application that uses Tideway as a library keeps its own logging, and it stands aside for
 * {@code -Dlogback.configurationFile}.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  private static final String PATTERN =
      "%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z',UTC} %-5level %logger{0}: %replace(%msg){'\\p{Cntrl}',' '}%n";

  /** These log what they then throw, or warn of things that no user can change. */
  private static final List<String> NOISY = List.of("ucar", "thredds", "io.jhdf");

  private static boolean claimed;
  private static boolean verbose;
  private static Level level = Level.INFO;
  private static @Nullable LoggerContext started;

  static synchronized void claim() {
    claimed = System.getProperty("logback.configurationFile") == null;
  }

  static synchronized void beVerbose() {
    verbose = true;
    applyLevels();
  }

  static synchronized boolean isVerbose() {
    return verbose;
  }

  @Internal
  public static synchronized void configure(org.slf4j.event.Level wanted) {
    level = Level.toLevel(wanted.name());
    applyLevels();
  }

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    return start(loggers)
        ? ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY
        : ExecutionStatus.INVOKE_NEXT_IF_ANY;
  }

  private static synchronized boolean start(LoggerContext loggers) {
    if (!claimed) {
      return false;
    }
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(loggers);
    encoder.setPattern(PATTERN);
    encoder.start();
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(loggers);
    console.setTarget("System.err");
    console.setEncoder(encoder);
    console.start();
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
    started = loggers;
    applyLevels();
    return true;
  }

  private static void applyLevels() {
    LoggerContext loggers = started;
    if (loggers == null) {
      return;
    }
    // Libraries never go below INFO: at DEBUG some of them log whole packets, passwords included.
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(verbose ? Level.INFO : Level.ERROR);
    loggers.getLogger("dev.tideway").setLevel(verbose ? Level.DEBUG : level);
    NOISY.forEach(name -> loggers.getLogger(name).setLevel(verbose ? Level.WARN : Level.OFF));
  }
}
