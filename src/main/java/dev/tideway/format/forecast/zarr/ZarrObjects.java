package dev.tideway.format.forecast.zarr;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The objects of a Zarr store, by keys such as {@code uo/0.0.3}. */
public interface ZarrObjects {
  /** A part of an object. A negative offset counts from its end. */
  record Part(long offset, int length) {
    /** A part, or else the whole, of an object of some size, counted from its start. */
    static Part within(@Nullable Part part, long size) {
      long length = part == null ? size : part.length;
      long start = part == null ? 0 : part.offset + (part.offset < 0 ? size : 0);
      if (start < 0 || start > size - length) {
        throw new DamagedObjectException("it is too short");
      }
      if (length > ZarrStore.MAX_OBJECT_BYTES) {
        throw new DamagedObjectException("it is larger than any chunk");
      }
      return new Part(start, (int) length);
    }
  }

  /**
   * Decodes an object, or a part of it; empty if there is no such object. The decoder throws {@link
   * DamagedObjectException} for damage, so a store that can ask again knows when to.
   */
  <T> Optional<T> read(String key, @Nullable Part part, Function<byte[], T> decoder);

  /** The names that may be arrays at the top of the store, where its metadata do not list them. */
  List<String> children();
}
