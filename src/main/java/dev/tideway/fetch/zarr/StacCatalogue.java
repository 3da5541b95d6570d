package dev.tideway.fetch.zarr;

import dev.tideway.fetch.http.Addresses;
import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.http.FetchException.Kind;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.RemoteDataset;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Finds the stores of a dataset in a STAC catalogue as Copernicus Marine keeps it. A product links
 * to each version of its datasets, and a version names the same values in stores that are chunked
 * for maps and for time series.
 */
public final class StacCatalogue {
  private static final List<String> ASSETS = List.of("timeChunked", "geoChunked");
  private static final int MAX_VERSIONS = 5;

  private final Requests requests;
  private final String account;

  /** The account is a user's name with Copernicus, which asks for it in each request; or empty. */
  public StacCatalogue(Requests requests, String account) {
    this.requests = requests;
    this.account = account;
  }

  /**
   * The stores of the newest version that is in service.
   *
   * @param dataset its name less the version; empty if the address is that of one version
   */
  public List<RemoteDataset> stores(URI address, String dataset, List<String> named, Instant now) {
    List<URI> versions = dataset.isEmpty() ? List.of(address) : versions(address, dataset);
    for (URI version : versions) {
      JsonValue item = document(version);
      JsonValue properties = item.get("properties");
      if (!properties.isObject() || !item.get("assets").isObject()) {
        throw failure(Kind.LASTING, version, "it is no dataset; name one of its datasets");
      }
      if (isInService(properties, now)) {
        if (properties.get("admp_updating_start_date").isPresent()) {
          throw failure(Kind.TRANSIENT, version, "the dataset is being updated; try again later");
        }
        return storesOf(version, item, named);
      }
    }
    throw failure(Kind.LASTING, address, "no version of the dataset is in service");
  }

  private List<RemoteDataset> storesOf(URI version, JsonValue item, List<String> named) {
    String updated =
        item.get("properties").get("admp_updated_data").optional(JsonValue::text).orElse("");
    List<RemoteDataset> stores = new ArrayList<>();
    for (String name : ASSETS) {
      JsonValue asset = item.get("assets").get(name);
      if (asset.isObject()) {
        URI store = signed(Addresses.follow(version, asset.get("href").text()));
        stores.add(new HttpStore(requests, store, named, updated));
      }
    }
    if (stores.isEmpty()) {
      throw failure(Kind.LASTING, version, "the dataset has no Zarr store");
    }
    return stores;
  }

  private static boolean isInService(JsonValue properties, Instant now) {
    Function<String, Optional<Instant>> date =
        name -> properties.get(name).optional(JsonValue::time);
    return !properties.get("admp_in_preparation").flag()
        && date.apply("admp_released_date").filter(now::isBefore).isEmpty()
        && date.apply("admp_retired_date").filter(now::isAfter).isEmpty();
  }

  /** Newest first. A version is a year and a month after the dataset's name. */
  private List<URI> versions(URI product, String dataset) {
    Pattern version = Pattern.compile("(.*/)?" + Pattern.quote(dataset) + "(_\\d{6})?/[^/]*");
    List<URI> versions =
        document(product).get("links").items().stream()
            .map(link -> link.get("href").text())
            .filter(version.asMatchPredicate())
            .sorted(Comparator.reverseOrder())
            .limit(MAX_VERSIONS)
            .map(href -> Addresses.follow(product, href))
            .toList();
    if (versions.isEmpty()) {
      throw failure(Kind.LASTING, product, "it lists no dataset " + Text.quote(dataset));
    }
    return versions;
  }

  private JsonValue document(URI address) {
    return requests.get(
        signed(address),
        null,
        Json.MAX_BYTES,
        bytes -> {
          try {
            return Json.read(bytes);
          } catch (BadInputException e) {
            throw FetchException.badReply(String.valueOf(e.getMessage()));
          }
        });
  }

  private URI signed(URI address) {
    return account.isEmpty()
        ? address
        : Addresses.withQuery(address, "x-cop-user=" + Addresses.escape(account));
  }

  private static FetchException failure(Kind kind, URI address, String cause) {
    return new FetchException(kind, Addresses.shown(address) + ": " + cause);
  }
}
