package dev.tideway.format.forecast.zarr;

import dev.tideway.format.forecast.bytes.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A store whose objects are members of an archive, under a common prefix. */
record ArchiveObjects(Map<String, Bytes> members, String prefix) implements ZarrObjects {
  @Override
  public <T> Optional<T> read(String key, @Nullable Part part, Function<byte[], T> decoder) {
    Bytes member = members.get(prefix + key);
    if (member == null) {
      return Optional.empty();
    }
    try {
      Part within = Part.within(part, member.size());
      byte[] content = new byte[within.length()];
      member.slice(within.offset(), content.length).get(content);
      return Optional.of(decoder.apply(content));
    } catch (DamagedObjectException e) {
      throw e.refusalOf(key);
    }
  }

  @Override
  public List<String> children() {
    return members.keySet().stream()
        .filter(name -> name.startsWith(prefix) && name.indexOf('/', prefix.length()) > 0)
        .map(name -> name.substring(prefix.length(), name.indexOf('/', prefix.length())))
        .distinct()
        .sorted()
        .toList();
  }
}
