package io.hivefs.internal.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;

/** Carries what a file has besides its content over to the file that replaces it. */
final class FileMetadata {
  private FileMetadata() {}

  /** Until it has the original's permissions, the new file is its owner's alone. */
  static FileAttribute<?>[] whileWritten(Path original) {
    boolean posix = Files.getFileAttributeView(original, PosixFileAttributeView.class) != null;
    return posix
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        }
        : new FileAttribute<?>[0];
  }

  static void copy(Path from, Path to) throws IOException {
    FileOwnerAttributeView owner = Files.getFileAttributeView(to, FileOwnerAttributeView.class);
    if (owner != null && !owner.getOwner().equals(Files.getOwner(from))) {
      owner.setOwner(Files.getOwner(from));
    }
    PosixFileAttributeView posix = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (posix != null) {
      PosixFileAttributes original = Files.readAttributes(from, PosixFileAttributes.class);
      if (!original.group().equals(posix.readAttributes().group())) {
        posix.setGroup(original.group());
      }
      posix.setPermissions(original.permissions());
    }
  }
}
