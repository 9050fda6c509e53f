package io.hivefs.internal.collection;

import io.hivefs.internal.io.ChangedFileException;
import io.hivefs.internal.io.Locations;
import io.hivefs.internal.tree.ShownValue;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.util.List;

/** A value of a member, at its place in the collection. */
final class MemberValue extends ShownValue {
  /** Never given: a member that was open once throws if it cannot be opened again. */
  private static final byte[] NO_DATA = {};

  MemberValue(MemberKey key, Value own) {
    super(key, own);
  }

  @Override
  public Object fileKey() {
    return List.of(key().fileKey(), identity());
  }

  @Override
  protected byte[] readData(int from, int length) throws IOException {
    MemberKey key = (MemberKey) key();
    Member member = key.top().member();
    return member.use(
        open -> {
          Value now = shown.tree().isOpen() ? shown : key.ownIn(open).findValue(identity());
          if (now == null) {
            throw ChangedFileException.whileReading(Locations.of(member.file));
          }
          return now.data(from, length);
        },
        NO_DATA);
  }
}
