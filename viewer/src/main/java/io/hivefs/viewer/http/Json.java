package io.hivefs.viewer.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.HexFormat;

/** Writes records as JSON. A null field is left out. */
public final class Json {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private Json() {}

  /** Surrogates are escaped, since UTF-8 cannot carry the unpaired ones that names may have. */
  public static byte[] line(Object value) {
    String json = GSON.toJson(value);
    StringBuilder safe = new StringBuilder(json.length() + 1);
    for (int i = 0; i < json.length(); i++) {
      char unit = json.charAt(i);
      if (Character.isSurrogate(unit)) {
        safe.append("\\u").append(HexFormat.of().toHexDigits(unit));
      } else {
        safe.append(unit);
      }
    }
    return safe.append('\n').toString().getBytes(UTF_8);
  }
}
