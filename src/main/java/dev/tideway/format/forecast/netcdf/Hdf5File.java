package dev.tideway.format.forecast.netcdf;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.text.Text;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.lang.reflect.Array;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads NetCDF-4's variables and dimensions from the HDF5 structure, which jhdf parses. */
final class Hdf5File {
  private static final String SIGNATURE = "\211HDF\r\n\032\n";
  private static final String BARE_DIMENSION = "This is a netCDF dimension but not a";
  private static final String NOT_A_COORDINATE = "_nc4_non_coord_";
  private static final int MAX_GROUP_DEPTH = 4;
  private static final int MAX_ATTRIBUTE_VALUES = 4096;
  private static final int MAX_USER_BLOCK = 1 << 16;

  private final Bytes bytes;
  private final HdfFile file;
  private final Map<Long, Dataset> datasets = new LinkedHashMap<>();
  private final Map<Integer, String> dimensionsById = new HashMap<>();
  private int nodes;

  private Hdf5File(Bytes bytes) {
    this.bytes = bytes;
    file =
        bytes.size() <= Integer.MAX_VALUE
            ? HdfFile.fromByteBuffer(bytes.slice(0, bytes.size()))
            : new HdfFile(bytes.channel(), URI.create("file:/forecast"));
  }

  static boolean recognises(Bytes bytes) {
    // In a tar, the first member starts just where a superblock may follow a user block.
    return superblockOffset(bytes) >= 0 && !bytes.hasAt(257, "ustar");
  }

  private static int superblockOffset(Bytes bytes) {
    for (int offset = 0; offset <= MAX_USER_BLOCK; offset = Math.max(512, 2 * offset)) {
      if (bytes.hasAt(offset, SIGNATURE)) {
        return offset;
      }
    }
    return -1;
  }

  static NetCdf read(Bytes bytes) {
    requireWhole(bytes);
    return guarded(() -> new Hdf5File(bytes).read());
  }

  static Hdf5Group readGroups(Bytes bytes) {
    requireWhole(bytes);
    return guarded(
        () -> {
          Hdf5File opened = new Hdf5File(bytes);
          return opened.group(opened.file, 0);
        });
  }

  /** The superblock says where the file ends, two addresses after its base address. */
  private static void requireWhole(Bytes bytes) {
    ByteBuffer block = bytes.slice(superblockOffset(bytes), 64).order(ByteOrder.LITTLE_ENDIAN);
    int version = block.get(8);
    if (block.get(version < 2 ? 13 : 9) == Long.BYTES) {
      int base = version == 0 ? 24 : version == 1 ? 28 : 12;
      bytes.slice(block.getLong(base + 2 * Long.BYTES) - 1, 1);
    }
  }

  /**
   * Runs a call into jhdf. It trusts the sizes and addresses in a file, so a damaged one can make
   * it fail in any way, even by asking for an array too large to allocate.
   */
  static <T> T guarded(Supplier<T> call) {
    try {
      return call.get();
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      String said = Text.printable(Objects.toString(root.getMessage(), "no detail"), 120);
      throw new BadInputException(
          said.contains("filter is not available")
              ? "its compression is not read (" + said + "); rewrite it with `nccopy -F none -d1`"
              : "its HDF5 structure is damaged, or of a kind that is not read (" + said + ")",
          e);
    }
  }

  private NetCdf read() {
    collect(file, 0);
    Map<Dataset, Attributes> described = new LinkedHashMap<>();
    for (Dataset dataset : datasets.values()) {
      Attributes attributes = attributes(dataset);
      attributes.number("_Netcdf4Dimid").stream()
          .filter(id -> isScale(attributes))
          .forEach(id -> dimensionsById.put((int) id, dataset.getName()));
      described.put(dataset, attributes);
    }
    List<Variable> variables = new ArrayList<>();
    described.forEach(
        (dataset, attributes) -> {
          if (!attributes.text("NAME").startsWith(BARE_DIMENSION)) {
            variable(dataset, attributes).ifPresent(variables::add);
          }
        });
    return new NetCdf("NetCDF-4", attributes(file), variables);
  }

  /** Links are not followed: one could name another file on this machine. */
  private List<Node> children(Group group) {
    List<Node> children = new ArrayList<>(group.getChildren().values());
    children.removeIf(Node::isLink);
    children.sort(Comparator.comparing(Node::isGroup).thenComparing(Node::getName));
    nodes += children.size();
    if (nodes > NetCdf.MAX_NAMES) {
      throw new BadInputException("it has more than %,d variables".formatted(NetCdf.MAX_NAMES));
    }
    return children;
  }

  private void collect(Group group, int depth) {
    for (Node child : children(group)) {
      if (child instanceof Dataset dataset) {
        datasets.put(dataset.getAddress(), dataset);
      } else if (child instanceof Group inner && depth < MAX_GROUP_DEPTH) {
        collect(inner, depth + 1);
      }
    }
  }

  private Hdf5Group group(Group group, int depth) {
    List<Variable> variables = new ArrayList<>();
    List<Hdf5Group> groups = new ArrayList<>();
    for (Node child : children(group)) {
      if (child instanceof Dataset dataset
          && dataset.getDataType() instanceof CompoundDataType compound) {
        compound.getMembers().forEach(member -> member(dataset, member).ifPresent(variables::add));
      } else if (child instanceof Dataset dataset) {
        variable(dataset, attributes(dataset)).ifPresent(variables::add);
      } else if (child instanceof Group inner && depth < MAX_GROUP_DEPTH) {
        groups.add(group(inner, depth + 1));
      }
    }
    return new Hdf5Group(group.getName(), attributes(group), variables, groups);
  }

