package io.hivefs.viewer.source;

import io.hivefs.HiveDamageException;
import io.hivefs.RegistryKey;
import io.hivefs.analysis.Timeline;
import io.hivefs.security.AccessEntry;
import io.hivefs.security.KeyRights;
import io.hivefs.security.SecurityDescriptor;
import io.hivefs.security.Sid;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A key in detail. */
public record KeyFacts(
    String path,
    String name,
    @Nullable String time,
    @Nullable String className,
    @Nullable String linkTarget,
    int flags,
    boolean deleted,
    boolean tombstone,
    @Nullable Permissions permissions,
    List<String> problems) {

  /** A security descriptor. Without a list of access entries, everyone may do everything. */
  public record Permissions(
      String sddl,
      @Nullable String owner,
      @Nullable String group,
      boolean hasAccessList,
      List<Grant> entries) {}

  /** One entry of either list. */
  public record Grant(String type, String who, String rights, String scope, boolean inherited) {}

  /** Reads one fact, which may be damaged while the others are not. */
  private interface Fact<T> {
    Optional<T> read() throws IOException;
  }

  public static KeyFacts of(RegistryKey key) throws IOException {
    List<String> problems = new ArrayList<>();
    SecurityDescriptor descriptor = read(key::securityDescriptor, problems);
    return new KeyFacts(
        key.path(),
        key.name(),
        timeOf(key),
        read(key::className, problems),
        read(key::linkTarget, problems),
        key.flags(),
        key.isDeleted(),
        key.isTombstone(),
        descriptor == null ? null : permissions(descriptor),
        problems);
  }

  /** Null for a format that stores no times. */
  public static @Nullable String timeOf(RegistryKey key) {
    return key.lastWritten().equals(Instant.EPOCH) ? null : Timeline.format(key.lastWritten());
  }

  private static <T> @Nullable T read(Fact<T> fact, List<String> problems) throws IOException {
    try {
      return fact.read().orElse(null);
    } catch (HiveDamageException damage) {
      problems.add(String.valueOf(damage.getReason()));
      return null;
    }
  }

  private static Permissions permissions(SecurityDescriptor descriptor) {
    return new Permissions(
        descriptor.toSddl(),
        descriptor.owner().map(KeyFacts::account).orElse(null),
        descriptor.group().map(KeyFacts::account).orElse(null),
        descriptor.dacl().isPresent(),
        Stream.concat(descriptor.dacl().stream(), descriptor.sacl().stream())
            .flatMap(list -> list.entries().stream())
            .map(KeyFacts::grant)
            .toList());
  }

  private static String account(Sid sid) {
    return sid.wellKnownName().orElseGet(sid::toString);
  }

  private static Grant grant(AccessEntry entry) {
    boolean toSubkeys = (entry.flags() & AccessEntry.CONTAINER_INHERIT) != 0;
    boolean toItself = (entry.flags() & AccessEntry.INHERIT_ONLY) == 0;
    String subkeys =
        (entry.flags() & AccessEntry.NO_PROPAGATE_INHERIT) != 0 ? "direct subkeys" : "subkeys";
    // The mask of a label holds its policy, and no rights.
    boolean hasRights = entry.type().name().matches("ALLOW.*|DENY.*|AUDIT.*|ALARM.*");
    return new Grant(
        entry.type().name().toLowerCase(Locale.ROOT).replace('_', ' '),
        entry.sid().map(KeyFacts::account).orElse("unknown"),
        hasRights ? KeyRights.format(entry.mask()).replace(",", ", ") : entry.toString(),
        toItself ? (toSubkeys ? "key and " + subkeys : "key") : (toSubkeys ? subkeys : "nothing"),
        (entry.flags() & AccessEntry.INHERITED) != 0);
  }
}
