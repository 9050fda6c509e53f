package io.hivefs.cli.mount;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.CacheBuilder;
import io.hivefs.Registry;
import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last values that have left their names. Whoever refills a name may be saving its value. */
final class FormerValues {
  private static final int REMEMBERED_NAMES = 1000;

  /** The data is kept only if new content could be refused. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Former(ValueType type, byte @Nullable [] data, long process, boolean isBackedUp) {
    private int weight() {
      long size = data == null ? 0 : data.length;
      return (int) Math.min(Math.max(size, Draft.MAX_SIZE / REMEMBERED_NAMES), Draft.MAX_SIZE);
    }
  }

  private final ContentForm form;
  private final Map<String, Former> byPlace =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(Draft.MAX_SIZE)
          .weigher((String place, Former former) -> former.weight())
          .build()
          .asMap();

  FormerValues(ContentForm form) {
    this.form = form;
  }

  void add(Path path, RegistryValue value, long process, boolean isBackedUp) throws IOException {
    byte[] data = form.isParsed(value.type()) ? value.data() : null;
    byPlace.put(placeOf(path), new Former(value.type(), data, process, isBackedUp));
  }

  @Nullable Former find(Path path, long process) throws IOException {
    Former former = byPlace.get(placeOf(path));
    return former != null && (former.isBackedUp || former.process == process) ? former : null;
  }

  private static String placeOf(Path path) throws IOException {
    String key = Registry.key(requireNonNull(path.getParent())).path();
    return Registry.upcase(key + "/" + path.getFileName());
  }
}
