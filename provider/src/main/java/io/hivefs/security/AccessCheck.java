package io.hivefs.security;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Windows' access check for the most that a token may have (MS-DTYP 2.5.3.2 and 2.5.3.3). */
final class AccessCheck {
  private static final Sid OWNER_RIGHTS = Sid.of(3, 4);
  private static final int EVERYTHING = KeyRights.ALL | KeyRights.ACCESS_SYSTEM_SECURITY;
  private static final int NO_WRITE_UP = 1;
  private static final int NO_READ_OR_EXECUTE_UP = 6;

  /** Whether a SID of an entry stands for the token. */
  private interface Identity {
    boolean matches(Sid sid, boolean denying);
  }

  private final AccessToken token;
  private final SecurityDescriptor descriptor;
  private final Set<AccessEntry> unevaluated = new LinkedHashSet<>(0);

  AccessCheck(AccessToken token, SecurityDescriptor descriptor) {
    this.token = token;
    this.descriptor = descriptor;
  }

  KeyAccess run() {
    int granted = rights(false);
    return new KeyAccess(
        granted, unevaluated.isEmpty() ? granted : rights(true), List.copyOf(unevaluated));
  }

  private int rights(boolean hopeful) {
    int rights =
        discretionary(
            (sid, denying) ->
                token.denyOnlyGroups().contains(sid)
                    ? denying
                    : sid.equals(token.user()) || token.groups().contains(sid),
            hopeful);
    if (!token.restrictingSids().isEmpty()) {
      rights &= discretionary((sid, denying) -> token.restrictingSids().contains(sid), hopeful);
    }
    for (AccessToken.Privilege privilege : token.privileges()) {
      rights |=
          switch (privilege) {
            case BACKUP -> KeyRights.READ | KeyRights.ACCESS_SYSTEM_SECURITY;
            case RESTORE ->
                KeyRights.WRITE
                    | KeyRights.DELETE
                    | KeyRights.WRITE_DAC
                    | KeyRights.WRITE_OWNER
                    | KeyRights.ACCESS_SYSTEM_SECURITY;
            case TAKE_OWNERSHIP -> KeyRights.WRITE_OWNER;
            case SECURITY -> KeyRights.ACCESS_SYSTEM_SECURITY;
          };
    }
    return rights & mandatory(hopeful);
  }

  private static boolean applies(AccessEntry entry) {
    return (entry.flags() & AccessEntry.INHERIT_ONLY) == 0;
  }

  private int discretionary(Identity identity, boolean hopeful) {
    if (descriptor.dacl().isEmpty()) {
      return KeyRights.ALL;
    }
    List<AccessEntry> entries = descriptor.dacl().get().entries();
    Sid owner = descriptor.owner().orElse(null);
    boolean implicit =
        owner != null
            && identity.matches(owner, false)
            && entries.stream()
                .noneMatch(
                    entry -> applies(entry) && OWNER_RIGHTS.equals(entry.sid().orElse(null)));
    int granted = implicit ? KeyRights.READ_CONTROL | KeyRights.WRITE_DAC : 0;
    int denied = 0;
    for (AccessEntry entry : entries) {
      AccessEntry.Type type = entry.type();
      boolean denies = type.name().startsWith("DENY");
      Sid sid =
          entry
              .sid()
              .map(named -> named.equals(OWNER_RIGHTS) && owner != null ? owner : named)
              .orElse(null);
      if (!applies(entry)
          || (sid != null
              && !((denies || type.name().startsWith("ALLOW")) && identity.matches(sid, denies)))) {
        continue;
      }
      boolean certain =
          sid != null && entry.objectType().isEmpty() && !type.name().contains("CALLBACK");
      if (!certain) {
        unevaluated.add(entry);
      }
      // The first entry that names a right decides it.
      int rights = sid == null ? KeyRights.ALL : KeyRights.mapGeneric(entry.mask());
      if (denies && (certain || !hopeful)) {
        denied |= rights & ~granted;
      }
      if (!denies && (certain || hopeful)) {
        granted |= rights & ~denied;
      }
    }
    return granted & KeyRights.ALL;
  }

  /** The most that the labels in the system list leave. */
  private int mandatory(boolean hopeful) {
    int limit = EVERYTHING;
    AccessEntry label = null;
    for (AccessEntry entry : descriptor.sacl().map(AccessList::entries).orElse(List.of())) {
      switch (applies(entry) ? entry.type() : AccessEntry.Type.AUDIT) {
        case MANDATORY_LABEL -> label = label == null ? entry : label;
        case TRUST_LABEL, ACCESS_FILTER -> {
          unevaluated.add(entry);
          limit &= hopeful ? EVERYTHING : KeyRights.mapGeneric(entry.mask());
        }
        case SCOPED_POLICY, UNKNOWN -> unevaluated.add(entry);
        default -> {}
      }
    }
    long level =
        label == null
            ? AccessToken.Integrity.MEDIUM.level
            : label.sid().orElseThrow().integrityLevel();
    if (label != null && level < 0) {
      unevaluated.add(label);
    }
    if (level < 0 ? hopeful : token.integrity().level >= level) {
      return limit;
    }
    int policy = label == null ? NO_WRITE_UP : label.mask();
    // For keys, executing is reading, so reading ends only if the label forbids both.
    return limit
        & (((policy & NO_WRITE_UP) == 0 ? KeyRights.WRITE : 0)
            | ((policy & NO_READ_OR_EXECUTE_UP) != NO_READ_OR_EXECUTE_UP ? KeyRights.READ : 0));
  }
}
