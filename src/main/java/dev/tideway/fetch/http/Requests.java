package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fetch.http.Client.Call;
import dev.tideway.fetch.http.Client.Handler;
import dev.tideway.fetch.http.FetchException.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one fetch. Every method throws {@link FetchException} once the client has given
 * up. It is for one thread.
 */
public final class Requests {
  private static final int PEEK_BYTES = 512;

  /**
   * What a server says of a file.
   *
   * @param length -1 if it is not stated
   * @param validator what changes when the content does; empty if there is none
   */
  public record FileVersion(long length, String validator) {}

  private final Client client;
  private final @Nullable Credentials credentials;
  private final Traffic traffic;
  private @Nullable ReplyCache cache;

  public Requests(Client client, @Nullable Credentials credentials, Traffic traffic) {
    this.client = client;
    this.credentials = credentials;
    this.traffic = traffic;
  }

  /** From now on, keeps each good reply to {@link #get} in a folder, and looks there first. */
  public void keepRepliesIn(@Nullable Path folder) {
    cache = folder == null ? null : new ReplyCache(folder);
  }

  /** The result of a request; empty if there is nothing at its address. */
  public static <T> Optional<T> unlessAbsent(Supplier<T> request) {
    try {
      return Optional.of(request.get());
    } catch (FetchException e) {
      if (e.kind() == Kind.ABSENT) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /**
   * A whole reply, or a range of it, decoded. A decoder that throws {@link FetchException#badReply}
   * has it asked for again, so only what has been decoded is ever kept.
   */
  public <T> T get(
      URI address, @Nullable ByteRange range, int maxBytes, Function<byte[], T> decoder) {
    ReplyCache kept = cache;
    String key = address + " " + range;
    Optional<T> known = kept == null ? Optional.empty() : kept.find(key, decoder);
    if (known.isPresent()) {
      return known.get();
    }
    Map<String, String> headers =
        range == null ? Map.of("Accept-Encoding", "gzip") : Map.of("Range", range.header());
    return call(
        "GET",
        address,
        () -> headers,
        response -> {
          byte[] content =
              range == null ? whole(response, maxBytes) : part(response, range, maxBytes);
          if (Response.isWebPage(content) || startsAsDapError(content)) {
            throw FetchException.badReply(
                "the server sent an error page in place of data" + Response.gist(content));
          }
          T decoded = decoder.apply(content);
          if (kept != null) {
            kept.put(key, content);
          }
          return decoded;
        });
  }

  /** The start of what is at an address, as text; empty if it is refused or is a web page. */
  public Optional<String> peek(URI address) {
    try {
      byte[] start =
          call("GET", address, Map::of, reply -> reply.plainBody().readNBytes(PEEK_BYTES));
      return Optional.of(new String(start, UTF_8).strip())
          .filter(text -> !Response.isWebPage(start) && !startsAsDapError(start));
    } catch (FetchException e) {
      if (e.kind() == Kind.ABSENT || e.kind() == Kind.REFUSED) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Asks about a file without taking it. A web page in its place counts as its absence. */
  public FileVersion version(URI address) {
    Handler<FileVersion> describe =
        response -> {
          if (response.isWebPage()) {
            throw new FetchException(Kind.ABSENT, "it is a web page, and not a forecast");
          }
          return versionOf(response);
        };
    try {
      return call("HEAD", address, Map::of, describe);
    } catch (FetchException e) {
      // Scripts and signed addresses often answer only to GET.
      if (e.kind() == Kind.REFUSED || (e.kind() == Kind.ABSENT && address.getRawQuery() != null)) {
        return call("GET", address, Map::of, describe);
      }
      throw e;
    }
  }

  /**
   * Saves a file. What is already at {@code into} is taken as the start of that version, and only
   * the rest is asked for.
   *
   * @param progress is told how long the file has become
   */
  public void download(URI address, FileVersion version, Path into, LongConsumer progress) {
    if (version.length >= 0 && !version.validator.isEmpty() && sizeOf(into) == version.length) {
      return;
    }
    call(
        "GET",
        address,
        () ->
            version.validator.isEmpty() || sizeOf(into) == 0 || sizeOf(into) >= version.length
                ? Map.of()
                : Map.of("Range", rest(into).header(), "If-Range", version.validator),
        response -> save(response, version, into, progress));
  }

  private static Path save(Response response, FileVersion version, Path into, LongConsumer progress)
      throws IOException {
    if (response.isWebPage()) {
      throw FetchException.badReply("the server sent a web page in place of the file");
    }
    FileVersion sent = versionOf(response);
    if (response.isPartial()
        && !(rest(into).startsAs(response.header("Content-Range"))
            && sent.validator.equals(version.validator))) {
      Files.deleteIfExists(into);
      throw FetchException.badReply("the server sent another part than was asked for");
    }
    try (OutputStream out =
        Files.newOutputStream(
            into,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            response.isPartial()
                ? StandardOpenOption.APPEND
                : StandardOpenOption.TRUNCATE_EXISTING)) {
      byte[] buffer = new byte[1 << 16];
      long length = sizeOf(into);
      for (int count; (count = response.body().read(buffer)) >= 0; ) {
        write(out, buffer, count);
        length += count;
        progress.accept(length);
      }
    }
    // A file that is made on request has a new date, and perhaps a new length, each time.
    if (sent.validator.equals(version.validator) && sizeOf(into) < version.length) {
      throw FetchException.badReply("the reply was cut off");
    }
    return into;
  }

  /** Unchecked, so that a full disk is not taken for a fault of the connection. */
  private static void write(OutputStream out, byte[] buffer, int count) {
    try {
      out.write(buffer, 0, count);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private <T> T call(
      String method, URI address, Supplier<Map<String, String>> headers, Handler<T> handler) {
    return client.call(new Call(method, address, headers, credentials, traffic), handler);
  }

  private static FileVersion versionOf(Response response) {
    String tag = response.header("ETag");
    // A weak tag does not promise the same bytes.
    boolean isStrong = !tag.isEmpty() && !tag.startsWith("W/");
    return new FileVersion(response.length(), isStrong ? tag : response.header("Last-Modified"));
  }

  private static ByteRange rest(Path begun) {
    return new ByteRange(sizeOf(begun), ByteRange.TO_END);
  }

  private static long sizeOf(Path file) {
    return file.toFile().length();
  }

  private static byte[] whole(Response response, int maxBytes) throws IOException {
    byte[] content =
        response.length() > maxBytes ? null : response.plainBody().readNBytes(maxBytes + 1);
    if (content == null || content.length > maxBytes) {
      throw new FetchException(
          Kind.LASTING, "the reply is over the %,d bytes that it may have".formatted(maxBytes));
    }
    return content;
  }

  private static byte[] part(Response response, ByteRange range, int maxBytes) throws IOException {
    if (response.isPartial() && !range.startsAs(response.header("Content-Range"))) {
      throw FetchException.badReply("the server sent another part than was asked for");
    }
    // A server that knows no ranges sends the whole file.
    if (!response.isPartial()) {
      if (response.isWebPage()) {
        throw FetchException.badReply("the server sent a web page in place of data");
      }
      if (range.offset() < 0 && response.length() < 0) {
        throw new FetchException(Kind.LASTING, "the server does not serve ranges of bytes");
      }
      response.body().skipNBytes(range.offset() + (range.offset() < 0 ? response.length() : 0));
    }
    boolean isOpen = range.length() == ByteRange.TO_END;
    int wanted = isOpen ? maxBytes : (int) Math.min(range.length(), maxBytes);
    // Reading past the end of a part lets its connection be used again.
    byte[] content = response.body().readNBytes(response.isPartial() ? wanted + 1 : wanted);
    if (isOpen ? content.length >= wanted : content.length != range.length()) {
      throw FetchException.badReply("the reply is not as long as the part that was asked for");
    }
    return content;
  }

  private static boolean startsAsDapError(byte[] content) {
    return new String(content, 0, Math.min(content.length, 7), UTF_8).equals("Error {");
  }
}
