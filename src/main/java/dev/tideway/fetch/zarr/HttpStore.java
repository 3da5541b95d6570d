package dev.tideway.fetch.zarr;

import dev.tideway.fetch.http.Addresses;
import dev.tideway.fetch.http.ByteRange;
import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.http.FetchException.Kind;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.RemoteDataset;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.forecast.zarr.DamagedObjectException;
import dev.tideway.format.forecast.zarr.ZarrObjects;
import dev.tideway.format.forecast.zarr.ZarrStore;
import dev.tideway.format.text.Text;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Zarr store on a web server or in a public bucket. Each chunk is a request. */
public final class HttpStore implements RemoteDataset {
  /**
   * HTTP cannot list a folder. In a store without consolidated metadata, these are looked for, and
   * then the coordinates that they name.
   */
  private static final List<String> CUSTOMARY_ARRAYS =
      List.of(
          ("u v uo vo water_u water_v u_eastward v_northward u10 v10 lon lat lon_rho lat_rho"
                  + " mask mask_rho mask_u mask_v angle h Cs_r hc Vtransform")
              .split(" ", -1));

  private final ZarrStore store;
  private final URI address;
  private final String updated;

  /**
   * Opens a store.
   *
   * @param named arrays that the user has named
   * @param updated what a catalogue says of its last update, or empty
   */
  public HttpStore(Requests requests, URI address, List<String> named, String updated) {
    this.address = address;
    this.updated = updated;
    store =
        ZarrStore.open(new HttpObjects(requests, address, named))
            .orElseThrow(
                () ->
                    new FetchException(
                        Kind.ABSENT,
                        Addresses.shown(address)
                            + ": no Zarr store is there, or none that may be read"));
  }

  /** Whether there is a store at an address. */
  public static boolean isAt(Requests requests, URI address) {
    return Stream.of(".zmetadata", "zarr.json", ".zgroup")
        .flatMap(key -> requests.peek(addressOf(address, key)).stream())
        .anyMatch(
            start -> start.matches("(?s)\\{.*\"(metadata|zarr_\\w+|attributes|node_type)\".*"));
  }

  @Override
  public NetCdf dataset() {
    return store.dataset();
  }

  @Override
  public String updated() {
    return updated;
  }

  @Override
  public double transferBytes(Variable variable, List<int[]> indexes) {
    int[] chunk = isStored(variable) ? store.chunkShape(variable.name()) : variable.shape();
    double bytes = variable.type().size;
    for (int d = 0; d < chunk.length; d++) {
      int length = Math.min(chunk[d], variable.shape()[d]);
      bytes *=
          (double) length * Arrays.stream(indexes.get(d)).map(k -> k / length).distinct().count();
    }
    return bytes;
  }

  @Override
  public void requireWritten(Variable variable) {
    if (isStored(variable) && store.isUnevenlyWritten(variable.name())) {
      throw new FetchException(
          Kind.TRANSIENT,
          "%s: %s lacks chunks at some times that it has at others; the store is still being written"
              .formatted(Addresses.shown(address), Text.printable(variable.name(), 64)));
    }
  }

  /** The reader derives some variables, such as the components of a vector. */
  private boolean isStored(Variable variable) {
    return dataset().variables().contains(variable);
  }

  private static URI addressOf(URI store, String key) {
    String path = "/" + Addresses.escape(key).replace("%2F", "/");
    return Addresses.replaceInPath(store, "/*$", path);
  }

  private record HttpObjects(Requests requests, URI address, List<String> named)
      implements ZarrObjects {
    @Override
    public <T> Optional<T> read(String key, @Nullable Part part, Function<byte[], T> decoder) {
      ByteRange range = part == null ? null : new ByteRange(part.offset(), part.length());
      Function<byte[], T> checked =
          bytes -> {
            try {
              return decoder.apply(bytes);
            } catch (DamagedObjectException e) {
              throw FetchException.badReply("the reply is damaged: " + e.getMessage());
            }
          };
      return Requests.unlessAbsent(
          () -> requests.get(addressOf(address, key), range, ZarrStore.MAX_OBJECT_BYTES, checked));
    }

    @Override
    public List<String> children() {
      return Stream.concat(named.stream(), CUSTOMARY_ARRAYS.stream()).toList();
    }
  }
}
