package io.hivefs.internal.compose;

import io.hivefs.RegistryEntry;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.ShownValue;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The winning version of a value, which knows the others. */
final class ComposedValue extends ShownValue {
  private List<Value> others = List.of();

  ComposedValue(Key key, Value first) {
    super(key, first);
  }

  /** Only while its listing is being made. */
  void addVersion(Value version) {
    if (others.isEmpty()) {
      others = new ArrayList<>();
    }
    others.add(version);
  }

  @Override
  public List<RegistryEntry> versions() {
    return Stream.concat(Stream.of(shown), others.stream())
        .flatMap(version -> version.versions().stream())
        .toList();
  }

  @Override
  public Object fileKey() {
    return List.of(key().fileKey(), shown.fileKey());
  }

  @Override
  protected byte[] readData(int from, int length) throws IOException {
    return shown.data(from, length);
  }
}
