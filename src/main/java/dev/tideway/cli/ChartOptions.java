package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.chart.ChartReader;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flag of every command that plans on a chart. It stands for the settings {@code chart.*}. */
@Internal
public final class ChartOptions {
  private static final String FLAG = "--chart";
  private static final String NONE = "none";

  @Option(
      names = FLAG,
      arity = "1..*",
      paramLabel = "FILE",
      parameterConsumer = FileList.class,
      description =
          "Charts to lay over the built-in shoreline: land, water or zones as GeoJSON or"
              + " shapefiles; depths as NetCDF, GeoTIFF or ESRI ASCII. 'none' leaves out the"
              + " shoreline, so that the forecast's own coast decides.")
  @SuppressWarnings("UnusedVariable") // The consumer keeps the values here.
  private List<String> given = new ArrayList<>();

  /** Takes the files up to the next flag, but leaves a command's own file, such as a recording. */
  static final class FileList implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli's interface
    public void consumeParameters(Stack<String> words, ArgSpec flag, CommandSpec command) {
      if (words.isEmpty() || words.peek().startsWith("--")) {
        throw new ParameterException(command.commandLine(), FLAG + " needs a file, or none");
      }
      List<String> given = flag.getValue();
      do {
        given.add(words.pop());
      } while (!words.isEmpty()
          && !words.peek().startsWith("-")
          && (command.positionalParameters().isEmpty() || isChart(words.peek())));
      ConfigOptions options = ConfigOptions.of(command);
      List<String> files =
          given.stream()
              .filter(word -> !word.equalsIgnoreCase(NONE))
              .map(file -> file.replace(",", "\\,"))
              .toList();
      options.override(Settings.CHART_FILES, FLAG, String.join(",", files));
      options.override(Settings.SHORELINE, FLAG, files.size() < given.size() ? false : null);
    }

    private static boolean isChart(String word) {
      try {
        return ChartReader.recognises(Path.of(word));
      } catch (IOException | InvalidPathException unreadable) {
        return false;
      }
    }
  }
}
