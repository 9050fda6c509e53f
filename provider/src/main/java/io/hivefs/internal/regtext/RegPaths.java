package io.hivefs.internal.regtext;

import io.hivefs.HiveHeader;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Names;
import io.hivefs.internal.tree.RootKeys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Key paths as .reg files write them. */
public final class RegPaths {
  private RegPaths() {}

  /** The names, with a root key in its usual spelling. One backslash at the end is dropped. */
  public static List<String> split(String path) {
    List<String> names =
        new ArrayList<>(
            List.of(
                (path.endsWith("\\") ? path.substring(0, path.length() - 1) : path)
                    .split("\\\\", -1)));
    names.set(0, RootKeys.fullName(names.get(0)));
    return names;
  }

  /** Without the empty first name of a path that starts with a backslash. */
  static List<String> fromRoot(List<String> path) {
    return path.get(0).isEmpty() ? path.subList(1, path.size()) : path;
  }

  /** Where Windows mounts this kind of hive, or null if the kind is unknown. */
  public static @Nullable String knownPrefix(Key root) throws IOException {
    if (!root.tree().format().equals("regf")) {
      return root.tree().format().equals("creg") ? win9xPrefix(root) : "";
    }
    String file = Names.upcase(root.tree().header().map(HiveHeader::fileName).orElse(""));
    String name = file.substring(file.lastIndexOf('\\') + 1);
    if (Set.of("SYSTEM", "SOFTWARE", "SAM", "SECURITY", "COMPONENTS", "DRIVERS").contains(name)) {
      return RootKeys.MACHINE + "\\" + name;
    }
    if (name.equals("DEFAULT")) {
      return RootKeys.USERS + "\\.DEFAULT";
    }
    if (name.equals("USRCLASS.DAT") || has(root, "Local Settings")) {
      return RootKeys.CURRENT_USER + "\\Software\\Classes";
    }
    if (name.equals("NTUSER.DAT")
        || has(root, "Software", "Environment")
        || has(root, "Software", "Control Panel")) {
      return RootKeys.CURRENT_USER;
    }
    String machineHive =
        has(root, "Select", "ControlSet001")
            ? "SYSTEM"
            : has(root, "Classes", "Microsoft")
                ? "SOFTWARE"
                : has(root, "SAM")
                    ? "SAM"
                    : has(root, "Policy", "RXACT")
                        ? "SECURITY"
                        : has(root, "Objects", "Description")
                            ? "BCD00000000"
                            : name.equals("AMCACHE.HVE") ? "AMCACHE" : null;
    return machineHive == null ? null : RootKeys.MACHINE + "\\" + machineHive;
  }

  private static String win9xPrefix(Key root) throws IOException {
    return has(root, ".DEFAULT")
        ? RootKeys.USERS
        : has(root, "Enum") ? RootKeys.MACHINE : RootKeys.CURRENT_USER;
  }

  private static boolean has(Key root, String... names) throws IOException {
    for (String name : names) {
      if (root.listSubkeys().find(name, false, 1) == null) {
        return false;
      }
    }
    return true;
  }
}
