package io.hivefs.cli.command.security;

import io.hivefs.HiveFileSystem;
import io.hivefs.RegistryKey;
import io.hivefs.cli.command.PathCommand;
import io.hivefs.cli.command.Status;
import io.hivefs.cli.output.Display;
import io.hivefs.security.AccessToken;
import io.hivefs.security.KeyAccess;
import io.hivefs.security.KeyRights;
import io.hivefs.security.Sid;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = {
      "List the keys on which a user has certain rights.",
      "The user is described by a token, as in Windows: an account, its groups and"
          + " its privileges. Accounts and groups are named by security identifiers (SIDs),"
          + " such as S-1-5-18.",
      "Each key is listed with all the rights that the token has there. A ? means"
          + " that the answer depends on a condition that only a running Windows can decide."
    },
    footer = {
      "",
      "Example:",
      "  hivefs access --rights set-value SYSTEM /CurrentControlSet/Services"
    })
public final class AccessCommand extends PathCommand {
  enum Ready {
    USER,
    ADMIN,
    SYSTEM,
    EMPTY
  }

  @Option(
      names = "--token",
      paramLabel = "user|admin|system|empty",
      description =
          "Start from the token of a standard user (the default), an administrator or the"
              + " system, or from one without groups.")
  Ready ready = Ready.USER;

  @Option(
      names = "--rights",
      paramLabel = "LIST",
      description =
          "Look for keys that grant all of these rights. Give names such as read, write,"
              + " set-value, create-subkey, delete, write-dac, write-owner or all, with commas"
              + " between them, or a 0x number. The default is set-value.")
  String rights = "set-value";

  @Option(names = "--any", description = "List a key if it grants at least one of the rights.")
  boolean any;

  @Option(names = "--sid", paramLabel = "SID", description = "Make this account the token's user.")
  @Nullable Sid user;

  @Option(
      names = "--group",
      paramLabel = "SID",
      description =
          "Add a group to the token. Give its SID, its two-letter SDDL alias such as BA,"
              + " or a well-known name.")
  Sid[] groups = {};

  @Option(
      names = "--deny-only",
      paramLabel = "SID",
      description =
          "Add a group that counts where it is denied a right, but not where it is"
              + " allowed one.")
  Sid[] denyOnly = {};

  @Option(
      names = "--restrict",
      paramLabel = "SID",
      description =
          "Add a restricting SID. The token then has a right only if the key also grants"
              + " it to the restricting SIDs.")
  Sid[] restricting = {};

  @Option(
      names = "--privilege",
      paramLabel = "NAME",
      description = "Give the token a privilege: backup, restore, take_ownership or security.")
  AccessToken.Privilege[] privileges = {};

  @Option(
      names = "--integrity",
      paramLabel = "LEVEL",
      description =
          "Set how far the token is trusted: untrusted, low, medium, high or system. A"
              + " key can refuse writes from a level below its own.")
  AccessToken.@Nullable Integrity integrity;

  private AccessToken token() {
    AccessToken token =
        switch (ready) {
          case USER -> AccessToken.standardUser();
          case ADMIN -> AccessToken.administrator();
          case SYSTEM -> AccessToken.system();
          case EMPTY -> AccessToken.of(AccessToken.standardUser().user());
        };
    return token
        .withUser(user != null ? user : token.user())
        .withIntegrity(integrity != null ? integrity : token.integrity())
        .withGroups(groups)
        .withDenyOnlyGroups(denyOnly)
        .withRestrictingSids(restricting)
        .withPrivileges(privileges);
  }

  @Override
  protected int read(HiveFileSystem fileSystem, Path path) throws IOException {
    AccessToken token = token();
    int wanted = KeyRights.mapGeneric(KeyRights.parse(rights));
    boolean found = false;
    boolean secured = false;
    for (RegistryKey key : keysUnder(keyAt(path))) {
      KeyAccess access = key.securityDescriptor().map(token::accessTo).orElse(null);
      secured |= access != null;
      if (access != null
          && (any ? (access.possible() & wanted) != 0 : (access.possible() & wanted) == wanted)) {
        found = true;
        terminal()
            .line(
                Display.path(key.path())
                    + "\t"
                    + KeyRights.format(access.granted())
                    + (access.isCertain()
                        ? ""
                        : "\t? up to " + KeyRights.format(access.possible())));
      }
    }
    // "Nobody can write here" would be a wrong answer.
    if (!secured) {
      throw new FileSystemException(
          path.toString(), null, "no key here has a readable security descriptor");
    }
    return found ? Status.DONE : Status.NEGATIVE;
  }
}
