package dev.tideway.cli;

import dev.tideway.cli.bench.BenchCommand;
import dev.tideway.cli.demo.DemoCommand;
import dev.tideway.cli.fetch.FetchCommand;
import dev.tideway.cli.inspect.InspectCommand;
import dev.tideway.cli.link.LinkCommand;
import dev.tideway.cli.plan.ExportCommand;
import dev.tideway.cli.plan.PlanCommand;
import dev.tideway.cli.plan.ReachCommand;
import dev.tideway.cli.replay.RecordCommand;
import dev.tideway.cli.replay.ReplayCommand;
import dev.tideway.cli.simulate.SimulateCommand;
import dev.tideway.solver.corridor.backup.KernelChoice;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The program's entry. */
@Command(
    name = "tideway",
    header = "Tideway: a streaming replanner for fleets that move in currents and wind.%n",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footer = {
      "",
      "Start with 'tideway demo'. 'tideway COMMAND --help' explains a command.",
      "Exit codes: 0 done, 2 bad input or usage, 3 no plan, 1 anything else."
    })
public final class Tideway {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          FetchCommand.class,
          PlanCommand.class,
          ReachCommand.class,
          InspectCommand.class,
          PublishCommand.class,
          LinkCommand.class,
          SimulateCommand.class,
          RecordCommand.class,
          ReplayCommand.class,
          ExportCommand.class,
          UserCommand.class,
          BridgeCommand.class,
          BenchCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 92,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      order = 91,
      scope = ScopeType.INHERIT,
      description = "Show the version.")
  boolean version;

  private Tideway() {}

  @Option(
      names = {"-v", "--verbose"},
      order = 90,
      scope = ScopeType.INHERIT,
      description = "Log more, and show the stack trace of a failure.")
  void verbose(boolean wanted) {
    if (wanted) {
      Logging.beVerbose();
    }
  }

  public static void main(String[] args) {
    Logging.claim();
    KernelChoice.loadVectorsBy(VectorModule::load);
    System.setProperty("java.awt.headless", "true");
    // UTF-8 whatever the locale: a service manager often sets none, and JSON allows nothing else.
    StandardOutput out = new StandardOutput(new FileOutputStream(FileDescriptor.out));
    PrintWriter err = utf8(new FileOutputStream(FileDescriptor.err));
    System.exit(run(utf8(out), err, out::hasLostItsReader, args));
  }

  /** Runs one command line, and gives its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(out, err, () -> false, args);
  }

  static int run(PrintWriter out, PrintWriter err, BooleanSupplier readerLeft, String... args) {
    CommandLine program =
        withCommandsFor(args)
            .setOut(out)
            .setErr(err)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setUsageHelpWidth(100)
            .setUsageHelpLongOptionsMaxWidth(28)
            .setParameterExceptionHandler((mistake, unused) -> Failures.usage(mistake))
            .setExecutionExceptionHandler(
                (thrown, command, parsed) -> Failures.report(thrown, err));
    dress(program, () -> new String[] {"tideway " + version()});
    if (args.length == 0) {
      program.usage(err);
      return ExitCode.BAD_INPUT;
    }
    try {
      int code = program.execute(args);
      if (out.checkError() && code == ExitCode.DONE && !readerLeft.getAsBoolean()) {
        err.println("tideway: standard output could not be written");
        return ExitCode.FAILED;
      }
      return code;
    } catch (OutOfMemoryError e) {
      return Failures.report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Reading a command's annotations takes time, so only the one that is named is read. */
  private static CommandLine withCommandsFor(String[] args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    CommandLine program = new CommandLine(new Tideway());
    (named.isEmpty() ? COMMANDS : named).forEach(program::addSubcommand);
    return program;
  }

  static String version() {
    return Objects.requireNonNullElse(
        Tideway.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** Gives every command's help the same shape. */
  private static void dress(CommandLine command, IVersionProvider version) {
    command
        .getCommandSpec()
        .versionProvider(version)
        .usageMessage()
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .parameterListHeading("%n")
        .optionListHeading("%nOptions:%n");
    command.getSubcommands().values().forEach(inner -> dress(inner, version));
  }

  private static PrintWriter utf8(OutputStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }
}
