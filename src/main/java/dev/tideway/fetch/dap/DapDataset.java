package dev.tideway.fetch.dap;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fetch.dap.DataReply.Values;
import dev.tideway.fetch.http.Addresses;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.RemoteDataset;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Storage;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A dataset on a DAP2 server. Opening it takes its description; each read is a request. */
public final class DapDataset implements RemoteDataset {
  private static final int MAX_DESCRIPTION_BYTES = 16 << 20;
  private static final int MAX_REPLY_BYTES = 160 << 20;
  private static final int SCALARS_AT_ONCE = 40;

  /** An axis up to this long is taken whole, once, since it is read again and again. */
  private static final int MAX_KEPT_AXIS = 500_000;

  private static final int MAX_KEPT_BLOCK = 64;

  private final Requests requests;
  private final URI address;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final List<Declaration> scalars = new ArrayList<>();
  private final Map<String, DataReply> kept = new HashMap<>();
  private final NetCdf dataset;

  public DapDataset(Requests requests, URI address) {
    this.requests = requests;
    this.address = address;
    List<Declaration> declared = description(".dds", Declaration::parse);
    AttributeTable das = description(".das", AttributeTable::parse);
    for (Declaration each : declared) {
      Declaration array = each.isGrid() ? withNamedAxes(each) : each;
      add(each.name(), array, das.of(Tokens.unescaped(each.name())).attributes());
    }
    // Some servers declare an axis only within the grids that use it.
    for (Declaration grid : declared.stream().filter(Declaration::isGrid).toList()) {
      for (Declaration axis : grid.members().subList(1, grid.members().size())) {
        AttributeTable table = das.of(Tokens.unescaped(grid.name()));
        String name = Tokens.unescaped(axis.name());
        add(
            grid.name() + "." + axis.name(),
            axis,
            (table.tables().containsKey(name) ? table : das).of(name).attributes());
      }
    }
    dataset = new NetCdf("OPeNDAP", das.global(), List.copyOf(variables.values()));
  }

  /** Whether there is a dataset at an address. */
  public static boolean isAt(Requests requests, URI address) {
    return requests
        .peek(Addresses.append(address, ".dds"))
        .filter(start -> start.matches("(?is)Dataset\\s*\\{.*"))
        .isPresent();
  }

  @Override
  public NetCdf dataset() {
    return dataset;
  }

  @Override
  public double transferBytes(Variable variable, List<int[]> indexes) {
    int width = variable.type().size == 2 ? 4 : variable.type().size;
    return indexes.stream().mapToDouble(along -> along.length).reduce(width, (a, b) -> a * b);
  }

  private <T> T description(String suffix, Function<String, T> parser) {
    return requests.get(
        Addresses.append(address, suffix),
        null,
        MAX_DESCRIPTION_BYTES,
        reply -> parser.apply(new String(reply, UTF_8) + "\n"));
  }

  /** A grid's array, whose dimensions take the names of its axes where they have none. */
  private static Declaration withNamedAxes(Declaration grid) {
    Declaration array = grid.members().get(0);
    List<String> dimensions = new ArrayList<>(array.dimensions());
    for (int d = 0; d < Math.min(dimensions.size(), grid.members().size() - 1); d++) {
      if (dimensions.get(d).isEmpty()) {
        dimensions.set(d, Tokens.unescaped(grid.members().get(d + 1).name()));
      }
    }
    return new Declaration(array.type(), array.name(), dimensions, array.shape(), List.of());
  }

  private void add(String id, Declaration array, Attributes attributes) {
    String name = Tokens.unescaped(array.name());
    ValueType sent = array.valueType().orElse(null);
    if (sent == null || variables.containsKey(name)) {
      return;
    }
    if (array.shape().isEmpty()) {
      scalars.add(array);
    }
    // DAP2 has only unsigned bytes, so THREDDS marks those that were signed.
    boolean isSigned = sent == ValueType.UBYTE && attributes.word("_Unsigned").equals("false");
    int[] shape = array.shape().stream().mapToInt(length -> length).toArray();
    List<String> dimensions = new ArrayList<>(array.dimensions());
    dimensions.replaceAll(dimension -> dimension.isEmpty() && shape.length == 1 ? name : dimension);
    for (int d = dimensions.indexOf(""); d >= 0; d = dimensions.indexOf("")) {
      dimensions.set(d, "dimension_%d_of_%d".formatted(shape.length - d, shape[d]));
    }
    Storage storage =
        (origin, count, into) -> {
          read(id, array, origin, count, into);
          if (isSigned) {
            Arrays.setAll(into, k -> (byte) into[k]);
          }
        };
    variables.put(
        name,
        new Variable(
            name,
            dimensions,
            shape,
            attributes,
            isSigned ? ValueType.BYTE : sent,
            storage,
            sent == ValueType.CHAR ? () -> whole(id, array).strings() : null));
  }

  private void read(String id, Declaration array, int[] origin, int[] count, double[] into) {
    if (origin.length <= 1 && array.size() <= MAX_KEPT_AXIS) {
      int first = origin.length == 0 ? 0 : origin[0];
      System.arraycopy(whole(id, array).numbers(), first, into, 0, into.length);
      return;
    }
    StringBuilder constraint = new StringBuilder(id);
    for (int d = 0; d < origin.length; d++) {
      constraint.append("[" + origin[d] + ":1:" + (origin[d] + count[d] - 1) + "]");
    }
    List<Integer> shape = Arrays.stream(count).boxed().toList();
    Values values = ask(constraint.toString(), array.name(), shape, into.length <= MAX_KEPT_BLOCK);
    System.arraycopy(values.numbers(), 0, into, 0, into.length);
  }

  private Values whole(String id, Declaration array) {
    int place = scalars.indexOf(array);
    if (place < 0) {
      // By its indexes, so that an axis that has grown since its description still fits.
      String all =
          array.shape().stream().map(n -> "[0:1:" + (n - 1) + "]").collect(Collectors.joining());
      return ask(id + all, array.name(), array.shape(), true);
    }
    // A model may have a hundred scalars, which are not worth a request each.
    String together =
        scalars.stream()
            .skip(place - place % SCALARS_AT_ONCE)
            .limit(SCALARS_AT_ONCE)
            .map(Declaration::name)
            .collect(Collectors.joining(","));
    return ask(together, array.name(), List.of(), true);
  }

  private Values ask(String constraint, String name, List<Integer> shape, boolean keep) {
    DataReply reply = kept.get(constraint);
    if (reply == null) {
      String query = Addresses.escape(constraint).replace("%3A", ":").replace("%2C", ",");
      reply =
          requests.get(
              Addresses.withQuery(Addresses.append(address, ".dods"), query),
              null,
              MAX_REPLY_BYTES,
              bytes -> {
                DataReply decoded = new DataReply(bytes);
                decoded.of(name, shape);
                return decoded;
              });
    }
    if (keep) {
      kept.put(constraint, reply);
    }
    return reply.of(name, shape);
  }
}
