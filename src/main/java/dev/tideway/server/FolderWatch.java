package dev.tideway.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.journal.AtomicFiles;
import dev.tideway.service.store.DataFolder;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands over each file in a folder once it has stopped changing, oldest first, and again if it is
 * rewritten. It looks at intervals, since network shares and container mounts send no events.
 */
final class FolderWatch implements AutoCloseable {
  /** Takes the files. */
  interface Taker {
    /**
     * Returns when done, with the files that need not be offered again after a restart: as a rule
     * this one, but none while it waits for another.
     */
    List<Path> take(Path file, Path relative) throws IOException, InterruptedException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(FolderWatch.class);
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final int DEPTH = 4;
  private static final String HEADER = "tideway watched files, version 1";

  /** The names that rsync, browsers and download tools use until a file is whole. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?i)\\..*|.*(~|\\.(part|partial|filepart|tmp|temp|crdownload|download))");

  private record Version(Path file, long size, long modifiedMs) {
    String line() {
      return modifiedMs + " " + size + " " + file.toUri();
    }
  }

  private final Path folder;
  private final @Nullable Path ledger;
  private final Taker taker;
  private final Thread thread = new Thread(this::run, "watch");

  /** Lines of the ledger. It keeps a restart from putting old forecasts over newer ones. */
  private final Set<String> done = new HashSet<>();

  private final Set<Version> offered = new HashSet<>();
  private Set<Version> lastSeen = Set.of();
  private String lastTrouble = "";

  FolderWatch(Path folder, @Nullable Path data, Taker taker) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + " cannot be watched: there is no such folder");
    }
    this.folder = folder.toRealPath();
    this.ledger = data == null ? null : data.toRealPath().resolve(DataFolder.WATCHED);
    this.taker = taker;
    if (ledger != null && Files.exists(ledger)) {
      // A damaged line matches no file, which is then taken again.
      Text.decode(Files.readAllBytes(ledger)).lines().forEach(done::add);
    }
  }

  /** Starts watching; {@code data} is where to remember what was taken. */
  static FolderWatch start(Path folder, @Nullable Path data, Taker taker) throws IOException {
    FolderWatch watch = new FolderWatch(folder, data, taker);
    watch.thread.setDaemon(true);
    watch.thread.start();
    return watch;
  }

  private void run() {
    try {
      while (true) {
        try {
          look();
          lastTrouble = "";
        } catch (IOException | RuntimeException e) {
          if (!e.toString().equals(lastTrouble) && !thread.isInterrupted()) {
            LOG.warn("Watching {}: {}", folder, e.toString());
          }
          lastTrouble = e.toString();
        }
        Thread.sleep(INTERVAL.toMillis());
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /** Offers the files that are as they were at the last look. */
  void look() throws IOException, InterruptedException {
    List<Version> present = list();
    Set<Version> before = lastSeen;
    lastSeen = new HashSet<>(present);
    offered.retainAll(lastSeen);
    for (Version version : present) {
      if (before.contains(version) && !done.contains(version.line()) && offered.add(version)) {
        List<Path> finished = taker.take(version.file(), folder.relativize(version.file()));
        present.stream().filter(v -> finished.contains(v.file())).forEach(v -> done.add(v.line()));
        remember();
      }
    }
  }

  private List<Version> list() throws IOException {
    List<Version> found = new ArrayList<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        DEPTH,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
            boolean ours = ledger != null && inner.equals(ledger.getParent());
            return inner.equals(folder) || !(ours || isUnfinished(inner))
                ? FileVisitResult.CONTINUE
                : FileVisitResult.SKIP_SUBTREE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes about) {
            if (about.isRegularFile() && about.size() > 0 && !isUnfinished(file)) {
              found.add(new Version(file, about.size(), about.lastModifiedTime().toMillis()));
            }
            return FileVisitResult.CONTINUE;
          }

          /** Files come and go during a walk. Only the folder itself must be there. */
          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            return file.equals(folder) ? super.visitFileFailed(file, e) : FileVisitResult.CONTINUE;
          }
        });
    found.sort(Comparator.comparingLong(Version::modifiedMs).thenComparing(Version::file));
    return found;
  }

  private static boolean isUnfinished(Path file) {
    return UNFINISHED.matcher(String.valueOf(file.getFileName())).matches();
  }

  private void remember() throws IOException {
    done.retainAll(lastSeen.stream().map(Version::line).collect(Collectors.toSet()));
    if (ledger != null) {
      String lines = done.stream().sorted().map(line -> line + "\n").collect(Collectors.joining());
      AtomicFiles.replace(
          ledger, (HEADER + "\n" + lines).getBytes(UTF_8), ledger.resolveSibling("watched.new"));
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
