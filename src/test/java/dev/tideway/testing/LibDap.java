package dev.tideway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.testing.ScriptedServer.Reply;
import dev.tideway.testing.ScriptedServer.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Serves a dataset over DAP2. Every reply is parsed, cut and encoded by OPeNDAP's own libdap. */
public final class LibDap implements Function<Request, Reply> {
  private static Path program;

  private final Path folder = Programs.scratch("dap");
  private final NetCdf dataset;

  /** Describes the dataset as THREDDS does: an array whose axes all have coordinates is a grid. */
  public LibDap(NetCdf dataset) {
    this.dataset = dataset;
    compile();
    StringBuilder dds = new StringBuilder("Dataset {\n");
    StringBuilder das = new StringBuilder("Attributes {\n");
    try {
      for (Variable variable : dataset.variables()) {
        if (variable.size() > 0 && variable.name().matches("\\w+")) {
          dds.append(declaration(variable));
          das.append(table(variable.name(), variable.attributes(), variable.type()));
          Files.write(folder.resolve(variable.name() + ".values"), values(variable));
        }
      }
      das.append(table("NC_GLOBAL", dataset.attributes(), ValueType.DOUBLE));
      Files.writeString(folder.resolve("dataset.dds"), dds + "} test;\n");
      Files.writeString(folder.resolve("dataset.das"), das + "}\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static synchronized void compile() {
    if (program == null) {
      Prerequisites.installed("/usr/include/libdap/DDS.h", "libdap-dev");
      Path built = Programs.scratch("libdap").resolve("reply");
      List<Object> command = new ArrayList<>();
      command.addAll(List.of(Prerequisites.program("g++"), "-std=c++14", "-o", built));
      command.add("src/test/resources/dap/reply.cc");
      String flags =
          Programs.run(
              Prerequisites.program("pkg-config"), "--cflags", "--libs", "libdap", "libtirpc");
      command.addAll(List.of(flags.strip().split("\\s+", -1)));
      Programs.run(command.toArray());
      program = built;
    }
  }

  @Override
  public Reply apply(Request request) {
    Matcher parts = Pattern.compile("[^?]*\\.(dds|das|dods)(?:\\?(.*))?").matcher(request.target());
    if (!parts.matches()) {
      return Reply.of(400, "Error { code = 400; message = \"Unrecognized request\"; };");
    }
    String constraint = URLDecoder.decode(Objects.requireNonNullElse(parts.group(2), ""), UTF_8);
    try {
      Process process =
          new ProcessBuilder("" + program, "" + folder, parts.group(1), constraint).start();
      byte[] body = process.getInputStream().readAllBytes();
      return new Reply(process.onExit().join().exitValue() == 0 ? 200 : 400, Map.of(), body, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String declaration(Variable variable) {
    List<Variable> axes =
        variable.dimensions().stream()
            .flatMap(
                name ->
                    dataset
                        .variable(name)
                        .filter(v -> v.dimensions().equals(List.of(name)))
                        .stream())
            .toList();
    if (axes.size() < 2 || axes.size() < variable.dimensions().size()) {
      return array(variable);
    }
    String maps = axes.stream().map(LibDap::array).collect(Collectors.joining());
    return "Grid {\nARRAY:\n" + array(variable) + "MAPS:\n" + maps + "} " + variable.name() + ";\n";
  }

  private static String array(Variable variable) {
    List<String> dimensions = variable.dimensions();
    String lengths =
        dimensions.stream()
            .limit(Math.max(0, dimensions.size() - (variable.isCharacters() ? 1 : 0)))
            .map(name -> "[" + name + " = " + variable.length(name) + "]")
            .collect(Collectors.joining());
    String type =
        switch (variable.type()) {
          case CHAR -> "String";
          case BYTE, UBYTE -> "Byte";
          case SHORT -> "Int16";
          case INT -> "Int32";
          case FLOAT -> "Float32";
          default -> "Float64";
        };
    return type + " " + variable.name() + lengths + ";\n";
  }

  private static String table(String owner, Attributes attributes, ValueType type) {
    StringBuilder table = new StringBuilder(owner + " {\n");
    if (type == ValueType.BYTE) {
      table.append("String _Unsigned \"false\";\n");
    }
    for (String name : attributes.names().stream().filter(n -> n.matches("\\w+")).toList()) {
      String text = attributes.text(name).replace("\\", "\\\\").replace("\"", "\\\"");
      double[] numbers = attributes.numbers(name);
      if (!text.isEmpty() || numbers.length == 0) {
        table.append("String " + name + " \"" + text + "\";\n");
      } else {
        boolean areWhole = Arrays.stream(numbers).allMatch(x -> x == (int) x);
        table.append(areWhole ? "Int32 " : "Float64 ").append(name);
        table.append(
            Arrays.stream(numbers)
                .mapToObj(x -> areWhole ? "" + (int) x : Double.isFinite(x) ? "" + x : "NaN")
                .collect(Collectors.joining(", ", " ", ";\n")));
      }
    }
    return table + "}\n";
  }

  private static byte[] values(Variable variable) {
    if (variable.isText()) {
      return (String.join("\n", variable.strings()) + "\n").getBytes(UTF_8);
    }
    double[] stored = variable.stored(new int[variable.shape().length], variable.shape());
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * stored.length).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(stored);
    return bytes.array();
  }
}
