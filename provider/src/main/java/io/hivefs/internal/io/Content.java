package io.hivefs.internal.io;

import java.io.IOException;
import java.io.OutputStream;

/** The bytes of a file that is about to be written. */
public interface Content {
  void writeTo(OutputStream out) throws IOException;
}
