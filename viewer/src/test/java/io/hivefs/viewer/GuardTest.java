package io.hivefs.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.testkit.Needs;
import io.hivefs.viewer.compare.CompareApi;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the server refuses. Requests are written by hand, since clients will not send bad ones. */
class GuardTest {
  private Served served;

  @BeforeEach
  void start() throws IOException {
    served = new Served(Needs.project("testdata/sample.hive"));
  }

  @AfterEach
  void stop() throws IOException {
    served.close();
  }

  private String send(String method, String target, String headers) throws IOException {
    String request =
        method
            + " "
            + target
            + " HTTP/1.1\r\nConnection: close\r\n"
            + headers.replace(";", "\r\n")
            + "\r\n\r\n";
    try (Socket socket = new Socket(served.url.getHost(), served.url.getPort())) {
      socket
          .getOutputStream()
          .write(
              request
                  .replace("/TOKEN/", served.url.getPath())
                  .replace("PORT", "" + served.url.getPort())
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /TOKEN/, Host: 127.0.0.1:PORT, 200, <title>",
    "GET, /TOKEN/lib/hooks.js, Host: localhost:PORT;Origin: http://localhost:PORT, 200, preact",
    "HEAD, /TOKEN/api/export, Host: 127.0.0.1:PORT, 200, attachment",
    "GET, /, Host: 127.0.0.1:PORT, 403, whole address",
    "GET, /api/sources, Host: 127.0.0.1:PORT, 403, whole address",
    "GET, /0123456789abcdef0123456789abcdef/api/sources, Host: 127.0.0.1:PORT, 403, whole address",
    "GET, /TOKEN/api/sources, Host: rebound.example:PORT, 403, Host",
    "GET, /TOKEN/api/sources, Host: 127.0.0.1, 403, Host",
    "GET, /TOKEN/api/sources, Accept: */*, 403, Host",
    "GET, /TOKEN/api/sources, Host: 127.0.0.1:PORT;Host: other.example, 403, Host",
    "GET, /TOKEN/api/sources, Host: 127.0.0.1:PORT;Origin: http://other.example, 403, other sites",
    "GET, /TOKEN/api/sources, Host: 127.0.0.1:PORT;Origin: null, 403, other sites",
    "DELETE, /TOKEN/api/place, Host: 127.0.0.1:PORT, 405, read-only",
    "GET, /TOKEN/../Viewer.class, Host: 127.0.0.1:PORT, 404, no such page",
    "GET, /TOKEN/%2e%2e/screen/known-keys.tsv, Host: 127.0.0.1:PORT, 404, no such page",
    "GET, /TOKEN/api/unknown, Host: 127.0.0.1:PORT, 404, no such page",
    "GET, /TOKEN/api/place?path=/../../pom.xml, Host: 127.0.0.1:PORT, 404, pom.xml",
    "GET, /TOKEN/api/place?source=1, Host: 127.0.0.1:PORT, 400, source must be",
    "GET, /TOKEN/api/place?path=/&path=/Software, Host: 127.0.0.1:PORT, 400, twice",
    "GET, /TOKEN/api/values?count=1000000, Host: 127.0.0.1:PORT, 400, count must be",
    "GET, /TOKEN/api/values?sort=colour, Host: 127.0.0.1:PORT, 400, sort must be",
    "GET, /TOKEN/api/bytes?path=/Software, Host: 127.0.0.1:PORT, 400, not a value",
    "GET, /TOKEN/api/search?regex=(, Host: 127.0.0.1:PORT, 400, (",
    "GET, /TOKEN/api/search?glob=HKLM/SAM/*, Host: 127.0.0.1:PORT, 422, SAM",
    "GET, /TOKEN/api/search?hex=abc, Host: 127.0.0.1:PORT, 400, hex digits",
    "GET, /TOKEN/api/search?since=monday, Host: 127.0.0.1:PORT, 400, no time",
    "GET, /TOKEN/api/search?only-deleted=1, Host: 127.0.0.1:PORT, 400, --deleted",
    "GET, /TOKEN/api/compare-place, Host: 127.0.0.1:PORT, 400, --compare",
    "GET, /TOKEN/api/compare-place?step=1, Host: 127.0.0.1:PORT, 404, no log"
  })
  void answersWithAStatusAndAReason(
      String method, String target, String headers, int status, String reason) throws IOException {
    assertThat(send(method, target, headers))
        .startsWith("HTTP/1.1 " + status)
        .contains(reason, "default-src 'none'", "frame-ancestors 'none'", "nosniff")
        .contains(status == 200 && target.endsWith(".js") ? "private" : "no-store")
        .doesNotContain("unsafe-", "Access-control");
  }

  @Test
  void eachViewerHasItsOwnTokenOnLoopback() throws IOException {
    try (Served other = new Served(Needs.project("testdata/sample.hive"))) {
      assertThat(other.url.toString()).matches("http://127\\.0\\.0\\.1:\\d+/[0-9a-f]{32}/");
      assertThat(other.url.getPath()).isNotEqualTo(served.url.getPath());
    }
  }

  @Test
  void noParameterMakesAServerError() throws IOException {
    List<String> names =
        List.of(
            "path",
            "source",
            "hive",
            "from",
            "count",
            "at",
            "step",
            "side",
            "start",
            "bars",
            "since",
            "until",
            "glob",
            "type",
            "format",
            "value",
            "min-size",
            "days");
    List<String> values =
        List.of(
            "0",
            "1",
            "-1",
            "4128",
            "2147483647",
            "9223372036854775807",
            "x",
            "\0",
            "%uD800",
            "/",
            "/Software/Example/Count",
            "HKLM\\SAM",
            "[",
            "..");
    Random random = new Random(7);
    for (String route :
        new TreeSet<>(Routes.of(served.sources, new CompareApi(served.sources)).keySet())) {
      for (int turn = 0; turn < 25; turn++) {
        Object[] parameters =
            random
                .ints(0, names.size())
                .distinct()
                .limit(3)
                .boxed()
                .flatMap(
                    name -> Stream.of(names.get(name), values.get(random.nextInt(values.size()))))
                .toArray();
        HttpResponse<byte[]> response = served.get(route, parameters);
        assertThat(response.statusCode())
            .as(response.uri() + " " + new String(response.body(), UTF_8))
            .isLessThan(500);
      }
    }
  }
}
