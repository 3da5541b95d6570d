package dev.tideway.fetch;

import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.RemoteDataset;
import dev.tideway.fetch.subset.Subset;
import dev.tideway.format.forecast.cf.FlowAxes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A dataset of which the server gives any part: OPeNDAP or Zarr. */
final class DatasetRemote implements Remote {
  private record Choice(RemoteDataset remote, Subset subset) {
    double bytes() {
      return subset.transferBytes(remote);
    }
  }

  private final Supplier<List<RemoteDataset>> opener;
  private final boolean mayChange;
  private final Requests requests;
  private final Cutter cutter;
  private final List<RemoteDataset> copies;
  private final String version;
  private @Nullable Choice choice;

  /** The opener gives one dataset, or several that hold the same values in other chunks. */
  DatasetRemote(
      Supplier<List<RemoteDataset>> opener, boolean mayChange, Requests requests, Cutter cutter) {
    this.opener = opener;
    this.mayChange = mayChange;
    this.requests = requests;
    this.cutter = cutter;
    copies = opener.get();
    version = versionOf(copies);
  }

  @Override
  public String version() {
    return version;
  }

  @Override
  public Estimate estimate() {
    return new Estimate(cheapest().subset.describe(), cheapest().bytes());
  }

  @Override
  public void save(Path folder, Path scratch, DoubleConsumer progress) throws IOException {
    Choice chosen = cheapest();
    cutter.write(chosen.subset, folder, progress);
    chosen.subset.timeSeries().forEach(chosen.remote::requireWritten);
    requests.keepRepliesIn(null);
    // An aggregation that drops its oldest run moves every index, and with no error.
    if (mayChange && !versionOf(opener.get()).equals(version)) {
      throw new FetchException(
          FetchException.Kind.TRANSIENT,
          "the dataset changed while it was being fetched; try again");
    }
  }

  private Choice cheapest() {
    if (choice == null) {
      choice =
          copies.stream()
              .map(remote -> new Choice(remote, cutter.subsetOf(cutter.axesOf(remote.dataset()))))
              .min(Comparator.comparingDouble(Choice::bytes))
              .orElseThrow();
    }
    return choice;
  }

  /** Its times, the runs that they come from where it says, and the last time that is wanted. */
  private String versionOf(List<RemoteDataset> remotes) {
    StringBuilder facts = new StringBuilder();
    for (RemoteDataset remote : remotes) {
      FlowAxes axes = cutter.axesOf(remote.dataset());
      Set<String> timeDimensions = axes.steps().firstEntry().getValue().keySet();
      facts.append(remote.updated()).append(List.copyOf(axes.steps().keySet()).hashCode());
      facts.append(cutter.stepsOf(axes).lastKey());
      facts.append(Arrays.toString(axes.components().get(0).shape()));
      remote.dataset().variables().stream()
          .filter(variable -> !variable.isText() && variable.dimensions().size() <= 1)
          .filter(variable -> timeDimensions.containsAll(variable.dimensions()))
          .filter(variable -> variable.name().matches("(?i).*(run|ref).*"))
          .forEach(variable -> facts.append(Arrays.hashCode(variable.coordinates())));
    }
    return Cutter.digest(facts);
  }
}
