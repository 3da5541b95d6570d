package dev.tideway.fetch;

import dev.tideway.fetch.dap.DapDataset;
import dev.tideway.fetch.grib.IndexedGrib;
import dev.tideway.fetch.grib.IndexedGrib.IndexName;
import dev.tideway.fetch.http.Addresses;
import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.RemoteDataset;
import dev.tideway.fetch.zarr.HttpStore;
import dev.tideway.fetch.zarr.StacCatalogue;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens the addresses of one source, each by the protocol that the first turns out to have. */
final class Remotes {
  private final Source source;
  private final Requests requests;
  private final Cutter cutter;
  private @Nullable Protocol protocol;
  private @Nullable IndexName indexName;

  Remotes(Source source, Requests requests, Cutter cutter) {
    this.source = source;
    this.requests = requests;
    this.cutter = cutter;
    protocol =
        source.protocol() != null
            ? source.protocol()
            : Protocol.suggestedBy(source.schedule().pattern().example()).orElse(null);
  }

  boolean exists(URI address) {
    return switch (Objects.requireNonNullElse(protocol, Protocol.FILE)) {
      case DAP -> DapDataset.isAt(requests, datasetOf(address));
      case ZARR -> HttpStore.isAt(requests, address);
      case GRIB -> hasIndex(address);
      case FILE, STAC -> Requests.unlessAbsent(() -> requests.version(address)).isPresent();
    };
  }

  Remote open(URI address) {
    if (protocol == null) {
      protocol = probe(address);
    }
    return switch (protocol) {
      case DAP -> dataset(() -> List.of(new DapDataset(requests, datasetOf(address))));
      case ZARR -> dataset(() -> List.of(new HttpStore(requests, address, source.variables(), "")));
      case STAC ->
          dataset(
              () ->
                  new StacCatalogue(requests, source.account())
                      .stores(address, source.dataset(), source.variables(), cutter.now()));
      case GRIB -> new GribRemote(grib(address), cutter);
      case FILE -> new FileRemote(requests, address, cutter);
    };
  }

  private Remote dataset(Supplier<List<RemoteDataset>> opener) {
    // The file of one step of one run is written once.
    return new DatasetRemote(opener, !source.schedule().pattern().hasStep(), requests, cutter);
  }

  private IndexedGrib grib(URI address) {
    if (indexName == null && !hasIndex(address)) {
      throw new FetchException(
          FetchException.Kind.ABSENT,
          Addresses.shown(address) + ": no index was found beside it, as .idx or .index");
    }
    return new IndexedGrib(
        requests,
        address,
        Objects.requireNonNull(indexName),
        source.fields(),
        source.reading().medium());
  }

  private boolean hasIndex(URI address) {
    Optional<IndexName> found = IndexedGrib.findIndex(requests, address);
    indexName = found.orElse(indexName);
    return found.isPresent();
  }

  private Protocol probe(URI address) {
    String path = address.getRawPath();
    boolean mayBeAnything = !path.matches(".*\\.(nc4?|h5|json|zip|gz|bz2|xz|gri?b2?)");
    if ((mayBeAnything || path.matches(".*\\.gri?b2?"))
        && !path.endsWith("/")
        && hasIndex(address)) {
      return Protocol.GRIB;
    }
    if (address.getRawQuery() == null && DapDataset.isAt(requests, datasetOf(address))) {
      return Protocol.DAP;
    }
    return mayBeAnything && HttpStore.isAt(requests, address) ? Protocol.ZARR : Protocol.FILE;
  }

  /** People copy the address of a dataset's web form, or of one of its replies. */
  private static URI datasetOf(URI address) {
    return Addresses.replaceInPath(
        URI.create(Addresses.shown(address)), "\\.(html|graph|info|dds|das|dods|ascii)$", "");
  }
}