  private Optional<Variable> member(Dataset dataset, CompoundDataType.CompoundDataMember member) {
    int stride = dataset.getDataType().getSize();
    return typeOf(member.getDataType())
        .filter(type -> member.getOffset() >= 0 && member.getOffset() <= stride - type.size)
        .map(
            type ->
                new Variable(
                    member.getName(),
                    dimensions(dataset, new Attributes()),
                    dataset.getDimensions(),
                    new Attributes(),
                    type,
                    storage(
                        dataset,
                        new StoredValue(
                            type, orderOf(member.getDataType()), stride, member.getOffset())),
                    null));
  }

  private Optional<Variable> variable(Dataset dataset, Attributes attributes) {
    boolean isStrings = dataset.getJavaType() == String.class;
    Optional<ValueType> stored =
        isStrings && dataset.getDataType().getSize() == 1
            ? Optional.of(ValueType.CHAR)
            : typeOf(dataset.getDataType());
    int[] shape = dataset.getDimensions();
    if ((stored.isEmpty() && !isStrings) || shape.length > NetCdf.MAX_RANK) {
      return Optional.empty();
    }
    if (Arrays.stream(shape).anyMatch(length -> length < 0)) {
      throw new IllegalStateException("a dimension has a negative length");
    }
    return Optional.of(
        new Variable(
            dataset.getName().replace(NOT_A_COORDINATE, ""),
            dimensions(dataset, attributes),
            shape,
            attributes,
            stored.orElse(ValueType.CHAR),
            stored
                .map(
                    type -> storage(dataset, new StoredValue(type, orderOf(dataset.getDataType()))))
                .orElse((origin, count, into) -> {}),
            stored.isPresent() ? null : () -> strings(dataset)));
  }

  private List<String> strings(Dataset dataset) {
    synchronized (file) {
      Object data = guarded(dataset::getDataFlat);
      return data instanceof Object[] rows
          ? Arrays.stream(rows).map(row -> Objects.toString(row, "").strip()).toList()
          : List.of();
    }
  }

  private static ByteOrder orderOf(DataType type) {
    return type instanceof OrderedDataType ordered ? ordered.getByteOrder() : ByteOrder.BIG_ENDIAN;
  }

  private Storage storage(Dataset dataset, StoredValue value) {
    int[] shape = dataset.getDimensions();
    if (dataset instanceof ChunkedDataset chunked) {
      return new ChunkedStorage(chunked, file, value);
    }
    if (dataset instanceof CompactDataset compact) {
      ByteBuffer buffer = compact.getDataBuffer();
      byte[] content = new byte[buffer.remaining()];
      buffer.duplicate().get(content);
      return value.contiguous(Bytes.of(content), 0, shape);
    }
    if (dataset instanceof ContiguousDataset whole && !whole.isEmpty()) {
      long start = file.getUserBlockSize() + whole.getDataAddress();
      return value.contiguous(bytes, start, shape);
    }
    return (origin, count, into) -> {};
  }

  private static Optional<ValueType> typeOf(DataType stored) {
    return Arrays.stream(ValueType.values())
        .filter(type -> type != ValueType.CHAR && type.size == stored.getSize())
        .filter(
            type ->
                stored instanceof FixedPoint integer
                    ? type.isInteger() && type.isSigned() == integer.isSigned()
                    : stored instanceof FloatingPoint && !type.isInteger())
        .findFirst();
  }

  /** Without dimension scales, as in plain HDF5, axes of one length count as one dimension. */
  private List<String> dimensions(Dataset dataset, Attributes attributes) {
    int[] shape = dataset.getDimensions();
    Attribute list = Hdf5Attributes.of(dataset, file.getHdfBackingStorage()).get("DIMENSION_LIST");
    Object[] scales = list != null && list.getData() instanceof Object[] all ? all : new Object[0];
    double[] ids = attributes.numbers("_Netcdf4Coordinates");
    List<String> names = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      Dataset scale = d == 0 && isScale(attributes) ? dataset : null;
      if (d < scales.length && scales[d] instanceof long[] addresses && addresses.length > 0) {
        scale = datasets.get(addresses[0]);
      }
      String unnamed = "length_" + shape[d];
      names.add(
          scale != null
              ? scale.getName()
              : d < ids.length ? dimensionsById.getOrDefault((int) ids[d], unnamed) : unnamed);
    }
    return names;
  }

  private static boolean isScale(Attributes attributes) {
    return attributes.text("CLASS").equals("DIMENSION_SCALE");
  }

  private Attributes attributes(Node node) {
    Attributes attributes = new Attributes();
    for (Attribute attribute : Hdf5Attributes.of(node, file.getHdfBackingStorage()).values()) {
      Optional<ValueType> type = typeOf(attribute.getDataType());
      if (attribute.isEmpty() || attribute.getSize() > MAX_ATTRIBUTE_VALUES) {
        continue;
      }
      if (type.isPresent()) {
        List<Object> items = items(attribute.getData());
        double[] values = items.stream().mapToDouble(n -> ((Number) n).doubleValue()).toArray();
        attributes.put(attribute.getName(), values, type.get().isInteger());
      } else if (attribute.getJavaType() == String.class) {
        Stream<String> texts = items(attribute.getData()).stream().map(Object::toString);
        attributes.put(attribute.getName(), texts.collect(Collectors.joining(" ")));
      }
    }
    return attributes;
  }

  private static List<Object> items(@Nullable Object data) {
    if (data == null || !data.getClass().isArray()) {
      return Stream.ofNullable(data).toList();
    }
    return IntStream.range(0, Array.getLength(data))
        .boxed()
        .flatMap(k -> items(Array.get(data, k)).stream())
        .toList();
  }
}
