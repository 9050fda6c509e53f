package io.hivefs.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A viewer on some files, and a client for it. */
final class Served implements AutoCloseable {
  static final HiveOptions LIKE_THE_COMMAND =
      HiveOptions.defaults().withOnDamage(HiveOptions.OnDamage.SKIP);
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final List<Source> sources = new ArrayList<>();
  final URI url;
  private final Viewer viewer;

  Served(HiveOptions options, Path... files) throws IOException {
    for (Path file : files) {
      sources.add(
          new Source(file.toString(), HiveFileSystems.open(file, options), options, Path::of));
    }
    viewer = Viewer.start(sources, 0);
    url = URI.create(viewer.url("/"));
  }

  Served(Path... files) throws IOException {
    this(LIKE_THE_COMMAND, files);
  }

  HiveFileSystem hive() {
    return sources.get(0).fileSystem;
  }

  /** The parameters are names and values in turn. */
  HttpResponse<byte[]> get(String route, Object... parameters) throws IOException {
    StringBuilder address = new StringBuilder(url + "api/" + route + "?");
    for (int i = 0; i < parameters.length; i += 2) {
      address.append(
          parameters[i] + "=" + URLEncoder.encode(parameters[i + 1].toString(), UTF_8) + "&");
    }
    try {
      return CLIENT.send(
          HttpRequest.newBuilder(URI.create(address.toString())).build(),
          HttpResponse.BodyHandlers.ofByteArray());
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  String text(String route, Object... parameters) throws IOException {
    HttpResponse<byte[]> response = get(route, parameters);
    String text = new String(response.body(), UTF_8);
    assertThat(response.statusCode()).as(text).isEqualTo(200);
    return text;
  }

  JsonObject object(String route, Object... parameters) throws IOException {
    return JsonParser.parseString(text(route, parameters)).getAsJsonObject();
  }

  List<JsonObject> list(String route, Object... parameters) throws IOException {
    return objects(JsonParser.parseString(text(route, parameters)));
  }

  /** All rows of a paged list. */
  List<JsonElement> rows(String route, Object... parameters) throws IOException {
    List<JsonElement> rows = new ArrayList<>();
    for (int count = 1; rows.size() < count; ) {
      JsonObject page =
          object(
              route,
              Stream.concat(Stream.of(parameters), Stream.of("from", rows.size(), "count", 70))
                  .toArray());
      count = page.get("count").getAsInt();
      rows.addAll(page.getAsJsonArray("rows").asList());
    }
    return rows;
  }

  static List<JsonObject> objects(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  /** The text of a field, which may be written as {@code outer.inner}. Null if it is absent. */
  static String field(JsonElement object, String name) {
    JsonElement found = object;
    for (String part : name.split("\\.")) {
      found = found == null ? null : found.getAsJsonObject().get(part);
    }
    return found == null ? null : found.isJsonPrimitive() ? found.getAsString() : found.toString();
  }

  @Override
  public void close() throws IOException {
    viewer.close();
    for (Source source : sources) {
      source.fileSystem.close();
    }
  }
}
