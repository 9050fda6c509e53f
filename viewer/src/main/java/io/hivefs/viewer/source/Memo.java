package io.hivefs.viewer.source;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.RemovalListener;
import com.google.common.util.concurrent.ExecutionError;
import com.google.common.util.concurrent.UncheckedExecutionException;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;

/** Keeps the last few results of slow work. Requests for one result share one run of the work. */
public final class Memo<K, V> {
  private final Cache<K, V> kept;

  public Memo(int size, Consumer<V> onDrop) {
    RemovalListener<K, V> listener = dropped -> onDrop.accept(requireNonNull(dropped.getValue()));
    kept =
        CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(size)
            .removalListener(listener)
            .build();
  }

  public Memo(int size) {
    this(size, dropped -> {});
  }

  public V get(K key, Callable<V> work) throws IOException {
    try {
      return kept.get(key, work);
    } catch (ExecutionException | UncheckedExecutionException | ExecutionError e) {
      Throwable cause = requireNonNull(e.getCause());
      Throwables.throwIfUnchecked(cause);
      throw cause instanceof IOException failure ? failure : new IOException(cause);
    }
  }

  public void clear() {
    kept.invalidateAll();
  }
}
