package io.hivefs.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.hivefs.viewer.compare.CompareApi;
import io.hivefs.viewer.http.Assets;
import io.hivefs.viewer.http.Dispatcher;
import io.hivefs.viewer.http.Guard;
import io.hivefs.viewer.source.Source;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A read-only page on loopback that shows some open sources. */
public final class Viewer implements Closeable {
  /** A change is marked in one bit for each source. */
  public static final int MAX_SOURCES = 16;

  private static final int THREADS = 32;

  private final HttpServer server;
  private final ExecutorService threads;
  private final Guard guard;
  private final CompareApi comparisons;

  private Viewer(List<Source> sources, HttpServer server) throws IOException {
    this.server = server;
    guard = new Guard(server.getAddress().getPort());
    comparisons = new CompareApi(sources);
    threads = Executors.newFixedThreadPool(THREADS, Viewer::daemon);
    server.setExecutor(threads);
    server.createContext("/", new Dispatcher(guard, new Assets(), Routes.of(sources, comparisons)));
    server.start();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "hivefs-viewer");
    thread.setDaemon(true);
    return thread;
  }

  /** Starts to serve. Port 0 takes any free one. The sources must stay open until it is closed. */
  public static Viewer start(List<Source> sources, int port) throws IOException {
    // Otherwise each small answer waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    try {
      return new Viewer(sources, HttpServer.create(new InetSocketAddress(loopback, port), 0));
    } catch (BindException e) {
      throw new IOException("cannot listen on port " + port + ": " + e.getMessage(), e);
    }
  }

  /** Returns the address that opens this path of the first source. It holds the secret token. */
  public String url(String path) {
    return guard.url()
        + (path.equals("/")
            ? ""
            : "#browse?path=" + URLEncoder.encode(path, UTF_8).replace("%2F", "/"));
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    comparisons.close();
  }
}
