package dev.tideway.link.mavlink;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the autopilots' packets are. */
public record Endpoint(Transport transport, String host, int port) {
  private static final Pattern ADDRESS =
      Pattern.compile("(?:(\\[[\\p{XDigit}:.]+]|[\\w.-]+):)?(\\d{1,5})");

  /** Who makes the first move, and over what. */
  public enum Transport {
    /** Waits for datagrams, and answers their senders. */
    UDP_LISTEN,
    UDP_SEND,
    TCP
  }

  /** From {@code HOST:PORT}, or a port alone, which is on this machine's loopback address. */
  public static Endpoint parse(Transport transport, String text) {
    Matcher address = ADDRESS.matcher(Text.trim(text));
    int port = address.matches() ? Integer.parseInt(address.group(2)) : -1;
    if (port < (transport == Transport.UDP_LISTEN ? 0 : 1) || port > 65_535) {
      throw new BadInputException(
          Text.quote(text) + " is not a PORT or a HOST:PORT, such as 14550 or 127.0.0.1:5760");
    }
    return new Endpoint(transport, address.group(1) == null ? "127.0.0.1" : address.group(1), port);
  }

  InetSocketAddress resolve() throws UnknownHostException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new UnknownHostException("no such host is known");
    }
    return address;
  }

  @Override
  public String toString() {
    return (transport == Transport.TCP ? "TCP " : "UDP ") + host + ":" + port;
  }
}
