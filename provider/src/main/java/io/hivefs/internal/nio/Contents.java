package io.hivefs.internal.nio;

import io.hivefs.HiveOptions;
import io.hivefs.internal.tree.Value;
import io.hivefs.internal.tree.ValueCodec;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** Opens values as channels and streams. */
final class Contents {
  private Contents() {}

  private static boolean isText(Value value) {
    return value.tree().options().content() == HiveOptions.Content.TEXT
        && ValueCodec.isDecoded(value.type());
  }

  static byte[] read(Value value) throws IOException {
    return isText(value) ? ValueCodec.textContent(value) : value.data();
  }

  static int size(Value value) throws IOException {
    return isText(value) ? read(value).length : value.size();
  }

  static SeekableByteChannel byteChannel(
      HivePath path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return channel(path, options, attributes);
  }

  static FileChannel fileChannel(
      HivePath path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return new ValueFileChannel(path, channel(path, options, attributes));
  }

  private static ValueChannel channel(
      HivePath path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    OpenMode mode = OpenMode.of(options);
    if (mode.changes()) {
      return path.fileSystem.openValues().open(path, mode, attributes);
    }
    return new ValueChannel(path.fileSystem.tree, read(Lookup.value(path)));
  }

  static InputStream inputStream(HivePath path, OpenOption... options) throws IOException {
    OpenMode mode = OpenMode.of(Arrays.asList(options));
    if (mode.write()) {
      throw new UnsupportedOperationException("an input stream cannot write");
    }
    if (mode.changes()) {
      return Channels.newInputStream(channel(path, new HashSet<>(Arrays.asList(options))));
    }
    return new ValueInputStream(path.fileSystem.tree, read(Lookup.value(path)));
  }
}
