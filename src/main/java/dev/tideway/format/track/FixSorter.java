package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** A stable merge sort of fixes by time and vehicle. Full batches wait in temporary files. */
final class FixSorter implements Closeable {
  /** About 30 MB of fixes. */
  static final int BATCH = 200_000;

  /** Each full batch keeps a file open. */
  private static final int MAX_RUNS = 500;

  /**
   * Of two fixes at one time, the first is kept: one with a measured flow, or else the more
   * accurate.
   */
  private static final Comparator<TrackFix> ORDER =
      Comparator.comparing((TrackFix next) -> next.fix().time())
          .thenComparing(TrackFix::vehicle)
          .thenComparing(next -> next.fix().flow() == null)
          .thenComparingDouble(next -> next.fix().accuracyM());

  private record Head(TrackFix fix, int run) {}

  private final int batchSize;
  private final List<TrackFix> batch = new ArrayList<>();
  private final List<FileChannel> files = new ArrayList<>();

  FixSorter(int batchSize) {
    this.batchSize = batchSize;
  }

  void add(TrackFix fix) {
    if (batch.size() == batchSize) {
      spill();
    }
    batch.add(fix);
  }

  private void spill() {
    if (files.size() + 1 == MAX_RUNS) {
      throw new BadInputException(
          "the track has more than " + (long) MAX_RUNS * batchSize + " fixes; split it");
    }
    batch.sort(ORDER);
    try {
      FileChannel file =
          FileChannel.open(
              Files.createTempFile("tideway-track", ".run"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      files.add(file);
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
      for (TrackFix fix : batch) {
        write(out, fix);
      }
      out.flush();
      file.position(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    batch.clear();
  }

  /** All that was added, in order. It can be asked for once. */
  Iterator<TrackFix> sorted() {
    batch.sort(ORDER);
    List<Iterator<TrackFix>> runs = new ArrayList<>();
    files.forEach(file -> runs.add(runIn(file)));
    runs.add(batch.iterator());
    PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparing(Head::fix, ORDER).thenComparingInt(Head::run));
    for (int run = 0; run < runs.size(); run++) {
      if (runs.get(run).hasNext()) {
        heads.add(new Head(runs.get(run).next(), run));
      }
    }
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !heads.isEmpty();
      }

      @Override
      public TrackFix next() {
        Head first = heads.remove();
        if (runs.get(first.run()).hasNext()) {
          heads.add(new Head(runs.get(first.run()).next(), first.run()));
        }
        return first.fix();
      }
    };
  }

  private Iterator<TrackFix> runIn(FileChannel file) {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file)));
    return Stream.generate(() -> read(in)).limit(batchSize).iterator();
  }

  private static void write(DataOutputStream out, TrackFix next) throws IOException {
    Fix fix = next.fix();
    out.writeUTF(next.vehicle());
    Instant time = fix.time();
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
    out.writeDouble(fix.position().lat());
    out.writeDouble(fix.position().lon());
    Velocity flow = fix.flow();
    out.writeBoolean(flow != null);
    if (flow != null) {
      out.writeDouble(flow.eastMps());
      out.writeDouble(flow.northMps());
    }
    Action motion = fix.motion();
    out.writeBoolean(motion != null);
    if (motion != null) {
      out.writeDouble(motion.headingDeg());
      out.writeDouble(motion.speedMps());
    }
    out.writeDouble(fix.accuracyM());
    Integer goalsReached = fix.goalsReached();
    out.writeBoolean(goalsReached != null);
    if (goalsReached != null) {
      out.writeInt(goalsReached);
    }
  }

  private static TrackFix read(DataInputStream in) {
    try {
      return new TrackFix(
          in.readUTF(),
          new Fix(
              Instant.ofEpochSecond(in.readLong(), in.readInt()),
              new Position(in.readDouble(), in.readDouble()),
              in.readBoolean() ? new Velocity(in.readDouble(), in.readDouble()) : null,
              in.readBoolean() ? new Action(in.readDouble(), in.readDouble()) : null,
              in.readDouble(),
              in.readBoolean() ? in.readInt() : null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    for (FileChannel file : files) {
      file.close();
    }
  }
}
