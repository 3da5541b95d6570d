package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.BadInputException;
import java.net.URI;
import java.util.Base64;
import java.util.Optional;

/** An {@code Authorization} header, and the one origin that may see it. */
public final class Credentials {
  private final URI origin;
  private final String header;

  private Credentials(URI origin, String header) {
    if (!Addresses.isSecure(origin) && !Addresses.isLoopback(origin)) {
      throw new BadInputException("a password or token is sent only over https");
    }
    this.origin = origin;
    this.header = header;
  }

  public static Credentials basic(URI origin, String user, String password) {
    return new Credentials(origin, basicHeader(user + ":" + password));
  }

  public static Credentials bearer(URI origin, String token) {
    if (!token.strip().matches("\\p{Graph}+")) {
      throw new BadInputException("the token has spaces or letters that no token has");
    }
    return new Credentials(origin, "Bearer " + token.strip());
  }

  static String basicHeader(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }

  Optional<String> headerFor(URI address) {
    return Optional.of(header)
        .filter(unused -> Addresses.origin(address).equals(Addresses.origin(origin)));
  }
}
