package io.hivefs.internal.tree;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps the listings that lookups use, so that finding every name of a key is not quadratic. */
final class IndexCache {
  private static final int MAX_LARGE = 512;

  interface Lister<T extends Entry> {
    Listing<T> list(Key key) throws IOException;
  }

  private record Recent(Key key, Listing<?> listing) {}

  private final Map<Object, SoftReference<Listing<?>>> large = new ConcurrentHashMap<>();

  /** Serves a run of lookups through one handle, however small its listing. */
  private @Nullable Recent recent;

  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // One cache only ever meets one lister.
  <T extends Entry> Listing<T> listing(Key key, Lister<T> lister) throws IOException {
    Recent last = recent;
    if (last != null && last.key() == key) {
      return (Listing<T>) last.listing();
    }
    Object id = key.fileKey();
    SoftReference<Listing<?>> kept = large.get(id);
    Listing<?> listing = kept == null ? null : kept.get();
    if (listing == null) {
      listing = lister.list(key);
      if (listing.size() > Listing.FEW || listing.damage() != null) {
        if (large.size() >= MAX_LARGE) {
          large.clear();
        }
        large.put(id, new SoftReference<>(listing));
      }
    }
    recent = new Recent(key, listing);
    return (Listing<T>) listing;
  }

  void clear() {
    large.clear();
    recent = null;
  }
}
