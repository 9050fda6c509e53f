package io.hivefs.viewer.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** Lets in only the page that was opened with the printed address. */
public final class Guard {
  private final int port;
  private final String token;

  public Guard(int port) {
    this.port = port;
    byte[] secret = new byte[16];
    new SecureRandom().nextBytes(secret);
    token = HexFormat.of().formatHex(secret);
  }

  /** The token is in the path, because a cookie would also go to other ports of this machine. */
  public String url() {
    return "http://127.0.0.1:" + port + "/" + token + "/";
  }

  /** Returns what follows the token in the path. */
  String admit(HttpExchange exchange) {
    Headers headers = exchange.getRequestHeaders();
    List<String> hosts = headers.getOrDefault("Host", List.of());
    // A foreign name that resolves to loopback would make another site our origin.
    if (hosts.size() != 1 || !isOwn(hosts.get(0))) {
      throw new Refusal(403, "the header Host must be 127.0.0.1:" + port);
    }
    for (String origin : headers.getOrDefault("Origin", List.of())) {
      if (!origin.equalsIgnoreCase("http://" + hosts.get(0))) {
        throw new Refusal(403, "requests from other sites are refused");
      }
    }
    String[] parts = String.valueOf(exchange.getRequestURI().getRawPath()).split("/", 3);
    if (parts.length < 3
        || !MessageDigest.isEqual(parts[1].getBytes(UTF_8), token.getBytes(UTF_8))) {
      throw new Refusal(403, "open the whole address that 'hivefs browse' has printed");
    }
    if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      throw new Refusal(405, "the viewer is read-only, and answers only GET and HEAD");
    }
    return parts[2];
  }

  private boolean isOwn(String host) {
    String withPort = host.contains(":") ? host : host + ":80";
    return withPort.equals("127.0.0.1:" + port) || withPort.equalsIgnoreCase("localhost:" + port);
  }
}
