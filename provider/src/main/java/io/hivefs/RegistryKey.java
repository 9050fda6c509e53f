package io.hivefs;

import io.hivefs.security.SecurityDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A key. This is the fast way through a hive: names are as stored, and no {@code Path} is made.
 *
 * <p>A method that meets a damaged record throws {@link HiveDamageException}, unless the file
 * system was opened to skip damage.
 */
public interface RegistryKey extends RegistryEntry {
  /** Returns the last-write time, to 100 ns, or the Unix epoch where the format stores none. */
  Instant lastWritten();

  /** Returns the class name, if the key has one. */
  Optional<String> className() throws IOException;

  /** Returns the stored target if this is a link key, like {@code \REGISTRY\MACHINE\SOFTWARE}. */
  Optional<String> linkTarget() throws IOException;

  /**
   * Returns the security descriptor, if the key has one. It is parsed only when it is asked for.
   */
  Optional<SecurityDescriptor> securityDescriptor() throws IOException;

  /** Returns the subkeys in stored order, as an unmodifiable list. */
  List<RegistryKey> subkeys() throws IOException;

  /** Returns the values in stored order, as an unmodifiable list. */
  List<RegistryValue> values() throws IOException;

  /** Finds the live subkey with this stored name, ignoring case. */
  Optional<RegistryKey> subkey(String name) throws IOException;

  /** Finds the live value with this stored name, ignoring case. The empty name is the default. */
  Optional<RegistryValue> value(String name) throws IOException;

  /**
   * Returns this key and all keys beneath it, each before its subkeys. Links are not followed. The
   * stream holds no resources, splits well in parallel, and reports failures as {@link
   * UncheckedIOException}.
   */
  Stream<RegistryKey> walk();
}
