package io.hivefs.viewer.source;

import io.hivefs.Diagnostic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The damage that has been met so far, by path. Reading a key is what finds its damage. */
public final class Damage {
  private static final int MAX_FOR_ONE_PATH = 20;

  private final Map<String, List<String>> byPath = new HashMap<>();

  public Damage(List<Diagnostic> diagnostics) {
    for (Diagnostic found : diagnostics) {
      if (found.isDamage()) {
        byPath.computeIfAbsent(found.path(), path -> new ArrayList<>()).add(found.message());
      }
    }
  }

  public boolean isAt(String path) {
    return byPath.containsKey(path);
  }

  public List<String> at(String path) {
    List<String> all = byPath.getOrDefault(path, List.of());
    List<String> shown = new ArrayList<>(all.subList(0, Math.min(all.size(), MAX_FOR_ONE_PATH)));
    if (all.size() > shown.size()) {
      shown.add("The overview lists " + (all.size() - shown.size()) + " more.");
    }
    return shown;
  }
}
