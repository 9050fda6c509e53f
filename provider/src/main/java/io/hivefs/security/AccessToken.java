package io.hivefs.security;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Who asks for access. Immutable; each {@code with} method returns a changed copy. The ready tokens
 * have no privilege enabled, as in a freshly started process.
 */
public final class AccessToken {
  /** The privileges that bear on keys. */
  public enum Privilege {
    /** Gives {@link KeyRights#READ} on any key that is opened for backup. */
    BACKUP,
    /** Gives the rights to write, delete and re-permission any key that is opened for restoring. */
    RESTORE,
    /** Gives {@link KeyRights#WRITE_OWNER}. */
    TAKE_OWNERSHIP,
    /** Gives {@link KeyRights#ACCESS_SYSTEM_SECURITY}. */
    SECURITY
  }

  /** Integrity levels, from the lowest. */
  public enum Integrity {
    /** Anonymous and sandboxed processes. */
    UNTRUSTED(0),
    /** Browsers and app containers. */
    LOW(0x1000),
    /** Ordinary processes, and keys without a label. */
    MEDIUM(0x2000),
    /** Elevated processes. */
    HIGH(0x3000),
    /** Services. */
    SYSTEM(0x4000);

    final int level;

    Integrity(int level) {
      this.level = level;
    }
  }

  private static final Sid AUTHENTICATED = Sid.of(5, 11);

  private final Sid user;
  private final Set<Sid> groups;
  private final Set<Sid> denyOnlyGroups;
  private final Set<Sid> restrictingSids;
  private final Set<Privilege> privileges;
  private final Integrity integrity;

  private AccessToken(
      Sid user,
      Set<Sid> groups,
      Set<Sid> denyOnlyGroups,
      Set<Sid> restrictingSids,
      Set<Privilege> privileges,
      Integrity integrity) {
    this.user = requireNonNull(user);
    this.groups = groups;
    this.denyOnlyGroups = denyOnlyGroups;
    this.restrictingSids = restrictingSids;
    this.privileges = privileges;
    this.integrity = requireNonNull(integrity);
  }

  /** Returns a token of medium integrity with this user and no group, not even Everyone. */
  public static AccessToken of(Sid user) {
    return new AccessToken(user, Set.of(), Set.of(), Set.of(), Set.of(), Integrity.MEDIUM);
  }

  /**
   * Returns the token of a member of Users who is logged on at the console, and whom no entry
   * names.
   */
  public static AccessToken standardUser() {
    return of(Sid.of(5, 21, 0, 0, 0, 1001))
        .withGroups(
            Sid.EVERYONE,
            Sid.USERS,
            AUTHENTICATED,
            Sid.of(5, 4),
            Sid.of(2, 0),
            Sid.of(2, 1),
            Sid.of(5, 15));
  }

  /** Returns the elevated token of such a user who is also in Administrators. */
  public static AccessToken administrator() {
    return standardUser().withGroups(Sid.ADMINISTRATORS).withIntegrity(Integrity.HIGH);
  }

  /** Returns the token of the SYSTEM account. */
  public static AccessToken system() {
    return of(Sid.SYSTEM)
        .withGroups(Sid.EVERYONE, Sid.ADMINISTRATORS, AUTHENTICATED)
        .withIntegrity(Integrity.SYSTEM);
  }

  private static <T> Set<T> union(Set<T> present, T[] added) {
    return Stream.concat(present.stream(), Stream.of(added))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Replaces the user. */
  public AccessToken withUser(Sid sid) {
    return new AccessToken(sid, groups, denyOnlyGroups, restrictingSids, privileges, integrity);
  }

  /** Adds groups. */
  public AccessToken withGroups(Sid... sids) {
    return new AccessToken(
        user, union(groups, sids), denyOnlyGroups, restrictingSids, privileges, integrity);
  }

  /** Adds groups that match only entries that deny, even if they are among the groups too. */
  public AccessToken withDenyOnlyGroups(Sid... sids) {
    return new AccessToken(
        user, groups, union(denyOnlyGroups, sids), restrictingSids, privileges, integrity);
  }

  /** Adds restricting SIDs: a right must then be granted to them too. */
  public AccessToken withRestrictingSids(Sid... sids) {
    return new AccessToken(
        user, groups, denyOnlyGroups, union(restrictingSids, sids), privileges, integrity);
  }

  /** Enables privileges. */
  public AccessToken withPrivileges(Privilege... enabled) {
    return new AccessToken(
        user, groups, denyOnlyGroups, restrictingSids, union(privileges, enabled), integrity);
  }

  /** Replaces the integrity level. */
  public AccessToken withIntegrity(Integrity level) {
    return new AccessToken(user, groups, denyOnlyGroups, restrictingSids, privileges, level);
  }

  /** Returns the user. */
  public Sid user() {
    return user;
  }

  /** Returns the groups. */
  public Set<Sid> groups() {
    return groups;
  }

  /** Returns the deny-only groups. */
  public Set<Sid> denyOnlyGroups() {
    return denyOnlyGroups;
  }

  /** Returns the restricting SIDs. */
  public Set<Sid> restrictingSids() {
    return restrictingSids;
  }

  /** Returns the enabled privileges. */
  public Set<Privilege> privileges() {
    return privileges;
  }

  /** Returns the integrity level. */
  public Integrity integrity() {
    return integrity;
  }

  /**
   * Returns this token's effective rights on a key with this descriptor, by Windows' access check.
   */
  public KeyAccess accessTo(SecurityDescriptor descriptor) {
    return new AccessCheck(this, descriptor).run();
  }
}
