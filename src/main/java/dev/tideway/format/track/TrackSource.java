package dev.tideway.format.track;

import dev.tideway.Internal;
import java.io.IOException;

/** A file whose format has been recognised. */
@Internal
public interface TrackSource {
  /** The format's name, for a person. */
  String format();

  /** Goes through the file once, in its own order. */
  void read(RowSink rows) throws IOException;
}
