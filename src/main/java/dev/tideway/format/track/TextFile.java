package dev.tideway.format.track;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text file that can be read any number of times, in bounded memory whatever its length. */
@Internal
public final class TextFile {
  /** The longest line, quoted field or XML tag. */
  static final int MAX_PIECE_CHARS = 1 << 20;

  /** A format must show itself within this much of a file. */
  private static final int HEAD_CHARS = 1 << 17;

  private static final Pattern LINE_BREAK = Pattern.compile("\r\n?|\n");

  private final Path path;
  private final String head;

  public TextFile(Path path) throws IOException {
    this.path = path;
    try (Reader reader = Text.reader(Files.newInputStream(path))) {
      char[] chars = new char[HEAD_CHARS];
      int filled = 0;
      for (int got = 0; got >= 0 && filled < chars.length; ) {
        filled += got;
        got = reader.read(chars, filled, chars.length - filled);
      }
      head = new String(chars, 0, filled);
    }
  }

  String head() {
    return head;
  }

  /** The whole lines of the head. */
  public List<String> headLines() {
    List<String> lines = head.lines().toList();
    return head.length() < HEAD_CHARS ? lines : lines.subList(0, lines.size() - 1);
  }

  /** How many characters some lines of the head take, with their line breaks. */
  public int lengthOfFirstLines(int count) {
    Matcher lineBreak = LINE_BREAK.matcher(head);
    int length = 0;
    for (int k = 0; k < count && lineBreak.find(); k++) {
      length = lineBreak.end();
    }
    return length;
  }

  /** A file that was cut off in mid-write seldom does. */
  public boolean endsWithLineBreak() throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(path)) {
      ByteBuffer tail = ByteBuffer.allocate(Integer.BYTES);
      channel.position(Math.max(0, channel.size() - tail.capacity())).read(tail);
      String last = new String(tail.array(), StandardCharsets.ISO_8859_1).replace("\0", "");
      return last.endsWith("\n") || last.endsWith("\r");
    }
  }

  public Metered open() throws IOException {
    return new Metered(Text.reader(Files.newInputStream(path)));
  }

  /** Hands over each line that is not blank, trimmed, with its number. */
  public void forEachLine(ObjLongConsumer<String> receiver) throws IOException {
    try (Metered metered = open();
        BufferedReader reader = new BufferedReader(metered)) {
      long number = 0;
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        metered.endPiece();
        number++;
        String trimmed = Text.trim(line);
        if (!trimmed.isEmpty()) {
          receiver.accept(trimmed, number);
        }
      }
    }
  }

  /** Stops a parser that keeps reading without finishing a piece, before it fills the heap. */
  public static final class Metered extends Reader {
    /** What a parser may have read ahead. */
    private static final int SLACK_CHARS = 1 << 14;

    private final Reader source;
    private long sincePiece;
    private boolean ended;

    private Metered(Reader source) {
      this.source = source;
    }

    public void endPiece() {
      sincePiece = 0;
    }

    /** Whether the parser has asked for more than there is. */
    boolean ended() {
      return ended;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = source.read(into, offset, length);
      ended = count < 0;
      sincePiece += count;
      if (sincePiece > MAX_PIECE_CHARS + SLACK_CHARS) {
        throw new BadInputException(
            "the track has a line, quoted field or tag of more than %d characters"
                .formatted(MAX_PIECE_CHARS));
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
