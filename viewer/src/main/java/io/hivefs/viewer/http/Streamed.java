package io.hivefs.viewer.http;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * An answer that is written as it is made.
 *
 * @param fileName set if the browser is to save it
 */
public record Streamed(String type, @Nullable String fileName, Body body) {
  public static final String BYTES = "application/octet-stream";
  public static final String JSON = "application/json";

  /** Writes the answer. */
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }
}
