package io.hivefs.viewer.source;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The text of the absolute paths that entries have. */
public final class KeyPath {
  private KeyPath() {}

  public static List<String> names(String path) {
    return Stream.of(path.split("/")).filter(name -> !name.isEmpty()).toList();
  }

  public static String child(String parent, String name) {
    return parent.equals("/") ? "/" + name : parent + "/" + name;
  }

  public static String lastName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The paths from beneath the root down to this one. */
  public static List<String> trail(String path) {
    List<String> trail = new ArrayList<>();
    String above = "/";
    for (String name : names(path)) {
      above = child(above, name);
      trail.add(above);
    }
    return trail;
  }
}
