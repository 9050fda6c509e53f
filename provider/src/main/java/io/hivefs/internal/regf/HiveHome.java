package io.hivefs.internal.regf;

import io.hivefs.internal.io.Content;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** Where an editable hive is committed. */
public interface HiveHome extends Closeable {
  /** The home of a hive that lives in memory alone. */
  HiveHome NOWHERE =
      new HiveHome() {
        @Override
        public void replace(Content content) throws IOException {
          content.writeTo(OutputStream.nullOutputStream());
        }

        @Override
        public void close() {}
      };

  /** Stores the whole content or, failing, changes nothing. */
  void replace(Content content) throws IOException;
}
