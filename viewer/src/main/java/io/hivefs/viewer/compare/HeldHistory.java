package io.hivefs.viewer.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import io.hivefs.HiveFileSystem;
import io.hivefs.tools.LogHistory;
import io.hivefs.viewer.http.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;

/** The states of a hive's logs. They can be read only during a call, so a thread stays in it. */
final class HeldHistory {
  private final CountDownLatch released = new CountDownLatch(1);
  private final CompletableFuture<List<LogHistory.Step>> steps = new CompletableFuture<>();

  /** Takes over the hive, and closes it on release. */
  HeldHistory(HiveFileSystem hive) {
    Thread holder = new Thread(() -> hold(hive), "hivefs-history");
    holder.setDaemon(true);
    holder.start();
  }

  private void hold(HiveFileSystem hive) {
    try (hive) {
      LogHistory.forEachHive(
          hive.getPath("/"),
          history -> {
            steps.complete(history.steps());
            Uninterruptibles.awaitUninterruptibly(released);
          });
      steps.complete(List.of());
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      steps.completeExceptionally(e);
    }
  }

  /** Waits for them. There are none if no log was applied. */
  List<LogHistory.Step> steps() {
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(steps));
    } catch (ExecutionException e) {
      throw Refusal.of(requireNonNull(e.getCause()));
    }
  }

  void release() {
    released.countDown();
  }
}
