package io.hivefs.viewer.source;

import io.hivefs.Diagnostic;
import io.hivefs.tools.Inventory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Why a result over a whole source may be short. */
public final class Gaps {
  private Gaps() {}

  public static List<String> of(Source source) throws IOException {
    List<Diagnostic> all = source.fileSystem.diagnostics();
    List<String> gaps = new ArrayList<>();
    long damaged = all.stream().filter(Diagnostic::isDamage).count();
    if (damaged > 0) {
      gaps.add("Damage was skipped in " + damaged + (damaged == 1 ? " place." : " places."));
    }
    if (all.stream().anyMatch(found -> found.code() == Diagnostic.Code.DIRTY)) {
      gaps.add("A hive is dirty, and may lack its latest changes.");
    }
    if (all.stream().anyMatch(found -> found.code() == Diagnostic.Code.MISSING_SOURCE)) {
      gaps.add("A hive is missing.");
    }
    if (!Inventory.hivesOutsideView(source.fileSystem).isEmpty()) {
      gaps.add("Some hives are no part of a machine's registry; --layout files includes them.");
    }
    return gaps;
  }
}
