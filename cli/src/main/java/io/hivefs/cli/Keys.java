package io.hivefs.cli;

import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import java.io.IOException;
import java.nio.file.Path;

/** Goes through keys in a plain loop, so that its body may throw. */
final class Keys {
  private Keys() {}

  static Iterable<RegistryKey> under(RegistryKey top) {
    return () -> top.walk().iterator();
  }

  /** The key at this path, or the key of the value at it. */
  static RegistryKey at(Path path) throws IOException {
    RegistryEntry entry = Registry.entry(path);
    return entry instanceof RegistryValue value ? value.key() : (RegistryKey) entry;
  }
}
