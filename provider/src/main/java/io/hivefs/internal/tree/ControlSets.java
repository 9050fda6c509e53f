package io.hivefs.internal.tree;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** {@code CurrentControlSet} exists only while Windows runs; {@code Select\Current} names it. */
public final class ControlSets {
  public static final String CURRENT = "CurrentControlSet";

  private ControlSets() {}

  /** The current control set under a SYSTEM hive's root, if that is what the name asks for. */
  public static @Nullable Key resolve(Key root, String name) throws IOException {
    if (!Names.equal(name, CURRENT)) {
      return null;
    }
    Key select = root.findSubkey(FileName.of("Select"));
    Value current = select == null ? null : select.findValue(FileName.of("Current"));
    if (current == null || !(current.asObject() instanceof Long number)) {
      return null;
    }
    String digits = number.toString();
    return root.findSubkey(
        FileName.of("ControlSet" + "0".repeat(Math.max(0, 3 - digits.length())) + digits));
  }
}
