package io.hivefs.viewer.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.Map;

/** Takes each request to its route, and sends the answer or the failure. */
public final class Dispatcher implements HttpHandler {
  private static final String API = "api/";

  /** Gives a {@link Streamed}, bytes, or anything else to be sent as JSON. */
  public interface Route {
    Object answer(Query query) throws IOException;
  }

  private final Guard guard;
  private final Assets assets;
  private final Map<String, Route> routes;

  public Dispatcher(Guard guard, Assets assets, Map<String, Route> routes) {
    this.guard = guard;
    this.assets = assets;
    this.routes = routes;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Security-Policy", assets.securityPolicy);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Referrer-Policy", "no-referrer");
    headers.set("Cross-Origin-Opener-Policy", "same-origin");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    // Evidence must not end up in the browser's cache on disk.
    headers.set("Cache-Control", "no-store");
    try {
      answer(exchange, guard.admit(exchange));
    } catch (IOException | RuntimeException | VirtualMachineError failure) {
      if (exchange.getResponseCode() != -1) {
        // This drops the connection, so that half a download does not pass for a whole one.
        throw new IOException(failure);
      }
      Refusal refusal = Refusal.of(failure);
      headers.remove("Content-Disposition");
      send(exchange, refusal.status, "text/plain; charset=utf-8", refusal.reason().getBytes(UTF_8));
    }
    exchange.close();
  }

  private void answer(HttpExchange exchange, String path) throws IOException {
    Route route = path.startsWith(API) ? routes.get(path.substring(API.length())) : null;
    if (route == null) {
      Assets.Asset asset = assets.find(path);
      if (!path.isEmpty()) {
        // A browser asks for the icon again at each new place. The token changes with the program.
        exchange.getResponseHeaders().set("Cache-Control", "private, max-age=3600");
      }
      send(exchange, 200, asset.type(), asset.text().getBytes(UTF_8));
      return;
    }
    Object answer = route.answer(new Query(exchange.getRequestURI().getRawQuery()));
    if (answer instanceof Streamed streamed) {
      stream(exchange, streamed);
    } else if (answer instanceof byte[] bytes) {
      send(exchange, 200, Streamed.BYTES, bytes);
    } else {
      send(exchange, 200, Streamed.JSON, Json.line(answer));
    }
  }

  private static boolean wantsBody(HttpExchange exchange) {
    return !exchange.getRequestMethod().equals("HEAD");
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    boolean hasBody = wantsBody(exchange) && body.length > 0;
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.sendResponseHeaders(status, hasBody ? body.length : -1);
    if (hasBody) {
      exchange.getResponseBody().write(body);
    }
  }

  private static void stream(HttpExchange exchange, Streamed answer) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", answer.type());
    if (answer.fileName() != null) {
      String name =
          URLEncoder.encode(answer.fileName(), UTF_8).replace("+", "%20").replace("*", "_");
      exchange
          .getResponseHeaders()
          .set("Content-Disposition", "attachment; filename*=UTF-8''" + name);
    }
    if (!wantsBody(exchange)) {
      exchange.sendResponseHeaders(200, -1);
      return;
    }
    LateStart body = new LateStart(exchange);
    OutputStream out = new BufferedOutputStream(body, 1 << 16);
    answer.body().writeTo(out);
    out.flush();
    body.started();
  }

  /** Sends the status with the first byte, so that a failure before it gets a status of its own. */
  private static final class LateStart extends OutputStream {
    private final HttpExchange exchange;

    LateStart(HttpExchange exchange) {
      this.exchange = exchange;
    }

    OutputStream started() throws IOException {
      if (exchange.getResponseCode() == -1) {
        exchange.sendResponseHeaders(200, 0);
      }
      return exchange.getResponseBody();
    }

    @Override
    public void write(int one) throws IOException {
      started().write(one);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      started().write(bytes, offset, length);
    }

    @Override
    public void flush() throws IOException {
      if (exchange.getResponseCode() != -1) {
        started().flush();
      }
    }
  }
}
