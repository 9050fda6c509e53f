package io.hivefs.internal.layered;

import io.hivefs.RegistryEntry;
import io.hivefs.internal.tree.EntryId;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.ShownValue;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.util.List;

/** The top version of a value, which knows those that it covers. */
final class LayeredValue extends ShownValue {
  private final List<Value> versions;

  LayeredValue(Key key, List<Value> versions) {
    super(key, versions.get(0));
    this.versions = versions;
  }

  @Override
  public List<RegistryEntry> versions() {
    return List.copyOf(versions);
  }

  @Override
  public Object fileKey() {
    return new EntryId(tree(), shown.fileKey());
  }

  @Override
  protected byte[] readData(int from, int length) throws IOException {
    return LayerDamage.named(shown, () -> shown.data(from, length));
  }
}
