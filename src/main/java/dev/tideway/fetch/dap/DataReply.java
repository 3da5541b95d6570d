package dev.tideway.fetch.dap;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fetch.http.FetchException;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.text.Text;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The answer to a request for values: a DDS of what it holds, and then the values in XDR. A server
 * that fails half way has already said 200, so every length is checked.
 */
final class DataReply {
  private static final Pattern SEPARATOR = Pattern.compile("\nData:\r?\n");
  private static final int MAX_DDS_BYTES = 1 << 16;

  /** The values of one variable, as numbers or as strings. */
  @SuppressWarnings("ArrayRecordComponent")
  record Values(List<Integer> shape, double[] numbers, List<String> strings) {}

  private final Map<String, Values> variables = new HashMap<>();

  DataReply(byte[] reply) {
    String start = new String(reply, 0, Math.min(reply.length, MAX_DDS_BYTES), ISO_8859_1);
    Matcher separator = SEPARATOR.matcher(start);
    List<Declaration> declared = Declaration.parse(start);
    if (!separator.find()) {
      throw cutOff();
    }
    ByteBuffer data = ByteBuffer.wrap(reply).position(separator.end());
    try {
      declared.forEach(declaration -> read(declaration, data));
    } catch (BufferUnderflowException e) {
      throw cutOff();
    }
    if (!ISO_8859_1.decode(data).toString().isBlank()) {
      throw FetchException.badReply("the reply holds more than it declares");
    }
  }

  /** The values of a variable, which must have the shape that was asked for. */
  Values of(String name, List<Integer> shape) {
    Values values = variables.get(name);
    if (values == null || !values.shape.equals(shape)) {
      throw FetchException.badReply(
          "the reply does not hold the part of %s that was asked for"
              .formatted(Text.printable(name, 64)));
    }
    return values;
  }

  private void read(Declaration declaration, ByteBuffer data) {
    declaration.members().forEach(member -> read(member, data));
    declaration
        .valueType()
        .map(type -> values(declaration, type, data))
        .ifPresent(values -> variables.putIfAbsent(declaration.name(), values));
  }

  private static Values values(Declaration declaration, ValueType type, ByteBuffer data) {
    boolean isArray = !declaration.shape().isEmpty();
    // An array of numbers gives its length twice, and one of strings once.
    for (int k = 0; isArray && k < (type == ValueType.CHAR ? 1 : 2); k++) {
      if (data.getInt() != declaration.size()) {
        throw FetchException.badReply("the reply's lengths disagree");
      }
    }
    int size = (int) declaration.size();
    if (type == ValueType.CHAR) {
      List<String> strings = new ArrayList<>();
      while (strings.size() < size) {
        strings.add(UTF_8.decode(padded(data, data.getInt())).toString().strip());
      }
      return new Values(declaration.shape(), new double[0], strings);
    }
    // Only the bytes of an array are packed. Any other small integer takes four.
    ValueType sent = type.size >= 4 || (isArray && type.size == 1) ? type : ValueType.INT;
    ByteBuffer stored = padded(data, (long) size * sent.size);
    double[] numbers = new double[size];
    sent.decode(stored, numbers, 0);
    if (sent != type) {
      Arrays.setAll(numbers, k -> narrowed((int) numbers[k], type));
    }
    return new Values(declaration.shape(), numbers, List.of());
  }

  /** Servers differ on what they put in the unused bytes. */
  private static int narrowed(int value, ValueType type) {
    return type == ValueType.SHORT ? (short) value : value & (type.size == 1 ? 0xff : 0xffff);
  }

  private static ByteBuffer padded(ByteBuffer data, long length) {
    long taken = length + (-length & 3);
    if (length < 0 || taken > data.remaining()) {
      throw cutOff();
    }
    ByteBuffer content = data.slice(data.position(), (int) length);
    data.position(data.position() + (int) taken);
    return content;
  }

  private static FetchException cutOff() {
    return FetchException.badReply("the reply was cut off");
  }
}
