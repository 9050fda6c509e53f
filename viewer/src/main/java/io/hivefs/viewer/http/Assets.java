package io.hivefs.viewer.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's own files and its one library, all from the jar. */
public final class Assets {
  private static final String PAGE = "/io/hivefs/viewer/page/";
  private static final String PREACT = "/META-INF/resources/webjars/preact/10.26.4/";
  private static final Map<String, String> LIBRARY =
      Map.of(
          "lib/preact.js", PREACT + "dist/preact.module.js",
          "lib/hooks.js", PREACT + "hooks/dist/hooks.module.js");
  private static final Pattern NAME = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.(js|css|svg|html)");
  private static final Map<String, String> TYPES =
      Map.of(
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "html", "text/html; charset=utf-8");

  record Asset(String type, String text) {}

  /** Allows no script but the page's own files, and the import map by its hash. */
  final String securityPolicy;

  public Assets() throws IOException {
    String page = find("").text;
    String importMap = page.split("<script type=\"importmap\">|</script>", 3)[1];
    String hash =
        Base64.getEncoder().encodeToString(Hashing.sha256().hashString(importMap, UTF_8).asBytes());
    securityPolicy =
        ("default-src 'none'; script-src 'self' 'sha256-" + hash + "'; style-src 'self';")
            + " img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none';"
            + " frame-ancestors 'none'; require-trusted-types-for 'script'";
  }

  Asset find(String path) throws IOException {
    String file = path.isEmpty() ? "index.html" : path;
    Matcher name = NAME.matcher(file);
    try (InputStream in =
        name.matches()
            ? Assets.class.getResourceAsStream(LIBRARY.getOrDefault(file, PAGE + file))
            : null) {
      if (in == null) {
        throw Refusal.notFound("the viewer has no such page");
      }
      return new Asset(
          requireNonNull(TYPES.get(name.group(1))), new String(in.readAllBytes(), UTF_8));
    }
  }
}
