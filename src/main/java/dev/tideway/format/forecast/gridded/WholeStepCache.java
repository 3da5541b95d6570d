package dev.tideway.format.forecast.gridded;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.format.forecast.bytes.Decoded;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.slf4j.LoggerFactory;

/**
 * Reads each step of an unstructured mesh whole, and only once. The points of a tile lie all over
 * the file, so one tile costs as much to decode as all. Large steps are kept in temporary files
 * that are mapped and at once deleted: two days on a million faces would not fit in the heap.
 */
final class WholeStepCache extends ForwardingSource {
  private static final int MAX_POINTS_ON_HEAP = 1 << 15;
  private static final long MAX_BYTES_ON_DISK = 4L << 30;

  private record Key(int step, FlowQuery query) {}

  private final FlowSource source;
  private final Window all;
  private final Decoded onHeap = new Decoded();
  private final Cache<Key, FloatBuffer> onDisk;
  private volatile boolean usesDisk;

  WholeStepCache(FlowSource source, Mesh mesh) {
    super(source);
    this.source = source;
    all = new Window(0, 0, mesh.nx(), mesh.ny());
    usesDisk = all.size() > MAX_POINTS_ON_HEAP;
    onDisk =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_BYTES_ON_DISK / (2L * Float.BYTES * all.size()))
            .build();
  }

  @Override
  public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
    FloatBuffer whole = whole(new Key(step, query));
    cut(whole, 0, window, east);
    cut(whole, all.size(), window, north);
  }

  @Override
  public float[] seaFloorM(Window window) {
    float[] floorM = new float[window.size()];
    cut(FloatBuffer.wrap(onHeap.floats("floor", () -> source.seaFloorM(all))), 0, window, floorM);
    return floorM;
  }

  private void cut(FloatBuffer whole, int start, Window window, float[] into) {
    for (int j = 0; j < window.ny(); j++) {
      whole.get(
          start + (window.y0() + j) * all.nx() + window.x0(), into, j * window.nx(), window.nx());
    }
  }

  private FloatBuffer whole(Key key) {
    if (usesDisk) {
      return onDisk.get(key, unseen -> spilled(decode(key)));
    }
    return FloatBuffer.wrap(onHeap.floats(key, () -> decode(key)));
  }

  /** All the eastward values, and then all the northward. */
  private float[] decode(Key key) {
    float[] east = new float[all.size()];
    float[] north = new float[all.size()];
    source.read(key.step, key.query, all, east, north);
    float[] both = Arrays.copyOf(east, 2 * east.length);
    System.arraycopy(north, 0, both, east.length, north.length);
    return both;
  }

  private FloatBuffer spilled(float[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.nativeOrder());
    bytes.asFloatBuffer().put(values);
    try (FileChannel file =
        FileChannel.open(
            Files.createTempFile("tideway-", ".step"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
      return file.map(FileChannel.MapMode.READ_ONLY, 0, bytes.limit())
          .order(ByteOrder.nativeOrder())
          .asFloatBuffer();
    } catch (ClosedByInterruptException cancelled) {
      return FloatBuffer.wrap(values);
    } catch (IOException e) {
      usesDisk = false;
      LoggerFactory.getLogger(WholeStepCache.class)
          .warn(
              "The steps of a large mesh cannot be kept in the temporary folder, so plans on it will be slow: {}",
              e.toString());
      return FloatBuffer.wrap(values);
    }
  }
}
