package io.hivefs.viewer.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** A request that is answered with a status and a sentence for the user. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  Refusal(int status, String message) {
    super(message);
    this.status = status;
  }

  public static Refusal bad(String message) {
    return new Refusal(400, message);
  }

  public static Refusal notFound(String message) {
    return new Refusal(404, message);
  }

  /** What the user is told about any failure. */
  public static Refusal of(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    if ((failure instanceof UncheckedIOException || failure instanceof DirectoryIteratorException)
        && failure.getCause() != null) {
      return of(failure.getCause());
    }
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    if (failure instanceof NoSuchFileException missing) {
      return notFound(missing.getReason() != null ? message : message + ": no such key or value");
    }
    if (failure instanceof NotDirectoryException) {
      return bad(message + " is a value, not a key");
    }
    if (failure instanceof IllegalArgumentException) {
      return bad(message);
    }
    if (failure instanceof FileSystemException
        || failure instanceof UnsupportedOperationException) {
      return new Refusal(422, message);
    }
    if (failure instanceof OutOfMemoryError) {
      return new Refusal(507, "out of memory; give Java more, as in HIVEFS_OPTS=-Xmx4g");
    }
    return new Refusal(500, failure instanceof IOException ? message : failure.toString());
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
