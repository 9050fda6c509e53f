package io.hivefs.internal.regf;

import io.hivefs.internal.tree.BadRecord;
import io.hivefs.security.SecurityDescriptor;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Parses each security record once: a hive has thousands of keys for each. */
final class DescriptorCache {
  private static final int MAX_BYTES = 1 << 20;

  private final Map<Integer, SecurityDescriptor> byCell = new ConcurrentHashMap<>();
  private final AtomicLong bytes = new AtomicLong();

  SecurityDescriptor get(Cell record) throws IOException, BadRecord {
    SecurityDescriptor known = byCell.get(record.offset);
    if (known == null) {
      known = SecurityNode.parse(record);
      if (bytes.addAndGet(record.size) > MAX_BYTES) {
        clear();
      }
      byCell.put(record.offset, known);
    }
    return known;
  }

  void clear() {
    byCell.clear();
    bytes.set(0);
  }
}
